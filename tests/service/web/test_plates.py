"""Plates, inks and real pixels in the page, against what tifffile reads from the delivered file."""

import io

import numpy as np
import pytest
import tifffile
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import (
    button,
    converted,
    enter_key,
    fits_a_phone,
    middle,
    newest_jobs,
    on_stage,
    opened,
    shows,
    submit,
    visiting,
)
from tests.support.client import encoded, photo, photo_pixels
from tests.support.outside import program
from tests.support.pictures import RGB_PRINTER, profile
from tests.support.processes import until

pytestmark = pytest.mark.slow


def delivered(client, job):
    return np.atleast_3d(tifffile.imread(io.BytesIO(client.download(job, "print.tif"))))


def reads(view, x, y, values):
    expect(view.get_by_role("status", name="Place")).to_contain_text(f"x {x}, y {y}")
    expect(view.locator(".plates output")).to_have_text(values)


def percents(levels):
    return [f"{100 * int(level) / 255:.1f}%" for level in levels]


def as_rgb(grey):
    return np.dstack([grey] * 3)


def test_each_plate_and_the_inks_at_the_pointer_are_the_files(page, site):
    view = converted(page, photo(), compare=True)
    fusion, relative, _ = newest_jobs(site.client, 3)
    inks, plain = delivered(site.client, fusion), delivered(site.client, relative)
    canvas = view.locator("canvas")
    canvas.scroll_into_view_if_needed()
    canvas.press("1")
    for _ in range(3):
        canvas.press("+")
    area = canvas.bounding_box()
    page.mouse.move(area["x"] + area["width"] / 2 - 8 * 29.5, area["y"] + area["height"] / 2 + 8 * 10.5)
    reads(view, 30, 50, percents([*inks[50, 30], inks[50, 30].sum()]))
    *theirs, total = percents([*plain[50, 30], plain[50, 30].sum()])
    expect(view.get_by_text(f"ICC relative: {', '.join(theirs)}; total {total}")).to_be_visible()
    # The picture moves under the pointer, and then the pointer leaves it.
    canvas.press("+")
    reads(view, 45, 45, percents([*inks[45, 45], inks[45, 45].sum()]))
    page.mouse.move(0, 0)
    expect(view.locator(".plates output")).to_have_text(["–"] * 5)
    canvas.press("-")
    for key in ("ArrowRight", "Shift+ArrowUp"):
        canvas.press(key)
    reads(view, 65, 39, percents([*inks[39, 65], inks[39, 65].sum()]))

    canvas.press("1")
    for channel, name in enumerate(["Cyan", "Magenta", "Yellow", "Black"]):
        button(view, f"{name} alone").click()
        assert shows(view, as_rgb(255 - inks[..., channel]))
    view.get_by_label("Left side").select_option("ICC relative")
    assert shows(view, as_rgb(255 - np.hstack([plain[:, :60, 3], inks[:, 60:, 3]])))

    swatches = view.locator(".swatches [role=img]")
    groups = fusion["result"]["unprintable"]
    colours = [list(bytes.fromhex(each[when][1:])) for each in groups for when in ("original", "printed")]
    shown = swatches.evaluate_all("all => all.map((each) => getComputedStyle(each).backgroundColor)")
    assert colours and shown == ["rgb({}, {}, {})".format(*each) for each in colours]
    assert fits_a_phone(page)


def test_the_readout_is_of_the_pixel_that_the_screen_shows_under_the_pointer(browser, site):
    noise = np.random.default_rng(0).integers(0, 256, (80, 120, 1), "u1").repeat(3, axis=2)
    options = {"plates": True, "greyscale": True}
    job = site.client.finish("mapping", image=encoded(noise), profile="fogra39", options=options)
    # On a screen of this scale the canvas starts between two pixels. An emulated scale is drawn otherwise.
    scale = 1.5
    flags = [f"--force-device-scale-factor={scale}", "--window-size=1283,961"]
    with (
        browser.browser_type.launch(executable_path=program("chromium"), args=flags) as scaled,
        visiting(scaled, site.client.address, viewport=None, no_viewport=True) as page,
    ):
        page.goto(site.client.address)
        enter_key(page, site.key)
        view = opened(page, job)
        button(view, "Black alone").click()
        button(view, "1:1").click()
        assert shows(view, as_rgb(delivered(site.client, job)))
        view.locator("canvas").scroll_into_view_if_needed()
        area = view.locator("canvas").bounding_box()
        screen = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("L"))
        x, y = (2 * int(area[at] / 2 + area[side] / 4) for at, side in (("x", "width"), ("y", "height")))
        for step in (-20, -6, 8, 22):
            page.mouse.move(x + step, y + step)
            level = screen[int((y + step) * scale), int((x + step) * scale)]
            expect(view.locator(".plates output")).to_have_text(percents([255 - level]), timeout=5000)


def test_an_rgb_printers_plates_are_its_channels(page, site):
    fields = {"image": photo(), "profile_file": profile(RGB_PRINTER)}
    job = site.client.finish("mapping", **fields, options={"plates": True})
    values, view = delivered(site.client, job), opened(page, job)
    view.locator("canvas").press("1")
    view.locator("canvas").press("Shift+ArrowDown")
    reads(view, 60, 41, [str(level) for level in values[41, 60]])
    button(view, "Green alone").click()
    assert shows(view, as_rgb(values[..., 1]))
    view.get_by_role("checkbox", name="Red").check()
    assert shows(view, np.dstack([values[..., :2], np.full((80, 120), 255)]))
    expect(button(view, "Over the limit")).to_have_count(0)


def test_a_large_picture_loses_no_heavy_pixel_and_can_show_its_real_ones(page, site):
    # A mean would lose this grain.
    grain = np.random.default_rng(0).integers(-30, 30, (60, 2200, 1))
    view = converted(page, encoded((photo_pixels(2200, 60) + grain).clip(0, 255).astype("u1")))
    inks = delivered(site.client, newest_jobs(site.client, 1)[0])
    totals = inks.sum(-1)
    button(view, "Over the limit").click()
    expect(view.get_by_text("gamutfusion: nowhere")).to_be_visible()
    button(view, "Go to the highest").click()
    expect(view.get_by_role("status", name="Total ink")).to_have_text(percents([totals.max()])[0])
    expect(view.get_by_text("Enlarged preview")).to_be_visible()

    submit(view, "Run again with real pixels")
    button(view, "1:1").click()
    button(view, "Magenta alone").click()
    window = middle(inks, (60, 600))
    assert shows(view, as_rgb(255 - window[..., 1]))
    button(view, "Over the limit").click()
    view.get_by_label("Opacity").fill("1")
    view.get_by_label("Total ink over").fill("200")
    over = window.sum(-1) > 510
    assert over.any() and (window.sum(-1) == 510).any()
    until(lambda: ((on_stage(view, over.shape) == (0, 230, 90)).all(-1) == over).all(), 20)
    expect(view.get_by_text(f"gamutfusion: {(totals > 510).mean():.0%} of the area")).to_be_visible()
    button(view, "Go to the highest").click()
    y, x = divmod(totals.argmax(), 2200)
    reads(view, x, y, percents([*inks[y, x], totals.max()]))


def test_a_plate_that_cannot_be_loaded_says_so_and_can_be_tried_again(page, site):
    job = site.client.finish("mapping", image=photo(), profile="fogra39", options={"plates": True})
    view = opened(page, job)
    page.route("**/plate_*", lambda route: route.abort())
    button(view, "Black alone").click()
    expect(view.get_by_role("alert").filter(has_text="cannot be reached")).to_be_visible()
    page.unroute("**/plate_*")
    button(view, "Try again").click()
    button(view, "1:1").click()
    assert shows(view, as_rgb(255 - delivered(site.client, job)[..., 3]))
