"""How well metrics predict a study's choices."""

from typing import Any

import numpy as np
from scipy import sparse

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.studies.choices import Choices, listed
from gamutfusion.studies.options import Direction
from gamutfusion.studies.probit import Pairs, fit
from gamutfusion.studies.regression import Points, correlation, mean_squared_distance, normalised
from gamutfusion.studies.report import Combination, Correlation, MetricFit, Rate
from gamutfusion.studies.stimuli import Scores
from gamutfusion.studies.validation import Folds, hits

# The maximum of an assessment's `delta_lc_weight`. It stands for ΔLC alone.
_MAX_WEIGHT = 10_000.0


def metric_fits(
    choices: Choices,
    scores: Scores,
    known: dict[str, Direction],
    values: Array,
    own_values: Array | None,
    folds: Folds,
    notices: list[Notice],
) -> dict[str, MetricFit]:
    """Find each metric's hit rate, and its correlations with the scales.

    `values` has the common value of each stimulus. `own_values` has one for each of `choices.shown`, on its
    image's own scale, or NaN.
    """
    fits = {}
    for name, both in scores.by_metric.items():
        shown = choices.of_shown(both)
        better, rate = _hit_rate(choices, both, known.get(name), folds)
        fits[name] = MetricFit(
            better=better,
            hit_rate=rate,
            **dict(_correlation_of_means(choices, shown, values)),
            **({} if own_values is None else _by_image(choices, shown, own_values)),
        )
    if names := [
        name
        for name, each in fits.items()
        if None in (each.correlation, *(within.correlation for within in each.by_image.values()))
    ]:
        detail = (
            f"{listed(names)}: an r² is missing. It needs three stimuli that are linked by choices, and "
            "differ in their scores and their scale values."
        )
        notices.append(Notice(code="correlation_omitted", detail=detail))
    if names := [name for name, each in fits.items() if each.hit_rate is None]:
        detail = f"{listed(names)}: every choice that has both scores is a tie, so there is no hit rate."
        notices.append(Notice(code="hit_rate_omitted", detail=detail))
    return fits


def _hit_rate(
    choices: Choices, both: Array, better: Direction | None, folds: Folds
) -> tuple[Direction, Rate | None]:
    among = choices.decided & ~np.isnan(both).any(axis=0)
    higher = 1.0 * (both[0] > both[1]) - (both[0] < both[1])

    def sign(used: Array) -> float:
        if better:
            return 1 if better == "higher" else -1
        return np.sign((hits(higher[used], choices.won[used]) - 0.5).sum())

    rate = folds.hit_rate(lambda used: sign(used) * higher, among) if among.any() else None
    return "higher" if sign(among) >= 0 else "lower", rate


def _correlation_of_means(choices: Choices, shown: Array, values: Array) -> Correlation:
    """Correlate scale values with scores. A stimulus's score is its mean over the images it was shown on."""
    scored = ~np.isnan(shown)
    stimuli, stimulus_of = np.unique(choices.shown[1, scored], return_inverse=True)
    means = np.bincount(stimulus_of, normalised(shown[scored])[0]) / np.bincount(stimulus_of)
    return correlation(means, values[stimuli])


def _by_image(choices: Choices, shown: Array, own_values: Array) -> dict[str, Any]:
    points = Points.known(choices.shown[0], shown, own_values)
    images = points.by_image()
    found = {choices.images[image]: correlation(each.score, each.value) for image, each in images.items()}
    return {
        "by_image": dict.fromkeys(choices.images, Correlation(correlation=None, r_squared=None)) | found,
        "pooled": correlation(points.score, points.value),
        "mean_squared_distance": mean_squared_distance(list(images.values())),
    }


def combination(choices: Choices, scores: Scores, folds: Folds, notices: list[Notice]) -> Combination | None:
    """Fit the weight w in ΔE + w·ΔLC, as the ratio of their coefficients in a probit regression."""
    if not scores.by_metric.keys() >= {"delta_e76", "delta_lc"}:
        return None
    both = np.array([scores.by_metric["delta_e76"], scores.by_metric["delta_lc"]])
    among = choices.decided & ~np.isnan(both).any(axis=(0, 1))
    (colour, colour_unit), (contrast, contrast_unit) = map(normalised, np.where(among, both, 0))
    leads = np.stack([colour[1] - colour[0], contrast[1] - contrast[0]], axis=1)
    x = sparse.csr_array(leads)

    def coefficients(used: Array) -> Array:
        return fit(Pairs(x, choices.won * used, 1.0 * used), np.zeros((2, 2))).values.clip(0)

    if among.sum() < 3 or np.linalg.matrix_rank(leads) < 2:
        cause = "that takes three choices, among pairs in which the two differ in different proportions"
    elif not (found := coefficients(among)).any():
        cause = "the larger differences were preferred by both"
    else:
        ratio = float(found[1]) / float(found[0]) * colour_unit / contrast_unit if found[0] else _MAX_WEIGHT
        rate = folds.hit_rate(lambda used: leads @ coefficients(used), among)
        return Combination(delta_lc_weight=min(ratio, _MAX_WEIGHT), hit_rate=rate)
    notices.append(Notice(code="weight_omitted", detail=f"No weight was fitted for ΔE + w·ΔLC: {cause}."))
    return None
