"""`clean_white` and `min_dot`."""

import numpy as np
import pytest
from scipy import ndimage

from gamutfusion import InputError, Picture
from gamutfusion.files.picture import Separation
from tests.support.artwork import codes, converted
from tests.support.pictures import RGB_PRINTER, percent, press, printed, profile

ROWS, COLUMNS = np.mgrid[:160, :240]
RADIUS = np.hypot(ROWS - 80, COLUMNS - 120)


def pixels_of(greys, noise=0):
    grain = noise * np.random.default_rng(0).normal(size=(*greys.shape[:2], 3))
    return np.rint(257 * (np.atleast_3d(greys) + grain).clip(0, 255)).astype("u2")


def test_a_nearly_white_background_gets_no_ink():
    plain, clean = (converted("near_white.png", clean_white=each).device for each in (0, 2))
    subject = plain[..., 1] > 100
    assert plain[~subject].any() and not clean[~subject].any()
    assert np.array_equal(clean[subject], plain[subject])


def test_noise_a_frame_and_a_hole_leave_no_dots_and_a_highlight_keeps_its_shading():
    greys = np.where(RADIUS < 60, np.interp(np.hypot(ROWS - 60, COLUMNS - 120), (0, 30), (254, 120)), 250)
    hole = np.hypot(ROWS - 115, COLUMNS - 120) < 12
    greys[hole] = 250
    framed = np.pad(pixels_of(greys, noise=1), ((3, 3), (3, 3), (0, 0)), constant_values=20000)
    plain, clean = (converted(framed, clean_white=each, effort=0).device[3:-3, 3:-3] for each in (0, 3))
    background = (RADIUS >= 60) | hole
    assert not clean[background].any()
    assert np.array_equal(clean[~background], plain[~background])


def test_a_ground_beyond_the_tolerance_is_left_alone():
    pale = pixels_of(np.full((20, 20), 243))
    assert np.array_equal(converted(pale, clean_white=3).device, converted(pale).device)


def test_a_shadow_fades_into_the_cleaned_background_without_a_contour():
    result = converted(pixels_of(np.tile(np.linspace(253, 200, 400), (16, 1))), clean_white=3)
    lightness = printed(result.device, profile("fogra39"))[8, :, 0]
    assert not result.device[:, :40].any()
    assert np.diff(lightness).min() > -0.15 and np.diff(lightness).max() < 0.02


def test_an_rgb_printer_gets_a_clean_white_but_has_no_dots():
    assert (converted("near_white.png", press(RGB_PRINTER), clean_white=2, effort=0).device[:20] == 255).all()
    with pytest.raises(InputError, match="min_dot"):
        converted("near_white.png", press(RGB_PRINTER), min_dot=3)


@pytest.mark.parametrize("options", [{"bit_depth": 8}, {"bit_depth": 16}, {"preset": "consistent"}])
def test_no_dot_is_too_small_and_a_highlight_keeps_its_tone_everywhere(options):
    highlight = pixels_of(np.interp(RADIUS, (10, 140), (255, 225))[..., None] * (1, 0.995, 0.99))
    plain, held = (percent(converted(highlight, min_dot=dot, **options).device) for dot in (0, 4))
    assert ((plain > 0) & (plain < 4)).mean() > 0.3
    assert held[held > 0].min() >= 4
    assert np.array_equal(held[plain >= 4], plain[plain >= 4]) and not held[plain == 0].any()
    assert np.abs(ndimage.gaussian_filter(held - plain, (4, 4, 0))).max() < 0.4


def test_both_apply_to_finished_cmyk():
    values = np.full((64, 64, 4), (2, 1, 1, 0), np.uint8)
    values[16:48, 16:48] = (200, 3, 0, 0)
    icc = profile("fogra39")
    picture = Picture(printed(values, icc), separation=Separation(values, icc))
    device = converted(picture, clean_white=2, min_dot=4).device
    assert not device[:16].any() and (device[16:48, 16:48, 0] == 200).all()
    assert set(device[..., 1].flat) == {0, 11}
    assert device[16:48, 16:48, 1].mean() == pytest.approx(3, abs=0.1)


def test_a_jpeg_says_that_it_has_small_dots(tmp_path):
    result = converted(pixels_of(np.full((32, 32), 250)), min_dot=4, bit_depth=8)
    assert "jpeg_min_dot" in [notice.code for notice in result.save(tmp_path / "print.jpg")]
    assert not result.save(tmp_path / "print.tif") and not codes(result)
