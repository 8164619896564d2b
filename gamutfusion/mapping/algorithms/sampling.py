"""A sample of a picture's colours, for the algorithms that fit themselves to it."""

import math

import numpy as np

from gamutfusion.compute.arrays import Floats, Lab

_SAMPLE_PIXELS = 60_000
# Stray pixels should not decide how the whole picture is compressed.
_IGNORED_PERCENT = 0.2


def sample_of(original: Lab) -> Lab:
    """Evenly spread pixels, as a list of colours."""
    pixels = original.reshape(-1, 3)
    if len(pixels) > _SAMPLE_PIXELS:
        # Steps of the golden ratio fall in line with no pattern in the picture.
        places = np.arange(_SAMPLE_PIXELS) * (math.sqrt(5) - 1) / 2 % 1
        pixels = pixels[np.sort((places * len(pixels)).astype(int))]
    return pixels


def darkest_of(sample: Floats) -> float:
    """The lightness of a sample's black."""
    return float(np.percentile(sample[:, 0], _IGNORED_PERCENT))
