"""Fit a picture's own range of colours to a gamut. What fits already is left as it is."""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.mapping.algorithms.sampling import darkest_of
from gamutfusion.press.gamut.gamut import Gamut

# A deep black leaves room for more contrast in the shadows at little cost. From the second of these blacks
# (in IPT) down to the first, which is coated paper's, the slope rises by up to this much of the way to 1.
_DEEP_BLACKS, _DEEP_BLACK_OPENING = (16, 28), 0.55


def shadow_curve(
    sample: Floats, gamut: Gamut, *, slope: float, softness: float
) -> Callable[[Floats], Floats]:
    """Raise the picture's darkest lightness to the gamut's black, and leave light tones alone.

    The curve starts at `slope` and bends to a slope of 1 around the point where those two lines
    meet. With a `softness` of 1 the bend spans all the shadows; with less it is tighter.
    """
    black = gamut.darkest_grey
    slope += (1 - slope) * float(np.interp(black, _DEEP_BLACKS, (_DEEP_BLACK_OPENING, 0)))
    darkest = min(darkest_of(sample), black - 1e-3)
    # White must stay white, however much is asked of the shadows.
    reach = min((black - darkest) / max(1 - slope, 1e-3), 100 - darkest)
    corner, fall = darkest + reach, (black - darkest) / reach
    bend = max(min(softness * reach, 100 - corner), 1e-3)

    def curve(lightness: Floats) -> Floats:
        lightness = np.maximum(lightness, darkest)
        below = corner - lightness
        rounding = np.maximum(bend - np.abs(below), 0) ** 2 / (4 * bend)
        return lightness + fall * (np.maximum(below, 0) + rounding)

    return curve
