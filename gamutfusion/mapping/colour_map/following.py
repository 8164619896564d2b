"""Make a colour map follow a picture that was mapped some other way, as closely as a map can."""

import math

import numpy as np

from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Lab
from gamutfusion.mapping.colour_map.lattice import LOW, SHAPE, SPACING, ColourMap, smoothed

# The difference is averaged over colours this near, in IPT.
_DEVIATION = 4.0
# Where the picture has fewer pixels of a colour than about this, the map stays as it was.
_MIN_PIXELS = 0.01


def following(colour_map: ColourMap, picture: Lab, mapped: Lab) -> ColourMap:
    """Move each of a map's colours by how far `mapped` is from it, on average over the picture."""
    ipt = lab_to_ipt(picture)
    differences = (lab_to_ipt(mapped) - colour_map.in_ipt(ipt)).reshape(-1, 3)
    nearest = np.rint((ipt.reshape(-1, 3) - LOW) / SPACING).astype(int)
    nodes = np.ravel_multi_index(tuple(nearest.T), SHAPE, mode="clip")
    sums = [np.bincount(nodes, weights, math.prod(SHAPE)) for weights in (*differences.T, None)]
    totals = smoothed(np.stack(sums, axis=-1).reshape(*SHAPE, 4), _DEVIATION)
    return ColourMap(colour_map.printable + totals[..., :3] / (totals[..., 3:] + _MIN_PIXELS))
