"""Which coefficients can be seen (Pedersen 2013, Eqs. 5 to 8).

A coefficient is weighted by contrast sensitivity and divided by the local mean, so that 1 is the
threshold. Masking raises that wherever the neighbours in all directions are, on average, above it too.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import power
from gamutfusion.compute.filters import box_mean
from gamutfusion.visibility.options import MaskingModel

# Contrast against black would be infinite. In the eye, stray light from the rest of the picture bounds it.
MIN_MEAN = f32(0.01)
_WINDOW, _NEIGHBOURS = 3, 84


class Masking(NamedTuple):
    """The constants of Nadenau's masking model: θ, kL and ε."""

    exponent: float
    dynamic_range: float
    slope: float


def thresholds(
    weighted: Sequence[Floats], mean: Floats, masking: Masking, model: MaskingModel | None
) -> Floats:
    """What the sensitivity-weighted bands of one level must exceed. `mean` is at least `MIN_MEAN`."""
    if model is None:
        return mean
    activity = np.zeros_like(mean)
    for band in weighted:
        _add_activity(band.reshape(-1), mean.reshape(-1), f32(masking.exponent), activity.reshape(-1))
    # ω where every neighbour is just at the threshold.
    at_threshold = _WINDOW**2 / (_NEIGHBOURS * masking.dynamic_range**masking.exponent)
    # The mean over directions. With their sum, a plainly visible texture would mask itself away.
    elevation = 1 + box_mean(activity, _WINDOW) * f32(at_threshold / len(weighted))
    if model == "normalised":
        # The measured sensitivity already includes the masking of a grating that is just visible.
        elevation = np.maximum(elevation / f32(1 + at_threshold), 1)
    # A contrast c passes if c / c^ε exceeds the elevation.
    return mean * (elevation ** f32(1 / (1 - masking.slope)) if masking.slope else elevation)


@kernel
def _add_activity(band: Floats, mean: Floats, exponent: f32, activity: Floats) -> None:
    for i in range(len(band)):
        activity[i] += power(abs(band[i]) / mean[i], exponent)
