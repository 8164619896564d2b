"""Fit a picture's own range of colours to a gamut. What fits already is left as it is."""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.mapping.algorithms.sampling import darkest_of
from gamutfusion.press.gamut.gamut import Gamut

# A deep black leaves room for more contrast in the shadows at little cost. At the blacks (in IPT) of coated
# and of uncoated paper, the slope rises by these fractions of the way to 1.
_BLACKS, _OPENINGS = (16, 28), (0.571, 0.0465)
# Above a weak black, this fraction of the lift is spread over the mid-tones, up to this many times the lift.
# They give up a little contrast, and the dark tones, where pictures have much of their drawing, gain it.
_MID_TONE_SHARE, _MID_TONE_REACH = 0.35, 3
# The lift ends within this fraction of the way to white.
_MAX_REACH = 0.82
# A bend is rounded over this fraction of its height above black, on either side.
_SOFTNESS = 0.37


def shadow_curve(sample: Floats, gamut: Gamut, *, slope: float) -> Callable[[Floats], Floats]:
    """Raise the picture's darkest lightness to the gamut's black, and leave light tones alone.

    The curve starts at `slope` and bends twice, in the shadows and in the mid-tones, to a slope of 1.
    """
    black = gamut.darkest_grey
    weakness = float(np.interp(black, _BLACKS, (0, 1)))
    slope += (1 - slope) * float(np.interp(black, _BLACKS, _OPENINGS))
    darkest = min(darkest_of(sample), black - 1e-3)
    lift, room, share = black - darkest, 100 - darkest, weakness * _MID_TONE_SHARE
    far = min(_MID_TONE_REACH * lift, _MAX_REACH * room)
    # White must stay white, however much is asked of the shadows.
    near = min((1 - share) * lift / max(1 - slope - share * lift / far, 1e-3), room)

    def left(height: Floats, reach: float) -> Floats:
        """From 1 at the darkest lightness to 0 at `reach` above it, with the corner rounded."""
        below, bend = reach - height, max(min(_SOFTNESS * reach, room - reach), 1e-3)
        return (np.maximum(below, 0) + np.maximum(bend - np.abs(below), 0) ** 2 / (4 * bend)) / reach

    def curve(lightness: Floats) -> Floats:
        height = np.maximum(lightness - darkest, 0)
        return darkest + height + lift * ((1 - share) * left(height, near) + share * left(height, far))

    return curve
