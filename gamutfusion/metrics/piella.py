"""Piella and Heijmans 2003: UIQI against each source, weighted by that source's local variance."""

from dataclasses import replace

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.strips import render
from gamutfusion.metrics.edges import PREWITT, gradients
from gamutfusion.metrics.field import Trio
from gamutfusion.metrics.moments import Moments
from gamutfusion.metrics.qb import mixed_quality, window_means

_STRONGEST_EDGE = 1000


def piella_q(trio: Trio) -> float:
    return float(window_means(trio, _local)[0])


def piella_qw(trio: Trio, peak: float = 255) -> float:
    """Where both sources are flat throughout, every window counts the same."""
    plain, weighted, weight = window_means(trio, _local, peak)
    return float(weighted / weight if weight else plain)


def piella_qe(trio: Trio) -> float:
    edges = replace(trio, a=_edges(trio.a), b=_edges(trio.b), fused=_edges(trio.fused))
    share = trio.options.edge_share
    exponents = (1, 1) if share is None else (1 - share, share)
    return float(np.prod(np.maximum([piella_qw(trio), piella_qw(edges, _STRONGEST_EDGE)], 0) ** exponents))


def _local(a: Moments, b: Moments) -> list[Floats]:
    quality = mixed_quality(a, b, a.variance_x, b.variance_x)
    weight = np.maximum(a.variance_x, b.variance_x)
    return [quality, weight * quality, weight]


def _edges(plane: Floats) -> Floats:
    return render(lambda rows: np.hypot(*gradients(plane, rows, PREWITT)), plane.shape)
