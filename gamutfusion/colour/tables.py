"""Functions of three or four channels, sampled on a regular grid and interpolated on simplices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell, greater, lesser, tetrahedron
from gamutfusion.compute.quads import ZERO, Quad, plus_scaled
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
        padding = [(0, 0)] * len(self.low) + [(0, 4 - self.values.shape[-1])]
        return as_floats(np.pad(self.values, padding))

    def __call__(self, colours: Array) -> Floats:
        *nodes, outputs = self.values.shape
        if colours.shape[-1] != len(nodes):
            raise ValueError(f"this table takes {len(nodes)} channels, not {colours.shape[-1]}")
        result = np.empty((*colours.shape[:-1], outputs), f32)
        scale = (np.array(nodes) - 1) / np.subtract(self.high, self.low)
        (_look_up_3 if len(nodes) == 3 else _look_up_4)(
            self._quads,
            as_floats(self.low),
            as_floats(scale),
            as_floats(colours).reshape(-1, len(nodes)),
            result.reshape(-1, outputs),
        )
        return result


@inline
def _store(result: Floats, pixel: int, quad: Quad) -> None:
    result[pixel, 0] = quad[0]
    if result.shape[1] > 1:
        result[pixel, 1] = quad[1]
    if result.shape[1] > 2:
        result[pixel, 2] = quad[2]
    if result.shape[1] > 3:
        result[pixel, 3] = quad[3]


@kernel
def _look_up_3(quads: Floats, low: Floats, scale: Floats, colours: Floats, result: Floats) -> None:
    size_x, size_y, size_z, _ = quads.shape
    step_y = size_z * 4
    step_x = size_y * step_y
    for p in range(len(colours)):
        i, x = cell((colours[p, 0] - low[0]) * scale[0], size_x)
        j, y = cell((colours[p, 1] - low[1]) * scale[1], size_y)
        k, z = cell((colours[p, 2] - low[2]) * scale[2], size_z)
        offsets, weights = tetrahedron(x, y, z, step_x, step_y, 4)
        base = i * step_x + j * step_y + k * 4
        total = plus_scaled(ZERO, weights[0], quads, base)
        total = plus_scaled(total, weights[1], quads, base + offsets[1])
        total = plus_scaled(total, weights[2], quads, base + offsets[2])
        _store(result, p, plus_scaled(total, weights[3], quads, base + offsets[3]))


@inline
def _ordered(a: f32, a_step: int, b: f32, b_step: int) -> tuple[f32, int, f32, int]:
    swap = b_step - a_step if b > a else 0
    return greater(a, b), a_step + swap, lesser(a, b), b_step - swap


@kernel
def _look_up_4(quads: Floats, low: Floats, scale: Floats, colours: Floats, result: Floats) -> None:
    size_w, size_x, size_y, size_z, _ = quads.shape
    step_y = size_z * 4
    step_x = size_y * step_y
    step_w = size_x * step_x
    for p in range(len(colours)):
        h, w = cell((colours[p, 0] - low[0]) * scale[0], size_w)
        i, x = cell((colours[p, 1] - low[1]) * scale[1], size_x)
        j, y = cell((colours[p, 2] - low[2]) * scale[2], size_y)
        k, z = cell((colours[p, 3] - low[3]) * scale[3], size_z)
        # Sort the axes by their fractions, to walk across the cell along the largest first.
        w, first, x, second = _ordered(w, step_w, x, step_x)
        y, third, z, fourth = _ordered(y, step_y, z, 4)
        w, first, y, third = _ordered(w, first, y, third)
        x, second, z, fourth = _ordered(x, second, z, fourth)
        x, second, y, third = _ordered(x, second, y, third)
        base = h * step_w + i * step_x + j * step_y + k * 4
        total = plus_scaled(ZERO, f32(1) - w, quads, base)
        total = plus_scaled(total, w - x, quads, base + first)
        total = plus_scaled(total, x - y, quads, base + first + second)
        total = plus_scaled(total, y - z, quads, base + first + second + third)
        _store(result, p, plus_scaled(total, z, quads, base + first + second + third + fourth))
