"""Piella and Heijmans 2003: UIQI against each source, weighted by that source's local variance."""

from dataclasses import replace

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.strips import render
from gamutfusion.metrics.edges import PREWITT, gradients
from gamutfusion.metrics.field import BlendInput
from gamutfusion.metrics.moments import Moments
from gamutfusion.metrics.qb import mixed_quality, window_means

_MAX_EDGE_STRENGTH = 1000


def piella_q(inputs: BlendInput) -> float:
    return float(window_means(inputs, _local)[0])


def piella_qw(inputs: BlendInput, peak: float = 255) -> float:
    """Compute Qw, which weights windows by variance. If both sources are flat, all count the same."""
    plain, weighted, weight = window_means(inputs, _local, peak)
    return float(weighted / weight if weight else plain)


def piella_qe(inputs: BlendInput) -> float:
    edges = replace(inputs, a=_edges(inputs.a), b=_edges(inputs.b), fused=_edges(inputs.fused))
    alpha = inputs.options.edge_share
    exponents = (1, 1) if alpha is None else (1 - alpha, alpha)
    scores = [piella_qw(inputs), piella_qw(edges, _MAX_EDGE_STRENGTH)]
    return float(np.prod(np.maximum(scores, 0) ** exponents))


def _local(a: Moments, b: Moments) -> list[Floats]:
    quality = mixed_quality(a, b, a.variance_x, b.variance_x)
    weight = np.maximum(a.variance_x, b.variance_x)
    return [quality, weight * quality, weight]


def _edges(plane: Floats) -> Floats:
    return render(lambda rows: np.hypot(*gradients(plane, rows, PREWITT)), plane.shape)
