"""S-CIELAB (Zhang and Wandell 1996): ΔE*ab under D65, after contrast sensitivity filtering."""

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.sensitivity import s_cielab_filter


def s_cielab(pair: Pair) -> Field:
    csf = s_cielab_filter(pair.pixels_per_degree, pair.pixel)
    filtered = csf.strip_filter(pair.shape[0], d65=True)

    def values(rows: slice) -> Floats:
        return distance(filtered(pair.reference.__getitem__, rows), filtered(pair.test, rows))

    return Field(values, pair.shape, min_rows=csf.min_rows)
