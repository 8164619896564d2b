"""S-CIELAB (Zhang and Wandell 1996): ΔE*ab between the pictures as the eye blurs them, under D65."""

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.sensitivity import s_cielab_filter


def s_cielab(pair: Pair) -> Field:
    eye = s_cielab_filter(pair.pixels_per_degree)
    seen = eye.viewer(pair.shape[0], d65=True)

    def values(rows: slice) -> Floats:
        return distance(seen(pair.reference.__getitem__, rows), seen(pair.test, rows))

    return Field(values, pair.shape, min_rows=eye.min_rows)
