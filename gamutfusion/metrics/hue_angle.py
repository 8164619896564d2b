"""The hue angle metric (Hong and Luo 2002): colour errors count more in the hues that fill the picture.

Each one-degree bin of the original's hue adds weight × fraction of the pixels × (mean ΔE)² / 4.
"""

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Lab
from gamutfusion.compute.strips import each_strip
from gamutfusion.metrics.delta_e76 import delta_e76
from gamutfusion.metrics.field import Field, Pair

# For the four quarters of the pixels, from the rarest hues to the commonest.
_WEIGHTS = np.array([1 / 4, 1 / 2, 1, 9 / 4])
# Below this chroma a hue is rounding noise. Greys go to the first bin.
_GREY = 0.05


def hue_angle(pair: Pair) -> Field:
    distances = delta_e76(pair).values

    def tally(rows: slice) -> Array:
        bins = _bins(pair.reference[rows]).ravel()
        return np.stack([np.bincount(bins, None, 360), np.bincount(bins, distances(rows).ravel(), 360)])

    counts, totals = np.sum(each_strip(tally, pair.shape), axis=0)
    order = np.argsort(counts, kind="stable")
    quarters = np.ceil(4 * np.cumsum(counts[order]) / counts.sum()).clip(1, 4).astype(int) - 1
    factors = np.empty(360, np.float32)
    factors[order] = _WEIGHTS[quarters] * totals[order] / np.maximum(counts[order], 1) / 4

    # One of the two factors of ΔE is the pixel's own. The mean is the same, and the map shows the place.
    def values(rows: slice) -> Floats:
        return factors[_bins(pair.reference[rows])] * distances(rows)

    return Field(values, pair.shape)


def _bins(lab: Lab) -> Array:
    a, b = np.ascontiguousarray(lab[..., 1]), np.ascontiguousarray(lab[..., 2])
    degrees = np.floor(np.arctan2(b, a) * np.float32(180 / np.pi))
    degrees += np.float32(360) * (degrees < 0)
    return np.where(a * a + b * b > _GREY**2, degrees, 0).astype(np.intp)
