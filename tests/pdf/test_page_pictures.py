"""Pictures of the pages as they came, and where a finding's box lies on them."""

import numpy as np
import pytest
from PIL import Image

from gamutfusion import PreflightOptions, preflight_pdf
from tests.pdf.making import PLACED_PAGES, add_placed_pages
from tests.pdf.scenes import separation

RED = "1 0 0 rg 0 0 100 100 re f"


def picture(folder, name):
    return np.asarray(Image.open(folder / f"{name}.png").convert("RGB"), int)


def test_the_original_is_drawn_only_on_request_and_as_it_came(maker):
    comment = maker.form("0 0 1 rg 0 0 100 100 re f")
    maker.page(RED, entries=f"/Annots[<</Subtype/Stamp/Rect[0 0 20 20]/AP<</N {comment}>>>>]")
    assert [each.path.name for each in maker.converted().result.artifacts] == ["out.pdf", "proof_1.png"]
    checked = preflight_pdf(maker.saved(), folder=maker.folder)
    assert not checked.artifacts and not checked.report.page_geometry

    assert "annotation_removed" in maker.converted(original_preview=True).codes
    before, after = (picture(maker.folder, name) for name in ("original_1", "proof_1"))
    assert before[50, 50].tolist() == [255, 0, 0] and before[90, 10].tolist() == [0, 0, 255]
    assert (after == after[50, 50]).all() and after[50, 50, 0] < 250
    left = {each.name for each in maker.folder.iterdir()}
    assert left == {"in.pdf", "out.pdf", "original_1.png", "proof_1.png"}


@pytest.mark.parametrize("kind", ["pdf", "preflight"])
def test_the_geometry_puts_each_box_on_its_object(maker, kind):
    add_placed_pages(maker)
    if kind == "pdf":
        report = maker.converted(original_preview=True, preview_size=200).report
    else:
        options = PreflightOptions(original_preview=True, preview_size=200)
        report = preflight_pdf(maker.saved(), options=options, folder=maker.folder).report
    spots = [each for each in report.findings if each.code == "spot_colour"]
    assert len(spots) == len(report.page_geometry) == len(PLACED_PAGES)
    for found, geometry in zip(spots, report.page_geometry, strict=True):
        left, bottom, right, top = geometry.box
        x, y = np.meshgrid(np.linspace(left, right, 400), np.linspace(top, bottom, 400))
        inside = (found.box[0] < x) & (x < found.box[2]) & (found.box[1] < y) & (y < found.box[3])
        expected = np.argwhere(np.rot90(inside, -geometry.rotation // 90)) / 400
        for stem in ("original", "proof")[: 1 + (kind == "pdf")]:
            drawn = picture(maker.folder, f"{stem}_{found.page}")[..., 1] < 128
            inked = np.argwhere(drawn) / drawn.shape
            assert [*inked.min(0), *inked.max(0)] == pytest.approx(
                [*expected.min(0), *expected.max(0)], abs=0.015
            )


def test_the_geometry_has_the_trim_the_bleed_and_the_margins_of_each_side_of_a_book(maker):
    for _ in range(2):
        maker.page("", entries="/TrimBox[10 10 90 90]/BleedBox[4 4 96 96]")
    # 5.08 mm is 14.4 points.
    first, second = maker.converted(safe_margin=2.54, gutter=5.08).report.page_geometry
    assert (first.trim, first.bleed) == ((10, 10, 90, 90), (4, 4, 96, 96))
    assert (first.safe, second.safe) == ((24.4, 17.2, 82.8, 82.8), (17.2, 17.2, 75.6, 82.8))
    assert maker.converted().report.page_geometry[0].safe is None


def test_each_ink_has_the_colour_of_its_solid_in_the_proof_and_a_cut_line_has_none(maker):
    spaces = f"/ColorSpace<</S{separation('Gold')}/T{separation('CutContour')}>>"
    maker.page("1 0 0 0 k 0 0 50 100 re f /S cs 50 0 50 100 re f /T CS 9 9 82 82 re S", spaces)
    report = maker.converted(ink_limit=400).report
    colours = dict(zip(report.page_facts[0].inks, report.page_facts[0].ink_colours, strict=True))
    proof = picture(maker.folder, "proof_1")
    assert [list(bytes.fromhex(colours[ink][1:])) for ink in ("Cyan", "Gold")] == proof[50, [25, 75]].tolist()
    assert colours["CutContour"] is None
    # The profile's own limit is the lower one.
    assert report.ink_limit == 330


def test_boxes_of_annotations_and_of_the_page_are_in_points_too(maker):
    boxes = "/TrimBox[10 10 90 90]/BleedBox[20 20 80 80]"
    maker.page("", entries=f"/UserUnit 10{boxes}/Annots[<</Subtype/Text/Rect[1 2 3 4]>>]")
    found = {each.code: each.box for each in maker.converted().report.findings}
    assert found == {"annotation_removed": (10, 20, 30, 40), "page_boxes_invalid": (100, 100, 900, 900)}
