"""Plates, inks and real pixels in the page, against what tifffile reads from the delivered file."""

import io

import numpy as np
import pytest
import tifffile
from playwright.sync_api import expect

from tests.support.browser import (
    button,
    converted,
    fits_a_phone,
    middle,
    newest_jobs,
    on_stage,
    opened,
    shows,
    submit,
)
from tests.support.client import encoded, photo, photo_pixels
from tests.support.pictures import RGB_PRINTER, SRGB, lcms, profile
from tests.support.processes import until

pytestmark = pytest.mark.slow


def delivered(client, job):
    return np.atleast_3d(tifffile.imread(io.BytesIO(client.download(job, "print.tif"))))


def reads(view, x, y, values):
    readout = view.get_by_role("status", name="Inks at the pointer")
    expect(readout.get_by_role("columnheader").first).to_have_text(f"x {x}, y {y}")
    expect(readout.get_by_role("row").nth(1).get_by_role("cell")).to_have_text(values)


def percents(levels, full=255):
    return [f"{100 * int(level) / full:.1f}%" for level in levels]


def as_rgb(grey):
    return np.dstack([grey] * 3)


def test_each_plate_and_the_inks_at_the_pointer_are_the_files(page, site):
    view = converted(page, photo(), compare=True)
    fusion, relative, _ = newest_jobs(site.client, 3)
    inks, plain = delivered(site.client, fusion), delivered(site.client, relative)
    canvas = view.locator("canvas")
    canvas.press("1")
    for _ in range(3):
        canvas.press("+")
    area = canvas.bounding_box()
    page.mouse.move(area["x"] + area["width"] / 2 - 8 * 29.5, area["y"] + area["height"] / 2 + 8 * 10.5)
    reads(view, 30, 50, percents([*inks[50, 30], inks[50, 30].sum()]))
    expect(view.get_by_role("row").filter(has_text="ICC relative").first.get_by_role("cell")).to_have_text(
        percents([*plain[50, 30], plain[50, 30].sum()])
    )
    for key in ("ArrowRight", "Shift+ArrowUp"):
        canvas.press(key)
    reads(view, 35, 49, percents([*inks[49, 35], inks[49, 35].sum()]))

    canvas.press("1")
    for channel, name in enumerate(["C: Cyan", "M: Magenta", "Y: Yellow", "K: Black"]):
        button(view, name).click()
        assert shows(view, as_rgb(255 - inks[..., channel]))
    view.get_by_label("Left side").select_option("ICC relative")
    assert shows(view, as_rgb(255 - np.hstack([plain[:, :60, 3], inks[:, 60:, 3]])))

    swatches = view.locator(".swatches [role=img]")
    groups = fusion["result"]["unprintable"]
    colours = [list(bytes.fromhex(each[when][1:])) for each in groups for when in ("original", "printed")]
    shown = swatches.evaluate_all("all => all.map((each) => getComputedStyle(each).backgroundColor)")
    assert colours and shown == ["rgb({}, {}, {})".format(*each) for each in colours]
    assert fits_a_phone(page)


@pytest.mark.parametrize("kind", ["16 bits with alpha", "one ink", "RGB"])
def test_other_kinds_of_press_file_are_read(page, site, kind):
    cutout = encoded(np.dstack([photo_pixels(), np.full((80, 120), 200, "u1")]))
    fields, options = (
        {"image": photo(), "profile": "fogra39"},
        {"greyscale": True, "tiff_compression": "none"},
    )
    if kind == "RGB":
        fields, options = {"image": photo(), "profile_file": profile(RGB_PRINTER)}, {"previews": False}
    elif kind != "one ink":
        fields["image"], options = (
            cutout,
            {"bit_depth": 16, "transparency": "keep", "tiff_compression": "lzw"},
        )
    job = site.client.finish("mapping", **fields, options=options)
    values = delivered(site.client, job)
    view = opened(page, job)
    view.locator("canvas").press("1")
    view.locator("canvas").press("Shift+ArrowDown")
    pixel = values[41, 60]
    if kind == "RGB":
        reads(view, 60, 41, [str(level) for level in pixel])
        assert shows(
            view, 255 * lcms(values / 255, fields["profile_file"], SRGB, ("rgb", "rgb")).clip(0, 1), 2
        )
        button(view, "G: Green").click()
        assert shows(view, as_rgb(values[..., 1]))
    elif kind == "one ink":
        reads(view, 60, 41, percents(255 - pixel))
        button(view, "K: Black").click()
        assert shows(view, as_rgb(values))
    else:
        reads(view, 60, 41, percents([*pixel[:4], pixel[:4].sum(), pixel[4]], 65535))
        assert fits_a_phone(page)
    expect(button(view, "Over a total")).to_have_count(int("alpha" in kind))


def test_a_large_picture_shows_its_real_pixels_and_each_one_over_a_total(page, site):
    # A preview would average this grain away.
    grain = np.random.default_rng(0).integers(-30, 30, (60, 2200, 1))
    source = (photo_pixels(2200, 60) + grain).clip(0, 255).astype("u1")
    view = converted(page, encoded(source))
    (job,) = newest_jobs(site.client, 1)
    inks = delivered(site.client, job)
    canvas, divider = view.locator("canvas"), view.get_by_role("slider", name="Divider")
    canvas.press("1")
    canvas.press("ArrowRight")
    divider.press("Home")
    window = middle(inks[:, 80:], (60, 600))
    assert shows(view, 255 * lcms(window / 2.55, profile("fogra39"), SRGB, ("cmyk", "rgb")).clip(0, 1), 2)
    expect(view.get_by_text("Real pixels", exact=True)).to_be_visible()

    divider.press("End")
    expect(view.get_by_text("Enlarged preview")).to_be_visible()
    submit(view, "Load the original’s real pixels")
    assert shows(view, middle(source[:, 80:], (60, 600)), within=1)

    button(view, "M: Magenta").click()
    assert shows(view, as_rgb(255 - window[..., 1]))
    button(view, "Over a total").click()
    view.get_by_label("Opacity").fill("1")
    view.get_by_label("Total ink over").fill("200")
    totals, over = inks.sum(-1), window.sum(-1) > 510
    assert over.any() and (totals == 510).any()
    until(lambda: ((on_stage(view, over.shape) == (0, 230, 90)).all(-1) == over).all(), 20)
    expect(view.get_by_text(f"Press file: {(totals > 510).sum():,} pixels")).to_be_visible()
    view.get_by_label("Left side").select_option("Original")
    button(view, "Go to the highest").click()
    expect(divider).to_be_hidden(timeout=5000)
    y, x = divmod(totals.argmax(), 2200)
    reads(view, x, y, percents([*inks[y, x], totals.max()]))


def test_a_plate_that_cannot_be_loaded_says_so_and_can_be_tried_again(page, site):
    job = site.client.finish("mapping", image=photo(), profile="fogra39")
    view = opened(page, job)
    page.context.set_offline(True)
    button(view, "K: Black").click()
    expect(view.get_by_role("alert").filter(has_text="cannot be reached")).to_be_visible()
    page.context.set_offline(False)
    button(view, "Try again").click()
    button(view, "1:1").click()
    assert shows(view, as_rgb(255 - delivered(site.client, job)[..., 3]))
