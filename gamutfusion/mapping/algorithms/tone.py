"""Fit a picture's own range of colours to a gamut. What fits already is left as it is."""

import math
from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Floats, Lab
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.press.gamut.gamut import Gamut

_SAMPLE_PIXELS = 60_000
# Stray pixels should not decide how the whole picture is compressed.
_IGNORED_PERCENT = 0.2


def sample_of(original: Lab, gamut: Gamut) -> Floats:
    """Evenly spread pixels, as a list of aim colours."""
    pixels = original.reshape(-1, 3)
    if len(pixels) > _SAMPLE_PIXELS:
        # Steps of the golden ratio fall in line with no pattern in the picture.
        places = np.arange(_SAMPLE_PIXELS) * (math.sqrt(5) - 1) / 2 % 1
        pixels = pixels[np.sort((places * len(pixels)).astype(int))]
    return target_colours(pixels, gamut)


def shadow_curve(
    sample: Floats, gamut: Gamut, *, slope: float, softness: float
) -> Callable[[Floats], Floats]:
    """Raise the picture's darkest lightness to the gamut's black, and leave light tones alone.

    The curve starts at `slope` and bends to a slope of 1 around the point where those two lines
    meet. With a `softness` of 1 the bend spans all the shadows; with less it is tighter.
    """
    black = gamut.darkest_grey
    darkest = min(float(np.percentile(sample[:, 0], _IGNORED_PERCENT)), black - 1e-3)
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
