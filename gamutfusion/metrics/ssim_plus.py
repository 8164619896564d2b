"""SSIM+ (Zolliker 2011, Eqs. 1 to 5): SSIM on IPT lightness, times a factor for the shift in hue.

I, P and T are all scaled by 100. The window is uniform and borders are mirrored.
"""

from collections.abc import Sequence

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import lab_to_ipt, triple
from gamutfusion.compute.arrays import Floats, Image, Rows
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater
from gamutfusion.compute.filters import box_mean
from gamutfusion.compute.strips import with_margin
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_terms import MID_GREY, ssim_index


def similarities(reference: Image, tests: Sequence[Rows], options: SsimPlusOptions) -> Rows:
    """SSIM+ at each pixel, with one channel for each test image. 1 is identical."""
    constants = f32(options.c1), f32(options.c2), f32(options.c3)

    def strip(rows: slice) -> Floats:
        wide, inner = with_margin(rows, options.window // 2, len(reference))
        original = lab_to_ipt(reference[wide])
        products = np.empty((*original.shape[:2], 4), f32)
        hues = np.empty(original.shape[:2], f32)
        planes = np.empty((len(tests), *original[inner].shape[:2]), f32)
        for test, plane in zip(tests, planes, strict=True):
            copy = lab_to_ipt(test(wide))
            _compare(original.reshape(-1), copy.reshape(-1), products.reshape(-1), hues.reshape(-1))
            moments = box_mean(products, options.window)
            _ssim_plus(moments[inner].reshape(-1), hues[inner].reshape(-1), *constants, plane.reshape(-1))
        return np.moveaxis(planes, 0, -1)

    return strip


@kernel
def _compare(original: Floats, copy: Floats, products: Floats, hues: Floats) -> None:
    """At each pixel, the four values whose local means SSIM needs, and the squared difference in hue."""
    for p in range(len(hues)):
        (i1, p1, t1), (i2, p2, t2) = triple(original, p), triple(copy, p)
        x, y = i1 - MID_GREY, i2 - MID_GREY
        products[4 * p], products[4 * p + 1] = x, y
        products[4 * p + 2], products[4 * p + 3] = x * x + y * y, (x - y) * (x - y)
        chroma_change = np.sqrt(p1 * p1 + t1 * t1) - np.sqrt(p2 * p2 + t2 * t2)
        hues[p] = (p1 - p2) * (p1 - p2) + (t1 - t2) * (t1 - t2) - chroma_change * chroma_change


@kernel
def _ssim_plus(moments: Floats, hues: Floats, c1: f32, c2: f32, c3: f32, result: Floats) -> None:
    for p in range(len(result)):
        x, y = moments[4 * p], moments[4 * p + 1]
        variances = greater(moments[4 * p + 2] - x * x - y * y, f32(0))
        variance_of_difference = greater(moments[4 * p + 3] - (x - y) * (x - y), f32(0))
        squares = (x + MID_GREY) * (x + MID_GREY) + (y + MID_GREY) * (y + MID_GREY) + c1
        ssim = ssim_index(x - y, squares, variance_of_difference, variances + c2)
        result[p] = ssim / (c3 * greater(hues[p], f32(0)) + f32(1))
