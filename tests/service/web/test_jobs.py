"""Options, offers to run again, and several files at once."""

import io
import zipfile

import numpy as np
import pytest
import tifffile
from PIL import Image
from playwright.sync_api import expect

from tests.support.artwork import lettering
from tests.support.browser import (
    MARKUP,
    button,
    choose,
    choose_several,
    converted,
    downloaded,
    fits_a_phone,
    newest_jobs,
    row,
    show,
    state,
    submit,
)
from tests.support.client import encoded, photo, photo_pixels, spec
from tests.support.processes import until

pytestmark = pytest.mark.slow

CUTOUT = encoded(np.dstack([photo_pixels(), np.tile(np.arange(120, dtype="u1"), (80, 1))]))


def run_again(view, name):
    with view.page.expect_response(lambda reply: reply.request.method == "POST"):
        button(view, name).click()
    expect(view.get_by_role("progressbar")).to_have_count(0)


def test_the_pages_options_are_the_apis(page):
    kinds = [
        spec()["components"]["schemas"][f"{kind}JobOptions"]["properties"]
        for kind in ("Fusion", "Pdf", "Assessment")
    ]
    for option in page.evaluate("import('./web/jobs/options.js').then(({ OPTIONS }) => OPTIONS)"):
        schema = next(each[option["name"]] for each in kinds if option["name"] in each)
        shape, default = schema.get("anyOf", [schema])[0], schema.get("x-default")
        if "enum" in shape:
            assert {value for value, _ in option["choices"][1:]} == set(shape["enum"]) - {default}
        elif option.get("placeholder", "x")[0].isdigit() and default is not None:
            assert float(option["placeholder"]) == default
        # What is on by default is a list, so that an untouched control always means the default.
        is_tick = shape["type"] == "boolean" and not default
        assert is_tick == option.keys().isdisjoint({"choices", "placeholder"})


def test_the_print_options_reach_the_job(page, site):
    view = show(page, "Picture")
    view.get_by_role("combobox", name="Black").select_option("All greys in K alone")
    view.get_by_label("Ink saving").select_option("Medium")
    view.get_by_label("Transparency").select_option("Keep")
    view.get_by_label("Clean white").fill("3")
    expect(view.get_by_label("Depth")).to_be_hidden()
    view.get_by_text("More options").press("Enter")
    view.get_by_label("Depth").select_option("16 bits")
    expect(view.get_by_text("1 set")).to_be_visible()
    converted(page, CUTOUT)
    shared = {"transparency": "keep", "clean_white": 3, "bit_depth": 16}
    options = newest_jobs(site.client, 1)[0]["options"]
    assert options.items() >= (shared | {"k_only": "greys", "ink_saving": 0.5}).items()
    expect(view.locator(".title")).to_contain_text("Clean white: 3 ΔE · Depth: 16 bits")

    view.get_by_label("One ink").check()
    expect(view.get_by_label("Ink saving")).to_be_disabled()
    converted(page, CUTOUT)
    assert tifffile.imread(downloaded(view, "Download the press file").path()).shape == (80, 120, 2)


def test_each_warning_that_names_an_option_runs_again_with_it(page, site):
    view = converted(page, encoded(lettering(24)))
    expect(state(view)).to_have_text("Needs approval")
    expect(view.locator(".note p")).to_contain_text("Set “Black” to “Type and lines in K alone”.")
    run_again(view, "Run again with “Black: Type and lines in K alone”")
    expect(state(view)).to_have_text("Ready")
    inks = tifffile.imread(downloaded(view, "Download the press file").path())
    assert inks[..., 3].max() == 255 and not inks[..., :3].any()

    pages = io.BytesIO()
    heavy = Image.new("CMYK", (30, 20), (250, 250, 250, 250))
    Image.fromarray(photo_pixels()).save(pages, "TIFF", append_images=[heavy])
    converted(page, pages.getvalue())
    view.locator(".note").get_by_label("Page or frame").fill("2")
    run_again(view, "Run again")
    expect(view.locator(".note").get_by_label("Source colours")).to_be_visible()
    assert fits_a_phone(page)
    run_again(view, "Run again with “Ink limit: 330%”")
    inks = tifffile.imread(downloaded(view, "Download the press file").path())
    assert inks.shape == (20, 30, 4) and inks.sum(-1).max() <= 3.3 * 255


def test_several_files_make_one_download_whatever_their_names_and_faults(page, site):
    view = show(page, "Picture")
    files = [
        ("Café.png", photo(60, 40)),
        ("broken.png", photo()[:-4000]),
        ("notes.txt", b"Not a picture"),
        ("CAFÉ.jpg", photo(50, 40)),
        ("Café.png", photo(40, 40)),
        (f"..\\{MARKUP}", CUTOUT),
    ]
    choose_several(view, "image", files)
    button(view, "Convert").click()
    expect(view.get_by_role("progressbar", name="All files")).to_be_visible()
    expect(view.get_by_text("4 of 6 done, 2 failed")).to_be_visible()
    expect(view.get_by_role("listitem").filter(has_text="broken.png")).to_contain_text("damaged")
    assert view.locator("img").count() == 0 and fits_a_phone(page)

    submit(view, files[-1][0])
    run_again(view, "Run again with “Transparency: Keep”")
    expect(state(view)).to_have_text("Ready")
    with zipfile.ZipFile(downloaded(view, "Download 4 press files").path()) as archive:
        shapes = {name: tifffile.imread(io.BytesIO(archive.read(name))).shape for name in archive.namelist()}
    assert shapes == {
        "Café-fogra39.tif": (40, 60, 4),
        "CAFÉ-fogra39 (2).tif": (40, 50, 4),
        "Café-fogra39 (3).tif": (40, 40, 4),
        "__img src=x onerror=alert(1)_ it's _a;b_ $(x)-fogra39.tif": (80, 120, 5),
    }

    site.client.call("DELETE", f"/v1/jobs/{newest_jobs(site.client, 1)[0]['id']}")
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    view.get_by_label("Include CAFÉ.jpg", exact=True).uncheck()
    with zipfile.ZipFile(downloaded(view, "Download 3 press files").path()) as archive:
        assert archive.namelist() == ["Café-fogra39.tif", "Café-fogra39 (2).tif"]
    expect(view.get_by_role("alert").filter(has_text="The download lacks")).to_contain_text(MARKUP)


def test_long_names_in_a_download_fit_a_disk(page, tmp_path):
    view = show(page, "Picture")
    choose_several(view, "image", [(f"{'写真' * 41}{number}.png", photo(40, 40)) for number in range(2)])
    button(view, "Convert").click()
    with zipfile.ZipFile(downloaded(view, "Download 2 press files").path()) as archive:
        archive.extractall(tmp_path)
    assert len(list(tmp_path.glob("写真*-fogra39*.tif"))) == 2


def test_a_double_click_converts_each_file_once(page):
    view = show(page, "Picture")
    choose_several(view, "image", [(f"{number}.png", photo()) for number in range(2)])
    button(view, "Convert").dblclick()
    expect(view.get_by_text("2 of 2 done")).to_be_visible()


def test_a_second_run_that_fails_keeps_the_first_file(page):
    view = show(page, "Picture")
    choose_several(view, "image", [("cutout.png", CUTOUT), ("photo.png", photo())])
    button(view, "Convert").click()
    expect(view.get_by_text("2 of 2 done")).to_be_visible()
    submit(view, "cutout.png")
    page.context.set_offline(True)
    button(view, "Run again with “Transparency: Keep”").click()
    expect(view.get_by_text("The file from the run before is kept")).to_be_visible()
    page.context.set_offline(False)
    expect(view.get_by_label("Include cutout.png")).not_to_be_checked()
    submit(view, "cutout.png")
    assert tifffile.imread(downloaded(view, "Download the press file").path()).shape == (80, 120, 4)


def test_the_rest_of_a_batch_can_be_cancelled_and_a_file_tried_again(page, site):
    view = show(page, "Picture")
    choose_several(
        view, "image", [*((f"{number}.bmp", photo(1000, 700)) for number in range(4)), ("last.png", photo())]
    )
    with page.expect_request("**/v1/jobs/*"):
        button(view, "Convert").click()
    button(view, "Cancel").click()
    last = row(view, "last.png")
    expect(last).to_contain_text("Cancelled")
    until(lambda: any(job["status"] == "cancelled" for job in newest_jobs(site.client, 3)), 20)
    button(last, "Try again").click()
    expect(last).to_contain_text("Ready")


def test_the_list_loses_no_result_no_run_and_no_choice(page):
    view = show(page, "Picture")
    choose_several(view, "image", [("cutout.png", CUTOUT), ("photo.png", photo())])
    submit(view, "Convert")
    expect(view.get_by_label("Include photo.png")).to_be_checked()
    expect(view.get_by_label("Include cutout.png")).not_to_be_checked()
    view.get_by_label("Include photo.png").uncheck()

    held = []
    page.route("**/v1/fusion", lambda route: held.append(route), times=1)
    choose(view, "image", photo(60, 40), "later.png")
    with page.expect_request("**/v1/fusion"):
        button(view, "Convert").click()
    button(view, "photo.png").click()
    expect(view.get_by_role("heading", name="photo.png")).to_be_visible()
    held[0].continue_()
    expect(row(view, "later.png")).to_contain_text("Ready")
    expect(view.get_by_role("heading", name="photo.png")).to_be_visible()

    run_again(view, "Compare with plain ICC")
    expect(view.get_by_text("3 of 3 done")).to_be_visible()
    expect(view.get_by_label("Include photo.png")).not_to_be_checked()
