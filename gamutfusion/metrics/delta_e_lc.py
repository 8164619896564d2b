"""Barańczuk 2009's combined measure: mean ΔE plus a weight times mean ΔLC in 5×5 windows."""

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.delta_e76 import delta_e76
from gamutfusion.metrics.delta_lc import delta_lc
from gamutfusion.metrics.field import Field, Pair


def delta_e_lc(pair: Pair) -> Field:
    colour, contrast, weight = delta_e76(pair), delta_lc(pair), pair.options.delta_lc_weight
    top, left = contrast.margin

    def values(rows: slice) -> Floats:
        # ΔLC has no value on the border, so its mean is taken over the plane that marks the inside.
        both, distances, changes, inside = planes = np.zeros((4, rows.stop - rows.start, pair.shape[1]), "f4")
        first, last = max(rows.start - top, 0), min(rows.stop - top, contrast.shape[0])
        if first < last:
            place = np.s_[first + top - rows.start : last + top - rows.start, left : left + contrast.shape[1]]
            changes[place], inside[place] = contrast.values(slice(first, last)), 1
        distances[:] = colour.values(rows)
        both[:] = distances + weight * changes
        return planes

    return Field(values, pair.shape, score=lambda means: means[1] + weight * means[2] / means[3])
