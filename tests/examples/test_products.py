"""Each example product, from a customer's file to its plates, over HTTP."""

import shutil
import subprocess
import sys

import numpy as np
import pikepdf
import pytest
from PIL import Image
from skimage import data

from tests.pdf.making import SAMPLES, Maker, plates, words_of
from tests.support.client import encoded, problem
from tests.support.outside import ROOT
from tests.support.processes import environment, serving

pytestmark = pytest.mark.slow

PRODUCTS = ROOT / "examples/products"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("products"), preset_dir=PRODUCTS) as server:
        yield server.client


def photograph(width, height, kind="JPEG"):
    return encoded(np.asarray(Image.fromarray(data.coffee()).resize((width, height), Image.LANCZOS)), kind)


def designed(folder, size, pages, code):
    """Pages in RGB, with no boxes, as an office program writes them."""
    maker = Maker(folder)
    resources = (
        f"/Font<</F {maker.font()}>>/ExtGState<</H<</ca .5>>>>/XObject<</I {maker.image(data.coffee())}>>"
    )
    for _ in range(pages):
        maker.page(code, resources, f"/MediaBox[0 0 {size[0]} {size[1]}]")
    return maker.saved().read_bytes()


def customers_file(product, folder):
    words = "BT /F 12 Tf 60 70 Td (Coffee at eight) Tj ET"
    match product:
        case "flyer-a5":
            veiled = "q 270 0 0 180 150 315 cm /I Do Q q /H gs 0 0 .2 rg 0 300 420 80 re f Q"
            return designed(folder, (420, 595), 1, f"1 .8 .3 rg 0 0 420 595 re f {veiled} 0 g {words}")
        case "sticker":
            return (SAMPLES / "sticker_cut_knocks_out.pdf").read_bytes()
        case "business-card":
            return designed(folder, (241, 156), 2, f".1 .2 .5 rg 0 0 241 156 re f 1 g {words}")
        case "roll-up-banner":
            return photograph(1700, 4000)
        case "photo-print":
            return photograph(1800, 1200)
        case "book-interior":
            return designed(folder, (432, 648), 24, f"0 0 0 rg {words} 216 0 0 144 108 300 cm /I Do")
    cover = "q 216 0 0 144 560 300 cm /I Do Q q /H gs 0 0 0 rg 500 0 400 360 re f Q 1 g"
    return designed(folder, (900, 648), 1, f".3 0 .1 rg 0 0 900 648 re f {cover} {words}")


@pytest.mark.parametrize("product", [path.stem for path in sorted(PRODUCTS.glob("*.json"))])
def test_an_order_is_ready_and_its_plates_are_right(product, client, tmp_path):
    document = ("Bestellung № 7", customers_file(product, tmp_path))
    job = client.finish("pdf", document=document, preset=product, label=product)
    result, options = job["result"], job["options"]
    assert (result["outcome"], result["pdf_standard"]) == ("ready", options["pdf_standard"] or "x4"), result[
        "findings"
    ]
    for name in ("print.pdf", "report.pdf", "proof_1.png"):
        (tmp_path / name).write_bytes(client.download(job, name))
    assert "Bestellung № 7" in " ".join(words_of(tmp_path / "report.pdf"))
    with pikepdf.open(tmp_path / "print.pdf") as pdf:
        trim = np.diff(np.array(list(pdf.pages[0].TrimBox), float).reshape(2, 2), axis=0)[0] * 25.4 / 72
    assert sorted(trim) == pytest.approx(sorted(options["trim_size"]), abs=0.05)

    inks = plates(tmp_path / "print.pdf", 1, 30 if "banner" in product else 100)
    total = sum(plate for ink, plate in inks.items() if ink != "CutContour")
    assert total.max() <= (options["ink_limit"] or 330) + 1
    if options["greyscale"]:
        assert (total == inks["Black"]).all() and total.max() == 100
    else:
        assert min(np.rot90(total, turn)[1].mean() for turn in range(4)) > 20
    again = client.finish("preflight", document=client.download(job, "print.pdf"), preset=product)
    assert again["result"]["outcome"] == "ready", again["result"]["findings"]


def test_a_product_serves_a_picture_job_too_and_an_impossible_one_is_never_queued(client):
    job = client.finish("fusion", image=photograph(60, 40), preset="book-cover")
    assert (job["options"]["ink_limit"], job["profile"]["id"]) == (240, "swop")
    listed = client.get("/v1/presets/book-cover").json()
    assert listed["kind"] == "fusion" and {"pdf", "preflight"} < set(listed["kinds"])
    reply = client.submit("pdf", document=photograph(60, 40), preset="flyer-a5", options={"trim_size": "A55"})
    assert "`A55` is no size" in problem(reply, 422, "invalid_option")


def test_the_hot_folder_sorts_orders_by_outcome(client, tmp_path):
    def run(*names):
        (tmp_path / "in").mkdir(exist_ok=True)
        for name in names:
            shutil.copy(SAMPLES / f"{name}.pdf", tmp_path / "in")
        script = [sys.executable, "-B", ROOT / "examples/hot_folder.py", tmp_path, "--url", client.address]
        product = ["--preset-file", PRODUCTS / "flyer-a5.json", "--once", "--settle", "0.1"]
        product += ["--options", '{"safe_margin": 1}']
        return subprocess.run([*script, *product], env=environment(), timeout=200).returncode

    ready, unsure, wrong = "flyer_a5_bleed_in_page_size", "flyer_a5_no_bleed", "letter_for_a4"
    assert [run(ready), run(unsure), run(wrong)] == [0, 3, 1]
    assert sorted(str(each.relative_to(tmp_path)) for each in tmp_path.glob("[!.]*/*.pdf")) == [
        *(f"approval/{unsure}.pdf{end}" for end in ("", ".pdf", ".report.pdf")),
        *(f"done/{ready}.pdf{end}" for end in ("", ".report.pdf")),
        *(f"failed/{wrong}.pdf{end}" for end in ("", ".report.pdf")),
        f"out/{ready}.pdf.pdf",
    ]
