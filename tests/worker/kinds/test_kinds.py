"""Each kind of job, over HTTP and through a real worker."""

import hashlib
import io

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion_worker.kinds.registry import KINDS
from tests.pdf.making import SAMPLES, plates
from tests.support.client import encoded, photo, photo_pixels, problem
from tests.support.outside import shared


def test_fusion_delivers_a_press_file_for_the_profile(client, fusion):
    tiff = Image.open(io.BytesIO(client.download(fusion, "print.tif")))
    assert (tiff.mode, tiff.size) == ("CMYK", (120, 80))
    assert tiff.info["icc_profile"] == builtin_profile("fogra39")
    assert fusion["profile"]["sha256"] == hashlib.sha256(tiff.info["icc_profile"]).hexdigest()

    total_ink = np.asarray(tiff).sum(axis=-1) / 2.55
    assert fusion["result"]["ink"]["max"] == pytest.approx(total_ink.max(), abs=0.1)
    assert total_ink.max() <= fusion["result"]["ink"]["limit"]

    # Pillow's own LittleCMS reads the file back.
    press, srgb = io.BytesIO(tiff.info["icc_profile"]), ImageCms.createProfile("sRGB")
    printed = np.asarray(ImageCms.profileToProfile(tiff, press, srgb, 1, "RGB"), float)
    assert np.abs(printed - client.pixels(fusion, "proof.png")).mean() < 3
    assert np.abs(printed - photo_pixels()).mean() < 20


def test_fusion_describes_each_of_its_files(client, fusion):
    algorithms = fusion["options"]["algorithms"]
    maps = {f"{kind}_{name}.png" for kind in ("weight", "similarity") for name in algorithms}
    maps |= {"index.png", "out_of_gamut.png"}
    assert fusion["artifacts"].keys() >= maps | {"print.tif", "proof.png"}
    for name, artifact in fusion["artifacts"].items():
        data = client.download(fusion, name)
        picture = Image.open(io.BytesIO(data))
        assert (len(data), picture.get_format_mimetype()) == (artifact["bytes"], artifact["media_type"])
        assert (artifact["scale"] is not None) == (picture.mode == "L")


def test_weight_maps_agree_with_their_scale_and_the_shares(client, fusion):
    for name, candidate in fusion["result"]["candidates"].items():
        assert fusion["artifacts"][f"weight_{name}.png"]["scale"] == {"black": 0, "white": 1}
        mean = client.pixels(fusion, f"weight_{name}.png").mean() / 255
        assert mean == pytest.approx(candidate["share"], abs=0.01)


def test_a_job_states_every_option_and_they_can_be_sent_back(client, fusion):
    assert fusion["options"].keys() == KINDS["fusion"].options.model_fields.keys()
    again = client.finish("fusion", image=photo(), profile="fogra39", options=fusion["options"])
    assert client.download(again, "print.tif") == client.download(fusion, "print.tif")


def test_segmentation_adds_its_segments(client):
    job = client.finish("fusion", image=photo(), profile="fogra39", options={"method": "segmentation"})
    assert client.pixels(job, "segments.png").shape == (80, 120)


def test_a_clients_own_conversion_joins_the_fusion(client, fusion):
    own = client.download(fusion, "print.tif")
    job = client.finish("fusion", image=photo(), profile="fogra39", candidate=own)
    assert job["result"]["candidates"]["candidate_1"]["share"] > 0.2
    assert client.pixels(job, "weight_candidate_1.png").shape == (80, 120)
    reply = client.submit("fusion", image=photo(), profile="fogra39", candidate=encoded(photo_pixels(60, 40)))
    assert "`candidate` is 60×40" in problem(reply, 422, "size_mismatch")


def test_mapping_obeys_its_options(client):
    options = {"algorithm": "sgck", "bit_depth": 16, "ink_limit": 260, "output_format": "jpeg"}
    job = client.finish("mapping", image=photo(), profile="fogra39", options=options)
    inks = tifffile.imread(io.BytesIO(client.download(job, "print.tif")))
    assert inks.dtype == np.uint16
    assert 200 < inks.sum(axis=-1).max() / 655.35 <= 260
    assert job["artifacts"]["print.jpg"]["media_type"] == "image/jpeg"
    assert job["options"].items() >= options.items()


def test_an_rgb_printer_gets_rgb_and_no_ink_limit(client):
    profile = shared("data/profiles/ChromIQ_demo_Glossy-paper_RGB.icc").read_bytes()
    job = client.finish("mapping", image=photo(), profile_file=profile)
    assert client.pixels(job, "print.tif").shape == (80, 120, 3)
    assert (job["result"]["ink"], job["profile"]["id"]) == (None, None)
    reply = client.submit("mapping", image=photo(), profile_file=profile, options={"ink_limit": 240})
    assert "`ink_limit`" in problem(reply, 422, "option_needs_cmyk")


def test_a_stated_source_profile_is_used(client, fusion):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    job = client.finish("mapping", image=photo(), profile="fogra39", source_profile_file=srgb)
    assert job["result"]["source"]["colour_origin"] == "stated"
    assert fusion["result"]["source"]["colour_origin"] == "assumed"


def test_similarity_finds_the_better_reproduction_at_each_place(client):
    left, right = photo_pixels(), photo_pixels()
    left[:, 60:] //= 2
    right[:, :60] //= 3
    fields = [("reference", photo()), ("test", encoded(left)), ("test", encoded(right))]
    job = client.post("/v1/similarity", fields, wait=60).json()

    for test in job["result"]["tests"]:
        scale = job["artifacts"][test["map"]]["scale"]
        values = np.interp(client.pixels(job, test["map"]), (0, 255), (scale["black"], scale["white"]))
        assert values.mean() == pytest.approx(test["mean"], abs=0.01)
    assert client.pixels(job, "similarity_1.png")[:, :50].min() == 255
    index = client.pixels(job, "index.png")
    assert (np.median(index[:, :50]), np.median(index[:, 70:])) == (0, 255)


def test_a_picture_that_is_cut_off_after_its_header_fails_the_job(server, client):
    whole = encoded(photo_pixels(400, 300), "JPEG")
    reply = client.submit("mapping", wait=60, image=whole[: len(whole) // 2], profile="fogra39")
    job = reply.json()
    assert (reply.status_code, job["status"], job["result"], job["artifacts"]) == (200, "failed", None, {})
    assert job["error"]["status"] == 422
    assert job["error"]["detail"].startswith("`image`: ")


def test_colours_get_the_inks_of_a_consistent_fusion(client):
    job = client.finish("colours", profile="fogra39", options={"colours": ["#e4002b", "#808080"]})
    picture = encoded(np.uint8([[(0xE4, 0, 0x2B), (128, 128, 128)]]))
    fused = client.finish("fusion", image=picture, profile="fogra39", options={"preset": "consistent"})
    inks = np.array([each["inks"] for each in job["result"]["colours"]])
    assert inks == pytest.approx(client.pixels(fused, "print.tif")[0] / 2.55, abs=0.01)
    assert [each["in_gamut"] for each in job["result"]["colours"]] == [False, True]


def test_a_link_is_a_profile_that_littlecms_opens(client):
    fields = [("image", photo()), ("image", photo(60, 40)), ("profile", "fogra39")]
    job = client.post("/v1/link", fields, wait=240).json()
    assert (job["result"]["images"], job["artifacts"]["link.icc"]["media_type"]) == (
        2,
        "application/vnd.iccprofile",
    )
    assert (
        ImageCms.ImageCmsProfile(io.BytesIO(client.download(job, "link.icc"))).profile.device_class == "link"
    )


def test_a_greyscale_fusion_delivers_one_channel(client):
    job = client.finish("fusion", image=photo(), profile="fogra39", options={"greyscale": True})
    assert client.pixels(job, "print.tif").shape == (80, 120)
    assert list(job["result"]["ink"]["plates"]) == ["black"]


@pytest.mark.parametrize(
    "kind, options, code",
    [
        ("colours", {}, "invalid_option"),
        ("colours", {"colours": ["#12345"]}, "invalid_option"),
        ("colours", {"colours": ["#000"] * 1001}, "invalid_option"),
        ("colours", {"colours": ["#000"], "source_profile": "swop"}, "source_profile_mismatch"),
        ("link", {"greyscale": True, "ink_saving": 1}, "option_needs_cmyk"),
    ],
)
def test_colours_and_links_that_cannot_be_made_are_refused_before_the_queue(client, kind, options, code):
    problem(client.submit(kind, profile="fogra39", options=options), 422, code)


def test_a_pdf_is_converted_and_then_passes_the_preflight_that_it_failed(client):
    document = encoded(photo_pixels(), "PDF")
    options = {"min_resolution": 72}
    assert client.finish("preflight", document=document, options=options)["result"]["verdict"] == "fail"
    job = client.finish("pdf", document=document, profile="fogra39", options={"preview_size": 120})
    assert (job["result"]["pdfx"], job["artifacts"]["print.pdf"]["media_type"]) == (True, "application/pdf")
    assert np.abs(client.pixels(job, "proof_1.png") - photo_pixels().astype(int)).mean() < 20
    again = client.finish(
        "preflight", document=client.download(job, "print.pdf"), profile="fogra39", options=options
    )
    assert again["result"]["verdict"] == "pass"
    assert ", page" not in client.get("/metrics").text


@pytest.mark.parametrize("options, rich", [({}, True), ({"rich_black_areas": False}, False)])
def test_a_black_panel_gets_the_inks_that_single_colours_say(options, rich, client, tmp_path):
    document = b"A web server's notice\n" * 99 + (SAMPLES / "black_fill_beside_picture.pdf").read_bytes()
    job = client.finish("pdf", document=document, profile="fogra39", options=options)
    (tmp_path / "print.pdf").write_bytes(client.download(job, "print.pdf"))
    asked = {"colours": ["#000"], "k_only": "none" if rich else "greys"}
    (said,) = client.finish("colours", profile="fogra39", options=asked)["result"]["colours"]
    found = plates(tmp_path / "print.pdf")
    assert [found[ink][100, 50] for ink in ("Cyan", "Magenta", "Yellow", "Black")] == pytest.approx(
        said["inks"], abs=0.5
    )
    assert (said["inks"][0] > 50) == rich


def test_a_pdf_is_pointed_to_its_own_route(client):
    reply = client.submit("fusion", image=encoded(photo_pixels(), "PDF"), profile="fogra39")
    assert "`/v1/pdf`" in problem(reply, 422, "image_unsupported")
    problem(client.submit("pdf", document=b"\0neither", profile="fogra39"), 422, "pdf_invalid")
    assert (
        client.submit("preflight", wait=240, document=b"%PDF-1.7\n\0").json()["error"]["code"]
        == "pdf_damaged"
    )
