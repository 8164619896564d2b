"""A finding's boxes lie where Ghostscript draws its objects, and where the proof shows them."""

import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from gamutfusion import PreflightOptions, preflight_pdf
from tests.pdf.making import PLACED_PAGES
from tests.pdf.scenes import separation
from tests.pdf.test_page_checks import found
from tests.support.outside import program

pytestmark = pytest.mark.slow

PATCH = "20 60 30 20 re f"
TEXTS = [
    "12 Ts (Hg) Tj",
    "160 Tz (Hg) Tj",
    "20 Tc (Hg) Tj",
    "-5 Tc (H) Tj",
    "20 Tw (H g) Tj",
    "[-2500 (Hg) -1500] TJ",
    "[(HHHg) 2000] TJ",
    "[(HHHg) 4000 (H)] TJ",
    "0 1 -1 0 60 30 Tm (Hgh) Tj",
    "1 0 .3 1 30 30 Tm (Hgh) Tj",
    "/Column 10 Tf <004700470047> Tj",
    "/Standard 10 Tf (WWWWg) Tj",
    "/Standard 10 Tf (illillilli) Tj (Hg) Tj",
]
SHAPES = [
    "0 w 20 30 m 70 30 l S",
    ".01 0 0 .01 0 0 cm 10 w 3000 2000 m 3000 7000 l S",
    "30 30 20 20 re W n 0 0 100 100 re f",
    "1 0 0 1 10 5 cm /Form Do",
]
PAGES = [
    *((f"BT /Text 10 Tf 30 40 Td {each} ET", "") for each in TEXTS),
    *((each, "") for each in SHAPES),
    *((PATCH, entries) for entries in PLACED_PAGES[2::3]),
    (PATCH, "/CropBox[30 20 90 70]"),
]


def add_pages(maker, pages):
    font = maker.add(maker.parse(maker.font()))
    maker[font].FirstChar, maker[font].Widths = 32, [333, *[500] * 39, 708, *[500] * 40]
    form = maker.form("-50 -50 90 90 re f", "/Matrix[0 .5 -.5 0 60 20]")
    glyphs = maker.font().replace("/TrueType", "/CIDFontType2/CIDToGIDMap/Identity")
    vertical = f"<</Type/Font/Subtype/Type0/BaseFont/Sans/Encoding/Identity-V/DescendantFonts[{glyphs}]>>"
    fonts = f"/Font<</Text {font}/Column{vertical}/Standard<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
    resources = f"{fonts}/XObject<</Form {form}>>/ColorSpace<</S{separation('Gold')}>>"
    for code, entries in pages:
        maker.page(f"/S cs 1 scn /S CS 1 SCN {code}", resources, entries)


def drawn_by_ghostscript(path, count):
    command = [program("gs"), "-q", "-sDEVICE=png16m", "-r144", "-dUseCropBox"]
    subprocess.run([*command, "-o", path.with_name("gs_%d.png"), path], check=True, capture_output=True)
    return [path.with_name(f"gs_{number}.png") for number in range(1, count + 1)]


def inked(path, geometry):
    """The box around each patch of ink in a picture of a page."""
    marked = np.rot90(np.asarray(Image.open(path).convert("RGB")).min(axis=2) < 230, geometry.rotation // 90)
    left, bottom, right, top = geometry.box
    across, up = (right - left) / marked.shape[1], (top - bottom) / marked.shape[0]
    return np.array(
        [
            (left + x.start * across, bottom + y.start * up, left + x.stop * across, bottom + y.stop * up)
            for y, x in ndimage.find_objects(ndimage.label(marked[::-1])[0])
        ]
    )


def assert_on_the_ink(report, pictures, pages):
    missed = {}
    for each, geometry, path, page in zip(
        found(report, "spot_colour"), report.page_geometry, pictures, pages, strict=True
    ):
        patches = inked(path, geometry)
        ink = [*patches[:, :2].min(axis=0), *patches[:, 2:].max(axis=0)]
        # Letters do not fill the box of their type.
        if each.box != pytest.approx(ink, abs=0.02 * (geometry.box[2] - geometry.box[0])):
            missed[page] = each.box, np.round(ink, 1).tolist()
    assert not missed, str(missed)


def test_a_preflights_box_is_on_its_object(maker):
    add_pages(maker, PAGES)
    options = PreflightOptions(original_preview=True, preview_size=64)
    report = preflight_pdf(maker.saved(), options=options, folder=maker.folder).report
    assert_on_the_ink(report, drawn_by_ghostscript(maker.saved(), len(PAGES)), PAGES)


@pytest.mark.parametrize(
    "product",
    [
        {"bleed": 3},
        {"trim_size": [40, 50], "fit": "fill"},
        {"trim_size": [30, 50], "fit": "contain", "bleed": 2},
    ],
)
def test_a_conversions_box_is_on_its_object_in_the_file_and_the_proof(maker, product):
    add_pages(maker, pages := [PAGES[0], *PAGES[-4:-1]])
    made = maker.converted(preview_size=200, **product)
    assert_on_the_ink(made.report, drawn_by_ghostscript(made.path, len(pages)), pages)
    assert_on_the_ink(made.report, sorted(maker.folder.glob("proof_*")), pages)


def test_what_was_found_before_the_page_was_scaled_moves_with_it(maker):
    stamp = f"<</Subtype/Stamp/F 4/Rect[20 60 50 80]/AP<</N {maker.form('0 0 100 100 re f')}>>>>"
    made = maker.page("", entries=f"/Annots[{stamp}]").converted(trim_size=[50, 70], fit="contain")
    (ink,) = inked(drawn_by_ghostscript(made.path, 1)[0], made.report.page_geometry[0])
    assert found(made.report, "annotation_merged")[0].box == pytest.approx(ink, abs=1)


@pytest.mark.parametrize(
    "code, painted",
    [
        ("rgb_content", "1 0 0 rg 5 5 10 10 re f 16 5 10 10 re f 80 85 10 10 re f"),
        ("hairline", ".1 w 5 5 m 26 5 l 5 8 m 26 8 l 80 90 m 90 90 l S"),
        ("total_ink", "1 1 1 1 k 5 5 21 10 re f 80 85 10 10 re f"),
    ],
)
def test_objects_in_opposite_corners_have_a_box_each(maker, code, painted):
    options = PreflightOptions(original_preview=True, preview_size=64)
    report = preflight_pdf(maker.page(painted).saved(), options=options, folder=maker.folder).report
    (finding,) = found(report, code)
    patches = inked(drawn_by_ghostscript(maker.saved(), 1)[0], report.page_geometry[0])
    low, high, both = (
        [*each[:, :2].min(axis=0), *each[:, 2:].max(axis=0)] for each in (patches[:-1], patches[-1:], patches)
    )
    assert np.array([*sorted(finding.boxes), finding.box]) == pytest.approx(
        np.array([low, high, both]), abs=1
    )


def test_many_places_make_a_few_boxes_that_hold_them_all(maker):
    corners = np.random.default_rng(1).integers(0, 300, (40, 2)) + np.repeat([[0], [650]], 20, axis=0)
    code = "1 0 0 rg " + " ".join(f"{x} {y} 2 2 re f" for x, y in corners)
    report = preflight_pdf(maker.page(code, entries="/MediaBox[0 0 1000 1000]").saved()).report
    boxes = np.array(found(report, "rgb_content")[0].boxes)
    assert 2 <= len(boxes) <= 12
    assert all(((boxes[:, :2] <= each) & (each + 2 <= boxes[:, 2:])).all(axis=1).any() for each in corners)


def test_sides_that_lack_bleed_are_not_made_one_box(maker):
    (finding,) = found(preflight_pdf(maker.page("0 0 100 100 re f").saved()).report, "missing_bleed")
    assert len(finding.boxes) == 4 and finding.box == (0, 0, 100, 100)
