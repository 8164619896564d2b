"""From a study's choices to its report."""

from collections.abc import Iterable

import numpy as np

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.studies.choices import Choices
from gamutfusion.studies.design import Design, design_of
from gamutfusion.studies.options import Mixture, StudyOptions, chosen_model
from gamutfusion.studies.predictors import combination, metric_fits
from gamutfusion.studies.probit import Fit
from gamutfusion.studies.report import Counts, Individualised, Rate, ScaleValue, StudyReport
from gamutfusion.studies.scaling import Scaling
from gamutfusion.studies.stimuli import Levels, Scores, directions
from gamutfusion.studies.validation import Folds, mixing_weight, wilson

# Bounds on the images' own scales: their matrices' entries, and the values that the report lists.
_MAX_ENTRIES, _MAX_VALUES = 2_000_000, 50_000


def analyse(
    choices: Choices,
    options: StudyOptions | None = None,
    progress: Progress = no_progress,
    *,
    scores: Scores | None = None,
    levels: Levels | None = None,
) -> Result[StudyReport]:
    """Fit a scale to the choices, cross-validate it, and test how well each metric predicts them.

    A figure that there is too little data for is left out, with a notice. Raises InputError.
    """
    options = options or StudyOptions()
    model, known = chosen_model(options, has_levels=bool(levels)), directions(scores, options.better)
    notices = [notice for table in (choices, scores, levels) if table for notice in table.notices]
    progress("scaling", 0.0)
    design = design_of(choices, levels)
    scaling, folds = Scaling(choices, design), Folds(choices, options.folds, options.seed)
    fitted = scaling.common(np.ones(len(choices.won), bool))
    values = scaling.values(fitted.values)
    own_values = _own_values(scaling, scores, notices) if scores else None

    def held_out_margins(used: Array) -> Array:
        progress("hit rate", 0.1)
        return scaling.margins(scaling.common(used).values)

    if folds.count < 2:
        notices.append(
            Notice(code="hit_rate_omitted", detail="A hit rate takes two choices that are not ties.")
        )
    report = StudyReport(
        model=model,
        counts=Counts(
            choices=len(choices.won),
            ties=int(np.sum(~choices.decided)),
            images=len(choices.images),
            stimuli=len(choices.stimuli),
        ),
        scale=_ranked(zip(choices.stimuli, design.places, strict=True), fitted),
        part_worths=_part_worths(design, fitted) if levels else None,
        win_rates=_win_rates(choices),
        folds=folds.count,
        hit_rate=folds.hit_rate(held_out_margins) if folds.count >= 2 else None,
        individualised=_individualised(scaling, fitted, options.mixture, folds, progress, notices)
        if options.individualise
        else None,
        image_scales={} if own_values is None else _by_image(choices, own_values),
        metrics=metric_fits(choices, scores, known, values, own_values, folds, notices) if scores else {},
        delta_e_lc=combination(choices, scores, folds, notices) if scores else None,
    )
    return Result(report=report, notices=notices)


def _ranked(sums: Iterable[tuple[str, Array]], fitted: Fit) -> dict[str, ScaleValue]:
    """Sum the worths at each name's indices, and sort the names from the highest value down."""
    scale = {
        name: ScaleValue(
            value=_rounded(fitted.values[places].sum()),
            error=_rounded(np.sqrt(max(fitted.covariance[np.ix_(places, places)].sum(), 0))),
        )
        for name, places in sums
    }
    return dict(sorted(scale.items(), key=lambda item: -item[1].value))


def _rounded(value: float) -> float:
    """Round so that equal values stay equal, whatever the last bits of the arithmetic."""
    return round(float(value), 7) + 0.0


def _part_worths(design: Design, fitted: Fit) -> dict[str, dict[str, ScaleValue]]:
    places: dict[str, dict[str, Array]] = {}
    for place, (parameter, level) in enumerate(design.worths):
        places.setdefault(parameter, {})[level] = np.array([place])
    return {parameter: _ranked(levels.items(), fitted) for parameter, levels in places.items()}


def _win_rates(choices: Choices) -> dict[str, Rate]:
    first, second, won = (each[choices.decided] for each in (choices.first, choices.second, choices.won))
    wins, counts = (
        np.bincount(each, minlength=len(choices.stimuli))
        for each in (np.where(won, first, second), np.concatenate([first, second]))
    )
    each = zip(choices.stimuli, wins.tolist(), counts.tolist(), strict=True)
    return {name: wilson(chosen, count) for name, chosen, count in each if count}


def _fits_by_image(scaling: Scaling) -> bool:
    choices = scaling.choices
    entries = len(choices.images) * len(scaling.design.worths) ** 2
    return entries <= _MAX_ENTRIES and choices.shown.shape[1] <= _MAX_VALUES


def _by_image(choices: Choices, values: Array) -> dict[str, dict[str, float]]:
    """Name the values of `choices.shown` by image and stimulus. NaN is left out."""
    scales: dict[str, dict[str, float]] = {}
    for image, stimulus, value in zip(*choices.shown, values, strict=True):
        if not np.isnan(value):
            scales.setdefault(choices.images[image], {})[choices.stimuli[stimulus]] = _rounded(value)
    return scales


def _own_values(scaling: Scaling, scores: Scores, notices: list[Notice]) -> Array | None:
    """Put each of `choices.shown` on its image's own scale, whose mean is 0. NaN stands for no scale."""
    choices = scaling.choices
    if not _fits_by_image(scaling) or len(choices.images) * len(scores.by_metric) > _MAX_VALUES:
        detail = "Nothing was correlated by image: there are too many images for so many stimuli or metrics."
        notices.append(Notice(code="correlation_omitted", detail=detail))
        return None
    image, values = choices.shown[0], scaling.shown_values(scaling.own(np.ones(len(choices.won), bool)))
    means = np.bincount(image, values) / np.bincount(image)
    return np.where(scaling.linked()[image], values - means[image], np.nan)


def _individualised(
    scaling: Scaling, fitted: Fit, mixture: Mixture, folds: Folds, progress: Progress, notices: list[Notice]
) -> Individualised | None:
    choices = scaling.choices
    if len(choices.images) < 2:
        cause = "there is only one image"
    elif folds.count < 3:
        cause = "choosing their weight takes three folds, and three choices that are not ties"
    elif not _fits_by_image(scaling):
        cause = "there are too many images for so many stimuli or levels"
    else:
        weight, rate, curve = mixing_weight(
            scaling, mixture, folds, lambda done: progress("individualising", 0.2 + 0.7 * done)
        )
        deviations = scaling.deviations(np.ones(len(choices.won), bool), fitted.values, mixture)
        scales = _by_image(choices, scaling.shown_values(fitted.values + weight * deviations))
        return Individualised(weight=weight, hit_rate=rate, scales=scales, curve=curve)
    notices.append(Notice(code="individualised_omitted", detail=f"No scales were made by image: {cause}."))
    return None
