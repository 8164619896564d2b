"""The colours of human skin, of every tone."""

import numpy as np

from gamutfusion.colour.spaces import chroma_of, opponents_of
from gamutfusion.compute.arrays import Floats, Lab, as_floats

# Skin lies between the inner two of these hues (in degrees) and chromas, and fades out toward the outer two.
_HUES, _CHROMAS, _BAND = (5, 25, 70, 90), (3, 10, 40, 60), (0, 1, 1, 0)
# The darkest skin is nearly grey. So at these two lightnesses, a low chroma counts this many times.
_DARK_GAIN = (30, 55), (2, 1)


def skin_likeness(colours: Lab) -> Floats:
    """From 0 to 1, for a colour that could be skin."""
    hue = np.angle(opponents_of(colours), deg=True)
    chroma = chroma_of(colours)
    chroma = np.maximum(chroma, np.minimum(chroma * np.interp(colours[..., 0], *_DARK_GAIN), _CHROMAS[1]))
    return as_floats(np.interp(hue, _HUES, _BAND) * np.interp(chroma, _CHROMAS, _BAND))
