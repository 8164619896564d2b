"""The scores of every conversion: SSIM+ and ΔE of the print, and of the profile's own conversions."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Array, Image, Lab, Rows
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import in_parallel, strips, with_margin
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities
from gamutfusion.press.press import Press

# Scores always use the paper's constants, so that jobs with different options can be compared.
_SSIM_PLUS = SsimPlusOptions()
_MAX_WHOLE_PIXELS = 2_000_000
# On a larger picture the plain ICC conversions are scored on this many bands, of this many rows.
_BANDS, _BAND_ROWS = 64, 4


def baselines(original: Image, press: Press, weights: Rows | None) -> dict[str, dict[str, float]]:
    """The scores of each of the profile's own conversions."""

    def totals(rows: slice) -> list[Array]:
        # One after the other, so that a large picture's strip is worked out only once.
        return [score_strip(original, partial(converted, each), rows, weights)[1] for each in press.intents]

    def converted(intent: str, rows: slice) -> Lab:
        return press.colour_of(press.intents[intent](original[rows]))

    by_intent = zip(*in_parallel(totals, _bands(original, weights)), strict=True)
    return dict(zip(press.intents, map(mean_scores, by_intent), strict=True))


def _bands(original: Image, weights: Rows | None) -> list[slice]:
    height = len(original)
    if factor_for(original.shape, _MAX_WHOLE_PIXELS) > 1 and height >= 6 * _BANDS * _BAND_ROWS:
        tops = ((np.arange(_BANDS) + 0.5) * height / _BANDS - _BAND_ROWS / 2).astype(int).tolist()
        sampled = [slice(top, top + _BAND_ROWS) for top in tops]
        # All that shows of a cut-out may lie between the bands.
        if weights is None or any(weights(rows).any() for rows in sampled):
            return sampled
    return strips(original.shape)


def score_strip(original: Image, reproduction: Rows, rows: slice, weights: Rows | None) -> tuple[Lab, Array]:
    """The reproduction's strip; and its total weight, SSIM+ and ΔE."""
    wide, inner = with_margin(rows, _SSIM_PLUS.window // 2, len(original))
    copy = reproduction(wide)
    difference = distance(original[rows], copy[inner])
    similarity = similarities(original[wide], [copy.__getitem__], _SSIM_PLUS)(inner).reshape(difference.shape)
    if weights is None:
        return copy[inner], np.array([difference.size, similarity.sum(), difference.sum()], np.float64)
    weight = weights(rows)
    return copy[inner], np.array([(weight * each).sum() for each in (1, similarity, difference)], np.float64)


def mean_scores(totals: Sequence[Array]) -> dict[str, float]:
    weight, similarity, difference = np.sum(totals, axis=0).tolist()
    return {"ssim_plus": similarity / weight, "delta_e76": difference / weight}
