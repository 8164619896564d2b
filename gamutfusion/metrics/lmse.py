"""The mean squared difference of the Laplacians of L* (Barańczuk 2009), without the picture's border."""

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.edges import laplacian
from gamutfusion.metrics.field import Field, Pair


def lmse(pair: Pair) -> Field:
    # A side too short to have an inside keeps its border, and is mirrored.
    down, across = (int(size >= 3) for size in pair.shape)

    def values(rows: slice) -> Floats:
        error = np.subtract(*pair.lightness(slice(rows.start, rows.stop + 2 * down)))
        if not down or not across:
            error = np.pad(error, ((1 - down,), (1 - across,)), "edge")
        return np.square(laplacian(error))

    return Field(values, (pair.shape[0] - 2 * down, pair.shape[1] - 2 * across), (down, across), min_rows=2)
