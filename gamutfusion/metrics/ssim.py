"""SSIM (Wang et al. 2004) as Barańczuk 2009 sets it: on L*, in uniform 8×8 windows; and SSIM+ as a field."""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.metrics.field import Field, Pair, Windows
from gamutfusion.metrics.options import SSIM_C1, SSIM_C2, SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities
from gamutfusion.metrics.ssim_terms import MID_GREY, ssim_index
from gamutfusion.metrics.uiqi import uiqi

_SIDE = 8


def ssim(pair: Pair) -> Field:
    windows = Windows.inside(pair.shape, _SIDE)
    area = windows.size[0] * windows.size[1]
    # The paper's variances are divided by one less than the area, which comes to a smaller c2.
    c2 = SSIM_C2 * (area - 1) / area
    if area < _SIDE**2:
        return uiqi(pair, _SIDE, SSIM_C1, c2)

    # With its stabilising constants and a fixed window, SSIM can do without UIQI's double precision.
    def values(rows: slice) -> Floats:
        result = np.empty((rows.stop - rows.start, windows.shape[1]), f32)
        _ssim(*pair.lightness(windows.covered(rows)), f32(c2), result)
        return result

    return Field(values, windows.shape, windows.margin, similarity=True)


def ssim_plus(pair: Pair) -> Field:
    """Compute SSIM+ with the paper's constants, as the score of a conversion does."""
    values = similarities(pair.reference, [pair.test], SsimPlusOptions())
    return Field(lambda rows: values(rows)[..., 0], pair.shape, similarity=True)


@inline
def _sum_down(x: Floats, y: Floats, sign: f32, offset: f32, sums: Floats, squares: Floats) -> None:
    """Sum x + sign · y − offset, and its square, down the first window's height of each column."""
    for i in range(len(sums)):
        total = square = f32(0)
        for k in range(_SIDE):
            value = x[k, i] + sign * y[k, i] - offset
            total += value
            square += value * value
        sums[i], squares[i] = total, square


@inline
def _mean_across(sums: Floats, start: int) -> f32:
    total = f32(0)
    for k in range(_SIDE):
        total += sums[np.uint64(start + k)]
    return total * f32(1 / _SIDE**2)


@kernel
def _ssim(x: Floats, y: Floats, c2: f32, result: Floats) -> None:
    # In terms of s = x + y and d = x − y, four running sums give all the moments.
    sums = np.empty((4, x.shape[1]), f32)
    s, ss, d, dd = sums[0], sums[1], sums[2], sums[3]
    for top in range(len(result)):
        _sum_down(x[top:], y[top:], f32(1), f32(2) * MID_GREY, s, ss)
        _sum_down(x[top:], y[top:], f32(-1), f32(0), d, dd)
        row = result[top]
        for i in range(len(row)):
            mean_s, mean_d = _mean_across(s, i), _mean_across(d, i)
            variance_s = _mean_across(ss, i) - mean_s * mean_s
            variance_d = _mean_across(dd, i) - mean_d * mean_d
            mean_s += f32(2) * MID_GREY
            squares = f32(0.5) * (mean_s * mean_s + mean_d * mean_d) + f32(SSIM_C1)
            row[i] = ssim_index(mean_d, squares, variance_d, f32(0.5) * (variance_s + variance_d) + c2)
