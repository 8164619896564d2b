"""A sample of a picture's colours, for the algorithms that fit themselves to it."""

import math

import numpy as np

from gamutfusion.compute.arrays import Lab

_SAMPLE_PIXELS = 60_000


def sample_of(original: Lab) -> Lab:
    """Evenly spread pixels, as a list of colours."""
    pixels = original.reshape(-1, 3)
    if len(pixels) > _SAMPLE_PIXELS:
        # Steps of the golden ratio fall in line with no pattern in the picture.
        places = np.arange(_SAMPLE_PIXELS) * (math.sqrt(5) - 1) / 2 % 1
        pixels = pixels[np.sort((places * len(pixels)).astype(int))]
    return pixels
