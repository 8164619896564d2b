"""From similarities to weights. Both have one channel for each candidate, and weights add up to 1."""

from dataclasses import dataclass, field

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import put, triple
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater, lesser, power
from gamutfusion.files.maps import Map

# Similarities closer than this differ by rounding alone.
_TIE = f32(2e-5)


@dataclass(frozen=True)
class Weighting:
    """What a way of combining returns: the weights, and any maps of its own."""

    weights: Rows
    maps: dict[str, Map] = field(default_factory=dict)


def above_average(similarities: Floats) -> Floats:
    """Weights in proportion to how far each candidate beats the mean (Zolliker 2011, Eqs. 7 and 8).

    Where all are alike the equation is 0/0, and they share equally.
    """
    planes = _planes(similarities)
    lead = planes - planes.mean(axis=0)
    np.maximum(lead, 0, out=lead)
    lead += lead.sum(axis=0) <= _TIE
    lead /= lead.sum(axis=0)
    return np.moveaxis(lead, 0, -1)


def sharpen(weights: Floats, *, gain: float) -> Floats:
    """Push each weight toward 0 or 1 and renormalise (Zolliker 2011, Eq. 11).

    The paper's tanh form is infinite at 0 and 1; this ratio is the same curve, and finite.
    """
    planes = _planes(weights)
    pushed = np.empty_like(planes)
    _push(planes.reshape(-1), f32(gain), pushed.reshape(-1))
    pushed /= pushed.sum(axis=0)
    return np.moveaxis(pushed, 0, -1)


def most_similar(similarities: Floats) -> Array:
    """The index of the best candidate at each pixel (Eq. 6). Ties go to the first."""
    planes = _planes(similarities)
    best, still_searching = planes.max(axis=0), np.ones(planes.shape[1:], bool)
    index = np.zeros(planes.shape[1:], np.uint8)
    # Several times as fast as argmax across planes.
    for plane in planes[:-1]:
        still_searching &= plane < best
        index += still_searching
    return index


def winner_takes_all(winners: Array, count: int) -> Floats:
    return np.moveaxis(as_floats(np.arange(count)[:, None, None] == winners), 0, -1)


def weighted_mean(candidates: list[Rows], weights: Rows) -> Rows:
    """The weighted mean of the candidates. It can lie a little outside a gamut that is not convex."""

    def blended(rows: slice) -> Lab:
        planes = _planes(weights(rows))
        total = np.zeros((*planes.shape[1:], 3), f32)
        for candidate, plane in zip(candidates, planes, strict=True):
            _add_weighted(as_floats(candidate(rows)).reshape(-1), plane.reshape(-1), total.reshape(-1))
        return total

    return blended


def _planes(channels: Floats) -> Floats:
    """Channels first, where arithmetic across them is fast. Fields are kept in this order in memory."""
    return as_floats(np.moveaxis(channels, -1, 0))


@kernel
def _push(weights: Floats, gain: f32, pushed: Floats) -> None:
    for i in range(len(weights)):
        weight = lesser(greater(weights[i], f32(0)), f32(1))
        odds_against = power((f32(1) - weight) / (weight + f32(1e-20)), gain)
        pushed[i] = f32(1) / (f32(1) + odds_against) if weight > 0 else f32(0)


@kernel
def _add_weighted(colours: Floats, weights: Floats, total: Floats) -> None:
    for p in range(len(weights)):
        u, v = triple(total, p), triple(colours, p)
        put(total, p, (u[0] + weights[p] * v[0], u[1] + weights[p] * v[1], u[2] + weights[p] * v[2]))
