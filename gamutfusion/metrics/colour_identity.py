"""How far a printed colour is from being the same colour, to someone who looks at it.

CIEDE2000 is made for small differences. Across the large ones of gamut mapping it hardly minds a vivid colour
going dull, though that is what makes blue slate. This distance minds it more. It forgives a turn of a few
degrees in hue but not a wide one, and it expects some colours to turn as they lose chroma.
"""

from collections.abc import Callable

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import chroma_of, triple
from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater

# A change of chroma beside one of lightness: its weight at grey, and how fast that falls with chroma.
_CHROMA_WEIGHT, _CHROMA_EASING = f32(1.4), f32(0.02)
# The weight of a small change of hue, and the turn (in radians) at which its square counts twice.
_HUE_WEIGHT, _WIDE_TURN = f32(1.4), f32(0.3)
# At its own hue a duller scarlet or orange is brown, a duller magenta mauve, and a duller lime olive. By hue
# in IPT, this is the turn that keeps a colour's name, in degrees. Half of it is due once this fraction of the
# chroma is lost.
_DRIFT = {-65: 0, -32: 14, 10: 0, 22: 0, 44: -14, 70: -9, 92: 0, 108: 0, 122: 4, 150: 0}
_HALF_DRIFT_LOSS = f32(0.2)
# The drift sets in between these saturations (chroma over lightness), so that skin and wood keep their hues.
_SATURATED = (0.5, 0.9)
# The distance at which the similarity is one half.
_HALF_SIMILAR = 20
# Distances below this are as good as none.
_ROUNDING = 0.05


def identity_measure(original: Floats) -> Callable[[Floats], Floats]:
    """A function that gives the distance of each colour of a copy from this original. Both are in IPT."""
    chroma, hue = chroma_of(original), np.arctan2(original[..., 2], original[..., 1])
    saturated = np.interp(chroma / np.maximum(original[..., 0], 1), _SATURATED, (0, 1))
    drift = as_floats(saturated * np.interp(hue, np.radians(list(_DRIFT)), np.radians(list(_DRIFT.values()))))
    originals = as_floats(original).reshape(-1)

    def distance(copy: Floats) -> Floats:
        if copy.shape != original.shape:
            raise ValueError(f"shapes differ: {original.shape} and {copy.shape}")
        result = np.empty(drift.shape, f32)
        _distances(originals, drift.reshape(-1), as_floats(copy).reshape(-1), result.reshape(-1))
        return result

    return distance


@kernel
def _distances(original: Floats, drift: Floats, copy: Floats, result: Floats) -> None:
    for p in range(len(result)):
        (lightness, a, b), (copy_lightness, copy_a, copy_b) = triple(original, p), triple(copy, p)
        chroma, copy_chroma = np.sqrt(a * a + b * b), np.sqrt(copy_a * copy_a + copy_b * copy_b)
        lost = greater(chroma - copy_chroma, f32(0)) / (chroma + f32(1e-6))
        # The drift is a small angle, so the first terms of its sine and cosine are enough.
        angle = drift[p] * lost / (lost + _HALF_DRIFT_LOSS)
        sine = angle * (f32(1) - angle * angle * f32(1 / 6))
        cosine = np.sqrt(f32(1) - sine * sine)
        # The chord between the expected hue and the copy's, times both chromas.
        chord_a = (a * cosine - b * sine) * copy_chroma - copy_a * chroma
        chord_b = (a * sine + b * cosine) * copy_chroma - copy_b * chroma
        chromas = chroma * copy_chroma + f32(1e-9)
        hue_squared = (chord_a * chord_a + chord_b * chord_b) / chromas
        chroma_change = _CHROMA_WEIGHT * (copy_chroma - chroma) / (f32(1) + _CHROMA_EASING * chroma)
        result[p] = np.sqrt(
            (copy_lightness - lightness) * (copy_lightness - lightness)
            + chroma_change * chroma_change
            + _HUE_WEIGHT
            * _HUE_WEIGHT
            * hue_squared
            * (f32(1) + hue_squared / (chromas * _WIDE_TURN * _WIDE_TURN))
        )


def identity_similarity(distance: Floats) -> Floats:
    """That distance as a score, from 1 for the same colour down toward 0."""
    return as_floats(1 / (1 + (distance / _HALF_SIMILAR) ** 2))


def inverse_distance_weights(distances: Floats, exponent: float) -> Floats:
    """Weights for the choices along the last axis. The higher the exponent, the more the nearest takes."""
    weights = ((distances.min(axis=-1, keepdims=True) + _ROUNDING) / (distances + _ROUNDING)) ** exponent
    return weights / weights.sum(axis=-1, keepdims=True)
