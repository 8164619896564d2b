"""Calm the coloured plates in a photograph's shadows.

There, noise that nobody sees in the colour asks for large opposed changes of C, M and Y. In register they
cancel, but on a real press they print as blotches and fringes. So the balance between the three is smoothed
over a few pixels. The lightness, which carries the drawing, stays sharp.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats, Image, Inks, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater, lesser
from gamutfusion.compute.filters import blur, gaussian_reach
from gamutfusion.compute.strips import with_margin
from gamutfusion.press.press import Press

# The Gaussian's deviation in pixels, for a deep black and for a weak one (L*). One pixel at 300 dpi is about
# a press's misregister. The weaker the black, the more ink each ΔE takes, and the more there is to calm.
_BLACKS, _SIGMAS = (12, 40), (0.68, 1.35)
# The smoothing is whole up to the first of these lightnesses of the original, and ends at the second.
_DARK, _LIGHT = f32(22), f32(30)
# About how much each ink darkens a shadow. With these, a change of balance leaves the lightness as it was.
_CYAN, _MAGENTA, _YELLOW = f32(0.42), f32(0.5), f32(0.08)


def with_calm_shadows(inks: Rows, original: Image, press: Press) -> Rows:
    sigma = float(np.interp(press.gamut.darkest_grey, _BLACKS, _SIGMAS))

    def calmed(rows: slice) -> Inks:
        wide, inner = with_margin(rows, gaussian_reach(sigma), len(original))
        sharp = as_floats(inks(wide))
        lightness = as_floats(original[rows][..., 0])
        if lightness.min() >= _LIGHT:
            return sharp[inner]
        result = blur(sharp, sigma)[inner]
        _keep_balance_only(result.reshape(-1), lightness.reshape(-1), sharp[inner].reshape(-1))
        return result

    return calmed


@kernel
def _keep_balance_only(blurred: Inks, lightness: Floats, inks: Inks) -> None:
    """Make `blurred` sharp again, in all but the balance of C, M and Y in the shadows."""
    for p in range(len(lightness)):
        weight = lesser(greater((_LIGHT - lightness[p]) / (_LIGHT - _DARK), f32(0)), f32(1))
        cyan, magenta, yellow, black = inks[4 * p], inks[4 * p + 1], inks[4 * p + 2], inks[4 * p + 3]
        to_cyan, to_magenta = blurred[4 * p] - cyan, blurred[4 * p + 1] - magenta
        to_yellow = blurred[4 * p + 2] - yellow
        common = _CYAN * to_cyan + _MAGENTA * to_magenta + _YELLOW * to_yellow
        blurred[4 * p] = cyan + weight * (to_cyan - common)
        blurred[4 * p + 1] = magenta + weight * (to_magenta - common)
        blurred[4 * p + 2] = yellow + weight * (to_yellow - common)
        blurred[4 * p + 3] = black
