"""Apply a function of colour alone once for each distinct colour of a large picture.

A photograph of millions of pixels mostly has only a few hundred thousand colours.
"""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Image, Rows, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.strips import joined_strips, strips

# With more colours than this, the table of results would be too large to be quick.
_MAX_COLOURS = 1 << 20


def by_distinct_colours(image: Image, function: Callable[[Floats], Floats]) -> Rows:
    """The same as `function` of each strip. It must give four channels, and treat each pixel by itself."""
    samples, convert = image.source if isinstance(image, LazyImage) else (np.asarray(image), None)
    if convert and samples.dtype == np.uint8 and samples.shape[2] == 3:
        # For each possible colour, its place among those that are found, from 1.
        places, found, count = np.zeros(1 << 24, np.uint32), np.empty((_MAX_COLOURS + 1, 1, 3), np.uint8), 0
        for rows in strips(samples.shape):
            count = _number(_flat(samples[rows]), places, found.reshape(-1), count)
        if count <= _MAX_COLOURS:
            results = as_floats(joined_strips(lambda rows: function(convert(found[rows])), (count, 1)))
            return lambda rows: _looked_up(samples[rows], places, results)
    return lambda rows: function(image[rows])


def _flat(samples: Array) -> Array:
    """numba would compile a kernel again for an array that cannot be written to."""
    return np.require(samples, requirements=["C", "W"]).reshape(-1)


def _looked_up(samples: Array, places: Array, results: Floats) -> Floats:
    strip = np.empty((*samples.shape[:2], 4), np.float32)
    # The four results of a colour move as one number.
    _gather(
        _flat(samples), places, results.view(np.complex128).reshape(-1), strip.view(np.complex128).reshape(-1)
    )
    return strip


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
def _gather(samples: Array, places: Array, results: Array, strip: Array) -> None:
    for pixel in range(len(strip)):
        strip[pixel] = results[places[_key(samples, pixel)] - 1]
