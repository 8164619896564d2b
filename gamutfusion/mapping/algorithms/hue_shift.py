"""Like `open_shadows`, but a colour that cannot be printed may turn a little in hue to keep its chroma.

A gamut has ridges at the hues of its inks and their overprints. A screen's red lies just beside one, and at
its own hue would print as brick.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import from_opponents, ipt_to_lab, opponents_of
from gamutfusion.colour.tables import LookupTable, grid
from gamutfusion.compute.arrays import Array, Floats, Lab
from gamutfusion.compute.strips import in_parallel
from gamutfusion.mapping.algorithms.open_shadows import shadow_lift
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.metrics.colour_identity import identity_measure, inverse_distance_weights
from gamutfusion.press.press import Press

# The turns that are tried, in radians.
_TURNS = np.radians(np.linspace(-24, 24, 17, dtype=np.float32))
# Turns that are nearly as good as the best are averaged with it, so that the choice never jumps.
_SELECTIVITY = 20
# The box in IPT over which the turn is tabulated.
_LOW, _HIGH, _NODES = (0, -110, -110), (100, 110, 110), (26, 45, 45)
_BLUR = 1.0


def fit(sample: Lab, press: Press, options: AlgorithmOptions) -> Callable[[Lab], Lab]:
    gamut, turns = press.soft_gamut_ipt, _best_turns(press)
    lifted = shadow_lift(sample, gamut, options)

    def mapped(colours: Lab) -> Lab:
        ipt = lifted(colours)
        return ipt_to_lab(gamut.clip(_turned(ipt, turns(ipt)[..., 0])))

    return mapped


def _turned(ipt: Floats, radians: Array) -> Floats:
    return from_opponents(ipt[..., 0], opponents_of(ipt) * (np.cos(radians) + 1j * np.sin(radians)))


@lru_cache(maxsize=4)
def _best_turns(press: Press) -> LookupTable:
    """For each colour in IPT, the turn after which clipping best keeps its identity."""
    colours, gamut = grid(_LOW, _HIGH, _NODES), press.soft_gamut_ipt
    distance = identity_measure(colours)
    distances = in_parallel(lambda turn: distance(gamut.clip(_turned(colours, turn))), _TURNS)
    weights = inverse_distance_weights(np.stack(list(distances), axis=-1), _SELECTIVITY)
    best = ndimage.gaussian_filter((weights * _TURNS).sum(axis=-1), _BLUR, mode="nearest")
    return LookupTable(best[..., None], _LOW, _HIGH)
