"""Percentiles, limits, the worst place, and the maps."""

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from gamutfusion.assessment.maps import grey_map, heat_map
from gamutfusion.assessment.options import AssessmentOptions, CheckOptions, Limit
from gamutfusion.assessment.pooling import pool
from gamutfusion.assessment.scoring import check_print
from gamutfusion.conversion.pipeline import map_gamut
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.metrics.field import Field
from gamutfusion.metrics.registry import METRICS
from gamutfusion.qa.job import assess
from tests.support.pictures import delta_e, lab_of, photo, press, printed
from tests.support.reference import assessed

# The metrics that see the whole picture at once have no sharp place.
LOCAL = [name for name in METRICS if name != "saliency_difference"]


def blemished():
    original = photo(620, 400)
    copy = original.copy()
    copy[300:330, 500:540] = np.random.default_rng(0).uniform((5, -40, -40), (95, 40, 40), (30, 40, 3))
    return original, copy


@pytest.mark.parametrize("similarity", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_pooling_matches_numpy(similarity, weighted):
    random = np.random.default_rng(2)
    losses = random.lognormal(-3, 1, (301, 400)).astype(np.float32)
    values = 1 - losses if similarity else losses
    weights = random.integers(0, 4, values.shape).astype(np.float32) / 4 if weighted else np.ones_like(values)
    field = Field(values.__getitem__, values.shape, similarity=similarity)
    pooled = pool(field, values.shape, weights.__getitem__ if weighted else None)
    assert pooled.score == approx(np.average(values, weights=weights), rel=1e-5)
    assert (pooled.unweighted, pooled.weighted_per_pixel) == approx(
        (values.mean(), (values * weights).mean()), rel=1e-5
    )
    for percent in (1, 37.5, 95, 99.9):
        share = 100 - percent if similarity else percent
        exact = np.percentile(losses, share, weights=weights.astype(float), method="inverted_cdf")
        ours = 1 - pooled.percentile(percent) if similarity else pooled.percentile(percent)
        assert exact - 1e-7 <= ours <= exact * 1.001 + 1e-7
    seen = values[weights > 0]
    assert (pooled.percentile(0), pooled.percentile(100)) == approx((seen.min(), seen.max()), abs=1e-6)
    worst = pooled.worst(single_pixel=True)
    assert losses[worst.y, worst.x] == losses[weights > 0].max()


def test_every_broken_limit_points_at_the_blemish():
    limits = {
        name: {"min": METRICS[name].high} if METRICS[name].better == "higher" else {"max": 0}
        for name in LOCAL
    }
    report = assessed(*blemished(), metrics=[], limits=limits).report
    assert (report.verdict, [each.name for each in report.broken_limits]) == ("fail", LOCAL)
    for broken in report.broken_limits:
        worst, region, reach = broken.worst, broken.worst.region, 16 if "lc_" in broken.name else 5
        assert 500 - reach <= worst.x < 540 + reach and 300 - reach <= worst.y < 330 + reach, broken
        assert 0 <= worst.x - region.left < region.width and 0 <= worst.y - region.top < region.height
        assert broken.value == report.scores[broken.name]


def test_a_percentile_catches_what_the_mean_hides():
    limits = {f"delta_e76{end}": {"max": 3} for end in ("", ".p99", ".p99.9", ".max")} | {
        "ssim.p0.1": {"min": 0.9}
    }
    report = assessed(*blemished(), metrics=["mse"], limits=limits).report
    assert [each.name for each in report.broken_limits] == ["delta_e76.p99.9", "delta_e76.max", "ssim.p0.1"]
    assert list(report.scores) == ["mse", "delta_e76", "ssim"]
    errors, highest = delta_e(*blemished()), report.broken_limits[1]
    assert highest.value == approx(errors.max()) == errors[highest.worst.y, highest.worst.x]


@pytest.mark.parametrize(
    ("limit", "verdict"),
    [
        ({"max": 3}, "pass"),
        ({"min": 3, "max": 3}, "pass"),
        ({"max": 2.999}, "fail"),
        ({"min": 3.001}, "fail"),
    ],
)
def test_a_value_on_the_limit_passes(limit, verdict):
    grey = np.full((9, 9, 3), 50, np.float32)
    for name in ("delta_e76", "delta_e76.p95"):
        assert (
            assessed(grey, grey + np.float32([3, 0, 0]), metrics=[], limits={name: limit}).report.verdict
            == verdict
        )


def test_there_is_no_verdict_without_limits():
    assert assessed(photo(9, 9), photo(9, 9), metrics=["mse"]).report.verdict is None


@pytest.mark.parametrize("wrong", [np.nan, np.inf])
def test_a_pixel_that_is_no_number_never_passes(wrong):
    copy = photo(40, 40)
    copy[20, 20] = wrong
    with pytest.raises(InputError, match="NaN"):
        assessed(photo(40, 40), copy, limits={"ssim_plus": {"min": -1}})
    found = assessed(photo(40, 40), copy, metrics=["mse"])
    assert (found.report.scores, found.notices[0].code) == ({}, "score_undefined")


def test_what_cannot_be_computed_fails_with_its_cause():
    border = np.zeros((40, 40))
    border[0] = 1
    limits = {"total_ink": {"max": 400}, "out_of_gamut": {"max": 1}, "ssim": {"min": -1}, "mse": {"max": 1}}
    report = assessed(photo(40, 40), photo(40, 40), border, metrics=[], limits=limits).report
    for broken, cause in zip(report.broken_limits, ["not CMYK", "no target", "border"], strict=True):
        assert broken.value is None and cause in broken.detail


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"delta_e200": {"max": 1}}, "did you mean `delta_e2000`"),
        ({"qb": {"min": 0}}, "not a metric"),
        ({"psnr.p95": {"max": 1}}, "no percentiles"),
        ({"ssim.p101": {"max": 1}}, "percentile such as"),
        ({"ssim": {}}, "needs `min`"),
        ({"ssim": {"min": 1, "max": 0}}, "above `max`"),
        ({"out_of_gamut": {"max": 5}}, "0.05"),
    ],
)
def test_a_limit_that_makes_no_sense_is_refused(limits, cause):
    with pytest.raises(ValidationError, match=cause):
        CheckOptions(limits=limits)


def test_a_print_is_checked_from_its_device_values():
    pixels = np.full((64, 96, 3), 150)
    pixels[8:16, 72:80], pixels[40:56, 8:24] = (10, 5, 5), (0, 255, 0)
    picture, target = Picture(lab_of(pixels)), press("fogra39")
    conversion = map_gamut(picture, target)
    limits = {"total_ink": Limit(max=200), "out_of_gamut": Limit(max=0.01)}
    report = check_print(
        picture, conversion.device, target, CheckOptions(metrics=["delta_e76"], limits=limits)
    ).report
    assert report.scores["delta_e76"] == approx(
        delta_e(picture.lab, printed(conversion.device, target.profile)).mean(), abs=0.1
    )
    ink, outside = report.broken_limits
    assert ink.value == approx(conversion.device.sum(-1).max() / 2.55)
    assert outside.value == approx(conversion.report.out_of_gamut)
    assert tuple(pixels[ink.worst.y, ink.worst.x]) == (10, 5, 5)
    assert tuple(pixels[outside.worst.y, outside.worst.x]) == (0, 255, 0)


@pytest.mark.parametrize(("preview_size", "factor"), [(2048, 1), (200, 4)])
def test_maps_lie_over_the_picture(preview_size, factor):
    maps = {}
    assess(*map(Picture, blemished()), AssessmentOptions(preview_size=preview_size), on_map=maps.__setitem__)
    assert list(maps) == [name for name in METRICS if METRICS[name].has_map]
    for name, values in maps.items():
        assert values.shape == (400 // factor, 620 // factor)
        grey = grey_map(name, values)
        step = (grey.white - grey.black) / 255
        np.testing.assert_allclose(grey.black + step * grey.pixels, values, atol=0.51 * step)
        if name in LOCAL:
            y, x = np.unravel_index(
                heat_map(name, values)[: len(values) * -(-480 // (620 // factor))].sum(-1).argmax(),
                (10**4, 620),
            )
            assert 280 <= y < 350 and 480 <= x < 560, name


def test_a_heat_map_of_one_pixel_still_has_its_legend():
    heat = heat_map("delta_e76", np.float32([[2]]))
    bar = heat[480 + 38, 13:-13].sum(-1, dtype=int)
    assert heat.shape[1] == 480 and bar[0] < 60 and bar[-1] == heat[0, 0].sum() > 700
