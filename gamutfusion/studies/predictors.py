"""How well metrics predict a study's choices."""

import numpy as np
from scipy import sparse

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.studies.choices import Choices, listed
from gamutfusion.studies.options import Direction
from gamutfusion.studies.probit import Pairs, fit
from gamutfusion.studies.report import Combination, MetricFit
from gamutfusion.studies.stimuli import Scores
from gamutfusion.studies.validation import Folds, hits

# The maximum of an assessment's `delta_lc_weight`. It stands for ΔLC alone.
_MAX_WEIGHT = 10_000.0


def metric_fits(
    choices: Choices,
    scores: Scores,
    known: dict[str, Direction],
    values: Array,
    folds: Folds,
    notices: list[Notice],
) -> dict[str, MetricFit]:
    """Find each metric's hit rate, and its correlation with `values`, the stimuli's scale values."""
    fits = {
        name: _fit(choices, each, known.get(name), values, folds) for name, each in scores.by_metric.items()
    }
    if names := [name for name, each in fits.items() if each.correlation is None]:
        detail = (
            f"{listed(names)}: r² needs three stimuli that differ in their scores and their scale values."
        )
        notices.append(Notice(code="correlation_omitted", detail=detail))
    if names := [name for name, each in fits.items() if each.hit_rate is None]:
        detail = f"{listed(names)}: every choice that has both scores is a tie, so there is no hit rate."
        notices.append(Notice(code="hit_rate_omitted", detail=detail))
    return fits


def _fit(choices: Choices, both: Array, better: Direction | None, values: Array, folds: Folds) -> MetricFit:
    among = choices.decided & ~np.isnan(both).any(axis=0)
    higher = 1.0 * (both[0] > both[1]) - (both[0] < both[1])

    def sign(used: Array) -> float:
        if better:
            return 1 if better == "higher" else -1
        return np.sign((hits(higher[used], choices.won[used]) - 0.5).sum())

    correlation = _correlation(choices, both, values)
    return MetricFit(
        better="higher" if sign(among) >= 0 else "lower",
        hit_rate=folds.hit_rate(lambda used: sign(used) * higher, among) if among.any() else None,
        correlation=correlation,
        r_squared=None if correlation is None else correlation**2,
    )


def _correlation(choices: Choices, both: Array, values: Array) -> float | None:
    """Correlate scale values with scores. A stimulus's score is its mean over the images it was shown on."""
    scored = ~np.isnan(both)
    cells = (choices.image * len(values) + [choices.first, choices.second])[scored]
    cells, first = np.unique(cells, return_index=True)
    stimuli, stimulus_of = np.unique(cells % len(values), return_inverse=True)
    if len(stimuli) < 3:
        return None
    means = np.bincount(stimulus_of, _normalised(both[scored][first])[0]) / np.bincount(stimulus_of)
    if np.ptp(means) < 1e-12 or np.ptp(values[stimuli]) < 1e-6:
        return None
    return float(np.corrcoef(means, values[stimuli])[0, 1])


def _normalised(scores: Array) -> tuple[Array, float]:
    """The scores divided by the largest, so that no square overflows, and that divisor."""
    largest = float(np.abs(scores).max(initial=0)) or 1.0
    return scores / largest, largest


def combination(choices: Choices, scores: Scores, folds: Folds, notices: list[Notice]) -> Combination | None:
    """Fit the weight w in ΔE + w·ΔLC, as the ratio of their coefficients in a probit regression."""
    if not scores.by_metric.keys() >= {"delta_e76", "delta_lc"}:
        return None
    both = np.array([scores.by_metric["delta_e76"], scores.by_metric["delta_lc"]])
    among = choices.decided & ~np.isnan(both).any(axis=(0, 1))
    (colour, colour_unit), (contrast, contrast_unit) = map(_normalised, np.where(among, both, 0))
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
