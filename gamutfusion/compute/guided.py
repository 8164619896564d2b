"""Upsample a field along the edges of the full-size picture (joint bilateral upsampling)."""

from collections.abc import Callable

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.spline import spline_weights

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
    if factor == 1:
        return lambda guide, top: small_values[top : top + len(guide)]
    # Each small row becomes six lines: three of the guide, and three of the field.
    lines = np.concatenate([each.swapaxes(1, 2) for each in (small_guide / edge, small_values)], axis=1)
    padded = as_floats(np.pad(lines, ((1, 1), (0, 0), (1, 1)), mode="edge"))

    def upsample(guide: Floats, top: int) -> Floats:
        values = np.empty((*guide.shape[:2], 3), f32)
        _upsample(padded, factor, as_floats(guide), f32(1 / edge), top, values)
        return values

    return upsample


@inline
def _gather(small: Floats, down: f32, across: tuple[f32, f32, f32], own: Floats, totals: Floats) -> None:
    """Add three neighbours from one small row to each pixel's weight and weighted field."""
    for j in range(own.shape[1]):
        total, first, second, third = totals[0, j], totals[1, j], totals[2, j], totals[3, j]
        for shift in range(3):
            k = j + shift
            dx, dy, dz = own[0, j] - small[0, k], own[1, j] - small[1, k], own[2, j] - small[2, k]
            unlike = f32(1) + dx * dx + dy * dy + dz * dz
            weight = down * across[shift] / (unlike * unlike)
            total += weight
            first += weight * small[3, k]
            second += weight * small[4, k]
            third += weight * small[5, k]
        totals[0, j], totals[1, j], totals[2, j], totals[3, j] = total, first, second, third


@kernel
def _upsample(small: Floats, factor: int, guide: Floats, scale: f32, top: int, values: Floats) -> None:
    height, width, _ = guide.shape
    own, totals = np.zeros((3, small.shape[2] - 2), f32), np.empty((4, small.shape[2] - 2), f32)
    for y in range(height):
        # A spline's weights leave no crease where one small pixel ends.
        row, down = (top + y) // factor, spline_weights(f32(((top + y) % factor + 0.5) / factor))
        # Pixels at the same place in their blocks share their weights, so they go through together.
        for phase in range(min(factor, width)):
            across = spline_weights(f32((phase + 0.5) / factor))
            count = (width - phase + factor - 1) // factor
            for j in range(count):
                for channel in range(3):
                    own[channel, j] = guide[y, np.uint64(j * factor + phase), channel] * scale
            totals[0], totals[1:] = _WEIGHT_OF_ZERO, 0
            for i in range(3):
                _gather(small[row + i], down[i], across, own, totals)
            for j in range(count):
                inverse = f32(1) / totals[0, j]
                for channel in range(3):
                    values[y, np.uint64(j * factor + phase), channel] = totals[channel + 1, j] * inverse
