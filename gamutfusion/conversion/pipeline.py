"""The steps of a conversion in memory: map, refine, separate and review."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.colour.channels import GREY
from gamutfusion.colour.visible import visible, visible_image
from gamutfusion.compute.arrays import Device, Image, Lab, Rows
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.machine import release_freed_memory
from gamutfusion.compute.pending import Pending
from gamutfusion.conversion.checks import check_takes_candidates
from gamutfusion.conversion.options import FusionOptions, MappingOptions, PrintOptions
from gamutfusion.conversion.result import Conversion
from gamutfusion.conversion.review import Survey, review, survey
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture, PictureLike
from gamutfusion.files.reader import as_picture, unflattened
from gamutfusion.files.sizes import check_sizes
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.greyscale import map_to_grey
from gamutfusion.mapping.mapping import MappedPicture, map_consistently, map_picture
from gamutfusion.mapping.refinement.artwork import photographic_weights, sparing_artwork
from gamutfusion.press.press import Press, press_for
from gamutfusion.press.profile import ProfileLike
from gamutfusion.press.separation.finished import is_finished, pass_through
from gamutfusion.press.separation.min_dot import hold_min_dot
from gamutfusion.press.separation.saving import save_ink, solid_areas
from gamutfusion.press.separation.separate import inks_of, sample_type, separate
from gamutfusion.press.separation.shadows import with_calm_shadows


def fuse(
    picture: PictureLike,
    press: Press | ProfileLike,
    options: FusionOptions | None = None,
    progress: Progress = no_progress,
    *,
    extra_candidates: Sequence[Picture | Lab] = (),
) -> Conversion:
    """Map a picture with several algorithms, and take from each where it is most faithful.

    Parameters
    ----------
    picture
        A `Picture`, sRGB values, or the path of a picture.
    press
        The target, from `load_press`, or anything that `load_press` takes.
    options
        By default, the `standard` preset.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    extra_candidates
        Your own conversions to fuse with ours: pictures or CIELAB arrays of the colours that they print.

    Returns
    -------
    The press file's pixels, the proof, the maps and the report. Nothing is written until you `save` it.

    Examples
    --------
    >>> from skimage.data import astronaut
    >>> from gamutfusion import fuse
    >>> conversion = fuse(astronaut()[::4, ::4], "fogra39")
    >>> conversion.device.shape, conversion.report.ink.max <= 330
    ((128, 128, 4), True)
    """
    options = options or FusionOptions()
    picture, press, notices = _prepare(picture, press, options)
    if is_finished(picture.separation, press):
        return _passed_through(picture, press, options, notices, progress)
    check_takes_candidates(options, press.channels, len(extra_candidates))
    extra = _named_candidates(extra_candidates, picture.colours.shape, options)
    # Much of the mapping keeps only one thread busy, so the others get on with what will be needed after it.
    surveyed = Pending(lambda: survey(picture, press, options))
    device, contributions_of = _fused_and_separated(picture, extra, press, options, progress)
    conversion = _delivered(picture, device, press, options, notices, within(progress, 0.85, 1), surveyed)
    if options.previews or options.scores:
        contributions = contributions_of()
        conversion.report.candidates = contributions.reports()
        conversion.maps.update(contributions.maps(conversion.proof.shape) if options.previews else {})
    return conversion


def map_gamut(
    picture: PictureLike,
    press: Press | ProfileLike,
    options: MappingOptions | None = None,
    progress: Progress = no_progress,
) -> Conversion:
    """Convert a picture for a press with one algorithm.

    Parameters
    ----------
    picture
        A `Picture`, sRGB values, or the path of a picture.
    press
        The target, from `load_press`, or anything that `load_press` takes.
    options
        They name the algorithm, which by default is "hpminde".
    progress
        Called with the name of each stage and the fraction of the work that is done.

    Returns
    -------
    The press file's pixels, the proof, the maps and the report. Nothing is written until you `save` it.

    Examples
    --------
    >>> from skimage.data import astronaut
    >>> from gamutfusion import MappingOptions, map_gamut
    >>> options = MappingOptions(algorithm="icc_relative_bpc", bit_depth=16)
    >>> map_gamut(astronaut(), "fogra39", options).device.dtype
    dtype('uint16')
    """
    options = options or MappingOptions()
    picture, press, notices = _prepare(picture, press, options)
    if is_finished(picture.separation, press):
        return _passed_through(picture, press, options, notices, progress)
    progress("mapping", 0.0)
    inks = _inks_by_algorithm(picture.lab, press, options)
    progress("separation", 0.7)
    device = separate(inks, picture, press, options)
    return _delivered(picture, device, press, options, notices, within(progress, 0.85, 1))


def _prepare(
    given: PictureLike, target: Press | ProfileLike, options: PrintOptions
) -> tuple[Picture, Press, list[Notice]]:
    """The picture, the press with any lowered ink limit, and the warnings so far.

    From here on, the picture has a `cutout` only if its alpha is to be kept.
    """
    notices: list[Notice] = []
    press = press_for(target, options)
    picture = as_picture("picture", given, options, notices, cmyk_profile=press.cmyk_profile)
    if options.transparency == "keep":
        picture = unflattened(picture)
    elif picture.cutout:
        picture = replace(picture, lab=picture.colours, cutout=None)
        detail = (
            "The picture's transparency was flattened onto the paper, so it will be a white box on a "
            "coloured page. Set `transparency` to `keep` to carry it into the press file."
        )
        notices.append(Notice(code="transparency_flattened", detail=detail))
    return picture, press, notices + ink_limit_warnings(press, options)


def _passed_through(
    picture: Picture, press: Press, options: PrintOptions, notices: list[Notice], progress: Progress
) -> Conversion:
    device, about_ink = pass_through(picture, press, options, sample_type(picture, options))
    return _delivered(picture, device, press, options, about_ink + notices, within(progress, 0.5, 1))


def _delivered(
    picture: Picture,
    device: Device,
    press: Press,
    options: PrintOptions,
    notices: list[Notice],
    progress: Progress,
    surveyed: Pending[Survey] | None = None,
) -> Conversion:
    """Apply the options that act on any separation, ours or the client's, and review the result."""
    saved = None
    if options.ink_saving:
        spared = solid_areas(device, picture.lab) if picture.separation else None
        opacity = picture.cutout.opacity if picture.cutout else None
        saved = save_ink(device, press, options.ink_saving, spared=spared, opacity=opacity)
    hold_min_dot(device, press, options.min_dot)
    surveyed = surveyed or Pending(lambda: survey(picture, press, options))
    conversion = review(picture, surveyed, device, press, options, notices, progress)
    if conversion.report.ink:
        conversion.report.ink.saved = saved
    return conversion


def _fused_and_separated(
    picture: Picture, extra: dict[str, Lab], press: Press, options: FusionOptions, progress: Progress
) -> tuple[Device, Callable[[], Contributions]]:
    """The mapping's own arrays are freed when this returns, before the review needs the memory."""
    original, photographic = visible_image(picture.colours), None
    if press.channels is GREY:
        mapped = map_to_grey(np.asarray(original), press, options, fitted=options.preset != "consistent")
    elif options.preset == "consistent":
        mapped = map_consistently(original, press, options)
    else:
        search = Pending(lambda: photographic_weights(original) if options.effort else None)
        mapping = within(progress, 0, 0.7)
        mapped = map_picture(original, extra, press, options, steps=options.effort, progress=mapping)
        photographic = search.result()
    progress("separation", 0.7)
    if isinstance(original, LazyImage):
        # A large picture's memory peaks as its inks are filled in.
        release_freed_memory()
    inks = _inks_by_fusion(mapped, photographic, original, press, options)
    return separate(inks, picture, press, options), mapped.contributions


def _inks_by_fusion(
    mapped: MappedPicture, photographic: Rows | None, original: Image, press: Press, options: FusionOptions
) -> Rows:
    # The paper's method prints its colours as exactly as the press can.
    table = press.inks_for if options.preset == "paper" else press.calm_inks_for
    plain = inks_of(mapped.plain, table)
    if not mapped.refined:
        return plain
    inks = inks_of(mapped.refined, table)
    if press.channels.plates:
        inks = with_calm_shadows(inks, original, press)
    return sparing_artwork(inks, plain, photographic) if photographic else inks


def _inks_by_algorithm(original: Lab, press: Press, options: MappingOptions) -> Rows:
    # Whoever asks for the profile's own conversion expects its own plates too, if they fit the limit.
    own = press.intents.get(options.algorithm)
    if press.channels is GREY:
        own = own or press.intents["icc_relative_bpc"]
    if own and press.ink_limit == press.info.ink_limit:
        return lambda rows: own(original[rows])
    return inks_of(mapper(options.algorithm)(visible(original), press, options), press.inks_for)


def _named_candidates(
    pictures: Sequence[Picture | Lab], shape: tuple[int, ...], options: FusionOptions
) -> dict[str, Lab]:
    given = [each if isinstance(each, Picture) else Picture(each) for each in pictures]
    named = {
        f"candidate_{number}": (unflattened(each) if options.transparency == "keep" else each).lab
        for number, each in enumerate(given, 1)
    }
    check_sizes({"image": shape} | {name: lab.shape for name, lab in named.items()})
    return named
