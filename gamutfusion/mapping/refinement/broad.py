"""How alike two small pictures are in lightness and chroma: their level, contrast and structure.

These are the lightness and chroma terms of iCID (Preiss, Fernandes and Urban 2014), with their
gradient. Its hue term is left out because the refinement never changes hue.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater
from gamutfusion.mapping.refinement.local_moments import LocalMoments
from gamutfusion.mapping.refinement.viewing import View
from gamutfusion.metrics.icid_terms import LEVEL_WEIGHT, STABILISING_CONSTANT, window_taps

_TAPS = window_taps()
_CONTRAST = f32(STABILISING_CONSTANT)
# The weight of a difference in level, and the exponent of structure. iCID weighs chroma's level
# like lightness's, which lets colours fade a little too readily.
_LIGHTNESS, _CHROMA = (f32(LEVEL_WEIGHT), f32(3)), (f32(0.003), f32(1))
# Added to every variance. It rounds off the point that a standard deviation has at zero.
_FLOOR = f32(0.2)


class BroadSimilarity:
    """The similarity of copies to one original, all in IPT.

    `blurred` takes the eye's lower resolution of colour into account, and `weights` scale each pixel's score.
    """

    def __init__(self, original: Floats, *, blurred: bool, weights: Floats | None = None) -> None:
        self._blurred = blurred
        self._weights = np.ones(original.shape[:2], f32) if weights is None else weights
        view = View(original, blurred=blurred)
        self._lightness, self._chroma = LocalMoments(view.lightness, _TAPS), LocalMoments(view.chroma, _TAPS)

    def map(self, copy: Floats) -> Floats:
        """From 0 to 1 at each pixel."""
        return self._compare(View(copy, blurred=self._blurred))[0]

    def gradient(self, copy: Floats) -> Floats:
        """The change in the map's sum for a change in each pixel's I, P and T."""
        return self.score_and_gradient(copy)[1]

    def score_and_gradient(self, copy: Floats) -> tuple[float, Floats]:
        """The map's mean, together with that gradient."""
        view = View(copy, blurred=self._blurred)
        similarity, by_lightness, by_chroma = self._compare(view)
        return float(similarity.mean()), view.gradient_in_ipt(
            self._lightness.gradient(view.lightness, [similarity * plane for plane in by_lightness]),
            self._chroma.gradient(view.chroma, [similarity * plane for plane in by_chroma]),
        )

    def curvature(self) -> Floats:
        """About how fast that gradient changes with a pixel's lightness. It limits the size of a step."""
        variance = self._lightness.variance
        return self._lightness.average(3 / (_CONTRAST + variance) + 2 / (_CONTRAST + 2 * variance))

    def _compare(self, view: View) -> tuple[Floats, list[Floats], list[Floats]]:
        similarity = self._weights.copy()
        lightness, chroma = self._lightness.moments(view.lightness), self._chroma.moments(view.chroma)
        for windows, moments, constants in (
            (self._lightness, lightness, _LIGHTNESS),
            (self._chroma, chroma, _CHROMA),
        ):
            _multiply_terms(
                *constants,
                *(plane.reshape(-1) for plane in (windows.mean, windows.variance, *moments, similarity)),
            )
        return similarity, lightness, chroma


@kernel
def _multiply_terms(
    level_weight: f32,
    exponent: f32,
    original_mean: Floats,
    original_variance: Floats,
    mean: Floats,
    square: Floats,
    product: Floats,
    similarity: Floats,
) -> None:
    """Multiply in one channel's terms. The copy's moments become their logarithm's derivatives."""
    for p in range(len(similarity)):
        mx, my = original_mean[p], mean[p]
        vx, vy = original_variance[p] + _FLOOR, greater(square[p] - my * my, f32(0)) + _FLOOR
        deviations = np.sqrt(vx * vy)
        # Unlike iCID, inverted structure gets no credit.
        covariance = greater(_CONTRAST + _FLOOR + product[p] - mx * my, _CONTRAST / f32(2))
        level = f32(1) / (f32(1) + level_weight * (mx - my) * (mx - my))
        agreeing, total, max_covariance = (
            _CONTRAST + f32(2) * deviations,
            _CONTRAST + vx + vy,
            _CONTRAST + deviations,
        )
        structure = covariance / max_covariance
        similarity[p] *= (
            level * agreeing / total * structure * (structure * structure if exponent == 3 else f32(1))
        )
        by_product = exponent / covariance
        by_square = (
            deviations / vy * (f32(1) / agreeing - f32(0.5) * exponent / max_covariance) - f32(1) / total
        )
        mean[p] = f32(2) * level_weight * (mx - my) * level - f32(2) * my * by_square - mx * by_product
        square[p], product[p] = by_square, by_product
