"""PDFs in the page: proofs before and after, and findings at their places."""

import io
import zipfile

import numpy as np
import pikepdf
import pytest
from playwright.sync_api import expect

from tests.pdf.making import PLACED_PAGES, SAMPLES, Maker, add_placed_pages
from tests.pdf.scenes import separation
from tests.support.browser import (
    MARKUP,
    button,
    choose,
    choose_several,
    downloaded,
    fits_a_phone,
    middle,
    newest_jobs,
    on_stage,
    show,
    shows,
    submit,
)
from tests.support.client import encoded, photo_pixels
from tests.support.processes import until

pytestmark = pytest.mark.slow


def outline_is_around_the_only_object(view):
    """The outline against where the page's magenta is on the canvas."""
    stage, outline = (view.locator(each).bounding_box() for each in ("canvas", ".outline"))
    pixels = on_stage(view, (int(stage["height"]), int(stage["width"]))).astype(int)
    patch = np.argwhere(pixels[..., 0] - pixels[..., 1] > 128)
    if not (outline and len(patch)):
        return False
    corner = np.array([outline["y"] - stage["y"], outline["x"] - stage["x"]])
    far_corner = corner + np.array([outline["height"], outline["width"]])
    return np.abs([patch.min(0) - corner, patch.max(0) + 1 - far_corner]).max() <= 2


def test_a_finding_is_outlined_on_turned_cropped_and_offset_pages(page, tmp_path):
    view = show(page, "PDF")
    choose(view, "document", add_placed_pages(Maker(tmp_path)).saved().read_bytes(), MARKUP)
    submit(view, "Preflight")
    spot = view.get_by_role("listitem").filter(has_text="Foil")
    for number in range(1, len(PLACED_PAGES) + 1):
        earlier = view.locator(".outline").get_attribute("style")
        button(spot, f"Show on page {number}").press("Enter")
        until(lambda: view.locator(".outline").get_attribute("style") != earlier, 20)  # noqa: B023
        until(lambda: outline_is_around_the_only_object(view), 20)
    button(view, "Previous page").click()
    expect(view.locator(".outline")).to_be_hidden()
    expect(view.get_by_role("spinbutton", name="Page")).to_have_value("5")
    button(view.get_by_role("listitem").filter(has_text="no trim box"), "Show on page 2").click()
    expect(view.get_by_text("about the whole page")).to_be_visible()
    assert fits_a_phone(page)


def test_a_pdf_is_checked_converted_compared_and_checked_again(page, site):
    view = show(page, "PDF")
    choose(view, "document", encoded(photo_pixels(), "PDF"), "flyer.pdf")
    view.get_by_text("Preflight limits").click()
    view.get_by_label("Images, ppi").fill("70")
    view.get_by_label("Ink saving").select_option("Full")
    submit(view, "Preflight")
    expect(view.get_by_role("listitem").filter(has_text="Error")).to_contain_text("RGB")

    button(view, "Convert this PDF").click()
    expect(view.get_by_text("PDF/X-4 · 1 page → fogra39 · Ink saving: Full")).to_be_visible()
    (job,) = newest_jobs(site.client, 1)
    before, after = (
        middle(site.client.pixels(job, f"{stem}_1.png"), (80, 120)) for stem in ("original", "proof")
    )
    button(view, "1:1").click()
    assert (before != after).any() and shows(view, np.hstack([before[:, :60], after[:, 60:]]))
    download = downloaded(view, "Download PDF")
    assert download.suggested_filename == "flyer-fogra39.pdf"
    assert download.path().read_bytes() == site.client.download(job, "print.pdf")

    button(view, "Preflight the press file").click()
    expect(view.get_by_role("heading", name="flyer-fogra39.pdf")).to_be_visible()
    expect(view.get_by_text("Pass.")).to_be_visible()


def test_the_options_for_black_reach_the_job(page, site):
    view = show(page, "PDF")
    choose(view, "document", (SAMPLES / "cmyk_rich_black_type.pdf").read_bytes(), "type.pdf")
    view.get_by_text("More options").click()
    view.get_by_label("Small black").select_option("Knocks out")
    view.get_by_label("Put CMYK black type on K").check()
    submit(view, "Convert")
    expect(view.get_by_text("Small black: Knocks out")).to_be_visible()
    options = newest_jobs(site.client, 1)[0]["options"]
    assert (options["overprint_black"], options["clean_black_type"], options["rich_black_areas"]) == (
        False,
        True,
        True,
    )


def test_a_pdf_that_fails_is_left_out_of_the_download_until_it_is_ticked(page, tmp_path):
    font = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Palatino>>>>"
    lacking = Maker(tmp_path).page("BT /F 12 Tf (Sale) Tj ET", font).saved().read_bytes()
    files = [("good.pdf", encoded(photo_pixels(), "PDF")), ("font.pdf", lacking), ("notes.txt", b"\0no PDF")]
    view = show(page, "PDF")
    choose_several(view, "document", [("cut.pdf", lacking[:-200]), *files])
    button(view, "Convert").click()
    expect(view.get_by_text("2 of 4 done, 2 failed")).to_be_visible()
    expect(view.locator(".state")).to_contain_text(
        ["cut off", "2 warnings", "Not ready: 1 error", "not a PDF"]
    )
    with zipfile.ZipFile(downloaded(view, "Download 1 file as ZIP").path()) as archive:
        assert len(pikepdf.open(io.BytesIO(archive.read("good-fogra39.pdf"))).pages) == 1
    view.get_by_label("Include font.pdf").check()
    expect(button(view, "Download 2 files as ZIP")).to_be_visible()


def test_a_page_that_was_not_drawn_does_not_hide_the_others(page, tmp_path):
    inks = range(70)
    spaces = "".join(f"/S{ink}{separation(f'Ink{ink}')}" for ink in inks)
    maker = Maker(tmp_path).page(
        " ".join(f"/S{ink} cs 0 0 9 9 re f" for ink in inks), f"/ColorSpace<<{spaces}>>"
    )
    view = show(page, "PDF")
    choose(view, "document", maker.page("0 0 50 50 re f").saved().read_bytes(), "inks.pdf")
    submit(view, "Convert")
    expect(view.get_by_role("spinbutton", name="Page")).to_have_value("2")
    button(view, "Previous page").click()
    expect(view.get_by_text("Page 1 could not be drawn. This is page 2.")).to_be_visible()
