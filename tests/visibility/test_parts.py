"""The transform, the colour space and the sensitivity functions, against values from elsewhere."""

import numpy as np
import pytest
from pytest import approx
from scipy import fft, ndimage

from gamutfusion.colour.spaces import srgb_to_lab
from gamutfusion.visibility.by_contourlets import ContourletFilter
from gamutfusion.visibility.contourlets import directional_gains, directions_at, merge, pyramid_gains, split
from gamutfusion.visibility.contrast_sensitivity import ContrastSensitivity, chroma_sensitivity
from gamutfusion.visibility.threshold import Masking, thresholds
from gamutfusion.visibility.ybr import fraction_of, from_light, to_light
from tests.support.reference import VALUES, stored
from tests.visibility.common import share_kept, wave


def summary(plane):
    rms = np.sqrt(np.mean(np.square(plane, dtype=float)))
    return {"rms": rms, "pixel_64_64": plane[64, 64], "pixel_3_120": plane[3, 120]}


def test_every_band_matches_the_authors_program():
    low, expected = stored("n1").astype(np.float32), VALUES["nsct"]
    for level in range(3):
        low, band = split(low, level)
        assert summary(band) == approx(expected["bandpass_coarse_to_fine"][2 - level], abs=2e-4)
        analysis, _ = directional_gains(band.shape, directions_at(level))
        wedges = fft.irfft2(fft.rfft2(band) * analysis)
        for wedge, theirs in zip(wedges, expected["directional_coarse_to_fine"][2 - level], strict=True):
            assert summary(wedge) == approx(theirs, abs=2e-4)
    assert summary(low) == approx(expected["lowpass"], abs=2e-4)


@pytest.mark.parametrize("shape", [(1, 1), (1, 40), (37, 50), (400, 211)])
def test_the_transform_reconstructs(shape):
    def there_and_back(plane, level):
        low, band = split(plane, level)
        analysis, synthesis = directional_gains(shape, directions_at(level))
        wedges = fft.irfft2(fft.rfft2(band) * analysis, shape)
        band = fft.irfft2((fft.rfft2(wedges) * synthesis).sum(axis=0), shape)
        return merge(there_and_back(low, level + 1) if level < 4 else low, band, level)

    plane = np.random.default_rng(0).random(shape, np.float32)
    assert np.abs(there_and_back(plane, 0) - plane).max() < 2e-6


def test_the_pyramids_gains_are_those_of_its_filters():
    # High enough to be cut into strips at every level.
    plane = np.random.default_rng(0).random((1300, 56), np.float32)
    *gains, _ = pyramid_gains(np.pi * np.arange(1300)[:, None] / 1300, np.pi * np.arange(56) / 56, 4)
    low = plane
    for level, gain in enumerate(gains):
        low, band = split(low, level)
        assert band == approx(fft.idctn(fft.dctn(plane) * gain), abs=1e-5)


def test_ybr_of_white_red_blue_and_black():
    lab = srgb_to_lab(np.array([[[1, 1, 1], [1, 0, 0], [0, 0, 1], [0, 0, 0]]]))
    light = to_light(lab)
    luminance, blue, red = (plane[0, :3] - plane[0, 3] for plane in light)
    assert blue / luminance == approx([0.07447, 0.00688, 0.93127], abs=5e-4)
    assert red / luminance == approx([0.40813, 1.11092, 0.30632], abs=5e-4)
    assert [fraction_of(plane, light[0])[0, 3] for plane in light[1:]] == approx([0.07447, 0.40813], abs=1e-4)
    assert from_light(light) == approx(lab, abs=1e-2)


def test_sensitivities_have_their_published_values():
    cycles = np.array([1.0, 4, 10, 30])
    eye, in_the_dark = ContrastSensitivity(60, 100, 80, 80), ContrastSensitivity(60, 100, 80, 8)
    assert eye.barten(cycles) == approx([291.42, 438.75, 228.08, 20.297], rel=1e-4)
    assert eye.barten(cycles, np.pi / 4) == approx([228.72, 237.15, 115.64, 10.165], rel=1e-4)
    assert in_the_dark.barten(cycles) / eye.barten(cycles) == approx(0.83698, rel=1e-4)
    assert eye.sensitivity("luminance", np.zeros(2), np.array([0, 0.1])) == approx(457.7, rel=1e-3)
    assert chroma_sensitivity("red_green", cycles) == approx([202.354, 191.377, 94.313, 0.2714], rel=1e-3)
    assert chroma_sensitivity("blue_yellow", cycles) == approx([43.708, 21.673, 6.939, 0.00289], rel=2e-3)


@pytest.mark.parametrize("masking", [Masking(0.28, 3e-6, 0), Masking(0.2, 1e-4, 0.62)])
@pytest.mark.parametrize("model", ["normalised", "published"])
def test_thresholds_match_a_plain_statement(masking, model):
    random = np.random.default_rng(0)
    weighted = (random.normal(size=(4, 30, 41)) * np.geomspace(0.01, 30, 41)).astype(np.float32)
    mean = random.uniform(0.1, 1, (30, 41)).astype(np.float32)
    contrast = np.abs(weighted) / mean

    def raised(contrast):
        sums = ndimage.correlate(np.mean(contrast**masking.exponent, axis=0), np.ones((3, 3)))
        return 1 + sums / (84 * masking.dynamic_range**masking.exponent)

    elevation = np.maximum(raised(contrast) / raised(np.ones_like(contrast)), 1)
    assert elevation.min() == 1 < 1.5 < elevation.max()
    elevation = raised(contrast) if model == "published" else elevation
    expected = contrast / (np.maximum(contrast**masking.slope, 1) * elevation) > 1
    assert np.array_equal(np.abs(weighted) > thresholds(weighted, mean, masking, model), expected)


@pytest.mark.parametrize(
    ("contrast", "published", "normalised"),
    [(0, 1, 1), (1, 4.772, 1), (10, 8.187, 1.716), (100, 14.695, 3.079)],
)
def test_the_elevation_is_equation_7_worked_by_hand(contrast, published, normalised):
    # (3e-6)^0.28 = 0.028405, so T = 1 + 9 · c^0.28 / (84 · 0.028405) = 1 + 3.772 · c^0.28.
    mean = np.full((5, 5), 0.5, np.float32)
    for model, expected in {"published": published, "normalised": normalised, None: 1}.items():
        found = thresholds([contrast * mean] * 4, mean, Masking(0.28, 3e-6, 0), model)
        assert found / mean == approx(expected, rel=1e-3)


@pytest.mark.parametrize("method", ["contourlet", "wavelet"])
def test_the_published_masking_removes_a_grating_that_is_just_visible(method):
    threshold = 1 / ContrastSensitivity(60, (128 / 60) ** 2, 80, 80).barten(np.array(10.0))
    grating = 1.7 * threshold * wave(10 / 60)
    assert share_kept(grating, 60, method=method) > 0.6
    assert share_kept(grating, 60, method=method, masking_model="published") < 0.3


@pytest.mark.parametrize("channel, contrast", [("luminance", 0.2), ("red_green", 0.1), ("blue_yellow", 1e-3)])
def test_the_filter_matches_a_plain_statement_with_no_shortcut(channel, contrast):
    plane = (0.5 + contrast * np.random.default_rng(0).uniform(-1, 1, (60, 70))).astype(np.float32)
    csf = ContrastSensitivity(90, 1, 80, 80, "normalised")
    tuned = ContourletFilter(plane.shape, csf, 3)
    tiles, gain = tuned._tiles, tuned._max_gain

    def visible(level, band, low):
        analysis, synthesis = directional_gains(tiles.shape, directions_at(level))
        waves = fft.rfft2(band) * analysis
        weighted = np.float32(
            fft.irfft2(waves * csf.sensitivity(channel, *tiles.frequencies()) / gain, band.shape)
        )
        seen = np.abs(weighted) > thresholds(weighted, low.clip(0.01), Masking(0.28, 3e-6, 0), "normalised")
        return fft.irfft2((fft.rfft2(fft.irfft2(waves, band.shape) * seen) * synthesis).sum(0), band.shape)

    def filtered(plane, level):
        low, band = split(plane, level)
        low = filtered(low, level + 1) if level < 2 else low
        return merge(low, tiles.map(lambda *both: visible(level, *both), band, low), level)

    assert np.abs(tuned(plane, channel) - filtered(plane, 0)).mean() < 1e-4 * contrast + 1e-7
