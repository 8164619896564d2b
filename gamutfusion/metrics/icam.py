"""iCAM's image difference (Fairchild and Johnson 2004): the distance in IPT after the eye's blur.

The viewer is taken to be fully adapted to the paper's white, in ordinary light.
"""

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.sensitivity import icam_filter


def icam(pair: Pair) -> Field:
    eye = icam_filter(pair.pixels_per_degree)
    seen = eye.viewer(pair.shape[0])

    def values(rows: slice) -> Floats:
        return distance(*(lab_to_ipt(seen(each, rows)) for each in (pair.reference.__getitem__, pair.test)))

    return Field(values, pair.shape, min_rows=eye.min_rows)
