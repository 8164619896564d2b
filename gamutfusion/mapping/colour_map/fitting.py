"""Fit a colour map to one picture.

Where the gamut is small, what a picture can best give up depends on which of its colours lie side by side.
So the map gets a smooth change of lightness and of chroma, found by optimising how a small copy looks. The
change depends on colour alone, so it cannot draw halos, and it helps where the refinement has no freedom.
"""

import math

import numpy as np
from numpy import float32 as f32
from scipy import ndimage
from scipy.optimize import minimize

from gamutfusion.colour.difference import distance
from gamutfusion.colour.dullness import dullness_shows
from gamutfusion.colour.spaces import chroma_of, lab_to_ipt, put, triple
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import lesser
from gamutfusion.compute.pending import Pending
from gamutfusion.compute.resample import downsample, downsample_rows
from gamutfusion.compute.spline import SplineBasis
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
_EVALUATIONS = 12
# The change is a quadratic spline over IPT with this many coefficients along each axis.
_COEFFICIENTS = (9, 6, 6)
# The most that lightness may change, in IPT. A unit of the change in chroma is this fraction of the chroma.
_MAX_CHANGE, _CHROMA_UNIT = 7, f32(1 / 30)
# Below this chroma the change fades out, so that greys keep their tone curve and shadows stay open.
_FADE = f32(15)
# What each of these costs beside a loss of similarity: a unit of identity distance, a squared unit of chroma
# below the profile's own conversions, a squared coefficient, and a squared step between two coefficients.
_IDENTITY_COST, _DULLNESS_COST, _CHANGE_COST, _ROUGHNESS_COST = 0.01, 0.008, 4e-5, 1e-3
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
    start, identity = colour_map.in_ipt(original), identity_measure(target_colours(small, gamut))
    # Most colours need only keep the chroma that they start with. Greens and blues may have to gain some.
    wanted = np.maximum(chroma_of(start), dullness_shows(original) * chroma_of(original))
    min_chroma = np.minimum(wanted, icc_chroma(small, press))
    measure, splines = BroadSimilarity(original, blurred=False, weights=weights), _splines(original)

    def pixel_costs(colours: Floats) -> Floats:
        dullness = np.maximum(min_chroma - chroma_of(colours), 0)
        # The offset rounds off the point that a distance has at zero.
        unlike = _IDENTITY_COST * np.sqrt(identity(colours) ** 2 + 4) + _DULLNESS_COST * dullness**2
        return weights * unlike + (1 - weights) * _ARTWORK_COST * distance(colours, start) ** 2

    def cost(flat: Array) -> tuple[float, Array]:
        coefficients = flat.reshape(*_COEFFICIENTS, 2)
        lift, boost = splines.values(coefficients).T
        colours = _changed(start, lift, boost, gamut)
        measured, costs = Pending(lambda: measure.score_and_gradient(colours)), pixel_costs(colours)
        # More chroma is mostly out of gamut, so that slope is taken inward.
        lighter, duller = (
            _changed(start, lift + _STEP, boost, gamut),
            _changed(start, lift, boost - _STEP, gamut),
        )
        by_lift, by_boost = pixel_costs(lighter) - costs, pixel_costs(duller) - costs
        similarity, uphill = measured.result()
        by_lift -= (uphill * (lighter - colours)) @ np.ones(3, f32)
        by_boost -= (uphill * (duller - colours)) @ np.ones(3, f32)
        slopes = np.column_stack([by_lift.ravel() / _STEP, by_boost.ravel() / -_STEP])
        penalty, by_penalty = _penalty(coefficients)
        gradient = (splines.gradient(slopes) / costs.size + by_penalty).ravel()
        # The optimiser's first step has a length of 1, and its tolerances suit values well above 1.
        return 1000 * (float(costs.mean()) - similarity + penalty), 1000 * gradient

    zero = np.zeros(2 * math.prod(_COEFFICIENTS))
    bounds, limits = [(-_MAX_CHANGE, _MAX_CHANGE)] * len(zero), {"maxfun": _EVALUATIONS, "maxls": 4}
    best = minimize(cost, zero, jac=True, method="L-BFGS-B", bounds=bounds, options=limits).x
    lift, boost = _splines(grid(LOW, HIGH, SHAPE)).values(best.reshape(*_COEFFICIENTS, 2)).T
    return ColourMap(_changed(colour_map.printable, lift, boost, gamut))


def _changed(ipt: Floats, lift: Floats, boost: Floats, gamut: Gamut) -> Floats:
    """Printable colours, after a change of each one's lightness and chroma."""
    changed = ipt.copy()
    _change(as_floats(lift), as_floats(boost), changed.reshape(-1))
    return gamut.clip(changed)


@kernel
def _change(lift: Floats, boost: Floats, ipt: Floats) -> None:
    for p in range(len(lift)):
        lightness, red, yellow = triple(ipt, p)
        strength = lesser(np.sqrt(red * red + yellow * yellow) / _FADE, f32(1))
        scale = f32(1) + _CHROMA_UNIT * strength * boost[p]
        put(ipt, p, (lightness + strength * lift[p], red * scale, yellow * scale))


def _penalty(coefficients: Array) -> tuple[float, Array]:
    """The cost of a large or rough change, and its gradient."""
    roughness = -sum(ndimage.correlate1d(coefficients, [1, -2, 1], axis, mode="nearest") for axis in range(3))
    half_gradient = (_CHANGE_COST * coefficients + _ROUGHNESS_COST * roughness) / coefficients.size
    return float((coefficients * half_gradient).sum()), 2 * half_gradient


def _splines(ipt: Floats) -> SplineBasis:
    return SplineBasis(ipt / as_floats([100, 200, 200]) + as_floats([0, 0.5, 0.5]), _COEFFICIENTS)
