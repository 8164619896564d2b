"""Qb (Cvejic et al. 2006, Eqs. 10 to 12): UIQI against each source, weighted by covariance with the blend."""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import in_parallel, strips
from gamutfusion.metrics.field import BlendInput, Windows
from gamutfusion.metrics.moments import Moments, window_moments


def qb(inputs: BlendInput) -> float:
    def local(a: Moments, b: Moments) -> list[Floats]:
        return [mixed_quality(a, b, a.covariance, b.covariance)]

    return float(window_means(inputs, local)[0])


def mixed_quality(a: Moments, b: Moments, weight_a: Floats, weight_b: Floats) -> Floats:
    """Average the two sources' UIQI with these weights, or equally where the weights add up to 0."""
    total = weight_a + weight_b
    fraction = np.divide(weight_a, total, out=np.full_like(total, 0.5), where=total != 0).clip(0, 1)
    return fraction * a.similarity() + (1 - fraction) * b.similarity()


def window_means(
    inputs: BlendInput, local: Callable[[Moments, Moments], list[Floats]], peak: float = 255
) -> Array:
    """Average over all windows each plane that `local` returns.

    `local` is given the moments of `a` with the blend, and those of `b` with the blend.
    """
    windows = Windows.inside(inputs.fused.shape, inputs.options.window)

    def sums(rows: slice) -> list[float]:
        rows = windows.covered(rows)
        a = window_moments(inputs.a[rows], inputs.fused[rows], windows.size, peak=peak)
        b = window_moments(inputs.b[rows], inputs.fused[rows], windows.size, peak=peak)
        return [plane.sum(dtype=float) for plane in local(a, b)]

    parts = in_parallel(sums, strips(windows.shape, multiple=windows.size[0]))
    return np.sum(list(parts), axis=0) / np.prod(windows.shape)
