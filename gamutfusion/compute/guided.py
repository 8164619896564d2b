"""Upsample a field along the edges of the full-size picture (joint bilateral upsampling)."""

from collections.abc import Callable

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel

# As much as a neighbour has that differs by about six edges.
_WEIGHT_OF_ZERO = f32(7e-4)


def guided_upsampler(
    small_values: Floats, small_guide: Floats, factor: int, *, edge: float
) -> Callable[[Floats, int], Floats]:
    """A function from a strip of the full-size guide, and its first row, to that strip of the field.

    The field and the guide have three channels. Each pixel averages the nine small pixels around
    it, and all but ignores those whose guide differs from its own by much more than `edge`. Where
    none is like it, as on a line too thin for the small picture, the field fades to zero.
    """
    planes = np.moveaxis(np.dstack([small_guide / edge, small_values]), -1, 0)
    padded = as_floats(np.pad(planes, ((0, 0), (1, 1), (1, 1)), mode="edge"))

    def upsample(guide: Floats, top: int) -> Floats:
        if factor == 1:
            return small_values[top : top + len(guide)]
        values = np.empty((*guide.shape[:2], 3), f32)
        _upsample(padded, factor, as_floats(guide), f32(1 / edge), top, values)
        return values

    return upsample


@inline
def _spline(phase: int, factor: int) -> tuple[f32, f32, f32]:
    """Quadratic B-spline weights, which leave no crease where one small pixel ends."""
    t = f32((phase + 0.5) / factor)
    return f32(0.5) * (f32(1) - t) * (f32(1) - t), f32(0.5) + t * (f32(1) - t), f32(0.5) * t * t


@inline
def _gather(small: Floats, row: int, shift: int, nearness: f32, own: Floats, totals: Floats) -> None:
    x, y, z = small[0, row, shift:], small[1, row, shift:], small[2, row, shift:]
    first, second, third = small[3, row, shift:], small[4, row, shift:], small[5, row, shift:]
    for j in range(own.shape[1]):
        dx, dy, dz = own[0, j] - x[j], own[1, j] - y[j], own[2, j] - z[j]
        unlike = f32(1) + dx * dx + dy * dy + dz * dz
        weight = nearness / (unlike * unlike)
        totals[0, j] += weight
        totals[1, j] += weight * first[j]
        totals[2, j] += weight * second[j]
        totals[3, j] += weight * third[j]


@kernel
def _upsample(small: Floats, factor: int, guide: Floats, scale: f32, top: int, values: Floats) -> None:
    height, width, _ = guide.shape
    own, totals = np.zeros((3, small.shape[2] - 2), f32), np.empty((4, small.shape[2] - 2), f32)
    for y in range(height):
        row, down = (top + y) // factor, _spline((top + y) % factor, factor)
        # Pixels at the same place in their blocks share their weights, so they go through together.
        for phase in range(min(factor, width)):
            across, count = _spline(phase, factor), (width - phase + factor - 1) // factor
            for j in range(count):
                x = j * factor + phase
                own[0, j], own[1, j], own[2, j] = (
                    guide[y, x, 0] * scale,
                    guide[y, x, 1] * scale,
                    guide[y, x, 2] * scale,
                )
            totals[0], totals[1:] = _WEIGHT_OF_ZERO, 0
            for i in range(3):
                for shift in range(3):
                    _gather(small, row + i, shift, down[i] * across[shift], own, totals)
            for j in range(count):
                inverse = f32(1) / totals[0, j]
                for channel in range(3):
                    values[y, j * factor + phase, channel] = totals[channel + 1, j] * inverse
