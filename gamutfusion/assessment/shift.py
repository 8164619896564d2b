"""Measure the overall change of tone, colour and sharpness, and put it into words."""

import math

import numpy as np

from gamutfusion.assessment.report import Shift
from gamutfusion.colour.spaces import chroma_of, opponents_of
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.compute.strips import each_strip, with_margin
from gamutfusion.metrics.edges import laplacian
from gamutfusion.metrics.field import Pair

# The hue angles in CIELAB at which greys are called these names.
_HUES = {"red": 25, "orange": 60, "yellow": 95, "green": 150, "cyan": 205, "blue": 270, "magenta": 335}
# A colour with this much chroma counts a quarter as much toward the cast as a grey does.
_GREYISH = 10
# The cast is taken from means over blocks of this side, since JPEG smears colour into thin grey lines.
_CAST_BLOCK = 8
# A spread or a detail in L* that nobody sees. It keeps the ratios of flat pictures at 1.
_FAINT = 0.3
# The least changes that are put into words: of a difference in CIELAB, of contrast, and of sharpness.
_NOTABLE, _NOTABLE_CONTRAST, _NOTABLE_SHARPNESS = 1.0, 0.05, 0.2


def measure_shift(pair: Pair, sample: tuple[Lab, Lab], change: LookupTable, weights: Rows | None) -> Shift:
    """Measure the shift. `sample` has the same pixels of both pictures, and `change` was fitted to it."""
    reference, test = sample
    lightness = float(np.mean(test[:, 0] - reference[:, 0], dtype=float))
    contrast = math.hypot(test[:, 0].std(), _FAINT) / math.hypot(reference[:, 0].std(), _FAINT)
    chroma = float(np.mean(chroma_of(test) - chroma_of(reference), dtype=float))
    cast, sharpness = _cast(*_block_means(pair, weights)), _sharpness(pair, change, weights)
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


def _block_means(pair: Pair, weights: Rows | None) -> tuple[Lab, Lab]:
    """List both pictures' mean colours in each block, over the pixels with any weight."""

    def means(picture: Rows) -> Lab:
        return downsample_rows(picture, pair.shape, _CAST_BLOCK)

    if not weights:
        return means(pair.reference.__getitem__).reshape(-1, 3), means(pair.test).reshape(-1, 3)

    def counted(rows: slice) -> Floats:
        return (weights(rows) > 0).astype(np.float32)[..., None]

    fraction = means(counted)
    some = fraction[..., 0] > 0
    reference = means(lambda rows: pair.reference[rows] * counted(rows))
    test = means(lambda rows: pair.test(rows) * counted(rows))
    return reference[some] / fraction[some], test[some] / fraction[some]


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


def _sharpness(pair: Pair, change: LookupTable, weights: Rows | None) -> float:
    """Compare the Laplacians of L*, of the test picture and of the reference after the change of colour."""

    def energies(rows: slice) -> Array:
        wide, inner = with_margin(rows, 1, pair.shape[0])
        reference = pair.reference[wide]
        planes = pair.test(wide)[..., 0], reference[..., 0] + change(reference)[..., 0]
        counted = weights(rows) > 0 if weights else True
        details = (laplacian(np.pad(each, 1, "edge"))[inner] for each in planes)
        return np.array([np.sum(each**2 + _FAINT**2, dtype=float, where=counted) for each in details])

    found, expected = np.sum(each_strip(energies, pair.shape), axis=0)
    return math.sqrt(found / expected)
