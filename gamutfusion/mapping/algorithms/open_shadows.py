"""Clip along lines of constant hue in IPT, after lifting the shadows just enough to keep them open."""

from gamutfusion.colour.spaces import ipt_to_lab
from gamutfusion.compute.arrays import Lab, Rows
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.algorithms.tone import sample_of, shadow_curve
from gamutfusion.press.press import Press

_SOFTNESS = 0.5


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    gamut = press.soft_gamut_ipt
    curve = shadow_curve(sample_of(original, gamut), gamut, slope=options.shadow_slope, softness=_SOFTNESS)

    def mapped(rows: slice) -> Lab:
        ipt = target_colours(original[rows], gamut)
        ipt[..., 0] = curve(ipt[..., 0])
        return ipt_to_lab(gamut.clip(ipt))

    return mapped
