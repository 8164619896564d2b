"""Total ink and colours out of gamut, as fields, so that a broken limit can say where."""

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Device, Floats, Lab, as_floats
from gamutfusion.metrics.field import Field
from gamutfusion.press.gamut.gamut import VISIBLY_OUTSIDE
from gamutfusion.press.press import Press


def total_ink(cmyk: Device) -> Field:
    """Map the sum of the inks at each pixel, in percent."""

    def values(rows: slice) -> Floats:
        return as_floats(cmyk[rows] @ np.full(cmyk.shape[2], 100.0) / np.iinfo(cmyk.dtype).max)

    return Field(values, (cmyk.shape[0], cmyk.shape[1]))


def out_of_gamut(original: Lab, press: Press) -> Field:
    """Map how far each colour lies outside the gamut, in ΔE. The score is the fraction of such pixels."""

    def values(rows: slice) -> Floats:
        away = distance(original[rows], press.gamut.clip(original[rows]))
        outside = away > VISIBLY_OUTSIDE
        return as_floats([away * outside, outside])

    return Field(values, (original.shape[0], original.shape[1]), score=lambda means: means[1])
