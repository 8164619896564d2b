"""iCAM's image difference (Fairchild and Johnson 2004): distance in IPT after contrast sensitivity filters.

Unless `icam_adaptation` is `local`, the viewer is fully adapted to the paper's white, in ordinary light.
"""

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Rows
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.adaptation import locally_adapted
from gamutfusion.vision.sensitivity import icam_filter


def icam(pair: Pair) -> Field:
    csf = icam_filter(pair.pixels_per_degree, pair.pixel)
    filtered = csf.strip_filter(pair.shape[0])

    def appearance(picture: Rows) -> Rows:
        if pair.options.icam_adaptation == "none":
            return lambda rows: lab_to_ipt(filtered(picture, rows))
        to_ipt = locally_adapted(picture, pair.shape)
        return lambda rows: to_ipt(filtered(picture, rows), rows)

    reference, test = appearance(pair.reference.__getitem__), appearance(pair.test)
    return Field(lambda rows: distance(reference(rows), test(rows)), pair.shape, min_rows=csf.min_rows)
