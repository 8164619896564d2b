"""ΔLC (Barańczuk 2009): the change of Michelson contrast in CIE Y, in windows of 5, 17 or 33 pixels."""

import numpy as np

from gamutfusion.colour.spaces import lab_to_linear
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.metrics.field import Field, Pair, Windows

# Below half the darkest step of 16-bit sRGB a window is black, and has no contrast.
_BLACK = 5e-7


def delta_lc(pair: Pair, side: int = 5) -> Field:
    windows = Windows.inside(pair.shape, side)

    def values(rows: slice) -> Floats:
        covered = windows.covered(rows)
        x, y = (_contrast(lab, windows.size) for lab in (pair.reference[covered], pair.test(covered)))
        return np.abs(x - y)

    return Field(values, windows.shape, windows.margin)


def delta_lc_17(pair: Pair) -> Field:
    return delta_lc(pair, 17)


def delta_lc_33(pair: Pair) -> Field:
    return delta_lc(pair, 33)


def _contrast(lab: Lab, size: tuple[int, int]) -> Floats:
    luminance = as_floats(np.maximum(lab_to_linear(lab, np.eye(3))[..., 1], 0))
    high, low = (_extremes(pick, _extremes(pick, luminance, size[0]).T, size[1]).T for pick in _PICKS)
    total = high + low
    return np.divide(high - low, total, out=np.zeros_like(total), where=~(total < _BLACK))


_PICKS = np.maximum, np.minimum


def _extremes(pick: np.ufunc, plane: Floats, length: int) -> Floats:
    """The extreme of each run of `length` rows, by doubling the run."""
    run = 1
    while run < length:
        shift = min(run, length - run)
        plane, run = pick(plane[:-shift], plane[shift:]), run + shift
    return plane
