"""The adaptive bilateral filter of Wang and Hardeberg 2009, in CIELAB."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from gamutfusion.compute.arrays import Lab, as_floats
from gamutfusion.compute.bilateral import bilateral
from gamutfusion.compute.strips import render, with_margin

_RANGE_TIMES_ENTROPY = 100
# The filter's grid has a cell for each deviation, so tiles of so many cells bound its memory.
_TILE_CELLS, _MARGIN_CELLS = 48, 5


def adaptive_bilateral(lab: Lab, per_degree: float, progress: Callable[[float], None]) -> Lab:
    """Smooth with Gaussian weights: σ is one degree in space, and 100 ΔE over the entropy in colour."""
    height, width = lab.shape[:2]
    deviation = min(per_degree, 4 * math.hypot(height, width))
    sigma_colour = math.sqrt(2) * _RANGE_TIMES_ENTROPY / max(_entropy(lab), 1)
    # Whole cells, so that every tile's grid is a part of the same one. Rounding must not change their size.
    cell = int(deviation)
    deviation = min(max(deviation, cell + 1e-6), cell + 1 - 1e-6)
    side, margin = _TILE_CELLS * cell, _MARGIN_CELLS * cell
    corners = list(product(range(0, height, side), range(0, width, side)))
    result = np.empty_like(lab)
    for done, (top, left) in enumerate(corners):
        progress(done / len(corners))
        rows, columns = slice(top, min(top + side, height)), slice(left, min(left + side, width))
        wide, inner = zip(with_margin(rows, margin, height), with_margin(columns, margin, width), strict=True)
        tile = as_floats(lab[wide])
        sigma_space = math.sqrt(2) * deviation / math.hypot(*tile.shape[:2])
        smoothed = bilateral(tile.__getitem__, tile, sigma_space=sigma_space, sigma_colour=sigma_colour)
        result[rows, columns] = render(smoothed, tile.shape)[inner]
    return result


def _entropy(lab: Lab) -> float:
    """Compute the entropy of the lightness at 256 levels, in bits."""
    counts = np.bincount((lab[..., 0] * 2.55 + 0.5).clip(0, 255).astype(np.uint8).ravel())
    fractions = counts[counts > 0] / counts.sum()
    return float(-fractions @ np.log2(fractions))
