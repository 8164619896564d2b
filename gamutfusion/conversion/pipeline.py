"""The steps of a conversion in memory: map, refine, separate and review."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.colour.channels import GREY
from gamutfusion.colour.visible import visible, visible_image
from gamutfusion.compute.arrays import Lab, Rows
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.machine import release_freed_memory
from gamutfusion.compute.pending import Pending
from gamutfusion.conversion.checks import check_takes_candidates
from gamutfusion.conversion.flat import colour_map_for
from gamutfusion.conversion.options import FusionOptions, MappingOptions, PrintOptions
from gamutfusion.conversion.result import Conversion
from gamutfusion.conversion.review import review, survey
from gamutfusion.conversion.unused import option_warnings
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture, PictureLike
from gamutfusion.files.reader import as_picture, unflattened
from gamutfusion.files.sizes import check_sizes
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.mapping import map_picture, route_of
from gamutfusion.mapping.refinement.artwork import photographic_weights, sparing_artwork
from gamutfusion.press.press import Press, press_for
from gamutfusion.press.profile import ProfileLike
from gamutfusion.press.separation.separate import ByColour, Plates, inks_of, make_plates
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
    return _converted(picture, press, options or FusionOptions(), progress, extra_candidates)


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
    return _converted(picture, press, options or MappingOptions(), progress, ())


def _converted(
    given: PictureLike,
    target: Press | ProfileLike,
    options: FusionOptions | MappingOptions,
    progress: Progress,
    candidates: Sequence[Picture | Lab],
) -> Conversion:
    picture, press, notices = _prepare(given, target, options)
    check_takes_candidates(options, press.channels, len(candidates))
    route = (
        route_of(options, press, has_extra=bool(candidates)) if isinstance(options, FusionOptions) else None
    )
    notices += option_warnings(picture, press, options, route)
    extra = _named_candidates(candidates, picture.colours.shape, options)
    # Much of the mapping keeps only one thread busy, so the others get on with what will be needed after it.
    surveyed = Pending(lambda: survey(picture, press, options))
    (device, about_ink, saved), shares = print_picture(picture, press, options, progress, extra=extra)
    conversion = review(
        picture, surveyed, device, press, options, about_ink + notices, within(progress, 0.85, 1)
    )
    if conversion.report.ink:
        conversion.report.ink.saved = saved
    if shares and (options.previews or options.scores):
        contributions = shares()
        conversion.report.candidates = contributions.reports()
        conversion.maps.update(contributions.maps(conversion.proof.shape) if options.previews else {})
    return conversion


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
        shows, picture = picture.cutout.alpha.any(), replace(picture, lab=picture.colours, cutout=None)
        detail = (
            "The picture's transparency was flattened onto the paper, so it will be a white box on a "
            "coloured page. Set `transparency` to `keep` to carry it into the press file."
        )
        fix = {"transparency": "keep"} | (
            {"output_format": "tiff"} if options.output_format == "jpeg" else {}
        )
        # Where nothing shows there is nothing to keep, and `blank_print` says so.
        if shows:
            notices.append(Notice(code="transparency_flattened", detail=detail, fix=fix))
    return picture, press, notices + ink_limit_warnings(press, options)


def print_picture(
    picture: Picture,
    press: Press,
    options: FusionOptions | MappingOptions,
    progress: Progress = no_progress,
    *,
    extra: Mapping[str, Lab] = {},
    on_page: Rows | None = None,
) -> tuple[Plates, Callable[[], Contributions] | None]:
    """The one way from a picture to its plates, whether it is a file or part of a PDF.

    `on_page` is for a picture beside vector colour. Where it is 0, that gets the press's own colour map too.
    """
    shares = None

    def inks() -> Rows | ByColour:
        nonlocal shares
        progress("mapping", 0.0)
        if isinstance(options, MappingOptions):
            return _inks_by_algorithm(picture.lab, press, options)
        original, searched = visible_image(picture.colours), options.effort and press.channels is not GREY
        search = Pending(lambda: on_page or (photographic_weights(original) if searched else None))
        plain, shares, refined, colour_map = map_picture(
            original, extra, press, options, within(progress, 0, 0.7)
        )
        progress("separation", 0.7)
        if isinstance(original, LazyImage):
            # A large picture's memory peaks as its inks are filled in.
            release_freed_memory()
        # The paper's method prints its colours as exactly as the press can.
        table = press.inks_for if options.preset == "paper" else press.calm_inks_for
        if colour_map and not refined and original is picture.colours:
            return ByColour(lambda colours: table(colour_map(colours)))
        if not refined:
            return inks_of(plain, table)
        photograph = inks_of(refined, table)
        if press.channels.plates:
            photograph = with_calm_shadows(photograph, original, press)
        artwork = inks_of(inks_of(original.__getitem__, colour_map_for(press)) if on_page else plain, table)
        return sparing_artwork(photograph, artwork, weights) if (weights := search.result()) else photograph

    return make_plates(picture, inks, press, options, "on_page" if on_page else "alone"), shares


def _inks_by_algorithm(original: Lab, press: Press, options: MappingOptions) -> Rows:
    # Whoever asks for the profile's own conversion expects its own plates too, if they fit the limit.
    own = press.intents.get(options.algorithm)
    if press.channels is GREY:
        own = own or press.intents["icc_relative_bpc"]
    if own and press.ink_limit == press.info.ink_limit:
        return lambda rows: own(original[rows])
    return inks_of(mapper(options.algorithm)(visible(original), press, options), press.inks_for)


def _named_candidates(
    pictures: Sequence[Picture | Lab], shape: tuple[int, ...], options: PrintOptions
) -> dict[str, Lab]:
    given = [each if isinstance(each, Picture) else Picture(each) for each in pictures]
    named = {
        f"candidate_{number}": (unflattened(each) if options.transparency == "keep" else each).lab
        for number, each in enumerate(given, 1)
    }
    check_sizes({"image": shape} | {name: lab.shape for name, lab in named.items()})
    return named
