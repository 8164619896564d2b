"""Separable filters with mirrored borders, on images with or without a channel axis."""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel


def gaussian_reach(sigma: float) -> int:
    """How many pixels away `blur` still looks."""
    return math.ceil(3 * sigma)


def blur(image: Array, sigma: float) -> Floats:
    reach = gaussian_reach(sigma)
    taps = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    return convolve(image, taps / taps.sum())


def box_mean(image: Array, side: int) -> Floats:
    """The mean of the window around each pixel. `side` is odd."""
    return convolve(image, np.full(side, 1 / side))


def convolve(image: Array, taps: Array) -> Floats:
    """Filter rows and columns with the same symmetric taps, of odd length."""
    image = as_floats(image)
    result = np.empty_like(image)
    height, width = image.shape[:2]
    half = as_floats(taps[len(taps) // 2 :])
    _convolve(image.reshape(height, -1), half, image[0].size // width, result.reshape(height, -1))
    return result


@inline
def mirrored(index: int, size: int) -> int:
    """An index reflected into range, repeating the edge sample."""
    index %= 2 * size
    return index if index < size else 2 * size - 1 - index


@inline
def _scale(total: Floats, weight: f32, values: Floats) -> None:
    for i in range(len(total)):
        total[i] = weight * values[i]


@inline
def _add_pair(total: Floats, weight: f32, one: Floats, other: Floats) -> None:
    for i in range(len(total)):
        total[i] += weight * (one[i] + other[i])


@kernel
def _convolve(image: Floats, half: Floats, channels: int, result: Floats) -> None:
    height, length = image.shape
    width, reach = length // channels, len(half) - 1
    pad = reach * channels
    line = np.empty(length + 2 * pad, f32)
    middle = line[pad : pad + length]
    for y in range(height):
        _scale(middle, half[0], image[y])
        for k in range(1, reach + 1):
            _add_pair(middle, half[k], image[mirrored(y - k, height)], image[mirrored(y + k, height)])
        for k in range(1, reach + 1):
            for x in (-k, width - 1 + k):
                for c in range(channels):
                    line[pad + x * channels + c] = middle[mirrored(x, width) * channels + c]
        row = result[y]
        _scale(row, half[0], middle)
        for k in range(1, reach + 1):
            _add_pair(row, half[k], line[pad - k * channels :], line[pad + k * channels :])
