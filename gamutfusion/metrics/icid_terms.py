"""What the iCID metric and the refinement share. A change here changes the pixels of `standard` too."""

import numpy as np

from gamutfusion.compute.arrays import Array

WINDOW = 11
_SIGMA = 2
# The weight of a difference in level, and the stabilising constant of contrast and structure.
LEVEL_WEIGHT, STABILISING_CONSTANT = 0.002, 10
# CIEDE2000 divides a difference in chroma by 1 + this × chroma.
CHROMA_RATE = 0.045


def window_taps(length: int = WINDOW) -> Array:
    """Return the taps of the Gaussian window, which add up to 1."""
    taps = np.exp(-0.5 * ((np.arange(length) - (length - 1) / 2) / _SIGMA) ** 2)
    return taps / taps.sum()


def lightness_slope(lightness: Array) -> Array:
    """Return the CIEDE2000 difference that one step of L* makes at this lightness: 1 / S_L."""
    squared = (lightness - 50) ** 2
    return 1 / (1 + 0.015 * squared / np.sqrt(20 + squared))
