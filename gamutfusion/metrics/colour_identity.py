"""How far a printed colour is from being the same colour, to someone who looks at it.

CIEDE2000 is made for small differences. Across the large ones of gamut mapping it hardly minds a vivid colour
going dull, though that is what makes blue slate. This distance minds it more. It forgives a turn of a few
degrees in hue but not a wide one, and it expects some colours to turn as they lose chroma.
"""

from collections.abc import Callable

import numpy as np

from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Floats, as_floats

# A change of chroma beside one of lightness: its weight at grey, and how fast that falls with chroma.
_CHROMA_WEIGHT, _CHROMA_EASING = 1.4, 0.02
# The weight of a small change of hue, and the turn (in radians) at which its square counts twice.
_HUE_WEIGHT, _WIDE_TURN = 1.4, 0.3
# At its own hue a duller scarlet or orange is brown, a duller magenta mauve, and a duller lime olive. By hue
# in IPT, this is the turn that keeps a colour's name, in degrees. Half of it is due once this fraction of the
# chroma is lost.
_DRIFT = {-65: 0, -32: 14, 10: 0, 22: 0, 44: -14, 70: -9, 92: 0, 108: 0, 122: 9, 150: 0}
_HALF_DRIFT_LOSS = 0.2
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
    chroma_weight = _CHROMA_WEIGHT / (1 + _CHROMA_EASING * chroma)

    def distance(copy: Floats) -> Floats:
        copy_chroma = chroma_of(copy)
        lost = np.maximum(chroma - copy_chroma, 0) / (chroma + 1e-6)
        expected_hue = hue + drift * lost / (lost + _HALF_DRIFT_LOSS)
        turn_squared = 2 - 2 * np.cos(np.arctan2(copy[..., 2], copy[..., 1]) - expected_hue)
        return np.sqrt(
            (copy[..., 0] - original[..., 0]) ** 2
            + (chroma_weight * (copy_chroma - chroma)) ** 2
            + _HUE_WEIGHT**2 * chroma * copy_chroma * turn_squared * (1 + turn_squared / _WIDE_TURN**2)
        )

    return distance


def identity_similarity(distance: Floats) -> Floats:
    """That distance as a score, from 1 for the same colour down toward 0."""
    return as_floats(1 / (1 + (distance / _HALF_SIMILAR) ** 2))


def inverse_distance_weights(distances: Floats, exponent: float) -> Floats:
    """Weights for the choices along the last axis. The higher the exponent, the more the nearest takes."""
    weights = ((distances.min(axis=-1, keepdims=True) + _ROUNDING) / (distances + _ROUNDING)) ** exponent
    return weights / weights.sum(axis=-1, keepdims=True)
