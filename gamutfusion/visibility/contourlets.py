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
from gamutfusion.compute.strips import in_parallel, strips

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
    planes = as_floats(terms[0][1]), as_floats(terms[-1][1])
    # One row for each power of t, from the highest down, and one column for each plane.
    weights = np.zeros((max(polynomial.degree() for polynomial, _ in terms) + 1, 2), f32)
    for column, (polynomial, _) in enumerate(terms):
        weights[::-1][: len(polynomial.coef), column] = polynomial.coef
    result = np.empty_like(planes[0])
    # A strip also works on the rows that the taps reach, so it should be several times as high as those.
    parts = strips(result.shape, multiple=64 * 2**level)
    list(in_parallel(lambda rows: _horner(*planes, weights, 2**level, rows.start, rows.stop, result), parts))
    return result


@inline
def _half_band(total: Floats, at: Floats, near: tuple[Floats, Floats], far: tuple[Floats, Floats]) -> None:
    for i in range(len(total)):
        total[i] = _CENTRE * at[i] + _NEAR * (near[0][i] + near[1][i]) + _FAR * (far[0][i] + far[1][i])


@inline
def _filter_row(recent: Floats, y: int, height: int, spacing: int, line: Floats, row: Floats) -> None:
    """Apply the filter t at row y: twice the separable half-band filter, minus the plane itself."""
    width, pad, kept = len(row), 3 * spacing, len(recent)
    middle, source = line[pad : pad + width], recent[y % kept]
    near = recent[mirrored(y - spacing, height) % kept], recent[mirrored(y + spacing, height) % kept]
    far = recent[mirrored(y - pad, height) % kept], recent[mirrored(y + pad, height) % kept]
    _half_band(middle, source, near, far)
    for x in range(pad):
        line[x] = middle[mirrored(x - pad, width)]
        line[pad + width + x] = middle[mirrored(width + x, width)]
    _half_band(row, middle, (line[pad - spacing :], line[pad + spacing :]), (line[0:], line[2 * pad :]))
    for x in range(width):
        row[x] = f32(2) * row[x] - source[x]


@kernel
def _horner(
    one: Floats, other: Floats, weights: Floats, spacing: int, top: int, bottom: int, result: Floats
) -> None:
    """Horner's rule for a strip. Each stage follows the one before down the rows, as closely as it can.

    So only the last few rows of each stage need keeping, and they stay in the processor's cache.
    """
    height, width = result.shape
    reach, last = 3 * spacing, len(weights) - 1
    recent, line = np.empty((last, 2 * reach + 1, width), f32), np.empty(width + 2 * reach, f32)
    for lead in range(top - last * reach, bottom + last * reach):
        for stage in range(last + 1):
            y = lead - stage * reach
            if not max(top - (last - stage) * reach, 0) <= y < height:
                continue
            row = result[y] if stage == last else recent[stage, y % (2 * reach + 1)]
            if stage:
                _filter_row(recent[stage - 1], y, height, spacing, line, row)
            else:
                row[:] = 0
            first, second = weights[stage, 0], weights[stage, 1]
            for x in range(width):
                row[x] += first * one[y, x] + second * other[y, x]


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
            for one, other in ((_gain(_U, t), _gain(_V, t)), (_gain(_V, -t), _gain(_U, -t)))
        ]

    wedges = children([(np.ones(1, f32), np.ones(1, f32))], [_fan(shape, across, down)])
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


def _gain(polynomial: Polynomial, t: Floats) -> Floats:
    return as_floats(np.polyval(as_floats(polynomial.coef[::-1]), t))


def _fan(shape: tuple[int, int], first: Array, second: Array) -> Array:
    """The gain of the fan filter, with its two axes laid along these steps in rows and columns."""
    quarter = np.zeros((8, 8))
    quarter[1::2, ::2] = _DIAMOND / 2**24
    i, k = np.mgrid[-7:8, -7:8]
    taps = (quarter + quarter.T)[abs(i), abs(k)] * (-1.0) ** i
    plane = np.zeros(shape, f32)
    np.add.at(plane, tuple((i * first[axis] + k * second[axis]) % shape[axis] for axis in (0, 1)), taps)
    return as_floats(fft.rfft2(plane).real)
