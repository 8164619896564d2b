"""Flattened pages, read from Ghostscript's plates."""

import numpy as np
import pikepdf
import pypdfium2
import pytest
from pypdfium2 import raw
from skimage import data

from gamutfusion import FusionOptions, PdfLimits, PdfOptions, convert_pdf, fuse
from gamutfusion.pdf.flattening import areas
from tests.pdf.making import SAMPLES, Converted, plates, words_of
from tests.pdf.scenes import SCENES, add_scene, separation
from tests.pdf.test_page_checks import ICC, WHOLE, found
from tests.pdf.test_plates import APPROXIMATE, share_alike
from tests.support.pictures import delta_e, printed

NAVY, NAVY_FILL = np.array([30, 58, 138]), f"{30 / 255:.4f} {58 / 255:.4f} {138 / 255:.4f} rg {WHOLE}"
STATES = "/ExtGState<</H<</ca .5/CA .5>>/M<</BM/Multiply>>/S<</BM/Screen>>/O<</OP true/op true/OPM 1>>>>"
VEIL = "q /H gs 0 0 0 rg 20 20 60 60 re f Q"


def page(maker, code, more="", entries=""):
    return maker.page(code, f"{STATES}/Font<</F {maker.font()}>>{more}", entries)


def text(colour, size=20, place="25 45"):
    return f"BT {colour} /F {size} Tf {place} Td (HIH) Tj ET"


def as_a_picture(rgb):
    pixels = np.full((2, 2, 3), np.rint(rgb), np.uint8)
    return fuse(pixels, "fogra39", FusionOptions(preset="consistent")).device[0, 0] / 2.55


def has_live_text(made):
    with pypdfium2.PdfDocument(made.path) as pdf:
        texts = pdf[0].get_objects([raw.FPDF_PAGEOBJ_TEXT])
        return any(
            raw.FPDFTextObj_GetTextRenderMode(each) != raw.FPDF_TEXTRENDERMODE_INVISIBLE for each in texts
        )


@pytest.mark.parametrize(
    "code, seen",
    [
        ("/H gs 0 0 0 rg", NAVY / 2),
        ("/H gs 1 .75 0 rg", (NAVY + np.array([255, 191, 0])) / 2),
        ("/S gs 0 .8 0 rg", 255 - (255 - NAVY) * (1, 0.2, 1)),
        ("/M gs .9 .1 .1 rg", NAVY * (0.9, 0.1, 0.1)),
    ],
)
def test_a_place_prints_as_a_picture_of_it_would_and_leaves_no_seam(code, seen, maker):
    made = page(maker, f"{NAVY_FILL} {code} 20 20 m 80 20 l 20 80 l f").converted()
    inks, (finding,) = made.cmyk(dpi=288), found(made.report, "flattened")
    assert delta_e(printed(inks[280, 120] / 100, ICC), printed(as_a_picture(seen) / 100, ICC)) < 1
    # All above the triangle is bare navy, inside the flattened area and outside it.
    assert np.ptp(inks[np.triu_indices(400, 8)], axis=0).max() < 0.5
    assert finding.box == pytest.approx((20, 20, 80, 80), abs=1)
    assert made.codes == {"flattened"}


def test_auto_flattens_only_where_it_shows(maker):
    harmless = "q /H gs 0 1 0 0 k 85 0 15 15 re f Q"
    made = page(maker, f"{NAVY_FILL.replace(WHOLE, '0 0 82 100 re f')} {VEIL} {harmless}").converted()
    assert found(made.report, "flattened")[0].box[2] < 82 and b"/ca" in made.objects()
    always = maker.converted(flatten="always")
    assert found(always.report, "flattened")[0].box[2] == 100 and b"/ca" not in always.objects()
    assert always.cmyk()[95, 95] == pytest.approx([0, 50, 0, 0], abs=1)
    assert not maker.converted(flatten="never").images()


@pytest.mark.parametrize("order", ["over", "beside", "under"])
def test_black_type_stays_live_and_on_k(order, maker):
    shadow = "q /H gs 0 0 0 rg 20 20 m 80 20 l 80 80 l 75 80 l 75 25 l 20 25 l f Q"
    code = f"{VEIL} {text('0 0 0 rg')}" if order == "over" else f"{text('0 0 0 rg')} {shadow}"
    if order == "under":
        code = f"{text('0 0 0 rg')} /M gs 1 1 0 rg 20 40 30 20 re f"
    made = page(maker, f"1 .8 .2 rg {WHOLE} {code}").converted(flatten="always", overprint_black=False)
    inks = made.cmyk(dpi=288)
    assert made.words() == ["HIH"] and has_live_text(made)
    assert (letters := inks[..., 3] > 99).sum() > 800 and not inks[letters, :3].any()


def test_black_overprints_a_flattened_ground_only_within_the_limit(maker):
    page(maker, f"{NAVY_FILL} {VEIL} {text('0 0 0 rg')}")
    for limit, overprints in ((330, True), (240, False)):
        inks = maker.converted(ink_limit=limit).cmyk(dpi=144)
        assert inks.sum(axis=2).max() <= limit + 1
        assert inks[inks[..., 3] > 99, :3].any() == overprints


@pytest.mark.parametrize("is_grouped", [False, True])
def test_transparent_type_stays_live_in_the_colour_that_it_showed(is_grouped, maker):
    letters = text("1 1 1 rg")
    group = maker.form(letters, f"/Group<</S/Transparency>>/Resources<</Font<</F {maker.font()}>>>>")
    code = f"{NAVY_FILL} /H gs {'/G Do' if is_grouped else letters}"
    made = page(maker, code, f"/XObject<</G {group}>>").converted(flatten="always")
    inks = made.cmyk(dpi=288).reshape(-1, 4)
    assert not made.images() and made.words() == ["HIH"]
    assert inks[inks.sum(axis=1).argmin()] == pytest.approx(as_a_picture((NAVY + 255) / 2), abs=1.5)


def test_type_under_an_edge_is_drawn_finer_and_can_still_be_found(maker):
    made = page(maker, f"{text('0 0 0 rg', 30)} /H gs 1 0 0 rg 0 0 100 53 re f").converted(flatten="always")
    inks = made.cmyk(dpi=288)
    assert made.words() == ["HIH"] and not has_live_text(made)
    assert any(b"/Width 834" in each for each in made.images())
    above = inks[: 4 * 46]
    assert above[..., 3].max() == 100 and not above[..., :3].any()


def test_hidden_type_does_not_come_up(maker):
    code = f"{text('0 0 0 rg')} 0 0 0 rg 10 30 80 40 re f /H gs 1 1 0 rg 0 0 100 100 re f"
    inks = page(maker, code).converted(flatten="always").cmyk(dpi=144)
    assert np.ptp(inks[66:134, 26:174], axis=(0, 1)).max() < 1


def test_inhas_live_text_of_a_shadow_stays_invisible(tmp_path):
    made = Converted(
        source := SAMPLES / "text_shadow_on_navy.pdf", tmp_path, flatten="always", previews=False
    )
    assert made.words() == words_of(source) and "appearance_changed" not in made.codes


def test_a_refined_photograph_has_no_seam_at_a_flattened_area(maker):
    photo = maker.image(data.astronaut()[:200, 100:300])
    code = "q 100 0 0 100 0 0 cm /I Do Q /H gs 0 0 0 rg 20 20 m 80 20 l 20 80 l f"
    page(maker, code, f"/XObject<</I {photo}>>")
    flat, live = (maker.converted("newsprint", flatten=each).cmyk(dpi=144) for each in ("auto", "never"))
    assert np.abs(flat - live)[np.triu_indices(200, 8)].mean() < 1


@pytest.mark.slow
def test_every_scene_in_inks_keeps_its_plates(maker):
    # Without its isolated group, what was set to overprint in `Apart` does so on the ground too.
    names = [name for name in SCENES if name not in (*APPROXIMATE, "the group Apart") and "All" not in name]
    for name in names:
        add_scene(maker, SCENES[name])
    made = maker.converted(pdf_standard="x1a", previews=False, overprint_black=False)
    assert made.report.pdf_standard == "x1a"
    shares = {}
    for number, name in enumerate(names, 1):
        before = plates(maker.folder / "in.pdf", number)
        if sum(before.values()).max() < 330:
            shares[name] = share_alike(made.plates(number), before)
    assert len(shares) > 80 and {name for name, share in shares.items() if share < 99.7} == set()


def test_a_shadow_on_a_spot_ink_is_composited_in_that_ink(maker):
    code = f"/G cs 1 scn {WHOLE} {VEIL}"
    inks = page(maker, code, f"/ColorSpace<</G{separation('Gold')}>>").converted(flatten="always").plates()
    assert [inks[ink][50, 50] for ink in ("Gold", "Black", "Cyan")] == pytest.approx([50, 50, 0], abs=1)


def test_overprint_is_brought_within_the_limit_and_black_type_only_knocks_out(maker):
    code = f"1 1 0 0 k {WHOLE} /O gs 0 0 1 .6 k 0 0 100 30 re f {text('0 0 0 1 k')}"
    made = page(maker, code).converted(ink_limit=240)
    assert made.report.verdict == "pass" and made.cmyk(dpi=144).sum(axis=2).max() <= 241
    assert has_live_text(made) and found(made.report, "flattened")[0].box[3] < 32


@pytest.mark.parametrize(
    "entries", ["/Rotate 90/CropBox[5 10 90 95]", "/UserUnit 3", "/MediaBox[-20 5 100 100]"]
)
def test_strips_and_a_pages_geometry_leave_no_trace(entries, maker, monkeypatch):
    monkeypatch.setattr(areas, "_STRIP_PIXELS", 30_000)
    made = page(maker, f"{NAVY_FILL} {VEIL}", entries=entries).converted(previews=False)
    inks = made.cmyk(dpi=200)[..., 3]
    veiled = inks > 30
    rows, columns = (np.flatnonzero(veiled.any(axis=axis)) for axis in (1, 0))
    side = 60 * 200 / 72 * (3 if "UserUnit" in entries else 1)
    assert (len(rows), len(columns)) == pytest.approx((side, side), abs=2)
    assert np.ptp(inks[rows[2] : rows[-2], columns[2] : columns[-2]]) < 0.5
    assert len(made.images()) > 1 and "appearance_changed" not in made.codes


def test_a_mask_that_is_wholly_opaque_is_dropped(maker):
    mask = maker.image(np.full((4, 4), 255, np.uint8), space="/DeviceGray")
    photo = maker.image(data.astronaut()[:8, :8], f"/SMask {mask}")
    made = maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {photo}>>").converted(pdf_standard="x1a")
    assert not made.codes and made.report.pdf_standard == "x1a" and len(made.images()) == 1


def test_a_page_that_cannot_be_drawn_stays_live_and_says_so(maker):
    source, path = page(maker, f"{NAVY_FILL} {VEIL}").saved(), maker.folder / "out.pdf"
    options, limits = PdfOptions(pdf_standard="x1a"), PdfLimits(drawing_seconds=0)
    report = convert_pdf(source, path, profile="fogra39", options=options, limits=limits).report
    assert {"not_flattened", "standard_not_met"} < {each.code for each in report.findings}
    with pikepdf.open(path) as pdf:
        assert (report.verdict, report.pdfx, "/GTS_PDFXVersion" in pdf.docinfo) == ("fail", False, False)


def test_a_large_watermark_does_not_wipe_out_a_fine_line_under_it(maker):
    code = f"0 0 0 RG .5 w 0 52 m 100 52 l S /H gs {text('0 0 1 rg', 120, '-5 10')}"
    inks = page(maker, code).converted(flatten="always").cmyk(dpi=288)
    assert inks[190:194, :, 3].max(axis=0).min() > 20 > inks[170, :, 3].max()


def test_text_in_a_pattern_stays_outside_the_flattened_area(maker):
    tile = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 20 20]/XStep 20/YStep 20"
    tile += f"/Resources<</Font<</F {maker.font()}>>>>"
    cell = maker.stream("1 1 0 rg 0 0 20 20 re f 0 g BT /F 20 Tf 4 4 Td (H) Tj ET", tile)
    page(maker, f"/Pattern cs /P scn {WHOLE} {VEIL}", f"/Pattern<</P {cell}>>")
    flat, live = (maker.converted(flatten=each).cmyk(dpi=144)[:36] for each in ("always", "never"))
    assert np.array_equal(flat, live) and flat[..., 3].max() == 100


def test_a_stencil_has_its_opacity_once(maker):
    stencil = maker.stream(bytes([15] * 8), "/Subtype/Image/ImageMask true/Width 8/Height 8")
    page(maker, "/H gs 1 0 0 rg 60 10 30 80 re f 80 0 0 80 10 10 cm /I Do", f"/XObject<</I {stencil}>>")
    inks = (made := maker.converted(flatten="always")).cmyk()
    assert inks[50, 30] == pytest.approx(inks[50, 70], abs=1) and made.codes == {"flattened"}


def test_a_varnish_keeps_its_reserves_and_its_tints(maker):
    code = f"/V cs 1 scn {WHOLE} 0 0 0 0 k 10 10 50 50 re f /H gs /V cs 1 scn 40 40 50 50 re f"
    made = page(maker, code, f"/ColorSpace<</V{separation('Varnish')}>>").converted(pdf_standard="x1a")
    assert made.plates()["Varnish"][[5, 80, 50], [5, 20, 50]] == pytest.approx([100, 0, 50], abs=1)
    assert made.report.pdf_standard == "x1a"


def test_a_group_with_a_cut_line_keeps_its_place_and_its_line(maker):
    spaces = f"/Group<</S/Transparency>>/Resources<</ColorSpace<</C{separation('CutContour')}>>>>"
    group = maker.form("1 0 0 0 k 10 10 80 80 re f /C CS 1 SCN 4 w 10 10 80 80 re S", spaces)
    page(maker, "q /H gs /G Do Q 0 1 0 0 k 30 30 40 40 re f", f"/XObject<</G {group}>>")
    inks = maker.converted(pdf_standard="x1a").plates()
    assert [inks["Cyan"][50, 20], inks["Cyan"][50, 50], inks["CutContour"][50, 10]] == pytest.approx(
        [50, 0, 100], abs=1
    )


def test_a_sound_page_with_too_many_inks_for_one_picture_stays_live(maker):
    tints = "<</FunctionType 2/Domain[0 1]/N 1>>"
    spaces = "".join(f"/S{n}[/Separation/Ink{n}/DeviceGray{tints}]" for n in range(9))
    stripes = " ".join(f"/S{n} cs 1 scn {30 + 4 * n} 0 4 100 re f" for n in range(9))
    made = page(maker, f"{stripes} {VEIL}", f"/ColorSpace<<{spaces}>>").converted(flatten="always")
    assert "not_flattened" in made.codes and len(made.plates()) == 13


def test_an_area_has_no_more_pixels_than_an_image_may(maker):
    path, options = page(maker, f"{NAVY_FILL} {VEIL}").saved(), PdfOptions(flatten="always")
    report = convert_pdf(
        path, maker.folder / "a.pdf", profile="fogra39", options=options, max_pixels=9999
    ).report
    assert [each.value for each in report.findings if each.code == "flattened"] == [pytest.approx(120, abs=1)]
