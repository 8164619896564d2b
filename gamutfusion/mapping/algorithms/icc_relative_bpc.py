"""The colours that the profile prints by its relative colorimetric table, with black point compensation."""

from collections.abc import Callable

from gamutfusion.compute.arrays import Lab
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.press import Press


def fit(sample: Lab, press: Press, options: AlgorithmOptions) -> Callable[[Lab], Lab]:
    # A lowered ink limit puts some of them outside the gamut.
    return lambda colours: press.gamut.clip(press.colour_of(press.intents["icc_relative_bpc"](colours)))
