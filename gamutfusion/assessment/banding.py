"""Find banding: false contours where the original has a smooth gradient.

Rows and columns are scanned at several sizes of the picture. A band is a stretch over which the reproduction
stays flat while the original changes, and which ends in a step that the original lacks. So the rim of a stain
makes no band, nor does a clipped highlight, noise, or a band that the original has too.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy import float32 as f32
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.resample import downsample, downsample_rows, downsampled_shape, factor_for
from gamutfusion.compute.strips import in_parallel
from gamutfusion.metrics.delta_e2000 import ciede2000
from gamutfusion.metrics.field import Pair

# The largest size that is scanned has about this many pixels at most.
_MAX_PIXELS = 3_200_000
# Each scan's further reduction, and the pixels that a step may take. Coarse scans see through noise and blur.
_SCANS = ((1, 1), (1, 2), (2, 2), (4, 2), (8, 2))
# An edge of a* or b* shows about a third as much as one of L*.
_CHROMA_WEIGHT = f32(1 / 3)
# The least step, in L*. Rounding to 8 bits, and a decent JPEG, stay below it.
_MIN_STEP = f32(1.0)
# Beside a step, and in the original, the colour changes by at most this fraction of the step.
_SMOOTH = f32(0.5)
# Over a band the reproduction falls behind by at least this fraction of the step.
_LAG = f32(0.3)
# The original has the band too, a little out of place, if it has this fraction of the step within it.
_OWN_STEP = f32(0.8)
# The least width of a band, in the scan's pixels.
_MIN_WIDTH = 3
# The side of a cell in the scan's pixels, and the fewest cells on false contours that make a banded area.
_CELL, _MIN_CONTOUR = 4, 8
# Bands fill at least this fraction of the cells along a contour that is not frayed.
_CRISP = 0.9

Colour = tuple[f32, f32, f32]


class Bands(NamedTuple):
    """Maps with cells of `side` pixels: which are banded, and the highest false step in each, in ΔE00."""

    banded: Array
    steps: Floats
    side: int


def find_bands(pair: Pair, weights: Rows | None) -> Bands:
    """Map the banding. Cells with a pixel that has no weight are skipped."""
    factor = factor_for(pair.shape, _MAX_PIXELS)
    side, shape = factor * _CELL, downsampled_shape(pair.shape, factor * _CELL)
    pictures = downsample(pair.reference, factor), downsample_rows(pair.test, pair.shape, factor)
    skipped = np.zeros(shape, f32)
    if weights:
        skipped = downsample_rows(lambda rows: as_floats(weights(rows) == 0), pair.shape, side)
    banded, steps = np.zeros(shape, bool), np.zeros(shape, f32)
    for reduction, span in _SCANS:
        reference, test = (as_floats(downsample(each, reduction)) for each in pictures)
        cells = np.maximum(*in_parallel(partial(_scan, reference, test, span), (False, True)))
        covered, heights = cells * (downsample(skipped, reduction) == 0)
        kept = _banded_cells(reference, test, covered, heights > 0)
        coarse = np.ix_(*(np.arange(size) // reduction for size in shape))
        # The finest scan that sees a step places it best.
        steps = np.where(banded, steps, (heights * kept)[coarse])
        banded |= kept[coarse]
    return Bands(banded, steps, side)


def _banded_cells(reference: Lab, test: Lab, covered: Floats, stepped: Array) -> Array:
    """Keep the areas of bands that have enough false contours inside.

    A false contour has bands on both sides. A hole, or a block of a JPEG, has steps only on its rim.
    """
    in_band, around = covered > 0.5, np.ones((3, 3))
    contours = ndimage.binary_erosion(in_band, around) & stepped
    if np.count_nonzero(contours) < _MIN_CONTOUR:
        return np.zeros_like(in_band)
    # Grain frays a contour. Ordered dither looks the same along a line, but keeps the local mean right.
    error = downsample(test, _CELL) - downsample(reference, _CELL)
    swing = ndimage.morphological_gradient(error, (5, 5, 1)) * (1, _CHROMA_WEIGHT, _CHROMA_WEIGHT)
    contours &= ndimage.binary_erosion(covered > _CRISP, around) | (
        np.linalg.norm(swing, axis=-1) > _MIN_STEP
    )
    labels, count = ndimage.label(in_band, around)
    return np.asarray(np.bincount(labels[contours], minlength=count + 1) >= _MIN_CONTOUR)[labels]


def _scan(reference: Lab, test: Lab, span: int, down: bool) -> Floats:
    """For each cell: the fraction of it that lies in bands of rows, or of columns, and its highest step."""
    shape = downsampled_shape(test.shape[:2], _CELL)
    cells, sides = np.zeros((2, *shape), f32), np.zeros((2, *shape, 3), f32)
    _mark_bands(reference, test, span, down, cells, sides)
    stepped = cells[1] > 0
    cells[1, stepped] = ciede2000(*sides[:, stepped])
    return cells


@inline
def _change(line: Lab, start: int, stop: int) -> Colour:
    return (
        line[stop, 0] - line[start, 0],
        (line[stop, 1] - line[start, 1]) * _CHROMA_WEIGHT,
        (line[stop, 2] - line[start, 2]) * _CHROMA_WEIGHT,
    )


@inline
def _dot(u: Colour, v: Colour) -> f32:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@inline
def _squared(line: Lab, start: int, span: int) -> f32:
    change = _change(line, start, start + span)
    return _dot(change, change)


@inline
def _trend(line: Lab, start: int, stop: int) -> Colour:
    """The change over a stretch by the line of best fit, which noise hardly moves."""
    lightness = a = b = f32(0)
    for x in range(start, stop):
        change, lever = _change(line, start, x), f32(x - (start + stop - 1) / 2)
        lightness, a, b = lightness + lever * change[0], a + lever * change[1], b + lever * change[2]
    scale = f32(12 / ((stop - start) ** 2 - 1))
    return lightness * scale, a * scale, b * scale


@inline
def _is_band(reference: Lab, test: Lab, start: int, stop: int, span: int, step: f32) -> bool:
    """Whether the reproduction fails to follow the original here, by enough to explain this squared step."""
    if stop - start < _MIN_WIDTH:
        return False
    wanted, made = _trend(reference, start, stop), _trend(test, start, stop)
    lag = wanted[0] - made[0], wanted[1] - made[1], wanted[2] - made[2]
    behind = _dot(lag, lag)
    # One channel or plate may be banded while the others go on, so only a change along the lag counts.
    if behind < _LAG**2 * step or abs(_dot(made, lag)) > _SMOOTH * behind:
        return False
    own = roughness = f32(0)
    for x in range(start, stop - 1):
        # Only a step along the trend counts, or grain would pass for one.
        own = max(own, _dot(_change(reference, x, min(x + span, stop - 1)), lag))
        roughness += _squared(test, x, 1)
    # A pattern of dither has no trend, but is rough.
    return bool(own * own < _OWN_STEP**2 * step * behind and roughness <= _SMOOTH**2 * step * (stop - start))


@inline
def _is_false_step(reference: Lab, test: Lab, x: int, span: int, step: f32) -> bool:
    """Whether the original is smooth at this squared step, and the reproduction on one side of it."""
    beside = min(_squared(test, x - span, span), _squared(test, x + span, span))
    for near in range(x - span, x + span + 1):
        if _squared(reference, near, span) > _SMOOTH**2 * step:
            return False
    return bool(beside <= _SMOOTH**2 * step)


@kernel
def _mark_bands(references: Lab, tests: Lab, span: int, down: bool, cells: Floats, sides: Floats) -> None:
    """Add the bands of each row, or column, to `cells`. `sides` gets the colours at a cell's highest step."""
    for line in range(tests.shape[int(down)]):
        reference, test = (references[:, line], tests[:, line]) if down else (references[line], tests[line])
        marks = cells[:, :, line // _CELL] if down else cells[:, line // _CELL]
        colours = sides[:, :, line // _CELL] if down else sides[:, line // _CELL]
        # The last edge, of the picture or in it, and its squared height if it was a false step.
        last, before = -span, f32(0)
        for x in range(span, len(test)):
            after = f32(0)
            if x < len(test) - 2 * span:
                step = _squared(test, x, span)
                if step < _MIN_STEP**2:
                    continue
                if _is_false_step(reference, test, x, span, step):
                    after = step
                elif step < before:
                    continue
            elif x < len(test) - 1:
                continue
            if x - last < span and before > 0:
                # A step shows at each of the places that span it.
                last, before = x, max(before, after)
                continue
            step = min(before, after) if before > 0 and after > 0 else before + after
            if step > 0 and _is_band(reference, test, last + span, x + 1, span, step):
                for at in range(max(last + 1, 0), x + 1):
                    marks[0, at // _CELL] += 1 / _CELL**2
                if after > marks[1, x // _CELL]:
                    marks[1, x // _CELL] = after
                    for channel in range(3):
                        colours[0, x // _CELL, channel] = test[x, channel]
                        colours[1, x // _CELL, channel] = test[x + span, channel]
            last, before = x, after
