"""The four ways to blend that Cvejic et al. 2006 compare.

Each decides from the two grey pictures, and returns a function that blends any channel the same way.
Deciding for each channel apart would leave coloured fringes.
"""

from collections.abc import Callable

import numpy as np
import pywt
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import each_strip

Blender = Callable[[Floats, Floats], Floats]

_BINOMIAL = np.array([1, 4, 6, 4, 1]) / 16
_WAVELET = "bior2.2"


def average(a: Floats, b: Floats, levels: int) -> Blender:
    return lambda a, b: (a + b) / 2


def pca(a: Floats, b: Floats, levels: int) -> Blender:
    """Weight the pictures by their first principal component, or equally if they are flat or opposed."""
    means = np.array([[a.mean(dtype=float)], [b.mean(dtype=float)]])

    def products(rows: slice) -> Array:
        centred = np.stack([a[rows].ravel(), b[rows].ravel()]) - means
        return centred @ centred.T

    covariance = np.sum(each_strip(products, a.shape), axis=0) / a.size
    if covariance.trace() < 1e-9 or covariance[0, 1] < -1e-9:
        return average(a, b, levels)
    component = np.abs(np.linalg.eigh(covariance).eigenvectors[:, -1])
    weight = float(component[0] / component.sum())
    return lambda a, b: weight * a + (1 - weight) * b


def ratio(a: Floats, b: Floats, levels: int) -> Blender:
    """Take the larger ratio at each place of a ratio pyramid. That keeps bright detail, and loses dark."""
    from_a = [x >= y for x, y in zip(_ratios(a, levels)[1], _ratios(b, levels)[1], strict=True)]

    def blended(a: Floats, b: Floats) -> Floats:
        (top_a, ratios_a), (top_b, ratios_b) = _ratios(a, levels), _ratios(b, levels)
        result = (top_a + top_b) / 2
        for choice, x, y in reversed(list(zip(from_a, ratios_a, ratios_b, strict=True))):
            result = np.where(choice, x, y) * _upsampled(result, choice.shape)
        return result

    return blended


def _ratios(plane: Floats, levels: int) -> tuple[Floats, list[Floats]]:
    """Build a ratio-of-low-pass pyramid: its coarsest plane, and the ratios from the finest level up."""
    ratios = []
    for _ in range(min(levels, min(plane.shape).bit_length() - 1)):
        even = np.pad(plane, [(0, size % 2) for size in plane.shape], "edge")
        smaller = _smoothed(_smoothed(even, 0)[::2], 1)[:, ::2]
        ratios.append(plane / _upsampled(smaller, plane.shape))
        plane = smaller
    return plane, ratios


def _smoothed(plane: Floats, axis: int) -> Floats:
    return ndimage.correlate1d(plane, _BINOMIAL, axis, mode="mirror")


def _upsampled(plane: Floats, shape: tuple[int, ...]) -> Floats:
    """Upsample by two. A tiny offset keeps the result from 0, since it is used as a divisor."""
    spread = np.zeros((2 * plane.shape[0], 2 * plane.shape[1]), np.float32)
    spread[::2, ::2] = 4 * plane
    return _smoothed(_smoothed(spread, 0), 1)[: shape[0], : shape[1]] + 1e-6


def dwt(a: Floats, b: Floats, levels: int) -> Blender:
    """Take the wavelet detail of larger magnitude at each place, and the mean of the approximations."""
    levels = min(levels, pywt.dwt_max_level(min(a.shape), _WAVELET))

    def bands(plane: Floats) -> list[Array]:
        return pywt.wavedec2(plane, _WAVELET, "reflect", levels)

    from_a = [np.abs(x) >= np.abs(y) for x, y in zip(bands(a)[1:], bands(b)[1:], strict=True)]

    def blended(a: Floats, b: Floats) -> Floats:
        (top_a, *details_a), (top_b, *details_b) = bands(a), bands(b)
        details = [tuple(np.where(*each)) for each in zip(from_a, details_a, details_b, strict=True)]
        return pywt.waverec2([(top_a + top_b) / 2, *details], _WAVELET, "reflect")[: len(a), : a.shape[1]]

    return blended


METHODS = {"average": average, "pca": pca, "ratio": ratio, "dwt": dwt}
