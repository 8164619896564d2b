"""Learn what a reproduction does to each colour, so that a local fault can be told from a conversion."""

import numpy as np

from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows
from gamutfusion.compute.strips import each_strip
from gamutfusion.metrics.field import Pair

_SAMPLED_PIXELS = 12_000
_LOW, _HIGH, _NODES = (0, -128, -128), (100, 128, 128), (21, 17, 17)
# The knots of the tone curve. It may follow a few dark pixels, but the terms of colour need more evidence.
_TONES, _TONE_RIDGE, _COLOUR_RIDGE = 6, 2e-6, 1e-4
# In each round, a pixel that is this many ΔE from the last fit counts half.
_SCALES = (10, 5, 3, 3, 2)
# No paper lifts black further in L*, or tints greys more. Beyond that, lost lettering would pass for tone.
_MAX_TONE_CHANGE = np.array([40, 10, 10])


def sample_pixels(pair: Pair, weights: Rows | None) -> tuple[Lab, Lab]:
    """Pick the same pixels from both pictures, at random but repeatably, among those with any weight."""

    def counted(rows: slice) -> Array:
        everything = np.arange((rows.stop - rows.start) * pair.shape[1])
        return np.flatnonzero(weights(rows)) if weights else everything

    total = sum(each_strip(lambda rows: len(counted(rows)), pair.shape))

    def picked(rows: slice) -> Floats:
        places = counted(rows)
        if total > _SAMPLED_PIXELS:
            count = -(-len(places) * _SAMPLED_PIXELS // total)
            places = np.random.default_rng(rows.start).choice(places, count, replace=False)
        at = np.divmod(places, pair.shape[1])
        return np.array([pair.reference[rows][at], pair.test(rows)[at]], np.float32)

    reference, test = np.concatenate(each_strip(picked, pair.shape), axis=1)
    return reference, test


def fit_colour_change(reference: Lab, test: Lab) -> LookupTable:
    """Fit a table from each colour to its usual change.

    It is a robust regression on a few smooth terms. They can follow a tone curve, a cast and a loss of
    chroma, but are too stiff to explain away one object that has changed its colour.
    """
    x, change = _terms(reference), (test - reference).astype(float)
    centre = np.median(change, axis=0)
    ridge = np.diag([_TONE_RIDGE] * _TONES + [_COLOUR_RIDGE] * (x.shape[1] - _TONES))
    misses = np.linalg.norm(change - centre, axis=1)
    for scale in _SCALES:
        weighted = x.T / (1 + (misses / scale) ** 2) / len(x)
        fitted = np.linalg.solve(weighted @ x + ridge, weighted @ (change - centre))
        misses = np.linalg.norm(change - centre - x @ fitted, axis=1)
    fitted[:_TONES] = fitted[:_TONES].clip(-_MAX_TONE_CHANGE, _MAX_TONE_CHANGE)
    return LookupTable.sample(lambda lab: centre + _terms(lab) @ fitted, _LOW, _HIGH, _NODES)


def _terms(lab: Lab) -> Array:
    lightness, a, b = np.moveaxis(lab.clip(_LOW, _HIGH) / 100, -1, 0)
    chroma = chroma_of(lab.clip(_LOW, _HIGH)) / 100
    tones = [np.maximum(1 - np.abs(lightness * (_TONES - 1) - knot), 0) for knot in range(_TONES)]
    colours = [each * by for each in (a, b, chroma) for by in (1, 2 * lightness - 1, chroma)]
    return np.stack([*tones, *colours, a * b, a * a - b * b], axis=-1)
