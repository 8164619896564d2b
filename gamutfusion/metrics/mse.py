"""The mean squared error of L* (Barańczuk 2009), and the same in decibels below a peak of 100."""

from dataclasses import replace

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.metrics.registry import MAX_PSNR


def mse(pair: Pair) -> Field:
    return Field(lambda rows: np.square(pair.reference[rows, :, 0] - pair.test(rows)[..., 0]), pair.shape)


def psnr(pair: Pair) -> Field:
    def decibels(means: Array) -> float:
        return -10 * np.log10(np.clip(means[0] / 100**2, 10 ** (-MAX_PSNR / 10), 1))

    return replace(mse(pair), score=decibels)
