"""A colour map as a table over a lattice of colours.

The lattice is in IPT. In CIELAB the darkest vivid colours crowd into a few cells, which mixes up their hues.
"""

from functools import cache

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import ipt_to_lab, lab_to_ipt
from gamutfusion.colour.tables import LookupTable, grid
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats

# The grey axis runs along nodes, so that greys stay grey and white stays white.
LOW, HIGH, SHAPE = (0, -126, -126), (100, 126, 126), (41, 43, 43)
SPACING = np.subtract(HIGH, LOW) / np.subtract(SHAPE, 1)


@cache
def node_colours() -> Lab:
    return ipt_to_lab(grid(LOW, HIGH, SHAPE))


class ColourMap:
    """Sends CIELAB to printable CIELAB. `printable` is the result at each node of the lattice, in IPT."""

    def __init__(self, printable: Floats) -> None:
        self.printable = as_floats(printable)
        self.in_ipt = LookupTable(self.printable, LOW, HIGH)

    def __call__(self, colours: Lab) -> Lab:
        return ipt_to_lab(self.in_ipt(lab_to_ipt(colours)))


def looked_up(values: Floats, picture: Lab) -> Rows:
    """Any number of values for each node, interpolated at a picture's pixels."""
    groups = range(0, values.shape[-1], 4)
    tables = [LookupTable(as_floats(values[..., first : first + 4]), LOW, HIGH) for first in groups]

    def at_pixels(rows: slice) -> Floats:
        ipt = lab_to_ipt(picture[rows])
        return np.dstack([table(ipt) for table in tables])

    return at_pixels


def smoothed(values: Array, deviation: float) -> Floats:
    """Blur each channel over the lattice, with a Gaussian of this deviation in IPT."""
    return ndimage.gaussian_filter(as_floats(values), (*(deviation / SPACING), 0), mode="nearest", truncate=3)
