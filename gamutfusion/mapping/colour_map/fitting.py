"""Fit a colour map to one picture.

Where the gamut is small, what a picture can best give up depends on which of its colours lie side by side.
So the map gets a smooth change of lightness and of chroma, found by optimising how a small copy looks. The
change depends on colour alone, so it cannot draw halos, and it helps where the refinement has no freedom.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import ndimage
from scipy.interpolate import NdBSpline
from scipy.optimize import minimize
from scipy.sparse import csr_array

from gamutfusion.colour.spaces import chroma_of, from_opponents, lab_to_ipt, opponents_of
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.resample import downsample, downsample_rows, upsample
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.colour_map.lattice import HIGH, LOW, SHAPE, ColourMap
from gamutfusion.mapping.refinement.artwork import photographic_weights
from gamutfusion.mapping.refinement.bounds import icc_chroma
from gamutfusion.mapping.refinement.broad import BroadSimilarity
from gamutfusion.metrics.colour_identity import identity_measure
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.press import Press

# Broad shading is all that matters here, so the copy has about this many pixels for each scene that
# the picture is made up of. More scenes than this share them.
_PIXELS, _MAX_SCENES = 24_000, 12
_HALF_SIZE_WEIGHT = 0.5
_EVALUATIONS = 15
# The change is a quadratic spline over IPT with this many coefficients along each axis.
_COEFFICIENTS = (9, 6, 6)
# The most that lightness may change, in IPT. A unit of the change in chroma is this fraction of the chroma.
_MAX_CHANGE, _CHROMA_UNIT = 7, 1 / 30
# Below this chroma the change fades out, so that greys keep their tone curve and shadows stay open.
_FADE = 15
# What each of these costs beside a loss of similarity: a unit of identity distance, a squared unit of chroma
# below the profile's own conversions, a squared coefficient, and a squared step between two coefficients.
_IDENTITY_COST, _DULLNESS_COST, _CHANGE_COST, _ROUGHNESS_COST = 0.01, 0.003, 1e-5, 1e-4
# And a squared unit by which flat artwork moves.
_ARTWORK_COST = 0.003
# The step of the finite differences through the gamut's clipping.
_STEP = 0.5


def fitted_to_picture(colour_map: ColourMap, picture: Lab, press: Press, *, scenes: int = 1) -> ColourMap:
    gamut = press.soft_gamut_ipt
    factor = max(1, round(math.sqrt(picture.size / 3 / _PIXELS / min(scenes, _MAX_SCENES))))
    small = downsample(picture, factor)
    # Flat colours, such as a brand's, should print alike in every picture, so they are held in place.
    photographic = photographic_weights(picture) or (
        lambda rows: np.ones(picture[rows].shape[:2], np.float32)
    )
    weights = downsample_rows(photographic, picture.shape[:2], factor)
    original = lab_to_ipt(small)
    start, distance = colour_map.in_ipt(original), identity_measure(target_colours(small, gamut))
    min_chroma = np.minimum(chroma_of(start), icc_chroma(small, press))
    measure, splines = _measure_against(original, weights), _splines(original)

    def pixel_costs(colours: Floats) -> Floats:
        dullness = np.maximum(min_chroma - chroma_of(colours), 0)
        # The offset rounds off the point that a distance has at zero.
        unlike = _IDENTITY_COST * np.hypot(distance(colours), 2) + _DULLNESS_COST * dullness**2
        return weights * unlike + (1 - weights) * _ARTWORK_COST * ((colours - start) ** 2).sum(axis=-1)

    def cost(flat: Array) -> tuple[float, Array]:
        change = as_floats(splines @ flat.reshape(-1, 2)).reshape(*small.shape[:2], 2)
        colours = _changed(start, change, gamut)
        similarity, uphill = measure(colours)
        costs = pixel_costs(colours)
        slopes = np.empty_like(change)
        # More chroma is mostly out of gamut, so that slope is taken inward.
        for axis, step in enumerate((_STEP, -_STEP)):
            moved = _changed(start, change + step * np.eye(2, dtype=np.float32)[axis], gamut)
            slopes[..., axis] = (
                pixel_costs(moved) - costs - (uphill * (moved - colours)).sum(axis=-1)
            ) / step
        penalty, by_penalty = _penalty(flat.reshape(*_COEFFICIENTS, 2))
        gradient = (splines.T @ slopes.reshape(-1, 2)).ravel() / costs.size + by_penalty.ravel()
        # The optimiser's first step has a length of 1, and its tolerances suit values well above 1.
        return 1000 * (float(costs.mean()) - similarity + penalty), 1000 * gradient

    zero = np.zeros(2 * math.prod(_COEFFICIENTS))
    bounds, limits = [(-_MAX_CHANGE, _MAX_CHANGE)] * len(zero), {"maxfun": _EVALUATIONS, "maxls": 4}
    best = minimize(cost, zero, jac=True, method="L-BFGS-B", bounds=bounds, options=limits).x
    change = as_floats(_node_splines() @ best.reshape(-1, 2)).reshape(*SHAPE, 2)
    return ColourMap(_changed(colour_map.printable, change, gamut))


def _measure_against(original: Floats, weights: Floats) -> Callable[[Floats], tuple[float, Floats]]:
    """The mean similarity of a copy at this size and at half of it, and the gradient of its sum."""
    whole, half = (
        BroadSimilarity(downsample(original, factor), blurred=False, weights=downsample(weights, factor))
        for factor in (1, 2)
    )

    def measure(copy: Floats) -> tuple[float, Floats]:
        score, gradient = whole.score_and_gradient(copy)
        half_score, half_gradient = half.score_and_gradient(downsample(copy, 2))
        gradient += _HALF_SIZE_WEIGHT * upsample(half_gradient, copy.shape, 2)(slice(0, len(copy)))
        return score + _HALF_SIZE_WEIGHT * half_score, gradient

    return measure


def _changed(ipt: Floats, change: Floats, gamut: Gamut) -> Floats:
    change = change * np.minimum(chroma_of(ipt) / _FADE, 1)[..., None]
    return gamut.clip(
        from_opponents(ipt[..., 0] + change[..., 0], opponents_of(ipt) * (1 + _CHROMA_UNIT * change[..., 1]))
    )


def _penalty(coefficients: Array) -> tuple[float, Array]:
    """The cost of a large or rough change, and its gradient."""
    roughness = -sum(ndimage.correlate1d(coefficients, [1, -2, 1], axis, mode="nearest") for axis in range(3))
    half_gradient = (_CHANGE_COST * coefficients + _ROUGHNESS_COST * roughness) / coefficients.size
    return float((coefficients * half_gradient).sum()), 2 * half_gradient


def _splines(colours: Floats) -> csr_array:
    """The weight of each coefficient in each colour."""
    low, high = np.array([0, -100, -100]), np.array([100, 100, 100])
    places = (colours.reshape(-1, 3).clip(low, high) - low) / (high - low) * (np.array(_COEFFICIENTS) - 2)
    knots = tuple(np.arange(-2.0, count + 1) for count in _COEFFICIENTS)
    weights = NdBSpline.design_matrix(places, knots, 2)
    weights.resize(len(places), math.prod(_COEFFICIENTS))
    return weights


@cache
def _node_splines() -> csr_array:
    return _splines(grid(LOW, HIGH, SHAPE))
