"""The metrics against their authors' programs, other libraries and plain statements."""

import numpy as np
import pytest
from pytest import approx
from skimage import color, metrics

from gamutfusion.compute.strips import strips
from gamutfusion.errors import InputError
from gamutfusion.metrics.moments import window_moments
from gamutfusion.metrics.registry import METRICS
from gamutfusion.vision.sensitivity import s_cielab_filter
from tests.metrics import plain
from tests.support.pictures import photo
from tests.support.reference import VALUES, as_lightness, assessed, colour_pair, measured, stored, tall_pair

PERFECT = {name: each.high if each.better == "higher" else 0 for name, each in METRICS.items()}


@pytest.mark.parametrize("case", VALUES["colour"])
@pytest.mark.parametrize("per_degree", [23, 40, 100])
def test_s_cielab_matches_zhang_and_wandell(case, per_degree):
    ours = measured("s_cielab", *colour_pair(case), per_degree)
    found = [ours.score, ours.percentile(50), ours.percentile(100), ours.preview[0, 0], ours.preview[64, 64]]
    assert found == approx(
        list(VALUES["colour"][case]["scielab_by_samples_per_degree"][str(per_degree)].values()), rel=2e-3
    )


@pytest.mark.parametrize("case", VALUES["colour"])
def test_icid_matches_preiss(case):
    theirs = VALUES["colour"][case]["icid"]
    in_cielab = measured("icid", *colour_pair(case), space=lambda lab: lab)
    assert in_cielab.score == approx(theirs["cielab"]["default"]["value"], abs=1e-4)
    assert measured("icid", *colour_pair(case)).score == approx(
        theirs["lab2000hl"]["default"]["value"], abs=0.006
    )


def test_icid_reduces_a_large_picture_first():
    pair = [each[:256, :256] for each in tall_pair()]
    large = [each.repeat(3, 0).repeat(3, 1) for each in pair]
    assert measured("icid", *large).score == approx(measured("icid", *pair).score, abs=1e-5)


@pytest.mark.parametrize("case", VALUES["colour"])
def test_delta_e76_matches_the_reference_in_its_frame(case):
    under_d65 = [color.rgb2lab(stored(f"{case}_{side}")).astype(np.float32) for side in ("ref", "test")]
    assert measured("delta_e76", *under_d65).score == approx(
        VALUES["colour"][case]["delta_e_ab_mean"], rel=5e-4
    )


@pytest.mark.parametrize("case", VALUES["fusion"])
@pytest.mark.parametrize("side", [4, 8, 16])
def test_uiqi_matches_wang(case, side):
    a, b, fused = (as_lightness(stored(f"{case}_{each}")) for each in "abf")
    ours = {
        "a_f": measured("uiqi", a, fused, side=side).score,
        "b_f": measured("uiqi", b, fused, side=side).score,
    }
    assert ours == approx(VALUES["fusion"][case]["uiqi_by_window"][str(side)], abs=1e-6)


def test_scores_match_scikit_image():
    a, b = tall_pair()
    x, y = a[..., 0].astype(float), b[..., 0].astype(float)
    assert measured("mse", a, b).score == approx(metrics.mean_squared_error(x, y), rel=1e-5)
    assert measured("psnr", a, b).score == approx(
        metrics.peak_signal_noise_ratio(x, y, data_range=100), rel=1e-5
    )
    assert measured("delta_e2000", a, b).score == approx(color.deltaE_ciede2000(a, b).mean(), rel=1e-5)
    # Its windows must be odd.
    ours = window_moments(x, y, (7, 7), peak=100).similarity(1, 9 * 48 / 49).mean(dtype=float)
    assert ours == approx(metrics.structural_similarity(x, y, data_range=100), abs=1e-6)


def test_ciede2000_matches_colour_science_all_round_the_hue_circle():
    random = np.random.default_rng(0)
    a, b = random.uniform((0, -128, -128), (100, 128, 128), (2, 6, 5000, 3)).astype(np.float32)
    b[1] = a[1] + random.normal(0, 1, a[1].shape)
    a[2, :, 1:] = 0
    a[3, :, 1:] /= 50
    b[3, :, 1:] /= 50
    a[4, :, 2] = 0
    b[5, :, 1:] = a[5, :, 1:] / 2
    ours = measured("delta_e2000", a, b).preview
    np.testing.assert_allclose(ours, plain.METRICS["delta_e2000"](a, b), rtol=5e-5, atol=1e-4)


@pytest.mark.parametrize(("b", "sharma"), [(0.0009, 7.1792), (0.0010, 7.1792), (0.0011, 7.2195)])
def test_ciede2000_at_opposite_hues(b, sharma):
    """Pairs 9 to 11 of Sharma, Wu and Dalal 2005."""
    one, other = np.float32([[[50, 2.49, -0.001]]]), np.float32([[[50, -2.49, b]]])
    assert measured("delta_e2000", one, other).score == approx(sharma, abs=1e-4)


@pytest.mark.parametrize("name", plain.METRICS)
@pytest.mark.parametrize("size", [(353, 331), (1, 1), (6, 6), (2, 41), (41, 1), (9, 8)])
def test_each_metric_matches_its_plain_statement(name, size):
    a, b = (np.ascontiguousarray(each[: size[0], : size[1]]) for each in tall_pair())
    ours, expected = measured(name, a, b), plain.METRICS[name](a, b)
    assert ours.score == approx(np.mean(expected), rel=2e-4, abs=2e-5)
    if np.ndim(expected):
        top, left = np.subtract(size, expected.shape) // 2
        inside = ours.preview[top:, left:][: expected.shape[0], : expected.shape[1]]
        if name == "icam":
            # IPT is steep at black, where it magnifies the little that lies beyond a strip's margin.
            assert np.percentile(np.abs(inside - expected), 90) < 0.02
        else:
            np.testing.assert_allclose(
                inside, expected, rtol=1e-3, atol=5e-3 if name == "ssim_plus" else 1e-3
            )


def test_the_csf_filter_leaves_no_seams_between_strips():
    picture = tall_pair()[1]
    csf = s_cielab_filter(30)
    cuts = strips(picture.shape, multiple=csf.min_rows)
    assert len(cuts) > 2
    seen = csf.strip_filter(len(picture))
    whole = seen(picture.__getitem__, slice(0, len(picture)))
    np.testing.assert_allclose(
        np.concatenate([seen(picture.__getitem__, rows) for rows in cuts]), whole, atol=0.005
    )


def test_fine_stripes_fade_with_distance():
    grey = as_lightness(np.full((64, 64), 50))
    striped = grey + np.float32([[0, 0, 10], [0, 0, -10]] * 32)
    near, far = (assessed(grey, striped, dpi=72, distance_m=each).report for each in (0.1, 3))
    assert far.pixels_per_degree == approx(148.4, abs=0.1)
    assert near.scores["delta_e76"] == far.scores["delta_e76"] == 10
    for name in ("s_cielab", "icam"):
        assert far.scores[name] < 1 < 3 < near.scores[name]


def test_a_viewing_beyond_the_models_is_said():
    found = assessed(photo(8, 8), photo(8, 8), dpi=30_000, distance_m=100)
    assert (found.report.pixels_per_degree, found.notices[0].code) == (4000, "viewing_out_of_range")


@pytest.mark.parametrize("size", [(1, 1), (6, 6), (1, 300), (70, 2), (40, 50)])
@pytest.mark.parametrize("content", ["photo", "black", "flat"])
def test_identical_pictures_score_perfectly(size, content):
    flat = np.full((*size, 3), (61.3, 20, -7) if content == "flat" else 0, np.float32)
    picture = photo(*size[::-1]) if content == "photo" else flat
    report = assessed(picture, picture.copy(), weighting="saliency" if min(size) > 8 else None).report
    assert report.scores == approx(PERFECT, abs=1e-7)
    assert all(each.worst is None for name, each in report.statistics.items() if name != "icid")


@pytest.mark.parametrize("size", [(1, 1), (6, 6), (40, 50)])
def test_black_against_white(size):
    scores = assessed(as_lightness(np.zeros(size)), as_lightness(np.full(size, 100))).report.scores
    assert scores.keys() == METRICS.keys()
    expected = {"ssim": 1 / 10_001, "uiqi": 0, "psnr": 0, "delta_e2000": 100, "hue_angle": 9 / 4 * 100**2 / 4}
    expected |= dict.fromkeys(["lmse", "dwt", "delta_lc", "saliency_difference"], 0)
    assert {name: scores[name] for name in expected} == approx(expected, abs=1e-3)


def test_colours_beyond_srgb_are_not_clipped():
    cyan = np.full((12, 12, 3), (55, -37, -50), np.float32)
    scores = assessed(cyan, cyan - np.float32([0, 5, 0])).report.scores
    assert (scores["delta_e76"], scores["s_cielab"]) == approx((5, 5), rel=0.15)


def test_different_sizes_are_both_named():
    with pytest.raises(InputError, match=r"30×21.*20×10"):
        assessed(photo(20, 10), photo(30, 21))
