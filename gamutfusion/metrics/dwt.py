"""The wavelet measure (Gayle et al. 2005): how unevenly the magnitudes of L*'s four bands change.

The papers name no wavelet or border. This is one level of Daubechies 2, periodic.
"""

import numpy as np
import pywt

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.metrics.field import Field, Pair


def dwt(pair: Pair) -> Field:
    height, width = pair.shape
    shape = (height + 1) // 2, (width + 1) // 2

    def changes(rows: slice) -> Floats:
        # One more row of coefficients on each side, wrapping round; an odd last row is repeated.
        cells = [(rows.start - 1) % shape[0], rows.stop % shape[0]]
        above, below = (lightness(slice(cell, cell + 1)) for cell in cells)
        x, y = map(_magnitudes, np.concatenate([above, lightness(rows), below], axis=1))
        return np.abs(x - y)[:, 1:-1]

    def lightness(cells: slice) -> Floats:
        both = np.stack(pair.lightness(slice(2 * cells.start, min(2 * cells.stop, height))))
        return np.concatenate([both, both[:, -1:]], axis=1) if both.shape[1] % 2 else both

    # Measured from one of themselves, changes that are all alike have a deviation of exactly 0.
    origin = changes(slice(0, 1))[..., :1]

    def values(rows: slice) -> Floats:
        bands = changes(rows)
        return np.concatenate([bands.mean(axis=0, keepdims=True), bands - origin, np.square(bands - origin)])

    return Field(values, shape, step=2, score=_mean_deviation)


def _magnitudes(plane: Floats) -> Floats:
    approximation, details = pywt.dwt2(plane, "db2", "periodization")
    return np.abs([approximation, *details])


def _mean_deviation(means: Array) -> float:
    return np.sqrt(np.maximum(means[5:] - means[1:5] ** 2, 0)).mean()
