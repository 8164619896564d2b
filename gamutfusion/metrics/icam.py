"""iCAM's image difference (Fairchild and Johnson 2004): distance in IPT after contrast sensitivity filters.

The viewer is taken to be fully adapted to the paper's white, in ordinary light.
"""

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.sensitivity import icam_filter


def icam(pair: Pair) -> Field:
    csf = icam_filter(pair.pixels_per_degree)
    filtered = csf.strip_filter(pair.shape[0])

    def values(rows: slice) -> Floats:
        reference, test = filtered(pair.reference.__getitem__, rows), filtered(pair.test, rows)
        return distance(lab_to_ipt(reference), lab_to_ipt(test))

    return Field(values, pair.shape, min_rows=csf.min_rows)
