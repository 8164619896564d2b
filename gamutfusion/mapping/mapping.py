"""The whole mapping of a picture: a colour map or a fusion of pictures, and then the refinement."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from gamutfusion.base.progress import Progress, within
from gamutfusion.colour.channels import GREY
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
from gamutfusion.mapping.fusion.fusion import fuse_pictures
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.mapping.greyscale import map_to_grey
from gamutfusion.mapping.refinement.ascent import Ascent
from gamutfusion.mapping.refinement.refine import refined, working_factor
from gamutfusion.press.press import Press

# Without a picture, the colour map makes room for all of sRGB, sampled in this many steps along each axis.
_SRGB_STEPS = 17

Route = Literal["one_ink", "press_map", "fitted_map", "reduced_pictures", "whole_pictures"]


class MappedPicture(NamedTuple):
    """A picture in printable colours, and what each candidate contributed to it."""

    # What the fusion gives, with no refinement.
    plain: Rows
    # A function, since a job without previews and scores never asks.
    contributions: Callable[[], Contributions]
    refined: Rows | None = None
    # What makes `plain` of the original, if it treats each colour alike everywhere.
    colour_map: Callable[[Lab], Lab] | None = None


def route_of(options: CombinationOptions, press: Press, *, has_extra: bool) -> Route:
    if press.channels is GREY:
        return "one_ink"
    if options.preset == "consistent":
        return "press_map"
    if not (options.against_colour_map or has_extra):
        return "fitted_map"
    return "reduced_pictures" if options.effort else "whole_pictures"


def map_picture(
    original: Image, extra: Mapping[str, Lab], press: Press, options: CombinationOptions, progress: Progress
) -> MappedPicture:
    """Fuse the algorithms and the `extra` candidates, and refine the result."""
    route, factor = route_of(options, press, has_extra=bool(extra)), working_factor(original.shape)
    if route == "one_ink":
        grey, shares = map_to_grey(
            np.asarray(original), press, options, fitted=options.preset != "consistent"
        )
        return MappedPicture(grey, lambda: shares)
    if route == "whole_pictures":
        blended, shares = fuse_pictures(np.asarray(original), extra, press, options, within(progress, 0, 0.7))
        return MappedPicture(blended, lambda: shares)
    if route == "press_map":
        own = press_colour_map(press, options)
        return MappedPicture(
            lambda rows: own.colour_map(original[rows]),
            lambda: own.contributions(downsample(original, factor), options),
            colour_map=own.colour_map,
        )

    # The other two routes make a colour map on a reduced picture.
    working = downsample(original, factor)
    # That keeps only one thread busy, so the others prepare the refinement.
    ascent = Pending(lambda: Ascent(working, press)) if options.effort else None
    progress("candidates", 0.0)
    pointwise = [name for name in options.algorithms if ALGORITHMS[name].pointwise] or ["open_shadows"]
    fusion = fuse_colours(pointwise, sample_of(working), press, options)
    if route == "fitted_map":
        progress("weights", 0.1)
        colour_map = fitted_to_picture(fusion.colour_map, working, press)
        fused = render(lambda rows: colour_map(working[rows]), working.shape)
        shares = fusion.contributions(working, options)
    else:
        extra = {name: downsample(picture, factor) for name, picture in extra.items()}
        blended, shares = fuse_pictures(working, extra, press, options, within(progress, 0, 0.2))
        fused = render(blended, working.shape)
        colour_map = following(fusion.colour_map, working, fused)
    steps, refining = options.effort, within(progress, 0.3, 1)
    improved = (
        refined(original, ascent.result(), fused, press, steps=steps, progress=refining) if ascent else None
    )
    return MappedPicture(lambda rows: colour_map(original[rows]), lambda: shares, improved, colour_map)


def press_colour_map(press: Press, options: CombinationOptions) -> ColourFusion:
    """The colour map that is fitted to the press alone, and so is the same for every picture."""
    return _press_colour_map(press, options.model_dump_json(include=set(CombinationOptions.model_fields)))


@lru_cache(maxsize=4)
def _press_colour_map(press: Press, as_json: str) -> ColourFusion:
    """Options hold lists, so it is their JSON that can be a key of the cache."""
    options = CombinationOptions.model_validate_json(as_json)
    srgb = srgb_to_lab(grid([0] * 3, [1] * 3, [_SRGB_STEPS] * 3)).reshape(-1, 3)
    # Black would otherwise be ignored as a stray pixel, and the deepest shadows would merge.
    sample = np.vstack([srgb, np.zeros_like(srgb[: _SRGB_STEPS**2])])
    return fuse_colours(options.algorithms, sample, press, options)
