"""Draw the images' scales against each metric, as in Figs. 8 to 13 of Pedersen 2008."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gamutfusion.studies.choices import Choices
from gamutfusion.studies.plot import INK, as_label, as_png, style
from gamutfusion.studies.regression import Points, normalised, on_line
from gamutfusion.studies.report import Correlation, MetricFit, StudyReport
from gamutfusion.studies.stimuli import Scores

_MAX_PANELS, _COLUMNS = 36, 3
# Each image has a shape as well as a colour. More images than shapes are not told apart.
_MARKERS = "os^DvP*X"
# Matplotlib's arithmetic overflows on larger scores.
_MAX_SCORE = 1e100


def plot_regressions(report: StudyReport, choices: Choices, scores: Scores) -> bytes | None:
    """Draw a PNG with a panel for each metric, or nothing if no metric has a correlation."""
    fits = {
        name: fit for name, fit in report.metrics.items() if fit.pooled and fit.pooled.r_squared is not None
    }
    if not fits:
        return None
    names = list(fits)[:_MAX_PANELS]
    columns = min(len(names), 2 if len(names) == 4 else _COLUMNS)
    rows = math.ceil(len(names) / columns)
    figure = Figure((5.2 * columns, 4.6 * rows), dpi=100, layout="constrained")
    if len(fits) > len(names):
        figure.suptitle(f"The first {len(names)} of {len(fits)} metrics")
    values = np.array(
        [
            report.image_scales.get(choices.images[image], {}).get(choices.stimuli[stimulus], np.nan)
            for image, stimulus in choices.shown.T
        ]
    )
    for place, name in enumerate(names, 1):
        points = Points.known(choices.shown[0], choices.of_shown(scores.by_metric[name]), values)
        _draw(figure.add_subplot(rows, columns, place), as_label(name), fits[name], points, choices.images)
    return as_png(figure)


def _draw(axes: Axes, title: str, fit: MetricFit, points: Points, images: list[str]) -> None:
    meaning = f"Score; {fit.better} is better"
    scaled, largest = normalised(points.score)
    if largest > _MAX_SCORE:
        points, meaning = points._replace(score=scaled), f"Score / {largest:.3g}; {fit.better} is better"
    keys = [(_line(axes, points, color="0.2", linestyle="--"), f"All, {_r_squared(fit.pooled)}")]
    if len(images) == 1 or len(images) > len(_MARKERS):
        axes.plot(points.score, points.value, ".", color=INK, alpha=0.6)
    else:
        for image, own in points.by_image().items():
            _line(axes, own, color=f"C{image}", linewidth=0.9)
            label = f"{as_label(images[image])}, {_r_squared(fit.by_image[images[image]])}"
            [dots] = axes.plot(own.score, own.value, _MARKERS[image], color=f"C{image}", markersize=5)
            keys.append((dots, label))
    legend = axes.legend(*zip(*keys, strict=True), fontsize="small", framealpha=0.6)
    legend.set_in_layout(False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    axes.set(xlabel=meaning, ylabel="Scale value within its image, in z-scores")
    style(axes, title)


def _line(axes: Axes, points: Points, **look: Any) -> Line2D:
    ends = [points.score.argmin(), points.score.argmax()]
    return axes.plot(points.score[ends], on_line(points)[ends], **look)[0]


def _r_squared(found: Correlation | None) -> str:
    return "no r²" if not found or found.r_squared is None else f"r² {found.r_squared:.2f}"
