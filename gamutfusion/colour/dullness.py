"""Where a loss of chroma shows most. A duller brown is still brown, but navy turns grey and leaves wilt."""

import numpy as np

from gamutfusion.colour.spaces import opponents_of
from gamutfusion.compute.arrays import Floats, as_floats

# By hue in IPT, in degrees. Blue has less, or a deep sky would give up its shading for chroma.
_SHOWS = {-170: 0.94, -110: 0.84, -80: 0.84, -20: 0, 90: 0, 110: 0.94}


def dullness_shows(ipt: Floats) -> Floats:
    """From 0 in reds, browns and skin to nearly 1 in greens and blues."""
    hue = np.angle(opponents_of(ipt), deg=True)
    return as_floats(np.interp(hue, list(_SHOWS), list(_SHOWS.values())))
