"""Filter a plane in overlapping tiles, so that its many bands never fill the memory."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np
from scipy import fft

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import in_parallel

_MAX_SIDE = 1024
# The directional filters and the contrast sensitivity filter have all but died away at this distance.
_MARGIN = 48


class Tiles:
    """Tiles of one `shape` that cover a plane, which is mirrored beyond its borders."""

    def __init__(self, plane: tuple[int, ...]) -> None:
        self._plane = plane[:2]
        counts = [math.ceil(size / (_MAX_SIDE - 2 * _MARGIN)) for size in self._plane]
        self._steps = [math.ceil(size / count) for size, count in zip(self._plane, counts, strict=True)]
        height, width = (fft.next_fast_len(step + 2 * _MARGIN, real=True) for step in self._steps)
        self.shape = height, width

    def frequencies(self) -> tuple[Array, Array]:
        """Return the vertical and horizontal frequencies of a tile's real FFT, in radians per pixel."""
        return 2 * np.pi * fft.fftfreq(self.shape[0])[:, None], 2 * np.pi * fft.rfftfreq(self.shape[1])

    def map(self, work: Callable[..., Floats], *planes: Floats) -> Floats:
        """Call `work` on the same tile of each of `planes`, for every tile, and join the results."""
        result = np.empty(self._plane, np.float32)

        def fill(corner: tuple[int, ...]) -> None:
            rows, columns = map(_mirrored, corner, self.shape, self._plane)
            left, right = columns.min(), columns.max() + 1
            done = work(*(plane[rows, left:right].take(columns - left, axis=1) for plane in planes))
            part = result[corner[0] :, corner[1] :][: self._steps[0], : self._steps[1]]
            part[:] = done[_MARGIN:, _MARGIN:][: part.shape[0], : part.shape[1]]

        starts = (range(0, size, step) for size, step in zip(self._plane, self._steps, strict=True))
        list(in_parallel(fill, product(*starts)))
        return result


def _mirrored(start: int, length: int, size: int) -> Array:
    places = (np.arange(length) + start - _MARGIN) % (2 * size)
    return np.minimum(places, 2 * size - 1 - places)
