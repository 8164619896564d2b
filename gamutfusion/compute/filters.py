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
    _convolve(image.reshape(-1), half, image[0].size // width, result.reshape(height, -1))
    return result


@inline
def mirrored(index: int, size: int) -> int:
    """An index reflected into range, repeating the edge sample."""
    if not 0 <= index < size:
        index %= 2 * size
    return index if index < size else 2 * size - 1 - index


@inline
def _pair(half: Floats, values: Floats, starts: Array, k: int) -> tuple[f32, Floats, Floats]:
    """The weight of the two taps that lie k from the centre, and their lines. Past the end it is 0."""
    reach = len(half) - 1
    last = min(k, reach)
    return half[k] if k <= reach else f32(0), values[starts[reach - last] :], values[starts[reach + last] :]


@inline
def _filter_line(total: Floats, half: Floats, values: Floats, starts: Array) -> None:
    """Filter along one direction. `starts` says where in `values` the line of each tap begins."""
    # Memory sets the pace, so each pass takes several pairs of taps.
    middle, centre, _ = _pair(half, values, starts, 0)
    near, a, b = _pair(half, values, starts, 1)
    between, c, d = _pair(half, values, starts, 2)
    far, e, f = _pair(half, values, starts, 3)
    for i in range(len(total)):
        total[i] = middle * centre[i] + near * (a[i] + b[i]) + between * (c[i] + d[i]) + far * (e[i] + f[i])
    for k in range(4, len(half), 2):
        near, a, b = _pair(half, values, starts, k)
        far, c, d = _pair(half, values, starts, k + 1)
        for i in range(len(total)):
            total[i] += near * (a[i] + b[i]) + far * (c[i] + d[i])


@kernel
def _convolve(image: Floats, half: Floats, channels: int, result: Floats) -> None:
    height, length = result.shape
    width, reach = length // channels, len(half) - 1
    pad = reach * channels
    line = np.empty(length + 2 * pad, f32)
    middle = line[pad : pad + length]
    down, across = np.empty(2 * reach + 1, np.int64), np.empty(2 * reach + 1, np.int64)
    for y in range(height):
        for k in range(2 * reach + 1):
            down[k], across[k] = mirrored(y + k - reach, height) * length, k * channels
        _filter_line(middle, half, image, down)
        for k in range(1, reach + 1):
            for x in (-k, width - 1 + k):
                for c in range(channels):
                    line[pad + x * channels + c] = middle[mirrored(x, width) * channels + c]
        _filter_line(result[y], half, line, across)
