"""The ways to combine `count` candidates."""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Floats, Lab, Rows
from gamutfusion.compute.bilateral import bilateral
from gamutfusion.compute.strips import each_strip
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.mapping.fusion.segmentation import by_segments
from gamutfusion.mapping.fusion.weights import (
    Weighting,
    above_average,
    most_similar,
    sharpen,
    winner_takes_all,
)


def by_bilateral_filter(
    original: Lab, similarities: Rows, count: int, options: CombinationOptions
) -> Weighting:
    """Weights smoothed within the original's edges (Zolliker 2011, Eqs. 7 to 11)."""
    if count == 1:
        return by_best_single(original, similarities, count, options)
    # The weights add up to 1, so the last need not be filtered.
    smoothed = bilateral(
        lambda rows: above_average(similarities(rows))[..., :-1],
        original,
        sigma_space=options.sigma_space,
        sigma_colour=options.sigma_colour,
    )

    def weights(rows: slice) -> Floats:
        others = smoothed(rows)
        planes = np.empty((count, *others.shape[:2]), np.float32)
        planes[:-1] = np.moveaxis(others, -1, 0)
        planes[-1] = 1 - planes[:-1].sum(axis=0)
        return sharpen(np.moveaxis(planes, 0, -1), gain=options.weight_gain)

    return Weighting(weights)


def by_best_single(original: Lab, similarities: Rows, count: int, options: CombinationOptions) -> Weighting:
    """The one candidate with the highest mean similarity."""
    totals = each_strip(lambda rows: similarities(rows).sum(axis=(0, 1), dtype=np.float64), original.shape)
    best = np.sum(totals, axis=0).argmax()
    return Weighting(lambda rows: winner_takes_all(np.full(original[rows].shape[:2], best), count))


def by_argmax(original: Lab, similarities: Rows, count: int, options: CombinationOptions) -> Weighting:
    """The most similar candidate at each pixel."""
    return Weighting(lambda rows: winner_takes_all(most_similar(similarities(rows)), count))


METHODS: dict[str, Callable[[Lab, Rows, int, CombinationOptions], Weighting]] = {
    "bilateral": by_bilateral_filter,
    "segmentation": by_segments,
    "best_single": by_best_single,
    "argmax": by_argmax,
}
