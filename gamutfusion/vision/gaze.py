"""The frequency map of Pedersen, Hardeberg and Nussbaum 2008 (Eq. 1), from eye-tracker fixations."""

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.resample import downsampled_shape
from gamutfusion.vision.fixations import Fixations
from gamutfusion.vision.sensitivity import SQUARE, Pixel

# The map is smooth, so it is made on a grid with at least this many cells to the blur's σ.
_CELLS_PER_SIGMA = 8


def frequency_map(
    fixations: Fixations, shape: tuple[int, ...], sigma: float, pixel: Pixel = SQUARE
) -> Floats:
    """A map of the picture's proportions, scaled to a peak of 1. `sigma` is in the shorter sides of a pixel.

    For each observer, a pixel holds the mean duration of its fixations over the highest such mean.
    The observers' maps are averaged and blurred.
    """
    keys = np.stack([fixations.observer, fixations.y, fixations.x], axis=1).astype(np.int64)
    spots, spot_of = np.unique(keys, axis=0, return_inverse=True)
    observer, y, x = spots.T
    durations = np.bincount(spot_of, fixations.duration) / np.bincount(spot_of)
    longest = np.zeros(observer.max() + 1)
    np.maximum.at(longest, observer, durations)

    tall, wide = sigma / pixel[0], sigma / pixel[1]
    grid = np.zeros(downsampled_shape(shape[:2], max(1, int(min(tall, wide) / _CELLS_PER_SIGMA))), np.float32)
    down, across = grid.shape[0] / shape[0], grid.shape[1] / shape[1]
    cells = ((y + 0.5) * down).astype(int), ((x + 0.5) * across).astype(int)
    np.add.at(grid, cells, durations / longest[observer])
    grid = ndimage.gaussian_filter(grid, (tall * down, wide * across), mode="constant")
    return as_floats(grid / grid.max())
