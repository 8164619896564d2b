"""The non-subsampled contourlet transform (da Cunha, Zhou and Do 2006), with its default filters.

Every stage splits its input by a zero-phase filter t, whose gain lies between −1 and 1. The two outputs
have the gains U(t) and V(−t), and V(t) and U(−t) put them together again, exactly and for any t.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy import float32 as f32
from numpy.polynomial import Polynomial
from scipy import fft

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.filters import mirrored
from gamutfusion.compute.strips import in_parallel, strips, with_margin

_ROOT = math.sqrt(2)
_U = Polynomial([0.5, 0.5]) * Polynomial([_ROOT, 1 - _ROOT])
_V = Polynomial([0.5, 0.5]) * Polynomial([_ROOT, 4 - 3 * _ROOT, 2 * _ROOT - 3])
_NEGATED = Polynomial([0, -1])

# The taps of the maximally flat half-band filter, at offsets 0, 1 and 3.
_CENTRE, _NEAR, _FAR = f32(1 / 2), f32(9 / 32), f32(-1 / 32)
# The taps of the maximally flat diamond filter of order 7, at offsets 1, 3, 5, 7 by 0, 2, 4, 6.
_DIAMOND = np.array(
    [
        [6305740, -1535709, -77910, -1715],
        [311780, 495145, -136514, -2009],
        [13804, 15435, 27930, -3675],
        [100, 105, 126, 231],
    ]
)


def directions_at(level: int) -> int:
    """Return the number of directional bands at a level of the pyramid. Level 0 is the finest."""
    return max(16 >> level, 4)


def split(plane: Floats, level: int) -> tuple[Floats, Floats]:
    """Split a plane into its low-pass and its band-pass: one stage of the pyramid, with mirrored borders."""
    return _polynomial(level, (_U, plane)), _polynomial(level, (_V(_NEGATED), plane))


def merge(low: Floats, band: Floats, level: int) -> Floats:
    """The inverse of `split`."""
    return _polynomial(level, (_V, low), (_U(_NEGATED), band))


def _polynomial(level: int, *terms: tuple[Polynomial, Floats]) -> Floats:
    """The sum of the planes, each filtered by its polynomial in t. The taps of t spread out at each level."""
    spacing, height = 2**level, len(terms[0][1])
    degree = max(polynomial.degree() for polynomial, _ in terms)
    radius = degree * 3 * spacing

    def strip(rows: slice) -> Floats:
        wide, inner = with_margin(rows, radius, height)
        total = np.zeros_like(terms[0][1][wide])
        for power in range(degree, -1, -1):
            if power < degree:
                total = _filtered(total, spacing)
            for polynomial, plane in terms:
                if power <= polynomial.degree():
                    total += f32(polynomial.coef[power]) * plane[wide]
        return total[inner]

    return np.concatenate(list(in_parallel(strip, strips(terms[0][1].shape, multiple=2 * radius))))


@inline
def _half_band(total: Floats, at: Floats, near: tuple[Floats, Floats], far: tuple[Floats, Floats]) -> None:
    for i in range(len(total)):
        total[i] = _CENTRE * at[i] + _NEAR * (near[0][i] + near[1][i]) + _FAR * (far[0][i] + far[1][i])


@kernel
def _filtered(plane: Floats, spacing: int) -> Floats:
    """Apply the filter t: twice the separable half-band filter, minus the plane itself."""
    height, width = plane.shape
    pad, result = 3 * spacing, np.empty_like(plane)
    line = np.empty(width + 2 * pad, f32)
    middle = line[pad : pad + width]
    for y in range(height):
        near = plane[mirrored(y - spacing, height)], plane[mirrored(y + spacing, height)]
        far = plane[mirrored(y - pad, height)], plane[mirrored(y + pad, height)]
        _half_band(middle, plane[y], near, far)
        for x in range(pad):
            line[x] = middle[mirrored(x - pad, width)]
            line[pad + width + x] = middle[mirrored(width + x, width)]
        row, source = result[y], plane[y]
        _half_band(row, middle, (line[pad - spacing :], line[pad + spacing :]), (line[0:], line[2 * pad :]))
        for x in range(width):
            row[x] = f32(2) * row[x] - source[x]
    return result


def pyramid_gains(down: Array, across: Array, levels: int) -> Iterator[Array]:
    """Yield the gain of each band, finest first, then of the low-pass. Frequencies are in radians/pixel."""
    passed = 1
    for level in range(levels):
        first, second = (2**level * each for each in (down, across))
        t = 2 * _half_band_gain(first) * _half_band_gain(second) - 1
        yield passed * _V(-t)
        passed = passed * _U(t)
    yield np.asarray(passed)


def _half_band_gain(frequency: Array) -> Array:
    return _CENTRE + 2 * (_NEAR * np.cos(frequency) + _FAR * np.cos(3 * frequency))


def directional_gains(shape: tuple[int, int], directions: int) -> tuple[Floats, Floats]:
    """The analysis and synthesis gains of 4, 8 or 16 wedges, for the real FFT of a plane of this shape."""
    down, across = np.eye(2, dtype=int)

    def children(parents: list[tuple[Array, Array]], filters: list[Array]) -> list[tuple[Array, Array]]:
        return [
            (analysis * one, synthesis * other)
            for (analysis, synthesis), t in zip(parents, filters, strict=True)
            for one, other in ((_U(t), _V(t)), (_V(-t), _U(-t)))
        ]

    wedges = children([(np.ones(1), np.ones(1))], [_fan(shape, across, down)])
    wedges = children(wedges, [_fan(shape, across + down, down - across)] * 2)
    while len(wedges) < directions:
        half, filters = len(wedges) // 2, []
        for u, v in ((across, down), (down, across)):
            for parent in range(half):
                shear, sign = 2 * (parent // 2) - half // 2 + 1, 1 if parent % 2 else -1
                filters.append(sign * _fan(shape, half * u + 2 * (sign - shear) * v, 2 * v))
        wedges = children(wedges, filters)
    analysis, synthesis = zip(*wedges, strict=True)
    return as_floats(analysis), as_floats(synthesis)


def _fan(shape: tuple[int, int], first: Array, second: Array) -> Array:
    """The gain of the fan filter, with its two axes laid along these steps in rows and columns."""
    quarter = np.zeros((8, 8))
    quarter[1::2, ::2] = _DIAMOND / 2**24
    i, k = np.mgrid[-7:8, -7:8]
    taps = (quarter + quarter.T)[abs(i), abs(k)] * (-1.0) ** i
    plane = np.zeros(shape)
    np.add.at(plane, tuple((i * first[axis] + k * second[axis]) % shape[axis] for axis in (0, 1)), taps)
    return fft.rfft2(plane).real
