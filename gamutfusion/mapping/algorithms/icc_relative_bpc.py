"""The colours that the profile prints by its relative colorimetric table, with black point compensation."""

from gamutfusion.compute.arrays import Lab, Rows
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.press import Press


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    # A lowered ink limit puts some of them outside the gamut.
    return lambda rows: press.gamut.clip(press.colour_of(press.intents["icc_relative_bpc"](original[rows])))
