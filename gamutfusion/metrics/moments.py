"""Means, variances and covariance in sliding windows, and the index that SSIM and UIQI make of them."""

from typing import NamedTuple

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.metrics.ssim_terms import ssim_index

# Running sums leave a residue. A variance below this fraction of the squared range is a flat window.
_RESIDUE = 1e-13


class Moments(NamedTuple):
    """One value for each window. Variances are divided by the window's area, and are 0 where it is flat."""

    mean_x: Floats
    mean_y: Floats
    variance_x: Floats
    variance_y: Floats
    covariance: Floats

    def similarity(self, c1: float = 0, c2: float = 0) -> Floats:
        """Compute SSIM in each window. Without constants that is UIQI, in which 0/0 counts as 1."""
        result = np.empty_like(self.mean_x)
        x, y, xx, yy, xy = (plane.reshape(-1) for plane in self)
        _similarity(x, y, xx, yy, xy, f32(c1), f32(c2), result.reshape(-1))
        return result


def window_moments(x: Array, y: Array, size: tuple[int, int], *, peak: float) -> Moments:
    """Compute the moments of every window that lies wholly inside two planes. Values reach about `peak`."""
    planes = np.empty((5, x.shape[0] - size[0] + 1, x.shape[1] - size[1] + 1), f32)
    _moments(as_floats(x), as_floats(y), *size, _RESIDUE * peak**2, planes, np.zeros((10, x.shape[1])))
    return Moments(*planes)


@inline
def _add_row(x: Floats, y: Floats, sign: float, sums: Array) -> None:
    for i in range(len(x)):
        u, v = np.float64(x[i]), np.float64(y[i])
        sums[0, i] += sign * u
        sums[1, i] += sign * v
    for i in range(len(x)):
        u, v = np.float64(x[i]), np.float64(y[i])
        sums[2, i] += sign * (u * u)
        sums[3, i] += sign * (v * v)
        sums[4, i] += sign * (u * v)


@inline
def _slide(sums: Array, width: int) -> None:
    """Sum the column sums in rows 0 to 4 across each window, into rows 5 to 9."""
    x = y = xx = yy = xy = 0.0
    for i in range(width - 1):
        x, y, xx, yy, xy = x + sums[0, i], y + sums[1, i], xx + sums[2, i], yy + sums[3, i], xy + sums[4, i]
    ahead = sums[:, width - 1 :]
    for i in range(ahead.shape[1]):
        x, y = x + ahead[0, i], y + ahead[1, i]
        xx, yy, xy = xx + ahead[2, i], yy + ahead[3, i], xy + ahead[4, i]
        sums[5, i], sums[6, i], sums[7, i], sums[8, i], sums[9, i] = x, y, xx, yy, xy
        x, y, xx, yy, xy = x - sums[0, i], y - sums[1, i], xx - sums[2, i], yy - sums[3, i], xy - sums[4, i]


@inline
def _centre(sums: Array, squares: Array, scale: float, flat: float, means: Floats, variances: Floats) -> None:
    for i in range(len(means)):
        mean = sums[i] * scale
        variance = squares[i] * scale - mean * mean
        means[i] = mean if mean * mean > flat else 0.0
        variances[i] = variance if variance > flat else 0.0


@kernel
def _moments(x: Floats, y: Floats, height: int, width: int, flat: float, planes: Floats, sums: Array) -> None:
    scale = 1 / (height * width)
    for row in range(len(x)):
        _add_row(x[row], y[row], 1.0, sums)
        top = row - height + 1
        if top < 0:
            continue
        _slide(sums, width)
        for k in range(2):
            _centre(sums[5 + k], sums[7 + k], scale, flat, planes[k, top], planes[2 + k, top])
        variance_x, variance_y, covariance = planes[2, top], planes[3, top], planes[4, top]
        for i in range(len(covariance)):
            both = sums[9, i] * scale - (sums[5, i] * scale) * (sums[6, i] * scale)
            covariance[i] = both if (variance_x[i] > 0) & (variance_y[i] > 0) else 0.0
        _add_row(x[top], y[top], -1.0, sums)


@kernel
def _similarity(
    x: Floats, y: Floats, xx: Floats, yy: Floats, xy: Floats, c1: f32, c2: f32, result: Floats
) -> None:
    for p in range(len(result)):
        squares, variances = x[p] * x[p] + y[p] * y[p] + c1, xx[p] + yy[p] + c2
        # Where a divisor is 0 so is its loss, and any other divisor gives the factor of 1.
        squares, variances = squares if squares != 0 else f32(1), variances if variances != 0 else f32(1)
        result[p] = ssim_index(x[p] - y[p], squares, xx[p] + yy[p] - f32(2) * xy[p], variances)
