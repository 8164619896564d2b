"""CIEDE2000 (CIE 142-2001), with kL = kC = kH = 1.

Hues are unit vectors instead of angles, so the loop needs no trigonometry and uses vector instructions.
"""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import triple
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import exp2, greater
from gamutfusion.metrics.field import Field, Pair

Direction = tuple[f32, f32]


def _direction(degrees: float) -> Direction:
    return f32(math.cos(math.radians(degrees))), f32(math.sin(math.radians(degrees)))


_AT_30, _AT_MINUS_6, _AT_63, _BLUE = map(_direction, (30, -6, 63, 275))
_TINY = f32(1e-20)


def delta_e2000(pair: Pair) -> Field:
    return Field(lambda rows: ciede2000(pair.reference[rows], pair.test(rows)), pair.shape)


def ciede2000(one: Lab, other: Lab) -> Floats:
    """The difference of each pair of colours, from two arrays of one shape."""
    result = np.empty(one.shape[:-1], f32)
    _differences(as_floats(one).reshape(-1), as_floats(other).reshape(-1), result.reshape(-1))
    return result


@inline
def _chroma_weight(chroma: f32) -> f32:
    """Compute √(C⁷ / (C⁷ + 25⁷)), which the standard's G and R_C are made of."""
    ratio = chroma * f32(1 / 25)
    cube = ratio * ratio * ratio
    return np.sqrt(cube * cube * ratio / (cube * cube * ratio + f32(1)))


@inline
def _polar(x: f32, y: f32) -> tuple[f32, Direction]:
    length = np.sqrt(x * x + y * y)
    return length, (x / (length + _TINY), y / (length + _TINY))


@inline
def _dot(u: Direction, v: Direction) -> f32:
    return u[0] * v[0] + u[1] * v[1]


@inline
def _rotated(u: Direction, by: Direction) -> Direction:
    return u[0] * by[0] - u[1] * by[1], u[0] * by[1] + u[1] * by[0]


@inline
def _hue_weight(hue: Direction) -> f32:
    """Compute the standard's hue weighting function T."""
    twice = _rotated(hue, hue)
    slow = f32(1) - f32(0.17) * _dot(hue, _AT_30) + f32(0.24) * twice[0]
    return (
        slow
        + f32(0.32) * _dot(_rotated(twice, hue), _AT_MINUS_6)
        - f32(0.2) * _dot(_rotated(twice, twice), _AT_63)
    )


@inline
def _rotation(hue: Direction) -> f32:
    """The standard's sin 2Δθ. More than a right angle from blue it is below 0.00001, and held there."""
    cosine = greater(_dot(hue, _BLUE), f32(0))
    sine = hue[1] * _BLUE[0] - hue[0] * _BLUE[1] if cosine > 0 else f32(1)
    half = sine / (f32(1) + cosine)
    quarter = half / (f32(1) + np.sqrt(f32(1) + half * half))
    s = quarter * quarter
    arctangent = quarter * (f32(1) - s * (f32(1 / 3) - s * (f32(1 / 5) - s * (f32(1 / 7) - s * f32(1 / 9)))))
    away = arctangent * f32(4 * 180 / math.pi / 25)
    angle = f32(math.pi / 3) * exp2(-away * away * f32(1.442695))
    s = angle * angle
    return angle * (f32(1) - s * (f32(1 / 6) - s * (f32(1 / 120) - s * f32(1 / 5040))))


@kernel
def _differences(one: Floats, other: Floats, result: Floats) -> None:
    for p in range(len(result)):
        l1, a1, b1 = triple(one, p)
        l2, a2, b2 = triple(other, p)
        stretch = f32(1.5) - f32(0.5) * _chroma_weight(f32(0.5) * (_polar(a1, b1)[0] + _polar(a2, b2)[0]))
        c1, u = _polar(stretch * a1, b1)
        c2, v = _polar(stretch * a2, b2)
        # In double precision the products are exact, so opposite hues are told from nearly opposite ones.
        turn = np.float64(a1) * np.float64(b2) - np.float64(a2) * np.float64(b1)
        upper = (b1 > 0) | ((b1 == 0) & (a1 > 0))
        sign = f32(1) if (turn > 0) | ((turn == 0) & upper) else f32(-1)
        chord = sign * (v[0] - u[0]), sign * (v[1] - u[1])
        # The sum and the chord's normal both point at the mean hue, and never vanish together.
        hue = _polar(u[0] + v[0] + chord[1], u[1] + v[1] - chord[0])[1]

        chroma, from_mid = f32(0.5) * (c1 + c2), f32(0.5) * (l1 + l2) - f32(50)
        from_mid *= from_mid
        dl = (l2 - l1) / (f32(1) + f32(0.015) * from_mid / np.sqrt(f32(20) + from_mid))
        dc = (c2 - c1) / (f32(1) + f32(0.045) * chroma)
        dh = sign * np.sqrt(c1 * c2 * _dot(chord, chord)) / (f32(1) + f32(0.015) * chroma * _hue_weight(hue))
        squared = dl * dl + dc * dc + dh * dh - f32(2) * _chroma_weight(chroma) * _rotation(hue) * dc * dh
        result[p] = f32(0) if (l1 == l2) & (a1 == a2) & (b1 == b2) else np.sqrt(squared)
