"""Grey in a PDF, read back from the plates that Ghostscript makes."""

import numpy as np
import pytest
from skimage import data

from gamutfusion import (
    FusionOptions,
    fuse,
)
from tests.pdf.test_black import COLOUR, RICH, at, gradient, near, rgb
from tests.pdf.test_colour import ICC, TILE, WHOLE, inks_of
from tests.support.pictures import printed


@pytest.mark.parametrize(
    "code", ["0 1 0 0 k", "/DeviceCMYK cs 0 1 0 0 sc", "/F Do 0 g", "/Pattern cs /P scn"]
)
def test_cmyk_on_a_later_page_makes_grey_an_ink(code, maker):
    inked = f"0 1 0 0 k {WHOLE}"
    resources = (
        f"/XObject<</F {maker.form(inked)}>>/Pattern<</P {maker.stream(inked, f'{TILE}/PaintType 1')}>>"
    )
    made = maker.page(f".5 g {WHOLE}").page(f"{code} {WHOLE}", resources).converted(previews=False)
    assert made.cmyk()[50, 50] == near([0, 0, 0, 50])


def test_a_grey_photograph_is_k_alone_however_it_is_stored(sample):
    inks = sample("grey_photo_as_rgb").cmyk(dpi=254)
    assert not inks[..., :3].any()
    assert np.abs(inks[:, 50:500, 3] - inks[:, 550:1000, 3]).mean() < 0.5 and inks[..., 3].mean() > 30


def test_a_toned_photograph_keeps_its_colour(maker):
    pixels = np.dstack([data.camera()[::8, ::8]] * 3) * (1, 0.98, 0.95)
    image = maker.image(pixels.astype(np.uint8))
    assert (
        maker.page("99 0 0 99 0 0 cm /I Do", f"/XObject<</I {image}>>").converted().cmyk()[..., 2].mean() > 10
    )


def test_a_grey_gets_one_k_by_every_route(sample):
    made, grey = sample("grey_808080"), np.full((40, 40, 3), 128, np.uint8)
    first, second = made.cmyk(1), made.cmyk(2)
    found = [
        at(first, 20, 30),
        at(first, 50, 30),
        at(first, 85, 30),
        at(second, 20, 30),
        first[:60].max(axis=(0, 1)),
    ]
    found.append(inks_of("#808080", k_only="greys"))
    found.append(fuse(grey, "fogra39", FusionOptions(k_only="greys", dither=False)).device[9, 9] / 2.55)
    found.append([0, 0, 0, *inks_of("#808080", greyscale=True)])
    assert np.array(found) == near(np.array([found[0]] * len(found)), 0.5) and not found[0][:3].any()
    # Black point compensation lifts this grey from 53.6 to about 56.
    assert printed(found[0] / 100, ICC)[0] == near(56)


@pytest.mark.parametrize("beside", ["picture", "gradient"])
def test_a_grey_takes_four_inks_only_where_it_touches_them(beside, maker):
    pixels = np.full((50, 50, 3), 128, np.uint8)
    pixels[:, :10] = (255, 0, 0)
    draw = "q 50 0 0 100 0 0 cm /I Do Q" if beside == "picture" else "q 0 0 50 100 re W n /S sh Q"
    fills = f"{rgb('808080')} rg 50 0 25 30 re f 75 0 25 30 re f 60 60 30 30 re f"
    resources = f"/XObject<</I {maker.image(pixels)}>>{gradient('1 0 0', rgb('808080'))}"
    inks = maker.page(f"{draw} {fills}", resources).converted().cmyk()
    assert inks[85, 60] == near(inks_of("#808080")) and inks[85, 90] == near(inks_of("#808080"))
    assert inks[25, 75] == near(inks_of("#808080", k_only="greys"))


@pytest.mark.parametrize("beside", ["picture", "gradient"])
def test_a_grey_picture_or_gradient_runs_into_rich_black_and_is_k_alone_above_it(beside, maker):
    ramp = np.linspace(255, -40, 100).clip(0).astype(np.uint8)[None].repeat(100, axis=0)
    draw = "q 50 0 0 100 0 0 cm /I Do Q" if beside == "picture" else "q 0 0 50 100 re W n /S sh Q"
    resources = f"/XObject<</I {maker.image(ramp, space='/DeviceGray')}>>{gradient('1 1 1', '0 0 0')}"
    row = maker.page(f"{draw} 0 0 0 rg 50 0 50 100 re f {COLOUR}", resources).converted().cmyk(dpi=288)[200]
    assert row[199] == near(RICH, 3) and row[300] == near(RICH) and not row[:85, :3].any()
    steps = np.diff(printed(row / 100, ICC)[:, 0])
    # Each pixel of the ramp is three levels darker, and where K alone turns rich it falls a little more.
    assert steps.min() > -1.7 and steps.max() < 0.3
