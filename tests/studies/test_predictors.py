"""Metrics as predictors of simulated choices."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from gamutfusion.errors import InputError
from tests.studies.common import analysed, simulated, table, values_of
from tests.support.artwork import codes

ROWS = (
    [("i", "x", "y", "a")] * 6 + [("i", "y", "z", "a")] * 3 + [("i", "x", "z", "b"), ("i", "x", "z", "tie")]
)


def test_hit_rates_follow_each_metrics_direction():
    scores = b"stimulus,SSIM,mse,psnr,own,stated\nx,0.9,9,5,1,1\ny,0.8,8,5,2,2\nz,0.1,1,4,3,3\n"
    found = analysed(ROWS, scores, better={"stated": "higher"}).report
    assert {name: (each.better, each.hit_rate.value) for name, each in found.metrics.items()} == {
        "ssim": ("higher", 0.9),
        "mse": ("lower", 0.1),
        "psnr": ("higher", 0.6),
        "own": ("lower", 0.9),
        "stated": ("higher", 0.1),
    }
    r = stats.pearsonr([1, 2, 3], values_of(found.scale, "xyz")).statistic
    assert (found.metrics["own"].correlation, found.metrics["own"].r_squared) == approx((r, r**2), abs=1e-5)


def test_scores_may_be_in_rows_have_gaps_or_be_huge():
    wide = analysed(
        ROWS, b"image,stimulus,ssim,big,note\ni,x,0.9,1e300,good\ni,y,0.8,-1e308,\ni,z,NA,1e308,\n"
    )
    cells = [
        ("x", "ssim", 0.9),
        ("y", "ssim", 0.8),
        ("x", "big", 1e300),
        ("y", "big", -1e308),
        ("z", "big", 1e308),
    ]
    assert wide.report == analysed(ROWS, table("algorithm,metric,value", cells)).report
    assert (wide.report.metrics["ssim"].hit_rate.count, wide.report.metrics["ssim"].r_squared) == (6, None)
    assert set(codes(wide)) >= {"columns_ignored", "scores_incomplete", "correlation_omitted"}


def test_the_weight_of_contrast_is_recovered():
    random, rows, scores = np.random.default_rng(0), [], []
    for image in range(60):
        own = {name: (random.uniform(2, 12), random.uniform(0, 0.08)) for name in "wxyz"}
        rows += simulated(
            {name: -0.2 * (e + 150 * lc) for name, (e, lc) in own.items()}, 8, random, image=image
        )
        scores += [(image, name, *each) for name, each in own.items()]
    found = analysed(rows, table("image,stimulus,ΔE,ΔLC", scores), individualise=False).report
    assert found.delta_e_lc.delta_lc_weight == approx(150, rel=0.12)
    assert found.delta_e_lc.hit_rate.low > max(each.hit_rate.value for each in found.metrics.values())


def test_one_pair_cannot_give_a_weight():
    found = analysed(ROWS[:6], b"stimulus,delta_e76,delta_lc\nx,1,0.1\ny,2,0.3\n")
    assert (found.report.delta_e_lc, found.report.metrics["delta_lc"].hit_rate.value) == (None, 1)
    assert "weight_omitted" in codes(found)


def test_a_direction_for_no_metric_is_refused():
    with pytest.raises(InputError, match="`sharp`"):
        analysed(ROWS, b"stimulus,own\nx,1\ny,2\nz,3\n", better={"sharp": "higher"})
