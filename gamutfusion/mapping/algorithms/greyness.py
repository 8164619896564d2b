"""How much of a lightness change a colour takes: all of it for greys, little for vivid colours."""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.compiled import inline

# The formula's constant assumes chroma of CIELAB's size, which is about 1.5 times IPT's.
IPT_CHROMA_SCALE = f32(1.5)


@inline
def greyness(chroma: f32) -> f32:
    """p_C of CIE 156:2004."""
    cubed = chroma * chroma * chroma
    return f32(1) - np.sqrt(cubed / (cubed + f32(500_000)))
