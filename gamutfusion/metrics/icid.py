"""iCID (Preiss, Fernandes and Urban 2014): 1 minus the product of seven local similarity terms.

The authors work in LAB2000HL, which is a table. Here a formula stands in for it: see `_uniform`.
"""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.integrate import cumulative_trapezoid

from gamutfusion.colour.spaces import D50, D65, adaptation, lab_to_ipt, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.metrics.field import Field, Pair, Windows
from gamutfusion.metrics.icid_terms import (
    CHROMA_RATE,
    LEVEL_WEIGHT,
    STABILISING_CONSTANT,
    WINDOW,
    lightness_slope,
    window_taps,
)
from gamutfusion.vision.sensitivity import icam_filter

# The metric fixes its own viewing: a short side near 256 pixels, at 40 of them to the degree.
_SHORT_SIDE, _PER_DEGREE = 256, 40
_FROM_D65 = adaptation(D65, D50) @ np.diag(D65 / D50)

_L = np.linspace(0, 100, 1001)
_UNIFORM_L = cumulative_trapezoid(lightness_slope(_L), _L, initial=0)


def _uniform(lab: Lab) -> Array:
    """Convert CIELAB under D65 to a uniform space: CIEDE2000's lightness and chroma scales, and IPT's hue."""
    ipt = lab_to_ipt(linear_to_lab(lab_to_linear(lab, np.eye(3)), _FROM_D65))
    hue = np.arctan2(ipt[..., 2], ipt[..., 1], dtype=float)
    chroma = np.log1p(CHROMA_RATE * np.hypot(lab[..., 1], lab[..., 2], dtype=float)) / CHROMA_RATE
    return np.stack([np.interp(lab[..., 0], _L, _UNIFORM_L), chroma * np.cos(hue), chroma * np.sin(hue)], -1)


def icid(pair: Pair, space: Callable[[Lab], Array] = _uniform) -> Field:
    step = max(1, int(min(pair.shape) / _SHORT_SIDE + 0.5))
    pictures = [
        downsample_rows(each, pair.reference.shape, step) for each in (pair.reference.__getitem__, pair.test)
    ]
    windows = Windows.inside(pictures[0].shape, WINDOW)
    csf = icam_filter(_PER_DEGREE)
    filtered = csf.strip_filter(len(pictures[0]), d65=True)

    def values(rows: slice) -> Floats:
        x, y = (space(filtered(each.__getitem__, windows.covered(rows))).astype(float) for each in pictures)
        return as_floats((1 - _similarity(x, y, windows.size)).clip(0, 1))

    return Field(values, windows.shape, windows.margin, step, min_rows=2 * _SHORT_SIDE)


def _similarity(x: Array, y: Array, size: tuple[int, int]) -> Array:
    def mean(plane: Array) -> Array:
        for axis, length in enumerate(size):
            plane = sliding_window_view(plane, length, axis) @ window_taps(length)
        return plane

    def terms(u: Array, v: Array, structure_exponent: int) -> Array:
        mean_u, mean_v = mean(u), mean(v)
        variance_u, variance_v = np.maximum([mean(u * u) - mean_u**2, mean(v * v) - mean_v**2], 0)
        deviations = np.sqrt(variance_u * variance_v)
        contrast = (STABILISING_CONSTANT + 2 * deviations) / (STABILISING_CONSTANT + variance_u + variance_v)
        structure = (STABILISING_CONSTANT + np.abs(mean(u * v) - mean_u * mean_v)) / (
            STABILISING_CONSTANT + deviations
        )
        return contrast * structure**structure_exponent / (1 + LEVEL_WEIGHT * (mean_u - mean_v) ** 2)

    chroma_x, chroma_y = np.hypot(x[..., 1], x[..., 2]), np.hypot(y[..., 1], y[..., 2])
    hue_shift = np.sqrt(np.maximum(np.square(x - y)[..., 1:].sum(-1) - (chroma_x - chroma_y) ** 2, 0))
    lightness = terms(x[..., 0], y[..., 0], 3)
    return lightness * terms(chroma_x, chroma_y, 1) / (1 + LEVEL_WEIGHT * mean(hue_shift) ** 2)
