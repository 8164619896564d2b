"""Pictures of the pages as they came, and where a finding's box lies on them."""

import numpy as np
import pytest
from PIL import Image

from gamutfusion import PreflightOptions, preflight_pdf
from tests.pdf.making import PLACED_PAGES, add_placed_pages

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


def test_boxes_of_annotations_and_of_the_page_are_in_points_too(maker):
    boxes = "/TrimBox[10 10 90 90]/BleedBox[20 20 80 80]"
    maker.page("", entries=f"/UserUnit 10{boxes}/Annots[<</Subtype/Text/Rect[1 2 3 4]>>]")
    found = {each.code: each.box for each in maker.converted().report.findings}
    assert found == {"annotation_removed": (10, 20, 30, 40), "page_boxes_invalid": (100, 100, 900, 900)}
