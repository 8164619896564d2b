"""How closely a metric's scores follow the scale values, image by image (Pedersen 2008, section 4.2)."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from gamutfusion.compute.arrays import Array
from gamutfusion.studies.report import Correlation, Estimate

# A line passes through any two points.
_MIN_POINTS = 3


class Points(NamedTuple):
    """Stimuli as they were shown: each one's image, its score, and its value on that image's scale."""

    image: Array
    score: Array
    value: Array

    @classmethod
    def known(cls, image: Array, score: Array, value: Array) -> "Points":
        """Keep those that have both figures."""
        kept = ~np.isnan(score) & ~np.isnan(value)
        return cls(image[kept], score[kept], value[kept])

    def by_image(self) -> dict[int, "Points"]:
        """Split the points, which must be sorted by image."""
        images, starts = np.unique(self.image, return_index=True)
        parts = zip(*(np.split(each, starts)[1:] for each in self), strict=True)
        return {int(image): Points(*part) for image, part in zip(images, parts, strict=True)}


def normalised(scores: Array) -> tuple[Array, float]:
    """The scores divided by the largest, so that no square overflows, and that divisor."""
    largest = float(np.abs(scores).max(initial=0)) or 1.0
    return scores / largest, largest


def correlation(scores: Array, values: Array) -> Correlation:
    scores = normalised(scores)[0]
    if len(scores) < _MIN_POINTS or np.ptp(scores) < 1e-12 or np.ptp(values) < 1e-6:
        return Correlation(correlation=None, r_squared=None)
    r = float(np.corrcoef(scores, values)[0, 1])
    return Correlation(correlation=r, r_squared=r**2)


def on_line(points: Points) -> Array:
    """Return the values that the least-squares line gives the points. It is level if their scores are."""
    scores = normalised(points.score)[0]
    centred = scores - scores.mean()
    slope = centred @ points.value / (centred @ centred) if np.ptp(scores) >= 1e-12 else 0
    return points.value.mean() + slope * centred


def mean_squared_distance(images: list[Points]) -> Estimate | None:
    """Average the squared distance of every point from its own image's regression line."""
    distances = [each.value - on_line(each) for each in images if len(each.value) >= _MIN_POINTS]
    if not distances:
        return None
    squares = np.concatenate(distances) ** 2
    mean, count = squares.mean(), len(squares)
    half_width = stdtrit(count - 1, 0.975) * squares.std(ddof=1) / np.sqrt(count)
    return Estimate(value=mean, low=max(mean - half_width, 0), high=mean + half_width, count=count)
