"""Grey component replacement: a table from CMYK to CMYK of the same colour, with more black and less ink."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import ndimage

from gamutfusion.colour.skin import skin_likeness
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.tables import LookupTable, grid
from gamutfusion.compute.arrays import Array, Inks, Lab, as_floats
from gamutfusion.compute.strips import in_parallel
from gamutfusion.press.cache import cached_parts
from gamutfusion.press.ink_table import refitted
from gamutfusion.press.press import Press

_NODES = 21
# The search pushes every ink down by this much, this many times, and after each push restores the colour.
_PUSH, _PUSHES = 0.15, 12
# What it costs, in ΔE, for a whole plate to resist a push. The higher, the more colour is given up for ink.
_STIFFNESS = (14.0,) * 4
# The same for leaving the smoothed result, when the colour is restored for the last time.
_FINAL_STIFFNESS = (17.0,) * 4
# A cast shows most in a grey. So colours below the first of these chromas are restored more exactly.
_GREY_STIFFNESS, _GREYS = (9.0,) * 4, (2, 8)
# An error in lightness counts this many times, so that shadows keep their depth and their drawing.
_LIGHTNESS_WEIGHT = 4
# The push fades out where the weakest coloured ink is below this.
_LITTLE_GREY = 0.25
# To keep plates smooth, the change is blurred with this deviation in nodes. No plate changes by more than
# these multiples of the weakest coloured ink, and of what K lacks of a solid.
_SMOOTHING, _MAX_PER_GREY, _MAX_PER_BLACK = 1.0, 1.6, 1.5
# Single black dots show in light tones. So black is added fully below the first L*, and not above the second.
_HIGHLIGHTS = (68, 84)


@lru_cache(maxsize=4)
def replacement_table(press: Press, strength: float) -> LookupTable:
    """`strength` runs from 0, for no change, to 1."""
    key = f"{press.info.sha256}-saving-{strength}"
    return cached_parts(key, lambda: {"table": _derive(press.colour_of, strength)})["table"]


def _derive(colour_of: LookupTable, strength: float) -> LookupTable:
    nodes = grid([0] * 4, [1] * 4, [_NODES] * 4)
    # Where a coloured ink is absent, there is no grey to replace. So pure inks and K alone stay exact.
    inner = nodes[1:, 1:, 1:]
    weighted = replace(colour_of, values=colour_of.values * as_floats([_LIGHTNESS_WEIGHT, 1, 1]))

    def savings(plane: Inks) -> Inks:
        inks = leanest = plane.reshape(-1, 4)
        push = _PUSH * np.minimum(inks[:, :3].min(axis=1, keepdims=True) / _LITTLE_GREY, 1)
        for _ in range(_PUSHES):
            leanest = refitted(
                leanest, weighted(inks), weighted, toward=leanest - push, stiffness=_STIFFNESS, steps=1
            )
        return (leanest - inks).reshape(plane.shape)

    def replaced(pair: tuple[Inks, Inks]) -> Inks:
        inks, change = (each.reshape(-1, 4) for each in pair)
        room = np.minimum(_MAX_PER_GREY * inks[:, :3].min(axis=1), _MAX_PER_BLACK * (1 - inks[:, 3]))
        gentle = np.minimum(room / np.abs(change).max(axis=1).clip(1e-6), 1)
        fraction = (strength * gentle * _allowed(colour_of(inks)))[:, None]
        # Part of the way between two sets of inks of one colour, the colour is another. So it is restored.
        mixed = as_floats(inks + fraction * change)
        coloured, grey = (
            refitted(mixed, weighted(inks), weighted, stiffness=each, steps=2)
            for each in (_FINAL_STIFFNESS, _GREY_STIFFNESS)
        )
        greyness = np.interp(chroma_of(colour_of(inks)), _GREYS, (1, 0))[:, None]
        return (coloured + greyness * (grey - coloured)).reshape(pair[0].shape)

    change = np.zeros_like(nodes)
    change[1:, 1:, 1:] = list(in_parallel(savings, inner))
    change = ndimage.gaussian_filter(change, (*[_SMOOTHING] * 4, 0), mode="nearest")
    inner[...] = list(in_parallel(replaced, zip(inner, change[1:, 1:, 1:], strict=True)))
    return LookupTable(nodes, [0] * 4, [1] * 4)


def _allowed(colours: Lab) -> Array:
    """From 0 in highlights and skin to 1. With more black, skin turns ashen as soon as the press drifts."""
    return np.interp(colours[:, 0], _HIGHLIGHTS, (1, 0)) * (1 - skin_likeness(colours))
