"""What the simulation keeps and removes."""

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

from gamutfusion.colour.spaces import srgb_to_lab
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Metadata, Picture
from gamutfusion.visibility import by_bilateral, tiles
from gamutfusion.visibility.contrast_sensitivity import ContrastSensitivity
from gamutfusion.visibility.job import simulate_visibility
from gamutfusion.visibility.options import VisibilityOptions
from tests.support.pictures import delta_e, lab_of, photo
from tests.support.reference import assessed, stored
from tests.visibility.common import mean_colour, seen, share_kept, wave

METHODS = ["contourlet", "wavelet", "bilateral"]


def barten(cycles, per_degree, degrees=0, side=128):
    return ContrastSensitivity(per_degree, (side / per_degree) ** 2, 80, 80).barten(
        np.array(cycles), np.radians(degrees)
    )


@pytest.mark.parametrize(
    ("cycles", "degrees", "per_degree"),
    [(8, 0, 50), (16, 45, 100), (24, 20, 100), (30, 90, 100), (25, 0, 400)],
)
def test_a_grating_goes_below_its_threshold_and_stays_above(cycles, degrees, per_degree):
    side = max(128, per_degree)
    grating = wave(cycles / per_degree, degrees, side) / barten(cycles, per_degree, degrees, side)
    assert share_kept(0.8 * grating, per_degree) == approx(0, abs=0.02)
    assert 0.45 < share_kept(1.6 * grating, per_degree) < 1.02


@pytest.mark.parametrize(("channel", "sensitivity"), [("red_green", 94.313), ("blue_yellow", 6.939)])
def test_so_does_a_grating_of_colour(channel, sensitivity):
    grating = wave(10 / 64) / sensitivity
    assert share_kept(0.8 * grating, 64, channel) == approx(0, abs=0.02)
    assert 0.45 < share_kept(1.6 * grating, 64, channel) < 1.02


def test_slant_dim_light_and_glare_each_hide_a_faint_grating():
    contrast = 1.5 / barten(20, 100)
    assert share_kept(contrast * wave(0.2), 100) > 0.45
    assert share_kept(contrast * wave(0.2, 45), 100) < 0.02
    assert share_kept(contrast * wave(0.2), 100, luminance=2.0) < 0.02
    assert share_kept(contrast * wave(0.2), 100, surround=8000.0) < 0.02


def test_masking_thins_a_busy_texture_and_spares_a_lone_grating():
    def kept(pattern):
        return [share_kept(pattern, 30, masking=each) for each in (True, False)]

    masked, unmasked = kept(0.2 * np.random.default_rng(0).normal(size=(128, 128)))
    assert 1.3 * (1 - unmasked) < 1 - masked < 0.1
    masked, unmasked = kept(1.5 * wave(1 / 3) / barten(10, 30))
    assert masked == approx(unmasked, abs=1e-3)


@pytest.mark.parametrize(("method", "drift"), [("contourlet", 0.5), ("wavelet", 3)])
def test_more_distance_removes_more_and_the_mean_colour_stays(method, drift):
    original = photo(160, 120)
    views = [seen(original, per_degree, method) for per_degree in (10, 40, 128, 250, 400, 1000, 4000)]
    losses = [delta_e(view, original).mean() for view in views]
    assert losses == sorted(set(losses))
    assert max(delta_e(mean_colour(view), mean_colour(original)) for view in views) < drift


def test_reading_distance_changes_almost_nothing():
    original = lab_of(stored("c1_ref"))
    found = simulate_visibility(Picture(original), VisibilityOptions(distance_m=0.4, dpi=100))
    # Blue-yellow detail is beyond the eye even here, which a plain ΔE counts and S-CIELAB does not.
    scores = assessed(
        original, found.lab, metrics=["s_cielab", "ssim"], distance_m=0.4, dpi=100
    ).report.scores
    assert scores["s_cielab"] < 0.7 < 0.99 < scores["ssim"]
    assert np.abs(found.lab - original)[..., 0].mean() < 0.3


@pytest.mark.parametrize("per_degree", [200, 900])
@pytest.mark.parametrize("colours", [[(1, 0, 0), (0, 0, 0)], [(0, 0, 1), (1, 1, 0)]])
def test_fine_stripes_mix_as_light_does(colours, per_degree):
    stripes = srgb_to_lab(np.tile(colours, (150, 151, 1)))
    assert delta_e(seen(stripes, per_degree)[30:-30, 100:-100], mean_colour(stripes)).max() < 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(1, 1), (2, 3), (1, 5000), (70, 1)])
def test_flat_pictures_of_any_shape_stay_as_they_are(method, shape):
    for colour, per_degree in [((0, 0, 0), 4), ((100, 0, 0), 200), ((54, 81, 70), 1e8)]:
        flat = np.full((*shape, 3), colour, np.float32)
        assert np.abs(seen(flat, per_degree, method) - flat).max() < 0.02


def test_from_very_far_only_the_mean_colour_is_left():
    original = photo(90, 60)
    found = simulate_visibility(
        Picture(original), VisibilityOptions(distance_m=10_000, dpi=30_000, surround=0.001)
    )
    assert delta_e(found.lab, mean_colour(original)).max() < 0.05


def test_the_resolution_is_the_options_or_the_pictures_or_assumed():
    def run(stated, **options):
        picture = Picture(photo(20, 10), metadata=Metadata(dpi=stated))
        found = simulate_visibility(picture, VisibilityOptions(method="bilateral", **options))
        return found.report.dpi, [notice.code for notice in found.notices]

    assert run((72, 72)) == (72, [])
    assert run((72, 72), dpi=150) == (150, [])
    assert run(None) == (300, ["dpi_assumed"])
    assert run(None, dpi=1, distance_m=0.05) == (1, ["viewing_out_of_range"])


@pytest.mark.parametrize(("method", "per_degree"), [("contourlet", 130), ("wavelet", 130), ("bilateral", 6)])
def test_tiles_leave_no_seams(monkeypatch, method, per_degree):
    original = photo(192, 192)
    whole = seen(original, per_degree, method)
    monkeypatch.setattr(tiles, "_MAX_SIDE", 192)
    monkeypatch.setattr(by_bilateral, "_TILE_CELLS", 16)
    difference = seen(original, per_degree, method) - whole
    # A coefficient that is just at its threshold may fall either way, anywhere. A seam would be a step.
    assert 0 < np.abs(difference).mean() < 0.15
    for lines in (difference, difference.swapaxes(0, 1)):
        steps = np.abs(np.diff(lines, axis=0)).mean(axis=(1, 2))
        assert steps[95] < max(1.5 * steps[91:100].mean(), 0.02)


def test_the_bilateral_filter_matches_a_plain_statement():
    original = photo(40, 30)
    counts = np.unique(np.round(original[..., 0] * 2.55), return_counts=True)[1] / 1200
    sigma = 100 / -(counts @ np.log2(counts))
    places, colours = np.indices((30, 40)).reshape(2, -1).T, original.reshape(-1, 3)
    weights = np.exp(
        -((delta_e(places[:, None], places) / 5) ** 2 + (delta_e(colours[:, None], colours) / sigma) ** 2) / 2
    )
    expected = (weights @ colours / weights.sum(axis=1, keepdims=True)).reshape(original.shape)
    assert delta_e(seen(original, 5, "bilateral"), expected).mean() < 0.1 * delta_e(original, expected).mean()


def test_impossible_colours_do_not_blow_up():
    noise = np.random.default_rng(0).uniform((0, -128, -128), (100, 127, 127), (60, 70, 3))
    assert np.abs(seen(noise, 200)).max() < 500


def test_a_picture_with_nan_is_refused():
    with pytest.raises(InputError, match="NaN"):
        seen(np.full((4, 4, 3), np.nan), 100)


def test_an_assessment_from_afar_forgives_blur_but_not_a_cast():
    original = lab_of(stored("c1_ref"))
    blurred, cast = ndimage.gaussian_filter(original, (0.6, 0.6, 0)), original + np.float32([0, 4, 0])

    def difference(test, **options):
        return assessed(original, test, metrics=["delta_e76"], dpi=100, **options).report.scores["delta_e76"]

    far = {"simulate": "contourlet", "distance_m": 15}
    assert difference(blurred, **far) < 0.4 * difference(blurred, distance_m=15)
    assert difference(blurred, simulate="contourlet", distance_m=0.3) > 0.8 * difference(blurred)
    assert difference(cast, **far) == approx(4, rel=0.1)
    assert difference(original, **far) == 0
