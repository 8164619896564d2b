"""False contours in gradients are found and outlined, and nothing else is called banding."""

import io

import numpy as np
import pytest
from PIL import Image
from pytest import approx
from scipy import ndimage
from skimage.color import deltaE_ciede2000

from tests.support.pictures import lab_of, photo
from tests.support.reference import assessed

Y, X = np.mgrid[:126, :250]
RAMP = np.dstack([40 + 0.6 * X] * 3)
GRADIENTS = {
    "grey": RAMP,
    "upright": np.dstack([40 + 0.7 * Y] * 3),
    "oblique sky": (60, 110, 190) + (0.6 * X + 0.8 * Y)[..., None] * (0.35, 0.3, 0.1),
    "vignette": (220, 200, 170) * (1 - ((X - 100) ** 2 + (Y - 50) ** 2)[..., None] / 60_000),
}
NOISE = np.random.default_rng(0).normal(0, 1, RAMP.shape)
BAYER = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]])[Y % 4, X % 4, None] / 16


def rounded(pixels, step=1):
    return (np.floor(pixels / step + 0.5) * step).clip(0, 255).astype(np.uint8)


def as_jpeg(pixels, quality):
    Image.fromarray(rounded(pixels)).save(file := io.BytesIO(), "JPEG", quality=quality)
    return np.asarray(Image.open(file))


def diagnosed(reference, test, attention=None):
    pictures = (lab_of(rounded(each)) for each in (reference, test))
    return assessed(*pictures, attention, metrics=[], diagnose=False, recommended="copy").report


@pytest.mark.parametrize("step", [4, 16])
@pytest.mark.parametrize("name", GRADIENTS)
def test_a_posterised_gradient_is_one_defect_and_no_shift(name, step):
    report = diagnosed(GRADIENTS[name], rounded(GRADIENTS[name], step))
    [defect] = report.defects.found
    assert (report.verdict, defect.kind, report.shift.summary) == ("fail", "banding", "No overall shift.")
    assert defect.area > 0.6 * X.size and "Banding spans" in report.broken_limits[0].detail


@pytest.mark.parametrize(
    ("reference", "test"),
    [
        (RAMP, as_jpeg(rounded(RAMP, 8), 90)),
        (RAMP, rounded(RAMP, 8) + 2 * NOISE),
        (RAMP, ndimage.gaussian_filter1d(rounded(RAMP, 16) * 1.0, 1, axis=1)),
        (RAMP + 1.5 * NOISE, rounded(RAMP + 1.5 * NOISE, 16)),
        (RAMP, np.dstack([rounded(RAMP[..., 0], 16), RAMP[..., 1:]])),
        (RAMP, rounded(RAMP, 8) * 0.7 + 50),
    ],
    ids=["jpeg", "noise", "blur", "grain", "one channel", "flatter"],
)
def test_bands_are_found_through_other_changes(reference, test):
    assert [each.kind for each in diagnosed(reference, test).defects.found] == ["banding"]


def test_bands_in_a_part_are_outlined_with_the_height_of_their_steps():
    test, place = RAMP.copy(), np.s_[40:88, 64:200]
    test[place] = rounded(RAMP, 8)[place]
    [defect] = diagnosed(RAMP, test).defects.found
    assert tuple(dict(defect.box).values()) == approx((64, 40, 136, 48), abs=8)
    levels = lab_of(np.unique(test[place])[None, :, None].repeat(3, -1))[0]
    assert defect.delta_e == approx(deltaE_ciede2000(levels[1:], levels[:-1]).mean(), rel=0.1)
    weights = np.ones(X.shape)
    weights[place] = 0
    assert diagnosed(RAMP, test, weights).defects.count == 0


@pytest.mark.parametrize(
    ("reference", "test"),
    [
        (RAMP, RAMP + 3 * NOISE),
        (RAMP, rounded(RAMP + 8 * np.random.default_rng(1).uniform(-0.5, 0.5, RAMP.shape), 8)),
        (RAMP, rounded(RAMP + 8 * (BAYER - 0.47), 8)),
        (GRADIENTS["oblique sky"], as_jpeg(GRADIENTS["oblique sky"], 75)),
        (RAMP, RAMP.clip(70, 160)),
        (rounded(RAMP, 8), rounded(RAMP, 8) * 1.2),
        (rounded(RAMP, 8), rounded(RAMP + 1.2, 8)),
        (rounded(RAMP, 8), RAMP),
    ],
    ids=["noise", "dither", "ordered dither", "jpeg", "clipped", "own bands", "own bands moved", "smoothed"],
)
def test_what_is_no_false_contour_is_no_defect(reference, test):
    assert diagnosed(reference, test).defects.count == 0


@pytest.mark.parametrize("original", [lab_of(RAMP), photo(250, 126)], ids=["ramp", "photograph"])
def test_a_flat_patch_is_not_called_banding(original):
    test = original.copy()
    test[20:100, 60:200] = 0
    assert {each.kind for each in assessed(original, test, metrics=[]).report.defects.found} == {"patch"}
