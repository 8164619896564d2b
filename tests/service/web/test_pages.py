"""A PDF's pages in the viewer: guides, findings at their places, and plates held to Ghostscript's."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.pdf.making import PLACED_PAGES, Maker, add_placed_pages, plates
from tests.pdf.scenes import separation
from tests.support.browser import (
    MARKUP,
    button,
    downloaded,
    fits_a_phone,
    middle,
    newest_jobs,
    on_stage,
    ordered,
    show,
    shows,
)
from tests.support.client import encoded, photo_pixels
from tests.support.processes import until

pytestmark = pytest.mark.slow


def stage_of(view):
    box = view.locator("canvas").bounding_box()
    return box, on_stage(view, (int(box["height"]), int(box["width"]))).astype(int)


def is_around(view, line, chosen):
    """Whether a line that is drawn over the canvas goes round the pixels that `chosen` picks from it."""
    (stage, pixels), box = stage_of(view), view.locator(line).bounding_box()
    if not len(patch := np.argwhere(chosen(pixels))):
        return False
    corner = np.array([box["y"] - stage["y"], box["x"] - stage["x"]])
    far_corner = corner + np.array([box["height"], box["width"]])
    return np.abs([patch.min(0) - corner, patch.max(0) + 1 - far_corner]).max() <= 2


def is_magenta(pixels):
    return pixels[..., 0] - pixels[..., 1] > 128


def test_a_kind_of_finding_leads_to_each_place_on_turned_cropped_and_offset_pages(page, tmp_path):
    document = add_placed_pages(Maker(tmp_path)).saved().read_bytes()
    view = ordered(page, document, MARKUP, action="Check only")
    spot = view.locator(".findings li").filter(has_text="Foil")
    button(spot, "Show on page 1").press("Enter")
    for number in range(1, len(PLACED_PAGES) + 1):
        expect(view.get_by_role("heading", name=f"Page {number}")).to_be_visible()
        until(lambda: is_around(view, ".outline", is_magenta), 20)
        button(spot, "Next place").press("Enter")
    expect(view.get_by_role("heading", name="Page 1")).to_be_visible()
    button(view, "Next page").click()
    expect(view.locator(".outline")).to_be_hidden()
    expect(view.get_by_role("spinbutton", name="Page", exact=False).last).to_have_value("2")
    button(view.locator(".findings li").filter(has_text="no trim box"), "Show on page 1").click()
    expect(view.get_by_text("about the whole page")).to_be_visible()
    # However many pages there are, a kind of finding has three buttons.
    assert view.locator(".findings button").count() == 3 * view.locator(".findings li").count()
    assert fits_a_phone(page)


def test_the_guides_are_the_trim_the_bleed_and_the_safe_margin(page, tmp_path):
    # Yellow fills the bleed, cyan the trim, and magenta all that is 10 mm inside that.
    art = "0 0 1 0 k 11 11 298 198 re f 1 0 0 0 k 20 20 280 180 re f 0 1 0 0 k 48.35 48.35 223.3 123.3 re f"
    boxes = "/MediaBox[0 0 340 220]/BleedBox[11 11 309 209]/TrimBox[20 20 300 200]/Rotate 90"
    show(page, "Order").get_by_label("Safe margin").fill("10")
    view = ordered(page, Maker(tmp_path).page(art, entries=boxes).saved().read_bytes())
    until(lambda: is_around(view, ".guide.safe", is_magenta), 20)
    assert is_around(view, ".guide.trim", lambda pixels: pixels[..., 2] - pixels[..., 0] > 128)
    assert is_around(view, ".guide.bleed", lambda pixels: pixels[..., 0] - pixels[..., 2] > 128)
    view.get_by_label("Guides").uncheck()
    expect(view.locator(".guide:visible")).to_have_count(0)


def test_plates_switch_and_their_inks_are_ghostscripts(page, tmp_path):
    spaces = f"/ColorSpace<</S{separation('Gold')}/T{separation('CutContour')}>>/ExtGState<</O<</op true>>>>"
    art = "0.9 0.4 0.1 rg 0 0 100 100 re f /O gs /S cs 0.6 scn 30 30 40 40 re f /T cs 40 40 20 20 re f"
    view = ordered(page, Maker(tmp_path).page(art, spaces).saved().read_bytes())
    downloaded(view, "Download the press file").save_as(path := tmp_path / "print.pdf")
    theirs = {name: plate[50, 50] for name, plate in plates(path, 1, 72).items()}
    view.locator("canvas").press("Shift+ArrowDown")
    total = view.get_by_role("status", name="Total ink")
    expect(total).to_contain_text("%")
    ours = {name: float(view.get_by_label(f"{name} ink").inner_text()[:-1]) for name in theirs}
    assert ours == pytest.approx(theirs, abs=1) and ours["Gold"] == 60 and ours["CutContour"] == 100
    assert float(total.inner_text()[:-1]) == pytest.approx(sum(theirs.values()) - 100, abs=2)

    proof = on_stage(view, (1, 1))
    button(view, "Magenta alone").click()
    assert shows(view, np.full((9, 9, 3), 255 - 2.55 * theirs["Magenta"]), 3)
    view.get_by_role("checkbox", name="Gold").check()
    until(lambda: np.ptp(on_stage(view, (1, 1))) > 50, 20)
    expect(view.get_by_text("only roughly their colours")).to_be_visible()
    for name in ("Gold", "Magenta"):
        view.get_by_role("checkbox", name=name).uncheck()
    expect(view.get_by_text("Every plate here is switched off")).to_be_visible()
    button(view, "All plates").click()
    assert shows(view, proof)
    assert fits_a_phone(page)


def test_the_areas_over_the_limit_are_the_findings_and_no_printers_marks(page, tmp_path):
    art = "1 1 1 1 k 20 50 30 20 re f 0 0 8 8 re f 0.8 0.8 0.8 0.8 k 60 20 20 20 re f"
    boxes = "/TrimBox[12 12 88 88]/BleedBox[10 10 90 90]"
    view = ordered(page, Maker(tmp_path).page(art, entries=boxes).saved().read_bytes(), action="Check only")
    button(view, "Over the limit").click()
    view.get_by_label("Opacity").fill("1")
    expect(view.get_by_label("Total ink over")).to_have_value("330")
    expect(view.get_by_text("Its plates: 9% of the area")).to_be_visible()
    button(view.locator(".findings li").filter(has_text="Total ink"), "Show on page 1").click()
    until(lambda: is_around(view, ".outline", lambda pixels: (pixels == (0, 230, 90)).all(axis=-1)), 20)
    view.get_by_label("Total ink over").fill("300")
    expect(view.get_by_text("Its plates: 16% of the area")).to_be_visible()


def test_the_original_stands_beside_the_proof(page, site):
    view = ordered(page, encoded(photo_pixels(), "PDF"))
    (job,) = newest_jobs(site.client, 1)
    before, after = (
        middle(site.client.pixels(job, f"{stem}_1.png"), (80, 120)) for stem in ("original", "proof")
    )
    view.get_by_label("Left side").select_option("Original colours")
    button(view, "1:1").click()
    assert (before != after).any() and shows(view, np.hstack([before[:, :60], after[:, 60:]]))


def test_a_page_that_was_not_drawn_does_not_hide_the_others(page, tmp_path):
    inks = range(70)
    spaces = "".join(f"/S{ink}{separation(f'Ink{ink}')}" for ink in inks)
    maker = Maker(tmp_path).page(
        " ".join(f"/S{ink} cs 0 0 9 9 re f" for ink in inks), f"/ColorSpace<<{spaces}>>"
    )
    view = ordered(page, maker.page("0 0 50 50 re f").saved().read_bytes())
    expect(view.get_by_role("heading", name="Page 2")).to_be_visible()
    button(view, "Previous page").click()
    expect(view.get_by_text("Page 1 could not be drawn. This is page 2.")).to_be_visible()
