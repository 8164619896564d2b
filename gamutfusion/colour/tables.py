"""Functions of three or four channels, sampled on a regular grid and interpolated on simplices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import BATCH, inline, kernel
from gamutfusion.compute.fastmath import cell, greater, lesser, tetrahedron
from gamutfusion.compute.quads import ZERO, plus_scaled
from gamutfusion.compute.strips import in_parallel


def grid(low: Sequence[float], high: Sequence[float], nodes: Sequence[int]) -> Floats:
    """The coordinates of every node, with shape (*nodes, len(nodes))."""
    axes = [np.linspace(*axis, dtype=f32) for axis in zip(low, high, nodes, strict=True)]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


@dataclass(frozen=True)
class LookupTable:
    """`values` has one axis for each input and a last one of up to four outputs.

    Its first and last nodes lie at `low` and `high`. Inputs beyond them get the edge's value.
    """

    values: Floats
    low: Sequence[float]
    high: Sequence[float]

    @classmethod
    def sample(
        cls,
        function: Callable[[Floats], Array],
        low: Sequence[float],
        high: Sequence[float],
        nodes: Sequence[int],
    ) -> "LookupTable":
        parts = in_parallel(function, np.array_split(grid(low, high, nodes), min(nodes[0], 8)))
        return cls(as_floats(np.concatenate(list(parts))), low, high)

    @cached_property
    def _quads(self) -> Floats:
        if self.values.shape[-1] == 4:
            return as_floats(self.values)
        padding = [(0, 0)] * len(self.low) + [(0, 4 - self.values.shape[-1])]
        return as_floats(np.pad(self.values, padding))

    @cached_property
    def _axes(self) -> Floats:
        """For each input: its low end, and the nodes in one of its units."""
        scale = (np.array(self.values.shape[:-1]) - 1) / np.subtract(self.high, self.low)
        return as_floats(np.column_stack([self.low, scale]))

    def __call__(self, colours: Array) -> Floats:
        inputs, outputs = len(self.low), self.values.shape[-1]
        if colours.shape[-1] != inputs:
            raise ValueError(f"this table takes {inputs} channels, not {colours.shape[-1]}")
        result = np.empty((*colours.shape[:-1], outputs), f32)
        look_up = _look_up_3 if inputs == 3 else _look_up_4
        look_up(self._quads, self._axes, as_floats(colours).reshape(-1), result.reshape(-1, outputs))
        return result


@inline
def _add_corners(quads: Floats, corners: int, places: Array, weights: Floats, result: Floats) -> None:
    """Each result of a batch is the weighted sum of the table's entries at the corners of its simplex."""
    outputs = result.shape[1]
    for p in range(len(result)):
        total = ZERO
        for corner in range(corners):
            total = plus_scaled(total, weights[corner * BATCH + p], quads, places[corner * BATCH + p])
        if outputs == 4:
            result[p, 0], result[p, 1], result[p, 2], result[p, 3] = total
        elif outputs == 3:
            result[p, 0], result[p, 1], result[p, 2] = total[:3]
        else:
            result[p, outputs - 1], result[p, 0] = total[1], total[0]


@kernel
def _look_up_3(quads: Floats, axes: Floats, colours: Floats, result: Floats) -> None:
    size_x, size_y, size_z, _ = quads.shape
    step_y = size_z * 4
    step_x = size_y * step_y
    places, weights = np.empty(4 * BATCH, np.uint32), np.empty(4 * BATCH, f32)
    for start in range(0, len(result), BATCH):
        batch, results = colours[3 * start :], result[start : start + BATCH]
        for p in range(len(results)):
            i, x = cell((batch[3 * p] - axes[0, 0]) * axes[0, 1], size_x)
            j, y = cell((batch[3 * p + 1] - axes[1, 0]) * axes[1, 1], size_y)
            k, z = cell((batch[3 * p + 2] - axes[2, 0]) * axes[2, 1], size_z)
            offsets, shares = tetrahedron(x, y, z, step_x, step_y, 4)
            for corner in range(4):
                places[corner * BATCH + p] = i * step_x + j * step_y + k * 4 + offsets[corner]
                weights[corner * BATCH + p] = shares[corner]
        _add_corners(quads, 4, places, weights, results)


@inline
def _ordered(a: f32, a_step: int, b: f32, b_step: int) -> tuple[f32, int, f32, int]:
    return greater(a, b), b_step if b > a else a_step, lesser(a, b), a_step if b > a else b_step


@kernel
def _look_up_4(quads: Floats, axes: Floats, colours: Floats, result: Floats) -> None:
    size_w, size_x, size_y, size_z, _ = quads.shape
    step_y = size_z * 4
    step_x = size_y * step_y
    step_w = size_x * step_x
    places, weights = np.empty(5 * BATCH, np.uint32), np.empty(5 * BATCH, f32)
    for start in range(0, len(result), BATCH):
        batch, results = colours[4 * start :], result[start : start + BATCH]
        for p in range(len(results)):
            h, w = cell((batch[4 * p] - axes[0, 0]) * axes[0, 1], size_w)
            i, x = cell((batch[4 * p + 1] - axes[1, 0]) * axes[1, 1], size_x)
            j, y = cell((batch[4 * p + 2] - axes[2, 0]) * axes[2, 1], size_y)
            k, z = cell((batch[4 * p + 3] - axes[3, 0]) * axes[3, 1], size_z)
            # Sort the axes by their fractions, to walk across the cell along the largest first.
            w, first, x, second = _ordered(w, step_w, x, step_x)
            y, third, z, fourth = _ordered(y, step_y, z, 4)
            w, first, y, third = _ordered(w, first, y, third)
            x, second, z, fourth = _ordered(x, second, z, fourth)
            x, second, y, third = _ordered(x, second, y, third)
            steps, shares = (0, first, second, third, fourth), (f32(1) - w, w - x, x - y, y - z, z)
            place = h * step_w + i * step_x + j * step_y + k * 4
            for corner in range(5):
                place += steps[corner]
                places[corner * BATCH + p], weights[corner * BATCH + p] = place, shares[corner]
        _add_corners(quads, 5, places, weights, results)
