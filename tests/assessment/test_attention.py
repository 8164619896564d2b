"""Weight maps, fixations and saliency."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

from gamutfusion.errors import InputError
from gamutfusion.metrics.registry import METRICS
from gamutfusion.vision.fixations import Fixations
from gamutfusion.vision.gaze import frequency_map
from gamutfusion.vision.saliency import saliency
from tests.support.reference import REFERENCE, as_lightness, assessed, colour_pair, tall_pair


def fixations(*rows):
    return Fixations(*map(np.array, zip(*rows, strict=True)))


def lighter_on_the_left():
    grey = as_lightness(np.full((60, 120), 50))
    copy = grey.copy()
    copy[:, :60, 0] += 4
    return grey, copy


def test_saliency_matches_harel():
    picture = colour_pair("c1")[0]
    theirs = json.loads((REFERENCE / "gbvs.json").read_text())["master_map"]
    assert np.corrcoef(saliency(picture.__getitem__, picture.shape).ravel(), np.ravel(theirs))[0, 1] > 0.995


def test_saliency_weights_the_thing_that_stands_out():
    original = as_lightness(np.full((200, 300), 60))
    original[50:80, 200:230] = (50, 70, 50)
    on_it, beside_it = original.copy(), original.copy()
    on_it[50:80, 200:230, 0] += 5
    beside_it[130:160, 60:90, 0] += 5
    on, beside = (
        assessed(original, each, metrics=["mse"], weighting="saliency").report for each in (on_it, beside_it)
    )
    assert on.statistics["mse"].unweighted == beside.statistics["mse"].unweighted
    assert on.scores["mse"] > 20 * beside.scores["mse"]
    moved = assessed(original, original[:, ::-1].copy(), metrics=["saliency_difference"]).report
    assert (
        moved.scores["saliency_difference"]
        > 10 * assessed(original, on_it).report.scores["saliency_difference"]
    )


def test_even_weights_change_no_score():
    report = assessed(*tall_pair(), np.full((353, 331), 0.5)).report
    assert report.scores == approx({name: report.statistics[name].unweighted for name in METRICS}, rel=1e-5)
    assert report.statistics["mse"].weighted_per_pixel == approx(report.scores["mse"] / 2)


@pytest.mark.parametrize("shape", [(60, 120), (1, 2), (120, 240)])
def test_a_mask_of_any_size_selects_its_part(shape):
    mask = np.zeros(shape)
    mask[:, : shape[1] // 2] = 1
    left, right = (
        assessed(*lighter_on_the_left(), each, metrics=["delta_e76"]).report for each in (mask, 1 - mask)
    )
    assert (left.weighting, left.scores, right.scores) == ("map", {"delta_e76": 4}, {"delta_e76": 0})
    assert right.statistics["delta_e76"].percentiles["max"] == 0


def test_the_frequency_map_is_pedersens():
    looks = fixations((0, 10, 20, 100), (0, 10.6, 20.2, 300), (0, 50, 5, 400), (1, 30, 30, 7))
    expected = np.zeros((40, 60))
    expected[20, 10], expected[5, 50], expected[30, 30] = 0.5, 1, 1
    expected = ndimage.gaussian_filter(expected, 3, mode="constant")
    np.testing.assert_allclose(frequency_map(looks, (40, 60), 3), expected / expected.max(), atol=1e-6)


@pytest.mark.parametrize("sigma", [5, 40])
def test_fixations_weight_the_score(sigma):
    x = np.arange(120)
    weights = np.exp(-0.5 * ((x - 52) / sigma) ** 2)
    found = assessed(*lighter_on_the_left(), fixations((0, 52, 30, 1), (0, 500, 5, 9)), gaze_sigma=sigma)
    assert found.report.scores["delta_e76"] == approx(4 * weights[:60].sum() / weights.sum(), rel=0.01)
    assert found.notices[0].detail.startswith("1 of 2 fixations")


def test_fixations_may_be_fractions_if_that_is_said():
    looks = fixations((0, 0.1, 0.5, 200))
    found = assessed(
        *lighter_on_the_left(), looks, metrics=["delta_e76"], gaze_units="fraction", gaze_sigma=4
    )
    assert found.report.scores["delta_e76"] == approx(4)
    with pytest.raises(InputError, match="`gaze_units`"):
        assessed(*lighter_on_the_left(), looks)


@pytest.mark.parametrize(
    ("attention", "weighting", "code"),
    [
        (np.zeros((60, 120)), None, "weights_empty"),
        (np.ones((60, 60)), None, "size_mismatch"),
        (np.full((60, 120), 255), None, "weights_invalid"),
        (np.ones((60, 120)), "saliency", "conflicting_weighting"),
        (None, "gaze", "missing_field"),
        (fixations((0, 300, 300, 1)), None, "gaze_outside"),
    ],
)
def test_unusable_attention_is_refused(attention, weighting, code):
    with pytest.raises(InputError) as refusal:
        assessed(*lighter_on_the_left(), attention, weighting=weighting)
    assert refusal.value.code == code
