"""Hue-preserving minimum ΔE clipping in CIELAB (CIE 156:2004), with contrast recovery."""

from gamutfusion.compute.arrays import Lab, Rows
from gamutfusion.mapping.algorithms.contrast_recovery import with_contrast_recovery
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.press import Press


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    return with_contrast_recovery(original.__getitem__, press.gamut.clip, press.gamut, original, options)
