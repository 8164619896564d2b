"""Qb (Cvejic et al. 2006, Eqs. 10 to 12): UIQI against each source, weighted by covariance with the blend."""

from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import in_parallel, strips
from gamutfusion.metrics.field import Trio, Windows
from gamutfusion.metrics.moments import Moments, window_moments


def qb(trio: Trio) -> float:
    def local(a: Moments, b: Moments) -> list[Floats]:
        return [mixed_quality(a, b, a.covariance, b.covariance)]

    return float(window_means(trio, local)[0])


def mixed_quality(a: Moments, b: Moments, claim_a: Floats, claim_b: Floats) -> Floats:
    """The two sources' UIQI in the ratio of their claims, or half and half where those add up to 0."""
    total = claim_a + claim_b
    share = np.divide(claim_a, total, out=np.full_like(total, 0.5), where=total != 0).clip(0, 1)
    return share * a.similarity() + (1 - share) * b.similarity()


def window_means(trio: Trio, local: Callable[[Moments, Moments], list[Floats]], peak: float = 255) -> Array:
    """The mean over all windows of each plane that `local` makes of each source's moments with the blend."""
    windows = Windows.inside(trio.fused.shape, trio.options.window)

    def sums(rows: slice) -> list[float]:
        rows = windows.covered(rows)
        a, b = (
            window_moments(each[rows], trio.fused[rows], windows.size, peak=peak) for each in (trio.a, trio.b)
        )
        return [plane.sum(dtype=float) for plane in local(a, b)]

    parts = in_parallel(sums, strips(windows.shape, multiple=windows.size[0]))
    return np.sum(list(parts), axis=0) / np.prod(windows.shape)
