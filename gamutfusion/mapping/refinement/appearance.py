"""The measure of appearance: SSIM+ for detail, two broad scales, and each colour's identity."""

from collections.abc import Sequence

import numpy as np

from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Floats, Lab, Rows, as_floats
from gamutfusion.compute.pending import Pending
from gamutfusion.compute.resample import downsample, downsample_rows, upsample
from gamutfusion.mapping.refinement.broad import BroadSimilarity
from gamutfusion.mapping.refinement.mottle import Mottle
from gamutfusion.metrics.colour_identity import identity_measure, identity_similarity
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities

# A whole picture is taken in at about this many pixels on its short side, and its shading at a quarter.
_VIEWED_SIDE = 256
_SHADING_FACTOR = 4
# Beside a weight of 1 for the picture as it is taken in.
_SHADING_WEIGHT = 0.5
DETAIL_WEIGHT = 0.5
_IDENTITY_WEIGHT = 1.0


def appearance_similarities(original: Lab, tests: Sequence[Rows], options: SsimPlusOptions) -> Rows:
    """The weighted mean of all these maps, with one channel for each test image. 1 is identical."""
    factor, total = _viewing_factor(original.shape), 1 + _SHADING_WEIGHT + DETAIL_WEIGHT + _IDENTITY_WEIGHT
    viewed = lab_to_ipt(downsample(original, factor))
    broad = BroadScales(viewed)
    maps = [
        broad.map(lab_to_ipt(downsample_rows(test, original.shape, factor)))(slice(0, len(viewed)))
        for test in tests
    ]
    coarse = upsample(np.dstack(maps) / total, original.shape, factor)
    fine = similarities(original, tests, options)

    def similarity(rows: slice) -> Floats:
        distance = identity_measure(lab_to_ipt(original[rows]))
        kept = np.dstack([identity_similarity(distance(lab_to_ipt(test(rows)))) for test in tests])
        return as_floats(coarse(rows) + (DETAIL_WEIGHT * fine(rows) + _IDENTITY_WEIGHT * kept) / total)

    return similarity


def _viewing_factor(shape: tuple[int, ...]) -> int:
    return max(1, round(min(shape[:2]) / _VIEWED_SIDE))


class BroadScales:
    """The two broad scales, for pictures in IPT.

    Each averages blocks of pixels. With `staggered` the blocks start half a block further in.
    """

    def __init__(self, original: Floats, *, staggered: bool = False) -> None:
        self._viewed = _Blocks(original.shape, _viewing_factor(original.shape), staggered)
        viewed = self._viewed.downsample(original)
        self._shading = _Blocks(viewed.shape, _SHADING_FACTOR, staggered)
        self._mottle = Mottle(viewed)
        self._viewed_similarity = BroadSimilarity(viewed, blurred=True)
        self._shading_similarity = BroadSimilarity(self._shading.downsample(viewed), blurred=False)

    def map(self, copy: Floats) -> Rows:
        viewed = self._viewed.downsample(copy)
        shading = self._shading_similarity.map(self._shading.downsample(viewed))
        return self._sum(self._viewed_similarity.map(viewed), shading)

    def gradient(self, copy: Floats) -> Rows:
        """The gradient of the map's sum, less that of the cost of mottle."""
        viewed = self._viewed.downsample(copy)
        mottle = Pending(lambda: self._mottle.gradient(viewed))
        shading = Pending(lambda: self._shading_similarity.gradient(self._shading.downsample(viewed)))
        gradient = self._viewed_similarity.gradient(viewed)
        gradient[..., 1:] -= mottle.result()
        return self._sum(gradient, shading.result())

    def curvature(self) -> Rows:
        return self._sum(self._viewed_similarity.curvature(), self._shading_similarity.curvature())

    def _sum(self, viewed: Floats, shading: Floats) -> Rows:
        return self._viewed.upsample(
            viewed + self._shading.upsample(_SHADING_WEIGHT * shading)(slice(0, len(viewed)))
        )


class _Blocks:
    def __init__(self, shape: tuple[int, ...], side: int, staggered: bool) -> None:
        self._shape, self._side = shape, side
        self._start = side // 2 if staggered and min(shape[:2]) > side else 0

    def downsample(self, image: Floats) -> Floats:
        return downsample(image[self._start :, self._start :], self._side)

    def upsample(self, small: Floats) -> Rows:
        return upsample(small, self._shape, self._side, start=self._start)
