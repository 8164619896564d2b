"""Bring colours that no light can have back among those that it can.

ProPhoto RGB and Lab files can hold them. Their negative cone responses would swing IPT's hue, and a
deep blue would print as green.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import cones_of, lab_of_cones, put, triple
from gamutfusion.compute.arrays import Floats, Image, Lab, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.strips import each_strip, render

# The least response of the long and medium cones beside the short's, a little below that of Rec. 2020's blue.
_MIN_LONG, _MIN_MEDIUM = f32(0.02), f32(0.05)
_ROUNDING = f32(1e-4)


def visible(lab: Lab) -> Lab:
    """The same array if all its colours are real; otherwise a corrected copy."""
    return np.asarray(visible_image(lab))


def visible_image(lab: Image) -> Image:
    """The same, where a lazy image may stay lazy."""
    # Most colour spaces have no such colour at all, and then a large picture need not be searched.
    if isinstance(lab, LazyImage) and not _count_unreal(as_floats(lab.palette()).reshape(-1)):
        return lab
    if not any(each_strip(lambda rows: _count_unreal(as_floats(lab[rows]).reshape(-1)), lab.shape)):
        return lab
    if isinstance(lab, LazyImage):
        return lab.then(_corrected)
    return render(lambda rows: _corrected(lab[rows]), lab.shape)


def _corrected(lab: Lab) -> Lab:
    copy = as_floats(lab.copy())
    _correct(copy.reshape(-1))
    return copy


@kernel
def _count_unreal(lab: Floats) -> int:
    count = np.int32(0)
    for p in range(lab.size // 3):
        long, medium, short = cones_of(triple(lab, p))
        count += (long < _MIN_LONG * short - _ROUNDING) | (medium < _MIN_MEDIUM * short - _ROUNDING)
    return int(count)


@kernel
def _correct(lab: Floats) -> None:
    for p in range(lab.size // 3):
        long, medium, short = cones_of(triple(lab, p))
        if long < _MIN_LONG * short or medium < _MIN_MEDIUM * short:
            real = greater(long, _MIN_LONG * short), greater(medium, _MIN_MEDIUM * short), short
            put(lab, p, lab_of_cones(real))
