"""The bilateral filter of Zolliker 2011, Eqs. 9 and 10, at a cost that does not grow with its radius.

Pixels are spread onto a coarse grid over position and colour, the grid is blurred, and each pixel
reads its result back by interpolation. Only the colour nodes that the picture uses are stored.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, Image, Lab, Rows, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell, greater, tetrahedron
from gamutfusion.compute.quads import ZERO, accumulate, plus_scaled
from gamutfusion.compute.strips import each_strip, in_parallel, strips

# Colours beyond this box, which holds every real one, count as lying on its edge.
_LOWEST_COLOUR = (f32(0), f32(-200), f32(-200))
_COLOUR_EXTENT = (110, 400, 400)

# Spreading and reading back blur too. This is their covariance, in squared cells, on tetrahedra.
_INTERPOLATION_COVARIANCE = (np.eye(3) + 1) / 6
_COLOUR_CELL_IN_DEVIATIONS = 0.85


class _Lattice(NamedTuple):
    pixels_per_cell: int
    cells_per_delta_e: f32
    nodes: Array  # for each point of the colour box, its place among the nodes in use


def bilateral(values: Rows, guide: Image, *, sigma_space: float, sigma_colour: float) -> Rows:
    """Smooth every channel of `values`, but not across the edges of `guide`.

    The kernel is exp(−(distance/σs)² − (ΔE/σc)²), with σs a fraction of the diagonal.
    `values` is asked for each strip once, before this returns.
    """
    spatial_deviation = sigma_space * math.hypot(*guide.shape[:2]) / math.sqrt(2)
    colour_cell = _COLOUR_CELL_IN_DEVIATIONS * sigma_colour / math.sqrt(2)
    lattice, used_colours = _lattice(guide, max(1, int(spatial_deviation)), colour_cell)
    grid, channels = _spread(values, guide, lattice, len(used_colours))

    side = lattice.pixels_per_cell
    spatial_variance = (spatial_deviation**2 - (side**2 - 1) / 3) / side**2
    for axis in (1, 2):
        grid = _blur_axis(grid, axis, np.arange(grid.shape[axis])[:, None] / math.sqrt(spatial_variance))
    covariance = np.eye(3) / _COLOUR_CELL_IN_DEVIATIONS**2 - _INTERPOLATION_COVARIANCE
    grid = _blur_axis(grid, 3, used_colours @ np.linalg.cholesky(np.linalg.inv(covariance)))
    grid = as_floats(grid)

    def smoothed(rows: slice) -> Floats:
        colours = as_floats(guide[rows])
        result = np.empty((*colours.shape[:2], channels), f32)
        for group, planes in enumerate(grid):
            _read_back(planes, lattice, colours, rows.start, 3 * group, result)
        return result

    return smoothed


def _lattice(guide: Image, pixels_per_cell: int, colour_cell: float) -> tuple[_Lattice, Array]:
    box = [math.ceil(extent / colour_cell) + 1 for extent in _COLOUR_EXTENT]
    lattice = _Lattice(pixels_per_cell, f32(1 / colour_cell), np.zeros(box, np.int32))
    each_strip(lambda rows: _mark_used(as_floats(guide[rows]), lattice), guide.shape)
    used = np.argwhere(lattice.nodes)
    lattice.nodes[tuple(used.T)] = np.arange(len(used))
    return lattice, used


def _spread(values: Rows, guide: Image, lattice: _Lattice, colour_nodes: int) -> tuple[Floats, int]:
    """The grid, as (group, row, column, colour, 4): each group is three channels and their weight."""
    side = lattice.pixels_per_cell
    grid_rows, grid_columns = ((size - 1) // side + 2 for size in guide.shape[:2])

    def spread_strip(rows: slice) -> tuple[int, Floats, int]:
        strip = as_floats(values(rows))
        first, last = rows.start // side, (rows.stop - 1) // side + 1
        slab = np.zeros((-(-strip.shape[2] // 3), last - first + 1, grid_columns, colour_nodes, 4), f32)
        for group, planes in enumerate(slab):
            _add_pixels(strip, 3 * group, lattice, as_floats(guide[rows]), rows.start % side, planes)
        return first, slab, strip.shape[2]

    # Slabs are added from the top down, so that rounding does not depend on the threads' timing.
    for index, (first, slab, channels) in enumerate(in_parallel(spread_strip, strips(guide.shape))):  # noqa: B007
        if index == 0:
            grid = np.zeros((len(slab), grid_rows, *slab.shape[2:]), f32)
        grid[:, first : first + slab.shape[1]] += slab
    return grid, channels


def _blur_axis(grid: Floats, axis: int, positions: Array) -> Floats:
    """A Gaussian of unit deviation along one axis, whose nodes lie at `positions`."""
    source = as_floats(np.moveaxis(grid, axis, 0))
    result = np.zeros_like(source)
    flat = (as_floats(positions), source.reshape(len(source), -1), result.reshape(len(source), -1))
    list(in_parallel(lambda first: _mix_nodes(*flat, first, 4), range(4)))
    return np.moveaxis(result, 0, axis)


@kernel
def _mix_nodes(positions: Floats, source: Floats, result: Floats, first: int, step: int) -> None:
    for i in range(first, len(positions), step):
        total = result[i]
        for j in range(len(positions)):
            squared = f32(0)
            for axis in range(positions.shape[1]):
                squared += (positions[i, axis] - positions[j, axis]) ** 2
            if squared < 16:
                weight, other = f32(math.exp(-squared / 2)), source[j]
                for k in range(len(total)):
                    total[k] += weight * other[k]


@inline
def _corners(
    lattice: _Lattice, colours: Lab, y: int, x: int
) -> tuple[tuple[int, int, int, int], tuple[f32, f32, f32, f32]]:
    """The four points of the flattened colour box around a pixel's colour, and their weights."""
    size_l, size_a, size_b = lattice.nodes.shape
    i, along_l = cell((colours[y, x, 0] - _LOWEST_COLOUR[0]) * lattice.cells_per_delta_e, size_l)
    j, along_a = cell((colours[y, x, 1] - _LOWEST_COLOUR[1]) * lattice.cells_per_delta_e, size_a)
    k, along_b = cell((colours[y, x, 2] - _LOWEST_COLOUR[2]) * lattice.cells_per_delta_e, size_b)
    offsets, weights = tetrahedron(along_l, along_a, along_b, size_a * size_b, size_b, 1)
    base = (i * size_a + j) * size_b + k
    return (base, base + offsets[1], base + offsets[2], base + offsets[3]), weights


@kernel
def _mark_used(colours: Lab, lattice: _Lattice) -> None:
    nodes = lattice.nodes.reshape(-1)
    for y in range(colours.shape[0]):
        for x in range(colours.shape[1]):
            points, _ = _corners(lattice, colours, y, x)
            for corner in range(4):
                # Reading first keeps two threads from fighting over the same cache line.
                if not nodes[points[corner]]:
                    nodes[points[corner]] = 1


@kernel
def _add_pixels(values: Floats, first: int, lattice: _Lattice, colours: Lab, top: int, grid: Floats) -> None:
    nodes, side = lattice.nodes.reshape(-1), lattice.pixels_per_cell
    step_x = grid.shape[2] * 4
    step_y = grid.shape[1] * step_x
    last = values.shape[2] - 1
    second, third = min(first + 1, last), min(first + 2, last)
    for y in range(colours.shape[0]):
        down = f32((top + y) % side / side)
        for column in range(grid.shape[1] - 1):
            base = (top + y) // side * step_y + column * step_x
            for x in range(column * side, min((column + 1) * side, colours.shape[1])):
                right = f32(x - column * side) / f32(side)
                left = f32(1) - right
                points, weights = _corners(lattice, colours, y, x)
                quad = (values[y, x, first], values[y, x, second], values[y, x, third], f32(1))
                for corner in range(4):
                    at = base + 4 * nodes[points[corner]]
                    below = weights[corner] * down
                    above = weights[corner] - below
                    accumulate(grid, at, above * left, quad)
                    accumulate(grid, at + step_x, above * right, quad)
                    accumulate(grid, at + step_y, below * left, quad)
                    accumulate(grid, at + step_y + step_x, below * right, quad)


@kernel
def _read_back(grid: Floats, lattice: _Lattice, colours: Lab, top: int, first: int, result: Floats) -> None:
    nodes, side = lattice.nodes.reshape(-1), lattice.pixels_per_cell
    step_x = grid.shape[2] * 4
    step_y = grid.shape[1] * step_x
    channels = result.shape[2] - first
    for y in range(colours.shape[0]):
        down = f32((top + y) % side / side)
        for column in range(grid.shape[1] - 1):
            base = (top + y) // side * step_y + column * step_x
            for x in range(column * side, min((column + 1) * side, colours.shape[1])):
                right = f32(x - column * side) / f32(side)
                left = f32(1) - right
                points, weights = _corners(lattice, colours, y, x)
                total = ZERO
                for corner in range(4):
                    at = base + 4 * nodes[points[corner]]
                    below = weights[corner] * down
                    above = weights[corner] - below
                    total = plus_scaled(total, above * left, grid, at)
                    total = plus_scaled(total, above * right, grid, at + step_x)
                    total = plus_scaled(total, below * left, grid, at + step_y)
                    total = plus_scaled(total, below * right, grid, at + step_y + step_x)
                scale = f32(1) / greater(total[3], f32(1e-20))
                result[y, x, first] = total[0] * scale
                if channels > 1:
                    result[y, x, first + 1] = total[1] * scale
                if channels > 2:
                    result[y, x, first + 2] = total[2] * scale
