"""The contrast sensitivity functions of S-CIELAB and iCAM."""

import math

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.vision.filtering import CsfFilter

_SCIELAB_OPPONENTS = np.array(
    [
        [0.2787336, 0.7218031, -0.1065520],
        [-0.4487736, 0.2898056, 0.0771569],
        [0.0859513, -0.5899859, 0.5011089],
    ]
)
# For luminance, red-green and blue-yellow: each Gaussian's width at half height in degrees, and its weight.
_SCIELAB_GAUSSIANS = (
    ((0.05, 1.00327), (0.225, 0.114416), (7.0, -0.117686)),
    ((0.0685, 0.616725), (0.826, 0.383275)),
    ((0.092, 0.567885), (0.6451, 0.432115)),
)
_SCIELAB_MIN_SAMPLES = 224
ICAM_OPPONENTS = np.array([[0.0556, 0.9981, -0.0254], [0.9510, -0.9038, 0], [0.0386, 1.0822, -1.0276]])
# In cycles per degree. Up to this frequency the luminance gain is held at 1.
_ICAM_PEAK = 13.3395

# A pixel's height and width over its shorter side. Pixels per degree are counted along that side.
Pixel = tuple[float, float]
SQUARE: Pixel = (1.0, 1.0)


def pixels_per_degree(distance_m: float, dpi: float) -> float:
    return dpi / 0.0254 * distance_m * math.tan(math.radians(1))


def s_cielab_filter(per_degree: float, pixel: Pixel = SQUARE) -> CsfFilter:
    """Build the filter of Zhang and Wandell 1996: sums of Gaussians, cut off at a width of one degree."""

    def gains(down: Array, across: Array) -> list[Array]:
        def gaussian(width: float) -> Array:
            tall, wide = (_taps(width, max(per_degree / side, 1)) for side in pixel)
            return np.outer(_response(tall, down), _response(wide, across))

        return [
            np.sum([weight * gaussian(width) for width, weight in each], 0) for each in _SCIELAB_GAUSSIANS
        ]

    return CsfFilter(_SCIELAB_OPPONENTS, gains, math.ceil(per_degree / 2))


def _taps(width: float, per_degree: float) -> Array:
    """Return a Gaussian's taps from the centre out. As published, they are made finer and not rescaled."""
    finer = math.ceil(_SCIELAB_MIN_SAMPLES / per_degree)
    radius = math.ceil(finer * per_degree / 2) - 1
    taps = np.exp2(-4 * (np.arange(-radius, radius + 1) / (width * finer * per_degree - 1)) ** 2)
    triangle = 1 - np.abs(np.arange(1 - finer, finer)) / finer
    return np.convolve(taps / taps.sum(), triangle, "same")[radius::finer]


def _response(taps: Array, frequencies: Array) -> Array:
    response = 2 * np.polynomial.chebyshev.chebval(np.cos(2 * np.pi * frequencies), taps) - taps[0]
    return response.astype(np.float32)


def icam_filter(per_degree: float, pixel: Pixel = SQUARE) -> CsfFilter:
    """Build iCAM's low-pass filter as iCID uses it. It never ends, but little lies past a degree."""

    def gains(down: Array, across: Array) -> list[Array]:
        f = np.hypot.outer(down / pixel[0], across / pixel[1]) * per_degree
        return [
            np.where(f <= _ICAM_PEAK, 1, 0.63 * f**0.616 * np.exp(-0.085 * f)),
            (91.228 * np.exp(-0.0003 * f**2.803) + 74.907 * np.exp(-0.0038 * f**2.601)) / 166.135,
            (5.623 * np.exp(-0.00001 * f**3.4066) + 41.9363 * np.exp(-0.083 * f**1.3684)) / 47.5593,
        ]

    return CsfFilter(ICAM_OPPONENTS, gains, max(math.ceil(per_degree), 32))
