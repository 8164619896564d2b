"""Q^AB/F (Xydeas and Petrović 2000): how well a blend keeps the strength and direction of edges."""

import numpy as np

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.metrics.edges import SOBEL, gradients
from gamutfusion.metrics.field import BlendInput


def petrovic(inputs: BlendInput) -> float:
    """Compute Q^AB/F. A perfect blend scores 0.9748, and so does any blend of two sources without edges."""

    def sums(rows: slice) -> Array:
        fused_strength, fused_angle = _edges(inputs.fused, rows)
        totals = np.zeros(2)
        for source in (inputs.a, inputs.b):
            strength, angle = _edges(source, rows)
            ratio = np.minimum(strength, fused_strength) / np.maximum(strength, fused_strength).clip(1e-20)
            alignment = 1 - np.abs(angle - fused_angle) * (2 / np.pi)
            if inputs.options.edge_orientation == "folded":
                alignment = np.abs(alignment)
            totals += (strength * _preservation(ratio, alignment)).sum(dtype=float), strength.sum(dtype=float)
        return totals

    kept, weight = np.sum(each_strip(sums, inputs.fused.shape), axis=0)
    return float(kept / weight if weight else _preservation(np.ones(()), np.ones(())))


def _edges(plane: Floats, rows: slice) -> tuple[Floats, Floats]:
    across, up = gradients(plane, rows, SOBEL)
    return np.sqrt(across * across + up * up), np.arctan(up / np.where(across == 0, 1e-5, across))


def _preservation(ratio: Array, alignment: Array) -> Array:
    """Score how well an edge is kept: the product of a sigmoid for strength and one for orientation."""
    return 0.9994 / (1 + np.exp(-15 * (ratio - 0.5))) * 0.9879 / (1 + np.exp(-22 * (alignment - 0.8)))
