"""From candidates to their blend: similarity, weights, and the maps of both."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from gamutfusion.base.progress import Progress
from gamutfusion.compute.arrays import Lab, Rows, as_floats
from gamutfusion.compute.machine import release_freed_memory
from gamutfusion.compute.packed import packed
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.maps import Map
from gamutfusion.files.previews import Recorded, RecordedSimilarities, resize_map
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.mapping.fusion.methods import METHODS
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.mapping.fusion.report import CandidateReport
from gamutfusion.mapping.fusion.weights import weighted_mean
from gamutfusion.mapping.refinement.appearance import appearance_similarities
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities
from gamutfusion.press.press import Press

_SIMILARITIES: dict[str, Callable[[Lab, Sequence[Rows], SsimPlusOptions], Rows]] = {
    "ssim_plus": similarities,
    "appearance": appearance_similarities,
}


def map_candidates(
    original: Lab, extra: Mapping[str, Lab], press: Press, options: CombinationOptions, progress: Progress
) -> dict[str, Rows]:
    """Each algorithm's printable version of the original, then the `extra` pictures, clipped."""

    def clipped(picture: Lab) -> Rows:
        return lambda rows: press.gamut.clip(picture[rows])

    candidates = {}
    for done, name in enumerate(options.algorithms):
        progress("candidates", done / len(options.algorithms))
        candidates[name] = packed(mapper(name)(original, press, options), original.shape)
        release_freed_memory()
    return candidates | {name: packed(clipped(picture), original.shape) for name, picture in extra.items()}


class Fusion:
    """The candidates' `blended` picture, and the reports and maps that say how it was made."""

    def __init__(self, original: Lab, candidates: Mapping[str, Rows], options: CombinationOptions) -> None:
        self._names, pictures = list(candidates), list(candidates.values())
        field = _SIMILARITIES[options.similarity](original, pictures, options)
        self._similarity = RecordedSimilarities(field, original.shape, self._names, options)
        weighting = METHODS[options.method](original, self._similarity, len(pictures), options)
        self._weights = Recorded(weighting.weights, original.shape, self._names, options)
        self._method_maps = weighting.maps
        self.blended = weighted_mean(pictures, self._weights)

    def global_blend(self, picture: Lab, press: Press, options: CombinationOptions) -> Rows:
        """The algorithms' mappings of a picture of any size, each with its mean weight everywhere."""
        # The smallest of floors, in case the caller's own candidates took every share.
        shares = as_floats([self._weights.mean(name) + 1e-6 for name in options.algorithms])
        mapped = [mapper(name)(picture, press, options) for name in options.algorithms]
        return weighted_mean(
            mapped,
            lambda rows: np.broadcast_to(shares / shares.sum(), (*picture[rows].shape[:2], len(shares))),
        )

    def reports(self) -> dict[str, CandidateReport]:
        return {
            name: CandidateReport(score=self._similarity.mean(name), share=self._weights.mean(name))
            for name in self._names
        }

    def maps(self, shape: tuple[int, ...]) -> dict[str, Map]:
        """At the size of `shape`, so that they can be laid over the proof."""
        maps = {f"weight_{name}": self._weights.map(name, "The weight") for name in self._names}
        maps |= {f"similarity_{name}": self._similarity.map(name, "The similarity") for name in self._names}
        maps |= {"index": self._similarity.index_map(), **self._method_maps}
        return dict(zip(maps, in_parallel(lambda grey: resize_map(grey, shape), maps.values()), strict=True))
