"""How much the reproduction changes where people look: the difference of the two saliency maps."""

import numpy as np

from gamutfusion.compute.resample import downsampled_shape
from gamutfusion.metrics.field import Field, Pair
from gamutfusion.vision.saliency import resize_plane, saliency

_LONG_SIDE = 512


def saliency_difference(pair: Pair) -> Field:
    step = -(-max(pair.shape) // _LONG_SIDE)
    height, width = downsampled_shape(pair.shape, step)
    x, y = (
        resize_plane(saliency(each, pair.shape), (height, width)).clip(0, 1)
        for each in (pair.reference.__getitem__, pair.test)
    )
    return Field(np.abs(x - y).__getitem__, (height, width), step=step)
