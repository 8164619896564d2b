"""The gradient of SSIM on lightness, with the paper's constants. It looks after the finest detail."""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater
from gamutfusion.mapping.refinement.local_moments import LocalMoments
from gamutfusion.metrics.options import SSIM_C1, SSIM_C2, SSIM_PLUS_WINDOW
from gamutfusion.metrics.ssim_terms import MID_GREY

_C1, _C2 = f32(SSIM_C1), f32(SSIM_C2)


class FineSimilarity:
    def __init__(self, original: Floats) -> None:
        self._local = LocalMoments(original - MID_GREY, np.full(SSIM_PLUS_WINDOW, 1 / SSIM_PLUS_WINDOW))

    def gradient(self, lightness: Floats) -> Floats:
        """The change in the sum of the SSIM map for a change in each pixel's lightness."""
        copy = lightness - MID_GREY
        moments = self._local.moments(copy)
        _to_partials(*(plane.reshape(-1) for plane in (self._local.mean, self._local.variance, *moments)))
        return self._local.gradient(copy, moments)

    def curvature(self) -> Floats:
        """About how fast that gradient changes with a pixel's lightness."""
        return self._local.average(2 / (_C2 + 2 * self._local.variance))


@kernel
def _to_partials(
    original_mean: Floats, original_variance: Floats, mean: Floats, square: Floats, product: Floats
) -> None:
    """Replace the copy's three moments with SSIM's derivatives by them."""
    for p in range(len(mean)):
        mx, my = original_mean[p], mean[p]
        variances = original_variance[p] + greater(square[p] - my * my, f32(0)) + _C2
        structure = (f32(2) * (product[p] - mx * my) + _C2) / variances
        x, y = mx + MID_GREY, my + MID_GREY
        energy = x * x + y * y + _C1
        level = (f32(2) * x * y + _C1) / energy
        by_product = f32(2) * level / variances
        mean[p] = f32(2) * structure * (x - level * y) / energy + (my * structure - mx) * by_product
        square[p], product[p] = f32(-0.5) * structure * by_product, by_product
