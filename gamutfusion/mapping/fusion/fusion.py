"""Fuse whole pictures, as Zolliker, Barańczuk and Giesen (2011) do: similarity, weights, and the blend."""

from collections.abc import Callable, Mapping, Sequence

from gamutfusion.base.progress import Progress
from gamutfusion.compute.arrays import Lab, Rows
from gamutfusion.compute.machine import release_freed_memory
from gamutfusion.compute.packed import packed
from gamutfusion.files.previews import Recorded, RecordedSimilarities
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.fusion.methods import METHODS
from gamutfusion.mapping.fusion.options import CombinationOptions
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


def fuse_pictures(
    original: Lab, candidates: Mapping[str, Rows], options: CombinationOptions
) -> tuple[Rows, Contributions]:
    """Judge the candidates at each pixel, and blend them."""
    names, pictures = list(candidates), list(candidates.values())
    judged = _SIMILARITIES[options.similarity](original, pictures, options)
    similarity = RecordedSimilarities(judged, original.shape, names, options)
    weighting = METHODS[options.method](original, similarity, len(pictures), options)
    weights = Recorded(weighting.weights, original.shape, names, options)
    return weighted_mean(pictures, weights), Contributions(names, similarity, weights, weighting.maps)
