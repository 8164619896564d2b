"""A quadratic B-spline over three axes, at fixed places, for an optimiser that changes its coefficients."""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell
from gamutfusion.compute.quads import ZERO, accumulate, plus_scaled


class SplineBasis:
    """`places` run from 0 to 1 on each axis. `shape` counts the coefficients, of up to four channels."""

    def __init__(self, places: Array, shape: tuple[int, int, int]) -> None:
        self._places, self._shape = as_floats(places.reshape(-1, 3) * (np.array(shape, f32) - 2)), shape

    def values(self, coefficients: Array) -> Floats:
        """The spline at each place."""
        quads, values = np.zeros((*self._shape, 4), f32), np.empty((len(self._places), 4), f32)
        quads[..., : coefficients.shape[-1]] = coefficients
        _apply(self._places, quads, values, False)
        return values[:, : coefficients.shape[-1]]

    def gradient(self, slopes: Array) -> Floats:
        """From a function's derivatives by those values, its derivatives by the coefficients."""
        quads, values = np.zeros((*self._shape, 4), f32), np.zeros((len(self._places), 4), f32)
        values[:, : slopes.shape[-1]] = slopes
        _apply(self._places, quads, values, True)
        return quads[..., : slopes.shape[-1]]


@inline
def spline_weights(t: f32) -> tuple[f32, f32, f32]:
    """The weights of three neighbouring coefficients, at a fraction `t` of the way through their span."""
    return f32(0.5) * (f32(1) - t) * (f32(1) - t), f32(0.5) + t * (f32(1) - t), f32(0.5) * t * t


@kernel
def _apply(places: Floats, quads: Floats, values: Floats, backward: bool) -> None:
    size_x, size_y, size_z, _ = quads.shape
    for p in range(len(places)):
        i, x = cell(places[p, 0], size_x - 1)
        j, y = cell(places[p, 1], size_y - 1)
        k, z = cell(places[p, 2], size_z - 1)
        along_x, along_y, along_z = spline_weights(x), spline_weights(y), spline_weights(z)
        slopes, total = (values[p, 0], values[p, 1], values[p, 2], values[p, 3]), ZERO
        for a in range(3):
            for b in range(3):
                for c in range(3):
                    at = 4 * (((i + a) * size_y + j + b) * size_z + k + c)
                    if backward:
                        accumulate(quads, at, along_x[a] * along_y[b] * along_z[c], slopes)
                    else:
                        total = plus_scaled(total, along_x[a] * along_y[b] * along_z[c], quads, at)
        values[p, 0], values[p, 1], values[p, 2], values[p, 3] = total
