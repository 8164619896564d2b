"""A file and a product go in, and a press file or a reason comes out."""

import re
import subprocess

import numpy as np
import pikepdf
import pytest
from PIL import Image
from pydantic import ValidationError
from skimage import data

from gamutfusion import FusionOptions, InputError, PdfOptions, PreflightOptions, fuse, preflight_pdf
from gamutfusion.pdf.findings import SEVERITY_OF
from gamutfusion.pdf.finishing.advice import in_plain_words
from gamutfusion.pdf.report import Finding
from tests.pdf.making import SAMPLES, Converted, codes_of, words_of
from tests.pdf.test_page_checks import WHOLE, found
from tests.support.outside import program, shared

MM = 72 / 25.4
USUAL = {"min_resolution": None, "min_bleed": None, "previews": False, "preset": "consistent"}


def ordered(source, folder, **options):
    """Whatever is called ready must pass our own preflight."""
    made = Converted(source, folder, **USUAL | options)
    if made.report.outcome == "ready":
        assert checked(made.path, **options).outcome == "ready"
    return made


def checked(source, **options):
    own = {name: value for name, value in options.items() if name in PreflightOptions.model_fields}
    return preflight_pdf(source, options=PreflightOptions(**own)).report


def facts(finding):
    return finding.value, finding.limit, finding.unit


@pytest.mark.parametrize(
    "typed, size",
    [
        *(
            (each, [148, 210])
            for each in ("a5", "A 5", " DIN A5 ", "148x210", "14,8 × 21 cm", "148,210", (148, 210))
        ),
        ("US Letter", [215.9, 279.4]),
        ('6" x 9"', [152.4, 228.6]),
        ("B1", [707, 1000]),
    ],
)
def test_a_size_is_read_as_people_type_it(typed, size):
    assert PdfOptions(trim_size=typed).trim_size == size


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"bleed": -1}, "greater than or equal to 0"),
        ({"trim_size": "Lettre"}, "Did you mean `letter`"),
        ({"trim_size": [0, 210]}, "from 1 to"),
        ({"trim_size": "6 in x 9 cm"}, "no size"),
        ({"min_pages": 5, "max_pages": 7, "page_multiple": 4}, "no count of pages"),
        ({"trim_size": "A7", "safe_margin": 40}, "no room"),
        ({"severities": {"low_res": "info"}}, "no finding `low_res`"),
    ],
)
def test_a_product_that_cannot_be_is_refused(options, cause):
    for model in (PdfOptions, PreflightOptions):
        with pytest.raises(ValidationError, match=cause):
            model(**options)


def test_a_flyer_gets_its_bleed_with_no_white_line(tmp_path):
    made = ordered(
        source := SAMPLES / "flyer_a5_no_bleed.pdf", tmp_path, trim_size="A5", bleed=3, safe_margin=3
    )
    (page,), totals = made.report.page_facts, made.cmyk(dpi=254).sum(axis=2)
    assert (page.trim_mm, page.bleed_mm, totals.shape) == ([148, 210], [3] * 4, (2160, 1540))
    # A tenth of a millimetre is one pixel, and none is bare within 5 mm of the edge, but for white type.
    assert min(np.rot90(totals[:-100], turn)[:50].min() for turn in (0, 1, 3)) > 0
    assert made.report.outcome == "needs_approval" and made.words() == words_of(source)
    assert found(made.report, "bleed_added")[0].fixed and "missing_bleed" not in made.codes
    assert facts(found(made.report, "outside_safe_margin")[0]) == (pytest.approx(2, abs=0.8), 3, "mm")


@pytest.mark.parametrize(
    "entries", ["", "/Rotate 90", "/UserUnit 2", "/MediaBox[-30 -30 130 130]/CropBox[0 0 100 100]"]
)
@pytest.mark.slow
def test_bleed_is_the_mirror_of_the_artwork_and_shows_nothing_that_was_off_the_page(entries, maker):
    ramp = "<</FunctionType 2/Domain[0 1]/N 1/C0[.1 0 0 0]/C1[1 .9 0 0]>>"
    axis = "/Coords[0 0 100 70]/Extend[true true]"
    shading = f"/Shading<</S<</ShadingType 2/ColorSpace/DeviceCMYK{axis}/Function{ramp}>>>>"
    maker.page("0 0 1 0 k -30 -30 160 160 re f 0 0 100 100 re W n /S sh", shading, entries)
    made = ordered(
        maker.saved(), maker.folder, bleed=5, pdf_standard=(standard := "x4" if "Unit" in entries else "x1a")
    )
    inks = made.cmyk(dpi=254)
    assert (made.report.outcome, made.report.pdf_standard, made.codes) == ("ready", standard, {"bleed_added"})
    assert (
        np.abs(inks - np.pad(inks[50:-50, 50:-50], ((50, 50), (50, 50), (0, 0)), "symmetric"))[..., :2].max()
        < 4
    )
    assert inks[..., 0].min() > 9 and inks[..., 2].max() == 0


@pytest.mark.parametrize("name", ["bleed_box_empty", "bleed_on_three_sides"])
def test_missing_bleed_is_named_by_its_side_and_made_on_request(name, tmp_path):
    source = SAMPLES / f"{name}.pdf"
    (finding,) = found(checked(source), "missing_bleed")
    assert ("at the left," in finding.detail, "right" in finding.detail) == (True, name == "bleed_box_empty")
    left = found(ordered(source, tmp_path, bleed=3, add_bleed=False).report, "missing_bleed")
    assert left == [finding.model_copy(update={"fix": {"add_bleed": True}})]
    assert (made := ordered(source, tmp_path, bleed=3)).report.outcome == "ready"
    assert min(np.rot90(made.cmyk(dpi=100).sum(axis=2), turn)[:30].min() for turn in range(4)) > 0


@pytest.mark.parametrize("rotation, side", [(0, "left"), (90, "top"), (180, "right"), (270, "bottom")])
def test_only_a_side_with_ink_at_the_trim_needs_bleed(rotation, side, maker):
    maker.page("0 20 30 30 re f 60 5 35 35 re f", entries=f"/Rotate {rotation}/TrimBox[0 0 100 100]")
    (finding,) = checked(maker.saved()).findings
    assert f"at the {side}," in finding.detail and facts(finding) == (0, 3, "mm")
    assert (checked(maker.saved(), spine_bleed=False).outcome == "ready") == (side == "left")


def test_a_book_needs_no_bleed_at_the_spine_nor_around_its_text(tmp_path):
    product = {"trim_size": "6 x 9 in", "bleed": 3.175, "spine_bleed": False}
    made = ordered(SAMPLES / "book_bleed_three_sides.pdf", tmp_path, **product)
    assert not made.codes and [each.bleed_mm[::2] for each in made.report.page_facts] == [
        [0, 3.17],
        [3.17, 0],
    ]
    made = ordered(SAMPLES / "book_14_pages.pdf", tmp_path, page_multiple=4)
    assert [facts(each) for each in made.report.findings] == [(14, 4, "pages")]
    assert [number for number, each in enumerate(made.report.page_facts, 1) if each.is_colour] == [5]


def test_the_gutter_changes_sides(maker):
    for _ in range(2):
        maker.page("BT /F 9 Tf 20 50 Td (H) Tj ET", f"/Font<</F {maker.font()}>>")
    (finding,) = found(checked(maker.saved(), safe_margin=3, gutter=10), "outside_safe_margin")
    assert (finding.page, facts(finding)) == (1, (7.1, 10, "mm"))


@pytest.mark.parametrize("product", [{"trim_size": "A5"}, {"bleed": 3}])
@pytest.mark.slow
def test_a_page_with_its_bleed_and_no_boxes_is_recognised(product, tmp_path):
    source = SAMPLES / "flyer_a5_bleed_in_page_size.pdf"
    for report in (ordered(source, tmp_path, **product).report, checked(source, **product)):
        assert report.page_facts[0].trim_mm == [148, 210]
        assert report.page_facts[0].bleed_mm == pytest.approx([3] * 4, abs=0.1)
        assert not {"missing_bleed", "bleed_added", "wrong_size"} & {each.code for each in report.findings}


def test_another_size_is_rejected_with_both_sizes(tmp_path):
    made = ordered(source := SAMPLES / "letter_for_a4.pdf", tmp_path, trim_size="a4")
    (finding,) = found(checked(source, trim_size="a4"), "wrong_size")
    assert found(made.report, "wrong_size") == [finding.model_copy(update={"fix": {"fit": "fill"}})]
    assert "215.9 × 279.4 mm, and the product is 210 × 297 mm" in found(made.report, "wrong_size")[0].detail
    assert (made.report.outcome, made.report.verdict) == ("rejected", "fail")


@pytest.mark.parametrize(
    "fit, cropped, box", [("contain", 0, (0, 50, 100, 150)), ("fill", 50, (0, 0, 100, 200))]
)
def test_a_page_is_fitted_with_its_patterns(fit, cropped, box, maker):
    halves = maker.stream(
        "1 0 0 0 k 0 0 50 100 re f 0 1 0 0 k 50 0 50 100 re f",
        "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 100 100]/XStep 100/YStep 100/Resources<<>>",
    )
    maker.page(f"/Pattern cs /P scn {WHOLE}", f"/Pattern<</P {halves}>>", "/UserUnit 3")
    made = ordered(maker.saved(), maker.folder, trim_size=[100 / MM, 200 / MM], fit=fit, min_bleed=0)
    wanted = np.zeros((200, 100, 4))
    wanted[box[1] : box[3], :50, 0] = wanted[box[1] : box[3], 50:, 1] = 100
    assert np.abs(made.cmyk() - wanted).mean() < 1
    assert facts(found(made.report, "page_scaled")[0]) == (cropped, 10, "%")
    assert made.report.outcome == ("needs_approval" if cropped else "ready")


@pytest.mark.parametrize(
    "size, outcome", [([45, 30], "ready"), ([30, 43], "ready"), ([36, 30], "needs_approval")]
)
@pytest.mark.slow
def test_a_picture_fills_the_product_upright(size, outcome, tmp_path):
    photo, exif = data.astronaut()[:320, :480], Image.Exif()
    exif[0x112] = 6
    Image.fromarray(np.rot90(photo)).save(source := tmp_path / "photo.png", exif=exif)
    made = ordered(source, tmp_path, trim_size=size, bleed=1.875)
    assert (made.report.outcome, made.report.page_facts[0].trim_mm) == (outcome, sorted(size)[::-1])
    assert checked(source, trim_size=size).page_facts[0].trim_mm == sorted(size)[::-1]
    if size == [45, 30]:
        wanted = fuse(photo, "fogra39", FusionOptions(preset="consistent")).device / 2.55
        assert np.median(np.abs(made.cmyk(dpi=25.4 * 480 / 45)[20:340, 20:500] - wanted)) < 1


def test_a_picture_with_its_own_bleed_and_inks_keeps_both(tmp_path):
    Image.new("CMYK", (540, 340), (0, 51, 0, 255)).save(source := tmp_path / "card.tif")
    made = ordered(source, tmp_path, trim_size=[50, 30], bleed=2)
    assert not made.codes and made.cmyk()[5, 5] == pytest.approx([0, 20, 0, 100], abs=0.1)
    assert "source_profile_assumed" in {each.code for each in made.result.notices}


@pytest.mark.parametrize(("mode", "pages", "outcome"), [("RGB", 2, "needs_approval"), ("CMYK", 1, "ready")])
def test_a_picture_that_is_read_in_part_needs_approval_but_untagged_inks_do_not(
    mode, pages, outcome, tmp_path
):
    front = Image.new(mode, (40, 40), (90, 40, 20, 0)[: len(mode)])
    front.save(tmp_path / "in.tif", append_images=[front] * (pages - 1))
    made = Converted(tmp_path / "in.tif", tmp_path)
    assert made.result.notices and made.report.outcome == outcome
    assert ("picture_in_doubt" in made.codes) == (pages > 1)


@pytest.mark.slow
def test_any_picture_that_we_read_is_an_order(tmp_path):
    taken = set()
    for source in sorted(shared("data/formats").rglob("*.*"))[::6]:
        try:
            wanted = fuse(source, "fogra39", FusionOptions(preset="consistent", previews=False, scores=False))
        except InputError:
            continue
        made = ordered(source, tmp_path, trim_size=[40, 40], fit="contain", min_resolution=0, min_bleed=0)
        assert made.report.outcome == "ready", (source.name, made.codes)
        taken.add(wanted.report.source.format)
    assert len(taken) >= 5


def test_resolution_follows_from_the_distance_and_is_an_error_only_on_request(maker):
    image = maker.image(data.camera()[:83, :83], space="/DeviceGray")
    source = maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {image}>>").saved()
    for options, outcome in [
        ({}, "needs_approval"),
        ({"distance_m": 5}, "ready"),
        ({"distance_m": 0.4}, "rejected"),
        ({"distance_m": 0.4, "min_resolution": 50}, "ready"),
        ({"severities": {"low_resolution": "error"}}, "rejected"),
        ({"min_resolution": 100, "severities": {"low_resolution": "ignore"}}, "ready"),
    ]:
        report = Converted(source, maker.folder, **USUAL | {"min_bleed": 0} | options).report
        assert (report.outcome, report.verdict == "fail") == (outcome, outcome == "rejected")
    assert facts(found(checked(source), "low_resolution")[0]) == (59.8, 150, "ppi")


def test_codes_shadows_and_rules_are_sharp_but_tiles_and_logos_are_not(maker):
    assert checked(SAMPLES / "qr_one_pixel_per_module.pdf").outcome == "ready"
    across = np.hypot(*np.mgrid[-20:20, -20:20])
    soft, hard = (
        maker.image(np.uint8(each), space="/DeviceGray")
        for each in (np.exp(-(across**2) / 99) * 200, 255 * (across < 15))
    )
    shadow, cutout = (
        maker.image(np.zeros((40, 40), np.uint8), f"/SMask {each}", "/DeviceGray") for each in (soft, hard)
    )
    tile = maker.image(np.uint8([[0, 90], [30, 200]]), space="/DeviceGray")
    tiles = " ".join(f"q 20 0 0 20 {x} {y} cm /I Do Q" for x in (20, 40, 60) for y in (20, 40, 60))
    rules = "q 60 0 0 1 20 20 cm /I Do Q 60 0 0 1 20 70 cm /I Do"
    for image, code in ((shadow, None), (tile, rules), (tile, tiles), (hard, None), (cutout, None)):
        maker.page(code or "60 0 0 60 20 20 cm /I Do", f"/XObject<</I {image}>>")
    coarse = found(checked(maker.saved()), "low_resolution")
    assert [(each.page, each.value) for each in coarse] == [(3, 7.2), (4, 48), (5, 48)]


@pytest.mark.parametrize("name", ["Käse <b>&amp; Ω.pdf", "チラシ 最終.pdf", "עלון.pdf", "x" * 200 + "\n(\\"])
def test_the_report_has_the_files_name_as_text(name, maker):
    source, options = maker.page(WHOLE).saved(), PreflightOptions(report=True)
    (artifact,) = preflight_pdf(source, options=options, folder=maker.folder, name=name).artifacts
    assert "".join(name.replace("\n", "?").split()) in re.sub(
        "[\u202b\u202c]", "", "".join(words_of(artifact.path))
    )


@pytest.mark.parametrize("rotation", [0, 90])
def test_the_report_says_what_to_do_and_marks_the_place(rotation, maker):
    maker.page("BT /F 9 Tf 2 80 Td (HH) Tj ET", f"/Font<</F {maker.font()}>>", f"/Rotate {rotation}")
    made = ordered(maker.saved(), maker.folder, safe_margin=3, report=True)
    text = " ".join(words_of(report := maker.folder / "report.pdf"))
    assert "Please check your file" in text and "Move it inward, at least 3 mm from the edge." in text
    subprocess.run(
        [program("pdftoppm"), "-r", "72", "-png", "-singlefile", report, maker.folder / "shown"], check=True
    )
    shown = np.asarray(Image.open(maker.folder / "shown.png").convert("RGB"), int)[200:]
    amber, blue = (
        np.argwhere(np.abs(shown - each).max(axis=2) < 40) for each in ((180, 83, 9), (2, 132, 199))
    )
    place = (np.median(amber, axis=0) - blue.min(axis=0)) / np.ptp(blue, axis=0)
    assert place == pytest.approx((0.05, 0.85) if rotation else (0.15, 0.05), abs=0.08) and made.codes
    with pikepdf.open(report) as pdf:
        assert str(pdf.docinfo.Title) == "Print check: in.pdf"


@pytest.mark.parametrize("code", SEVERITY_OF)
def test_every_finding_has_plain_words_that_name_no_option(code):
    for given in ({}, {"value": 1.5, "limit": 3.0, "name": "Gold"}):
        finding = Finding(code=code, severity=SEVERITY_OF[code], detail="", page=1, box=None, **given)
        matter, advice = in_plain_words(finding)
        assert not set("`_[]{}") & set(matter + advice) and bool(advice) == (finding.severity != "info")


@pytest.mark.parametrize("is_pdfx", [False, True])
@pytest.mark.parametrize("product", [{}, {"trim_size": [29.3, 29.3]}, {"bleed": 3}])
@pytest.mark.slow
def test_both_jobs_cut_a_page_alike_however_its_boxes_lie(maker, product, is_pdfx):
    def judged(report, page, codes=("page_boxes_invalid", "wrong_size")):
        found = (each for each in report.findings if each.page == page and each.code in codes)
        return {each.code: each.fixed for each in found}, report.page_facts[page - 1].trim_mm

    random = np.random.default_rng([len(str(product)), is_pdfx])
    maker.page("", entries="/ArtBox[10 0 82 36]")
    for _ in range(7):
        names = [name for name in ("Crop", "Bleed", "Trim", "Art") if random.random() < 0.5]
        borders = random.choice([-5, 0, 4, 8.5], (len(names), random.choice([1, 4])))
        boxes = np.array([0, 0, 100, 100]) + borders * [1, 1, -1, -1]
        maker.page("", entries="".join(f"/{name}Box{box}" for name, box in zip(names, boxes, strict=True)))
    maker.pdf.Root.OutputIntents = maker.parse("[<</S/GTS_PDFX>>]" if is_pdfx else "[]")
    checked = preflight_pdf(maker.saved(), options=PreflightOptions(**product)).report
    made = maker.converted(previews=False, **product).report
    if is_pdfx:
        assert made.page_facts[0].trim_mm == [25.4, 12.7]
    for page in range(1, 9):
        (before, trim), (after, cut) = judged(checked, page), judged(made, page)
        assert cut == trim
        assert {code for code, fixed in after.items() if not fixed} <= set(before) <= set(after)
    assert made.pdfx == all(each.fixed for each in made.findings if each.code == "page_boxes_invalid")


def test_boxes_that_contradict_each_other_fail_both_jobs(maker):
    source = maker.page("", entries="/TrimBox[0 0 90 90]/BleedBox[5 5 95 95]").saved()
    assert "page_boxes_invalid" in codes_of(preflight_pdf(source)) & ordered(source, maker.folder).codes


@pytest.mark.parametrize(
    "code, entries, is_made",
    [
        (f"{WHOLE} 1 G 2 2 96 96 re S", "", True),
        (" ".join(f"0 {y} 100 3 re" for y in range(10, 90, 6)) + " f", "", True),
        (f"{WHOLE} 1 g 30 8.5 40 .7 re f", "/TrimBox[8.5 8.5 91.5 91.5]", False),
        ("0 0 m 100 0 l 100 15 l f", "/TrimBox[8.5 8.5 91.5 91.5]", False),
        ("3 3 94 94 re f", "", False),
    ],
    ids=["keyline", "stripes", "rule at the trim", "wedge", "white frame"],
)
def test_the_artworks_own_white_is_not_taken_for_its_end(code, entries, is_made, maker):
    made = ordered(maker.page(code, entries=entries).saved(), maker.folder, bleed=3)
    assert made.codes == ({"bleed_added"} if is_made else set())


def test_a_page_that_is_a_little_small_gets_no_white_line(maker):
    made = ordered(maker.page(WHOLE).saved(), maker.folder, trim_size=[36.2, 36.2], bleed=3)
    assert made.report.outcome == "ready" and made.cmyk(dpi=254)[..., 3].min() > 99


def test_a_browsers_gradient_in_a_pattern_is_no_coarse_picture(maker):
    tile = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 100 100]/XStep 100/YStep 100"
    for pixels in (np.tile(np.arange(100, dtype=np.uint8), (100, 1)), data.camera()[::5, ::5]):
        image = maker.image(pixels, space="/DeviceGray")
        cell = maker.stream("100 0 0 100 0 0 cm /I Do", f"{tile}/Resources<</XObject<</I {image}>>>>")
        maker.page(f"/Pattern cs /P scn {WHOLE}", f"/Pattern<</P {cell}>>")
    assert [each.page for each in found(checked(maker.saved()), "low_resolution")] == [2]
