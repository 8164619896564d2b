"""Keep the refinement away from type, logos and flat colour.

On the downsampled picture, lettering passes for texture, and would come back mottled and with halos. So
the full-size picture is searched for what sets artwork apart: calm colour that ends in a sharp step.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import triple
from gamutfusion.compute.arrays import Array, Floats, Image, Rows, as_floats
from gamutfusion.compute.bilateral import bilateral
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.resample import block_means
from gamutfusion.compute.strips import in_parallel, strips, with_margin

# Each pixel is put in one of these classes. Where two apply, the later one wins.
_FLAT, _BUSY, _SHADED, _EDGE = range(4)
_EVIDENCE = [_FLAT, _SHADED, _EDGE]
# Neighbouring pixels that differ by less than this (ΔE) are one colour, apart from rounding.
_MAX_FLAT_STEP = f32(0.02)
# Up to this difference (ΔE) they are a photograph's shading or grain. Beyond it they could be either.
_MAX_SHADING_STEP = f32(6)
# An edge changes by this much (ΔE) over two pixels. Two, so that anti-aliased type counts.
_MIN_EDGE_STEP = f32(25)
# Beside an edge, flat colour may ripple by this fraction of the edge's height, as it does in a JPEG.
_MAX_RIPPLE = f32(0.1)
# An edge is recognised from the pixels this far on either side of it.
_EDGE_REACH = 4
# The side, in pixels, of the blocks in which lettering is first looked for: about a line of type at 300 dpi.
_BLOCK = 48
# A pixel is judged by those within this fraction of the diagonal and this ΔE of it. The limit on colour
# tells a caption from the photograph around it.
_NEARBY_FRACTION, _NEARBY_DELTA_E = 0.03, 20
# Photographs have sharp edges too, but seldom beside colour that is quite flat. So an edge counts for more
# the more flat pixels there are, at this rate and up to this many times.
_EDGE_WEIGHT_PER_FLAT, _MAX_EDGE_WEIGHT = 30, 8
# With this much assumed for it, an area that has neither edges nor shading counts as artwork.
_ARTWORK_PRIOR = 0.002


def photographic_weights(original: Image) -> Rows | None:
    """For each pixel, from 0 in artwork to 1 in a photograph. None if the picture has no artwork."""
    # Most photographs have no block that looks like lettering, and are spared the rest.
    lines = in_parallel(
        lambda rows: _fractions(_classify(original, rows)), strips(original.shape, multiple=_BLOCK)
    )
    blocks = np.concatenate(list(lines))
    if not ((_photographic(blocks) < 0.5) & (blocks[..., 2] > 0)).any():
        return None

    def evidence(rows: slice) -> Floats:
        return np.eye(4, dtype=f32)[:, _EVIDENCE].take(_classify(original, rows), axis=0)

    nearby = bilateral(evidence, original, sigma_space=_NEARBY_FRACTION, sigma_colour=_NEARBY_DELTA_E)
    return lambda rows: _photographic(nearby(rows))


def sparing_artwork(refined: Rows, plain: Rows, photographic: Rows) -> Rows:
    """`refined` in photographs, and in artwork `plain`, which treats each colour alike everywhere."""

    def mixed(rows: slice) -> Floats:
        weights = photographic(rows)
        if weights.min() == 1:
            return refined(rows)
        result = plain(rows)
        if weights.any():
            result += weights[..., None] * (refined(rows) - result)
        return result

    return mixed


def _photographic(fractions: Floats) -> Array:
    """From 0 for artwork to 1, given the fractions of flat, shaded and sharp-edged pixels."""
    flat, shaded, edges = np.moveaxis(fractions, -1, 0)
    artwork = edges * np.minimum(1 + _EDGE_WEIGHT_PER_FLAT * flat, _MAX_EDGE_WEIGHT) + _ARTWORK_PRIOR
    # Where shading is a quarter of the evidence or less it is artwork, and from three quarters a photograph.
    return (2 * shaded / (shaded + artwork) - 0.5).clip(0, 1)


def _fractions(classes: Array) -> Floats:
    """The fractions of flat, shaded and sharp-edged pixels in each block."""
    lines = np.split(classes, range(_BLOCK, len(classes), _BLOCK))
    columns = [[(line == each).sum(axis=0, dtype=np.uint8) for each in _EVIDENCE] for line in lines]
    counts = np.add.reduceat(columns, range(0, classes.shape[1], _BLOCK), axis=2, dtype=f32)
    return block_means(counts.swapaxes(1, 2), classes.shape, _BLOCK)


def _classify(original: Image, rows: slice) -> Array:
    wide, inner = with_margin(rows, _EDGE_REACH, len(original))
    colours = as_floats(original[wide])
    classes = np.full(colours.shape[:2], _FLAT, np.uint8)
    # Across and then down. A row runs on into the next, which can only mistake the picture's own border.
    for stride in (1, colours.shape[1]):
        if classes.size > _EDGE_REACH * stride:
            _mark(colours.reshape(-1), stride, classes.reshape(-1))
    return classes[inner]


@inline
def _squared_step(colours: Floats, p: int, others: Floats) -> f32:
    (x, y, z), (u, v, w) = triple(colours, p), triple(others, p)
    return (x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w)


@kernel
def _mark(colours: Floats, stride: int, classes: Array) -> None:
    """Compare each pixel with those one and two strides on. Steps stay squared, which saves the roots."""
    next_pixels, second_pixels = colours[3 * stride :], colours[6 * stride :]
    steps = np.empty(len(classes) - stride, f32)
    for p in range(len(steps)):
        steps[p] = step = _squared_step(colours, p, next_pixels)
        found = _FLAT if step < _MAX_FLAT_STEP**2 else _SHADED if step < _MAX_SHADING_STEP**2 else _BUSY
        classes[p] = max(classes[p], np.uint8(found))
    # One of the two single steps of an edge is at least half its height.
    for p in range(2 * stride, len(steps) - 3 * stride):
        if max(steps[p], steps[p + stride]) > _MIN_EDGE_STEP**2 / 4:
            height = _squared_step(colours, p, second_pixels)
            before = max(steps[p - stride], steps[p - 2 * stride])
            after = max(steps[p + 2 * stride], steps[p + 3 * stride])
            if height > _MIN_EDGE_STEP**2 and min(before, after) < _MAX_RIPPLE**2 * height:
                classes[p] = classes[p + stride] = classes[p + 2 * stride] = _EDGE
