"""Clip the broad shading and add the detail back, in IPT (after Meili et al. 2010).

Only an outline of the method is published in Zolliker 2011. The grey-axis transform, the choice of
clipping and the Gaussian's size are our reading.
"""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import IPT_EXPONENT, ipt_to_lab, lab_to_ipt, triple
from gamutfusion.compute.arrays import Floats, Lab, Rows
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import power
from gamutfusion.compute.filters import blur
from gamutfusion.compute.resample import downsample_rows, upsample
from gamutfusion.mapping.algorithms.greyness import IPT_CHROMA_SCALE, greyness
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.press import Press


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    gamut = press.gamut_ipt
    sigma = options.split_sigma * math.hypot(*original.shape[:2])
    factor = max(1, int(sigma / 4))

    def lifted(rows: slice) -> Floats:
        ipt = lab_to_ipt(original[rows])
        _fit_grey_axis(ipt.reshape(-1), f32(gamut.darkest_grey))
        return ipt

    shading = blur(downsample_rows(lifted, original.shape, factor), sigma / factor)
    shift = upsample(gamut.clip(shading) - shading, original.shape, factor)
    return lambda rows: ipt_to_lab(gamut.clip(lifted(rows) + shift(rows)))


@kernel
def _fit_grey_axis(ipt: Floats, black: f32) -> None:
    """Compensate the black point, in full for greys and less for vivid colours.

    The scaling is linear in luminance. Linear in I, it would wash out the middle tones.
    """
    flare = power(black * f32(0.01), f32(1 / IPT_EXPONENT))
    for p in range(ipt.size // 3):
        lightness, a, b = triple(ipt, p)
        luminance = power(max(lightness, f32(0)) * f32(0.01), f32(1 / IPT_EXPONENT))
        lift = f32(100) * power(flare + (f32(1) - flare) * luminance, f32(IPT_EXPONENT)) - lightness
        ipt[3 * p] = lightness + greyness(IPT_CHROMA_SCALE * np.sqrt(a * a + b * b)) * lift
