"""Pedersen's analysis by scene and Barańczuk's mixture, on simulated observers."""

from itertools import chain, combinations

import numpy as np
import pytest
from PIL import Image
from pytest import approx
from scipy import stats

from gamutfusion.studies.job import analyse_study
from tests.studies.common import analysed, simulated, table, values_of
from tests.support.artwork import codes

SCORES = dict(zip("pqrst", [1.0, 2, 4, 5, 8], strict=True))
# The metric is right about two scenes, and blind to what matters in the third.
TRUTH = {
    "girl": {name: 1 - score / 4 for name, score in SCORES.items()},
    "cartoon": {"p": 0.9, "q": 0.2, "r": 0.1, "s": -0.4, "t": -0.8},
    "stripe": {"p": -0.5, "q": 0.6, "r": -0.7, "s": 0.8, "t": -0.2},
}


def exact_choices():
    """Counts in exactly the proportions of Thurstone's model."""
    rows = []
    for image, values in TRUTH.items():
        for a, b in combinations(values, 2):
            wins = round(1000 * stats.norm.cdf(values[a] - values[b]))
            rows += [(image, a, b, "a", wins), (image, a, b, "b", 1000 - wins)]
    return table("image,a,b,choice,count", rows)


def test_each_scene_has_its_own_regression():
    scores = {image: np.array(list(SCORES.values())) + 2 * at for at, image in enumerate(TRUTH)}
    rows = [(image, *each) for image in TRUTH for each in zip(SCORES, scores[image], strict=True)]
    report = analysed(exact_choices(), table("image,stimulus,mse", rows), individualise=False).report
    found, squares, centred = report.metrics["mse"], [], []
    for image, truth in TRUTH.items():
        values = np.array(list(truth.values())) - np.mean(list(truth.values()))
        line = stats.linregress(scores[image], values)
        assert list(report.image_scales[image].values()) == approx(values, abs=0.005)
        assert tuple(dict(found.by_image[image]).values()) == approx((line.rvalue, line.rvalue**2), abs=0.003)
        squares += list((values - line.intercept - line.slope * scores[image]) ** 2)
        centred += list(values)
    assert found.by_image["stripe"].r_squared < 0.05 < 0.9 < found.by_image["girl"].r_squared
    assert found.pooled.correlation == approx(stats.pearsonr([row[2] for row in rows], centred)[0], abs=0.003)
    distance, interval = found.mean_squared_distance, stats.ttest_1samp(squares, 0).confidence_interval()
    assert (distance.value, distance.low, distance.high) == approx((np.mean(squares), *interval), abs=0.002)


def test_an_image_whose_choices_do_not_link_its_stimuli_has_no_correlation():
    rows = [("whole", *pair, "a") for pair in ("pq", "qr", "rs")] + [
        ("torn", *pair, "a") for pair in ("pq", "rs")
    ]
    found = analysed(
        [*rows, ("few", "p", "s", "a")], table("stimulus,mse", SCORES.items()), individualise=False
    )
    fit = found.report.metrics["mse"]
    assert (set(found.report.image_scales), codes(found)) == ({"whole", "few"}, ["correlation_omitted"])
    assert [name for name, each in fit.by_image.items() if each.r_squared is None] == ["few", "torn"]
    assert fit.mean_squared_distance.count == 4


def test_levels_link_stimuli_that_never_met():
    levels = b"stimulus,size,ink\np,s,low\nq,l,low\nr,l,high\ns,s,high\n"
    rows = [("i", "p", "r", "a"), ("i", "q", "s", "a"), ("j", "p", "q", "a"), ("j", "r", "s", "a")]
    assert list(analysed(rows, table("stimulus,mse", SCORES.items()), levels).report.image_scales) == ["i"]


def test_the_published_mixture_is_the_papers_convex_combination():
    random = np.random.default_rng(0)
    by_image = {image: simulated(values, 4, random, image=image) for image, values in TRUTH.items()}
    report = analysed(list(chain(*by_image.values())), mixture="published", folds=4).report
    mixed, common = report.individualised, values_of(report.scale, SCORES)
    assert 0.1 < mixed.weight < 1
    for image, rows in by_image.items():
        alone = values_of(analysed(rows, folds=2).report.scale, SCORES)
        expected = mixed.weight * alone + (1 - mixed.weight) * common
        assert list(mixed.scales[image].values()) == approx(expected, abs=1e-4)


def test_with_few_choices_the_curve_shows_the_own_scales_overfitting():
    random = np.random.default_rng(0)
    rows = [row for image in range(40) for row in simulated(TRUTH["girl"], 1, random, image=image)]
    report = analysed(rows, mixture="published", folds=5).report
    common, *_, own = curve = report.individualised.curve
    assert [each.weight for each in curve] == approx(np.linspace(0, 1, 21))
    assert common.test == approx(report.hit_rate.value, abs=0.02)
    assert own.training > common.training + 0.05 and own.test < common.test - 0.05
    assert report.individualised.weight < 0.4


@pytest.mark.filterwarnings("error")
def test_the_plots_take_any_name_and_any_score(tmp_path):
    random, names = np.random.default_rng(0), ["_first", r"$\broken{$ 写真"]
    rows = [row for image in names for row in simulated(TRUTH["girl"], 3, random, image=image)]
    scores = [(name, score, (score - 4.5) * 5e307) for name, score in SCORES.items()]
    (tmp_path / "choices.csv").write_bytes(table("image,a,b,choice", rows))
    (tmp_path / "scores.csv").write_bytes(table(r"stimulus,$\broken{$,huge", scores))
    made = analyse_study(tmp_path / "choices.csv", scores=tmp_path / "scores.csv", folder=tmp_path).artifacts
    assert [each.path.name for each in made] == ["plot.png", "mixture.png", "regression.png"]
    with Image.open(made[2].path) as drawn:
        # The second image's colour appears in both panels.
        orange = (np.asarray(drawn.convert("RGB")) == (255, 127, 14)).all(axis=-1)
    assert all(half.sum() > 100 for half in np.array_split(orange, 2, axis=1))
