"""Measure the overall change of tone, colour and sharpness apart from local faults, and put it into words."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.assessment.banding import Bands
from gamutfusion.assessment.report import Shift
from gamutfusion.colour.spaces import chroma_of, opponents_of
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows
from gamutfusion.compute.resample import block_sums
from gamutfusion.compute.strips import in_parallel, strips, with_margin
from gamutfusion.metrics.edges import laplacian
from gamutfusion.metrics.field import Pair

# The hue angles in CIELAB at which greys are called these names.
_HUES = {"red": 25, "orange": 60, "yellow": 95, "green": 150, "cyan": 205, "blue": 270, "magenta": 335}
# A colour with this much chroma counts a quarter as much toward the cast as a grey does.
_GREYISH = 10
# All is measured in blocks of this side. JPEG smears colour into thin grey lines, but keeps a block's mean.
_BLOCK = 8
# A block is a local fault if it misses the usual change of its colours by this many ΔE, and also by this many
# times what the median block does.
_LOCAL, _TIMES_USUAL = 1.0, 4
# A spread or a detail in L* that nobody sees. It keeps the ratios of flat pictures at 1.
_FAINT = 0.3
# The least changes that are put into words: of a difference in CIELAB, of contrast, and of sharpness.
_NOTABLE, _NOTABLE_CONTRAST, _NOTABLE_SHARPNESS = 1.0, 0.05, 0.2


class _Blocks(NamedTuple):
    """Means over the pixels with any weight in each block. Of a pair, the reference's comes first."""

    pixels: Array
    colours: Array
    lightness_squared: Array
    chroma: Array
    # The squared Laplacian of L*. The reference's is taken after the change of colour.
    detail: Array
    # The reference's colour after the change of colour.
    expected: Array


def measure_shift(pair: Pair, change: LookupTable, bands: Bands, weights: Rows | None) -> Shift:
    """Measure the shift. `change` is what the reproduction usually does to each colour."""
    blocks = _measure_blocks(pair, change, weights)
    local = _local_faults(blocks)
    counts = blocks.pixels * ~local
    tone, squared, colourfulness = (
        np.average(each.reshape(2, -1), axis=1, weights=counts.ravel())
        for each in (blocks.colours[..., 0], blocks.lightness_squared, blocks.chroma)
    )
    spread = np.sqrt(np.maximum(squared - tone**2, 0) + _FAINT**2)
    # Rounding to bands moves a colour by up to half a step, so a change within that is part of the banding.
    slack = bands.banded.mean() * bands.steps.sum() / max(np.count_nonzero(bands.steps), 1) / 2
    lightness, widening, chroma = (
        float(after - before) if abs(after - before) > slack else 0.0
        for before, after in (tone, spread, colourfulness)
    )
    contrast, cast = 1 + widening / float(spread[0]), _cast(*blocks.colours[:, counts > 0])
    cast = cast if abs(cast) > slack else 0j
    expected, found = blocks.detail + _FAINT**2
    # False contours are no gain of detail.
    banded = bands.banded[np.ix_(*(np.arange(0, size, _BLOCK) // bands.side for size in pair.shape))]
    # Blur shifts the means of the blocks along each edge, so only broad faults are left out of the sharpness.
    broad = ndimage.binary_opening(local, np.ones((3, 3)))
    sharpness = _sharpness(expected, np.where(banded, expected, found), blocks.pixels * ~broad)
    words = [
        abs(cast) >= _NOTABLE and f"{_hue_name(cast)} cast of {abs(cast):.1f}",
        abs(lightness) >= _NOTABLE
        and f"{'lighter' if lightness > 0 else 'darker'} by {abs(lightness):.1f} L*",
        abs(contrast - 1) >= _NOTABLE_CONTRAST
        and f"{abs(contrast - 1):.0%} {'more' if contrast > 1 else 'less'} contrast",
        # A cast changes chroma too, which would only say the same thing again.
        abs(chroma) >= _NOTABLE + abs(cast)
        and f"{'more vivid' if chroma > 0 else 'duller'} by {abs(chroma):.1f} C*",
        abs(sharpness - 1) >= _NOTABLE_SHARPNESS and ("sharpened or noisy" if sharpness > 1 else "blurred"),
    ]
    summary = ", ".join(each for each in words if each) or "no overall shift"
    return Shift(
        lightness=lightness,
        contrast=contrast,
        chroma=chroma,
        a=cast.real,
        b=cast.imag,
        cast=abs(cast),
        sharpness=sharpness,
        summary=f"{summary[0].upper()}{summary[1:]}.",
    )


def _measure_blocks(pair: Pair, change: LookupTable, weights: Rows | None) -> _Blocks:
    def sums(rows: slice) -> Floats:
        wide, inner = with_margin(rows, 1, pair.shape[0])
        reference, test = pair.reference[wide], pair.test(wide)
        expected = reference + change(reference)
        both = reference[inner], test[inner]
        planes = [
            np.ones(both[0].shape[:2], np.float32),
            *both,
            expected[inner],
            *(each[..., 0] ** 2 for each in both),
            *(chroma_of(each) for each in both),
            *(laplacian(np.pad(each[..., 0], 1, "edge"))[inner] ** 2 for each in (expected, test)),
        ]
        if weights:
            counted = np.atleast_3d(weights(rows) > 0)
            planes = [np.atleast_3d(each) * counted for each in planes]
        return np.dstack([block_sums(each, _BLOCK) for each in planes])

    totals = np.concatenate(list(in_parallel(sums, strips(pair.shape, multiple=_BLOCK))))
    means = totals[..., 1:] / np.maximum(totals[..., :1], 1)
    reference, test, expected, rest = np.split(means, [3, 6, 9], axis=-1)
    squared, chroma, detail = np.split(np.moveaxis(rest, -1, 0), 3)
    return _Blocks(
        totals[..., 0].astype(float), np.array([reference, test]), squared, chroma, detail, expected
    )


def _local_faults(blocks: _Blocks) -> Array:
    """Mark the blocks that are treated otherwise than their colours usually are."""
    (reference, test), counted = blocks.colours, blocks.pixels > 0
    miss, changes = np.linalg.norm(test - blocks.expected, axis=-1), (test - reference)[counted]
    # A broad, faint stain bends the fitted change, and then a constant one fits most blocks better.
    plain = np.linalg.norm(changes - np.median(changes, axis=0), axis=-1)
    usual = min(np.median(miss[counted]), np.median(plain))
    return np.asarray(miss > max(_LOCAL, _TIMES_USUAL * usual, np.median(miss[counted])))


def _cast(reference: Lab, test: Lab) -> complex:
    """Find the change of a* + i·b* that a grey undergoes.

    A plain mean would call a red picture that got duller "green". So the greyest pixels count most, and
    the part of the change that is a common loss of chroma is fitted apart.
    """
    before = opponents_of(reference).astype(complex)
    change, weights = opponents_of(test) - before, (1 + (np.abs(before) / _GREYISH) ** 2) ** -2
    mean, mean_change = np.average([before, change], axis=1, weights=weights)
    covariance = np.average((before - mean).conj() * change, weights=weights).real
    variance = np.average(np.abs(before - mean) ** 2, weights=weights)
    slope = covariance / (variance + 1)
    cast = mean_change - slope * mean
    # With no greys in the picture this is an extrapolation, which is trusted only if the fit is close.
    scatter = np.average(np.abs(change - cast - slope * before) ** 2, weights=weights)
    doubt = scatter * max(abs(mean) ** 2 / (variance + 1) - 1, 0)
    return complex(cast * abs(cast) ** 2 / (abs(cast) ** 2 + doubt) if doubt else cast)


def _hue_name(cast: complex) -> str:
    angle = math.degrees(math.atan2(cast.imag, cast.real))
    return min(_HUES, key=lambda name: abs((angle - _HUES[name] + 180) % 360 - 180))


def _sharpness(expected: Array, found: Array, pixels: Array) -> float:
    """Compare the blocks' detail. None counts as changed much more than the median block with detail is."""
    changes = np.log(found / expected)
    # A flat block cannot show blur, so it has hardly any say.
    say = pixels * (1.001 - _FAINT**2 / expected)
    most = _TIMES_USUAL * np.quantile(np.abs(changes), 0.5, weights=say, method="inverted_cdf")
    before = expected * pixels
    return math.sqrt(np.sum(before * np.exp(changes.clip(-most, most))) / before.sum())
