"""The whole mapping of a picture: a colour map or a fusion of pictures, and then the refinement."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gamutfusion.base.progress import Progress, within
from gamutfusion.colour.spaces import srgb_to_lab
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Image, Lab, Rows
from gamutfusion.compute.pending import Pending
from gamutfusion.compute.resample import downsample
from gamutfusion.compute.strips import render
from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.mapping.algorithms.sampling import sample_of
from gamutfusion.mapping.colour_map.by_fusion import ColourFusion, fuse_colours
from gamutfusion.mapping.colour_map.fitting import fitted_to_picture
from gamutfusion.mapping.colour_map.following import following
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.fusion.fusion import fuse_pictures, map_candidates
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.mapping.refinement.ascent import Ascent
from gamutfusion.mapping.refinement.refine import refined, working_factor
from gamutfusion.press.press import Press

# Without a picture, the colour map makes room for all of sRGB, sampled in this many steps along each axis.
_SRGB_STEPS = 17


@dataclass(frozen=True)
class MappedPicture:
    """A picture in printable colours, and what each candidate contributed to it."""

    # What the fusion gives, with no refinement.
    plain: Rows
    # A function, since a job without previews and scores never asks.
    contributions: Callable[[], Contributions]
    refined: Rows | None = None


def press_colour_map(press: Press, options: CombinationOptions) -> ColourFusion:
    """The colour map that is fitted to the press alone."""
    return _press_colour_map(press, options.model_dump_json(include=set(CombinationOptions.model_fields)))


@lru_cache(maxsize=4)
def _press_colour_map(press: Press, as_json: str) -> ColourFusion:
    """Options hold lists, so it is their JSON that can be a key of the cache."""
    options = CombinationOptions.model_validate_json(as_json)
    srgb = srgb_to_lab(grid([0] * 3, [1] * 3, [_SRGB_STEPS] * 3)).reshape(-1, 3)
    # Black would otherwise be ignored as a stray pixel, and the deepest shadows would merge.
    sample = np.vstack([srgb, np.zeros_like(srgb[: _SRGB_STEPS**2])])
    return fuse_colours(options.algorithms, sample, press, options)


def map_consistently(original: Image, press: Press, options: CombinationOptions) -> MappedPicture:
    """Map a picture by the press's own colour map, which gives a colour the same result in every picture."""
    fusion = press_colour_map(press, options)
    return MappedPicture(
        lambda rows: fusion.colour_map(original[rows]),
        lambda: fusion.contributions(downsample(original, working_factor(original.shape)), options),
    )


def map_picture(
    original: Image,
    extra: Mapping[str, Lab],
    press: Press,
    options: CombinationOptions,
    *,
    steps: int,
    progress: Progress,
) -> MappedPicture:
    """Fuse the algorithms and the `extra` candidates, then take `steps` steps of refinement."""
    by_colour = options.weighs_by_colour and not extra
    if not (by_colour or steps):
        whole, fusing = np.asarray(original), within(progress, 0, 0.7)
        blended, contributions = _fuse_pictures(whole, extra, press, options, fusing)
        return MappedPicture(blended, lambda: contributions)

    factor = working_factor(original.shape)
    working = downsample(original, factor)
    if steps:
        # Fitting the colour map keeps only one thread busy, so the others prepare the refinement.
        ascent = Pending(lambda: Ascent(working, press))
    progress("candidates", 0.0)
    pointwise = [name for name in options.algorithms if ALGORITHMS[name].pointwise] or ["open_shadows"]
    fusion = fuse_colours(pointwise, sample_of(working), press, options)
    if by_colour:
        progress("weights", 0.1)
        colour_map = fitted_to_picture(fusion.colour_map, working, press)
        fused = render(lambda rows: colour_map(working[rows]), working.shape)
        contributions = fusion.contributions(working, options)
    else:
        extra = {name: downsample(picture, factor) for name, picture in extra.items()}
        blended, contributions = _fuse_pictures(working, extra, press, options, within(progress, 0, 0.2))
        fused = render(blended, working.shape)
        colour_map = following(fusion.colour_map, working, fused)

    def plain(rows: slice) -> Lab:
        return colour_map(original[rows])

    if not steps:
        return MappedPicture(plain, lambda: contributions)
    improved = refined(
        original, ascent.result(), fused, press, steps=steps, progress=within(progress, 0.3, 1)
    )
    return MappedPicture(plain, lambda: contributions, improved)


def _fuse_pictures(
    original: Lab, extra: Mapping[str, Lab], press: Press, options: CombinationOptions, progress: Progress
) -> tuple[Rows, Contributions]:
    candidates = map_candidates(original, extra, press, options, progress)
    progress("weights", 1.0)
    return fuse_pictures(original, candidates, options)
