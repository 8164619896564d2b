"""A gamut whose clipping never jumps, for conversions that must keep every ramp smooth."""

from functools import partial

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.press.gamut.gamut import Gamut, clipping_table_of
from gamutfusion.press.gamut.surface import ELEVATIONS, HUES

# What a loss of chroma counts beside a change of lightness. Below the cusp it counts less the more vivid the
# colour is, so that it keeps some depth. Above it chroma always counts, or light colours would wash out.
_DARK_EASING, _LIGHT_WEIGHT = 0.01, 1.25
# The weight below the cusp, for the blacks (in IPT) of uncoated paper and of newsprint. A lower one keeps
# more depth, but turns hair's dark strands grey beside its light ones, most of all beside a deep black.
_BLACKS, _DARK_WEIGHTS = (30, 42), (1.05, 0.75)


def _chroma_weight(above_cusp: Array, chroma: Array, *, black: float) -> Array:
    dark = np.interp(black, _BLACKS, _DARK_WEIGHTS) / (1 + _DARK_EASING * chroma)
    return dark + np.maximum(_LIGHT_WEIGHT - dark, 0) * np.interp(above_cusp, (-5, 10), (0, 1))


def softened(gamut: Gamut) -> Gamut:
    """The exact nearest point leaps across every dent in the surface, so its table is blurred."""
    surface = _with_rounded_black(gamut.surface)
    clipping_table = clipping_table_of(surface, partial(_chroma_weight, black=gamut.darkest_grey))[:-1]
    clipping_table = ndimage.gaussian_filter(clipping_table, (2, 2, 0), mode=("wrap", "nearest", "nearest"))
    clipping_table[:, [0, -1]] = 0
    return Gamut(gamut.centre, surface, np.concatenate([clipping_table, clipping_table[:1]]))


def _with_rounded_black(surface: Floats) -> Floats:
    """Overprints of nearly solid inks leave ledges of a ΔE or so around black."""
    elevation = np.linspace(0, 2, ELEVATIONS)
    # What is blurred is the inverse depth below the centre, which a level floor keeps unchanged.
    downward = np.maximum(elevation - 1, 0.1)
    inverse_depth = surface[:-1] / downward
    # Past the pole, each hue continues as its opposite.
    through_pole = np.hstack([inverse_depth, np.roll(inverse_depth, HUES // 2, axis=0)[:, -2::-1]])
    blurred = ndimage.gaussian_filter(through_pole, (4, 7), mode=("wrap", "nearest"))[:, :ELEVATIONS]
    # The pole is one colour, whatever the hue.
    blurred += (blurred[:, -1].mean() - blurred[:, -1:]) * np.interp(elevation, (1.9, 2), (0, 1))
    rounded = downward * (
        inverse_depth + np.interp(elevation, (1.6, 1.85), (0, 1)) * (blurred - inverse_depth)
    )
    return as_floats(np.vstack([rounded, rounded[:1]]))
