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


def fuse_pictures(
    original: Lab, extra: Mapping[str, Lab], press: Press, options: CombinationOptions, progress: Progress
) -> tuple[Rows, Contributions]:
    """Judge at each pixel each algorithm's version of the original and the `extra` ones, and blend them."""

    def clipped(picture: Lab) -> Rows:
        return lambda rows: press.gamut.clip(picture[rows])

    names, pictures = [*options.algorithms, *extra], []
    for done, name in enumerate(options.algorithms):
        progress("candidates", done / len(options.algorithms))
        pictures.append(packed(mapper(name)(original, press, options), original.shape))
        release_freed_memory()
    pictures += [packed(clipped(picture), original.shape) for picture in extra.values()]
    progress("weights", 1.0)
    judged = _SIMILARITIES[options.similarity](original, pictures, options)
    similarity = RecordedSimilarities(judged, original.shape, names, options)
    weighting = METHODS[options.method](original, similarity, len(pictures), options)
    weights = Recorded(weighting.weights, original.shape, names, options)
    return weighted_mean(pictures, weights), Contributions(names, similarity, weights, weighting.maps)
