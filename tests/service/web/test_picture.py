"""The Picture view, in Chromium, against a real service."""

import io
import json
import subprocess

import numpy as np
import pytest
import tifffile
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import (
    MARKUP,
    button,
    choose,
    converted,
    downloaded,
    fits_a_phone,
    newest_jobs,
    on_stage,
    row,
    show,
    shows,
    state,
    submit,
    tab_to,
)
from tests.support.client import encoded, photo, photo_pixels
from tests.support.outside import program
from tests.support.pictures import RGB_PRINTER, profile
from tests.support.processes import environment, until

pytestmark = pytest.mark.slow


def test_the_sample_converts_by_keyboard_and_the_scores_are_the_jobs(page, site):
    show(page, "Picture")
    tab_to(page, "Convert the sample")
    page.keyboard.press("Enter")
    expect(page.get_by_role("progressbar", name="astronaut.jpg")).to_be_visible()
    expect(page.get_by_role("heading", name="astronaut.jpg")).to_be_focused()
    jobs = newest_jobs(site.client, 3)
    assert [job["options"].get("algorithm") for job in jobs] == [None, "icc_relative_bpc", "icc_perceptual"]
    cells = page.get_by_role("row").filter(has_text="iCID").get_by_role("cell")
    expect(cells).to_have_text([f"{job['result']['scores']['icid']:.3f}" for job in jobs])
    assert fits_a_phone(page)


@pytest.mark.parametrize(
    ("scores", "said"),
    [
        ([0.03, 0.02, 0.04], ["ICC relative scores best on overall", "50% higher"]),
        ([0.01, 0.04, 0.02], ["ours scores best on overall", "50% lower"]),
        ([0.02, 0.02004, 0.04], ["ours and ICC relative tie on overall"]),
    ],
)
def test_the_scores_name_whoever_wins(page, scores, said):
    text = page.evaluate(
        """async (scores) => {
            const { scoresCard } = await import("./web/scores.js");
            const versions = ["ours", "ICC relative", "ICC perceptual"].map((label, index) => (
                { label, job: { result: { scores: { icid: scores[index], ssim: index / 4 } } } }
            ));
            return scoresCard(versions).textContent;
        }""",
        scores,
    )
    assert all(phrase in text for phrase in [*said, "ICC perceptual scores best on detail"]), text


def test_the_viewer_shows_each_side_and_overlay_pixel_for_pixel(page, site):
    view = converted(page, encoded(photo_pixels(), "TIFF"), "photo.tif", compare=True)
    fusion, relative, _ = newest_jobs(site.client, 3)
    ours, plain = (site.client.pixels(job, "proof.png") for job in (fusion, relative))
    view.locator("canvas").press("1")
    assert shows(view, np.hstack([plain[:, :60], ours[:, 60:]]))
    view.get_by_label("Left side").select_option("Original")
    view.get_by_role("slider", name="Divider").press("End")
    assert shows(view, photo_pixels(), within=1)
    view.get_by_role("slider", name="Divider").press("Home")
    button(view, "Zoom in").click()
    assert shows(view, ours.repeat(2, 0).repeat(2, 1))

    button(view, "1:1").click()
    button(view, "Out of gamut").click()
    view.get_by_label("Opacity").fill("1")
    outside = site.client.pixels(fusion, "out_of_gamut.png") == 255
    until(lambda: ((on_stage(view, ours.shape) == (255, 0, 200)).all(axis=-1) == outside).all(), 20)

    button(view, "Ink").click()
    expect(view.locator(".legend")).to_contain_text("400%")
    ink = site.client.pixels(fusion, "ink.png").ravel()
    until(lambda: np.corrcoef(on_stage(view, ours.shape)[..., 1].ravel(), ink)[0, 1] > 0.99, 20)

    button(view, "Weights").click()
    for name, candidate in fusion["result"]["candidates"].items():
        expect(view.locator(".legend")).to_contain_text(f"{name} {candidate['share']:.0%}")
    weights = np.dstack(
        [site.client.pixels(fusion, f"weight_{name}.png") for name in fusion["options"]["algorithms"]]
    )
    swatches = np.array([[86, 180, 233], [230, 159, 0], [0, 158, 115], [204, 121, 167], [240, 228, 66]])
    ranked = np.sort(weights).astype(int)
    opacity = np.sqrt((ranked[..., -1:] - ranked[..., -2:-1]) / 255)
    # The picture under an overlay is grey, by the luminosity of the canvas's blend modes.
    grey = (ours @ (0.3, 0.59, 0.11))[..., None]
    tinted = opacity * swatches[weights.argmax(axis=-1)] + (1 - opacity) * grey
    assert np.abs(tinted - grey).max() > 40
    until(lambda: np.abs(on_stage(view, ours.shape) - tinted).max() <= 3, 20)


def test_a_name_with_markup_stays_text_and_curl_makes_the_same_file(page, site, tmp_path):
    show(page, "Picture").get_by_label("Ink limit").fill("260")
    view = converted(page, photo(), MARKUP)
    expect(view.get_by_role("heading", level=2)).to_have_text(MARKUP)
    assert view.locator("img").count() == 0 and fits_a_phone(page)
    download = downloaded(view, "Download the press file")
    assert download.suggested_filename.endswith("-fogra39.tif")
    assert tifffile.imread(download.path()).sum(axis=-1).max() <= 2.6 * 255

    button(view, "Copy").click()
    expect(view.get_by_text("Copied")).to_be_visible()
    line = page.evaluate("navigator.clipboard.readText()")
    assert line.startswith("curl") and program("curl") and site.key not in line
    (tmp_path / MARKUP).write_bytes(photo())
    done = subprocess.run(
        line, shell=True, cwd=tmp_path, env=environment() | {"KEY": site.key}, capture_output=True
    )
    assert site.client.download(json.loads(done.stdout), "print.tif") == download.path().read_bytes()


def test_an_uploaded_rgb_profile_is_used_has_no_ink_and_is_no_default(page, site):
    view = show(page, "Picture")
    view.get_by_label("Ink limit").fill("260")
    choose(view, "profile_file", photo(), "press.icc")
    expect(view.get_by_role("alert").filter(has_text="not an ICC profile")).to_be_visible()
    choose(view, "profile_file", profile(RGB_PRINTER), "press.icc")
    expect(view.get_by_label("Ink limit")).to_be_disabled()
    converted(page, photo())
    expect(view.get_by_text("RGB TIFF")).to_be_visible()
    expect(button(view, "Ink")).to_have_count(0)
    page.reload()
    expect(view.get_by_label("Press profile")).to_have_value("fogra39")


def test_errors_and_warnings_show_in_place(page):
    view = show(page, "Picture")
    error = view.locator("form .note.error")
    submit(view, "Convert")
    expect(error).to_contain_text("Choose the picture first")

    pages = io.BytesIO()
    Image.fromarray(photo_pixels()).save(pages, "TIFF", append_images=[Image.new("RGB", (9, 9))])
    dropped = page.evaluate_handle(
        """(bytes) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], "pages.tif"));
            return transfer;
        }""",
        list(pages.getvalue()),
    )
    view.dispatch_event("drop", {"dataTransfer": dropped})
    submit(view, "Convert")
    expect(view.get_by_text("2 pages")).to_be_visible()
    expect(error).to_have_count(0)

    error = view.locator(".work .note.error")
    converted(page, b"%PDF-1.7")
    expect(error).to_contain_text("Send it to the Order view")
    expect(state(view)).to_have_count(0)
    converted(page, photo()[:-4000])
    expect(error).to_contain_text("damaged")
    page.context.set_offline(True)
    converted(page, photo())
    expect(error).to_contain_text("cannot be reached")


def test_cancel_stops_the_job_on_the_service(page, site):
    view = show(page, "Picture")
    choose(view, "image", photo(1000, 700))
    with page.expect_request("**/v1/jobs/*"):
        button(view, "Convert").click()
    submit(view, "Cancel")
    until(lambda: newest_jobs(site.client, 1)[0]["status"] == "cancelled", 20)
    expect(row(view, "photo.png")).to_contain_text("Cancelled")


def test_errors_name_the_forms_labels_and_trying_again_uses_the_form(page, site):
    show(page, "Picture").get_by_label("Ink limit").fill("20")
    view = converted(page, photo())
    expect(row(view, "photo.png")).to_contain_text("“Ink limit”")
    assert "ink_limit" not in view.inner_text()
    view.get_by_label("Ink limit").fill("280")
    submit(view, "Try again")
    expect(state(view)).to_have_text("Ready")
    assert newest_jobs(site.client, 1)[0]["result"]["ink"]["limit"] == 280


def test_a_comparison_that_fails_does_not_hide_the_result(page):
    page.route("**/v1/mapping", lambda route: route.abort())
    view = converted(page, photo(), compare=True)
    expect(view.get_by_text("The comparison failed")).to_be_visible()
    expect(state(view)).to_have_text("Ready")
    assert tifffile.imread(downloaded(view, "Download the press file").path()).shape == (80, 120, 4)


def test_only_what_had_an_effect_is_shown_as_applied(page):
    view = show(page, "Picture")
    view.get_by_role("combobox", name="Black").select_option("All greys in K alone")
    view.get_by_label("Ink limit").fill("390")
    converted(page, photo())
    expect(view.locator(".title")).to_contain_text("Ink limit: 330% · Black: All greys in K alone")
    finished = io.BytesIO()
    Image.new("CMYK", (30, 20), (90, 80, 80, 0)).save(finished, "TIFF", icc_profile=profile("fogra39"))
    converted(page, finished.getvalue(), "finished.tif")
    expect(view.locator(".title")).to_contain_text("finished.tif")
    assert "All greys" not in view.locator(".title").inner_text() + row(view, "finished.tif").inner_text()


def test_the_papers_constants_stand_apart_and_one_that_does_nothing_says_so(page, site):
    view = show(page, "Picture")
    choose(view, "image", photo(), "photo.png")
    expect(view.get_by_label("sgck_knee")).to_be_hidden()
    view.get_by_text("The papers’ constants").click()
    view.get_by_label("segment_scale").fill("50")
    submit(view, "Convert")
    expect(view.get_by_text("has no effect")).to_contain_text("segment_scale")
    assert [job["status"] for job in newest_jobs(site.client, 3)] == ["succeeded"] * 3
