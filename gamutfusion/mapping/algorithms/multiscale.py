"""Multiscale compression toward the gamut's centre (Farup, Gatta and Rizzi 2007).

Every level moves a pixel along the same line to the centre, so all that passes from one level to
the next is the fraction of that line which the pixel keeps. Wide Gaussians run on a downsampled picture.
"""

import math
from functools import partial

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import put, triple
from gamutfusion.compute.arrays import Floats, Lab, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import exp2
from gamutfusion.compute.filters import blur, gaussian_reach
from gamutfusion.compute.resample import downsample, upsample
from gamutfusion.compute.strips import render, with_margin
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.press import Press

_COARSEST_SIDE = 512


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    gamut = press.gamut
    levels = max(1, math.ceil(math.log2(max(original.shape[:2]))) - 2)
    sigmas = [2.0**exponent for exponent in reversed(range(levels - 1))]
    kept = _kept_fractions(original, sigmas, gamut, math.radians(options.multiscale_sigma_angle))

    def mapped(rows: slice) -> Lab:
        compressed = _toward_centre(original[rows], kept(rows), gamut)
        return _toward_centre(compressed, gamut.fraction_inside(compressed), gamut)

    return mapped


def _kept_fractions(image: Lab, sigmas: list[float], gamut: Gamut, sigma_angle: float) -> Rows:
    """The fraction that each pixel keeps after the levels with these Gaussians, widest first."""
    height, width = image.shape[:2]
    level = partial(_after_levels, gamut=gamut, sigma_angle=sigma_angle)
    if max(height, width) <= _COARSEST_SIDE:
        return level(image, np.ones((height, width), f32), sigmas).__getitem__

    here, coarse = [sigma for sigma in sigmas if sigma <= 2], [sigma / 2 for sigma in sigmas if sigma > 2]
    half = downsample(image, 2)
    before = upsample(
        render(_kept_fractions(half, coarse, gamut, sigma_angle), half.shape[:2]), image.shape, 2
    )
    margin = 2 * sum(map(gaussian_reach, here))

    def kept(rows: slice) -> Floats:
        wide, inner = with_margin(rows, margin, height)
        return level(image[wide], before(wide), here)[inner]

    return kept


def _after_levels(
    image: Lab, kept: Floats, sigmas: list[float], *, gamut: Gamut, sigma_angle: float
) -> Floats:
    for sigma in sigmas:
        current = _toward_centre(image, kept, gamut)
        local_mean = blur(current, sigma)
        alike = np.empty_like(kept)
        _alike(
            current.reshape(-1),
            local_mean.reshape(-1),
            f32(gamut.centre),
            f32(sigma_angle),
            alike.reshape(-1),
        )
        kept = kept * (1 - (1 - gamut.fraction_inside(local_mean)) * blur(alike, sigma))
    return kept


def _toward_centre(colours: Lab, kept: Floats, gamut: Gamut) -> Lab:
    moved = np.empty(colours.shape, f32)
    _scale_offsets(as_floats(colours).reshape(-1), kept.reshape(-1), f32(gamut.centre), moved.reshape(-1))
    return moved


@kernel
def _scale_offsets(colours: Floats, kept: Floats, centre: f32, moved: Floats) -> None:
    for p in range(len(kept)):
        lightness, a, b = triple(colours, p)
        put(moved, p, (centre + (lightness - centre) * kept[p], a * kept[p], b * kept[p]))


@kernel
def _alike(colours: Floats, means: Floats, centre: f32, sigma_angle: f32, alike: Floats) -> None:
    """exp(−θ²/2σ²) for the angle θ between a colour and its local mean, seen from the centre."""
    falloff = f32(-math.log2(math.e) / (2 * sigma_angle**2))
    for p in range(len(alike)):
        u, v = triple(colours, p), triple(means, p)
        u0, v0 = u[0] - centre, v[0] - centre
        lengths = (u0 * u0 + u[1] * u[1] + u[2] * u[2]) * (v0 * v0 + v[1] * v[1] + v[2] * v[2])
        cosine = (u0 * v0 + u[1] * v[1] + u[2] * v[2]) / np.sqrt(lengths + f32(1e-20))
        t = f32(1) - cosine if lengths > f32(1e-12) else f32(0)
        # θ² as a series in 1 − cos θ, which is exact enough wherever the result is not yet zero.
        alike[p] = exp2(falloff * t * (f32(2) + t * (f32(1 / 3) + t * (f32(4 / 45) + t * f32(1 / 35)))))
