"""The distinct colours of a large picture, so that each can be converted once.

A photograph of millions of pixels mostly has only a few hundred thousand colours.
"""

from typing import NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Image
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.strips import each_strip, render, strips

# With more colours than this, the table of results would be too large to be quick.
_MAX_COLOURS = 1 << 20


class DistinctColours(NamedTuple):
    # As a picture of one column.
    colours: Floats
    samples: Array
    # For each possible sample, the row of its colour, from 1.
    places: Array

    def spread(self, results: Array) -> Array:
        """The picture in which each colour is replaced by its row of `results`."""
        picture = np.empty((*self.samples.shape[:2], results.shape[-1]), results.dtype)

        def fill(rows: slice) -> None:
            index = np.empty(picture[rows].shape[:2], np.intp)
            _look_up(_flat(self.samples[rows]), self.places, index.reshape(-1))
            # With the default mode, numpy would fill a copy first.
            results[:, 0].take(index, axis=0, out=picture[rows], mode="clip")

        each_strip(fill, picture.shape)
        return picture


def distinct_colours(image: Image) -> DistinctColours | None:
    """None unless the image still has its file's three 8-bit channels, and few enough colours."""
    samples, convert = image.source if isinstance(image, LazyImage) else (np.asarray(image), None)
    if not (convert and samples.dtype == np.uint8 and samples.shape[2] == 3):
        return None
    places, found, count = np.zeros(1 << 24, np.uint32), np.empty((_MAX_COLOURS + 1, 1, 3), np.uint8), 0
    for rows in strips(samples.shape):
        count = _number(_flat(samples[rows]), places, found.reshape(-1), count)
    if count > _MAX_COLOURS:
        return None
    return DistinctColours(render(lambda rows: convert(found[rows]), (count, 1, 3)), samples, places)


def _flat(samples: Array) -> Array:
    """numba would compile a kernel again for an array that cannot be written to."""
    return np.require(samples, requirements=["C", "W"]).reshape(-1)


@inline
def _key(samples: Array, pixel: int) -> np.uint32:
    red, green, blue = samples[3 * pixel], samples[3 * pixel + 1], samples[3 * pixel + 2]
    return np.uint32(np.uint32(red) << 16 | np.uint32(green) << 8 | np.uint32(blue))


@kernel
def _number(samples: Array, places: Array, found: Array, count: int) -> int:
    for pixel in range(len(samples) // 3):
        key = _key(samples, pixel)
        if not places[key]:
            if 3 * count == len(found):
                break
            for channel in range(3):
                found[3 * count + channel] = samples[3 * pixel + channel]
            count += 1
            places[key] = count
    return count


@kernel
def _look_up(samples: Array, places: Array, index: Array) -> None:
    for pixel in range(len(index)):
        index[pixel] = places[_key(samples, pixel)] - 1
