"""iCAM's local adaptation (Fairchild and Johnson 2004): CAT02 to a blurred white, then IPT's exponent.

The formulas are those of CIECAM02. The blur, the luminance and the scaling of F_L are our reading.
"""

import math
from collections.abc import Callable

import numpy as np

from gamutfusion.colour.spaces import (
    D50,
    D65,
    IPT_EXPONENT,
    LMS_TO_IPT,
    XYZ_TO_LMS,
    adaptation,
    lab_to_linear,
)
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.filters import blur
from gamutfusion.compute.resample import downsample_rows, upsample

_CAT02 = np.array([[0.7328, 0.4296, -0.1624], [-0.7036, 1.6975, 0.0061], [0.0030, 0.0136, 0.9834]])
_TO_D65 = adaptation(D50, D65)
_CAT02_TO_LMS = as_floats(XYZ_TO_LMS @ np.linalg.inv(_CAT02))
# Paper under 500 lux, in cd/m². In ordinary viewing the eye is adapted to a fifth of that.
_WHITE_LUMINANCE, _ORDINARY = 160.0, 0.2
# The blur's σ as a fraction of the long side, and the long side of the grid that it is computed on.
_BLUR, _GRID_SIDE = 1 / 6, 96
# Stray light keeps the white of a black picture from being 0.
_FLARE = 0.005


def degree_of_adaptation(luminance: Array) -> Array:
    """Return D in an average surround, for an adapting luminance in cd/m²."""
    return 1 - np.exp(-(luminance + 42) / 92) / 3.6


def luminance_factor(luminance: Array | float) -> Array:
    """Return F_L, for an adapting luminance in cd/m²."""
    k4 = (5 * luminance + 1) ** -4.0
    return k4 * luminance + 0.1 * (1 - k4) ** 2 * np.cbrt(5 * luminance)


def cat02_gains(white: Array, degree: Array) -> Array:
    """Return the gains of the CAT02 channels that carry an XYZ `white` toward D65 of the same luminance."""
    return degree * white[..., 1:2] * (_CAT02 @ D65) / (white @ _CAT02.T) + 1 - degree


def locally_adapted(picture: Rows, shape: tuple[int, int]) -> Callable[[Lab, slice], Floats]:
    """Return a function that takes some rows' colours to IPT, as seen by an eye adapted to `picture`."""
    factor = math.ceil(max(shape) / _GRID_SIDE)
    small = downsample_rows(lambda rows: lab_to_linear(picture(rows), _TO_D65), shape, factor)
    white = blur(small, _BLUR * max(shape) / factor).clip(0) + _FLARE * D65
    luminance = _WHITE_LUMINANCE * white[..., 1:2]
    gains = upsample(as_floats(cat02_gains(white, degree_of_adaptation(luminance))), shape, factor)
    relative = luminance_factor(luminance) / luminance_factor(_ORDINARY * _WHITE_LUMINANCE)
    exponents = upsample(as_floats(IPT_EXPONENT * relative), shape, factor)

    def to_ipt(lab: Lab, rows: slice) -> Floats:
        cones = (lab_to_linear(lab, _CAT02 @ _TO_D65) * gains(rows)) @ _CAT02_TO_LMS.T
        return np.copysign(np.abs(cones) ** exponents(rows), cones) @ as_floats(LMS_TO_IPT.T)

    return to_ipt
