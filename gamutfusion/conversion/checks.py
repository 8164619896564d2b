"""Refuse a conversion that cannot succeed, from headers alone. The API does this before it queues a job."""

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from gamutfusion.colour.channels import GREY, Channels
from gamutfusion.conversion.options import ColourOptions, FusionOptions, LinkOptions, PrintOptions
from gamutfusion.errors import InputError, quoted
from gamutfusion.files.options import check_output_format
from gamutfusion.files.picture import PictureLike
from gamutfusion.files.sizes import check_sizes, common_shape, numbered
from gamutfusion.files.source_colour import SourceColour, stated_colour
from gamutfusion.press.profile import ProfileLike, channels_of, check_options, describe_profile, profile_bytes

MAX_COLOURS = 1000
HEX_COLOUR = "^#?([0-9a-fA-F]{3}){1,2}$"


def check_conversion(
    image: PictureLike,
    *,
    profile: bytes,
    options: PrintOptions,
    source_profile: ProfileLike | None,
    candidates: Sequence[PictureLike],
    max_pixels: int,
) -> None:
    info = describe_profile(profile)
    check_options(info, options)
    check_output_format(options, channels_of(info, options))
    _check_one_source(options.source_profile, source_profile)
    shape = common_shape({"image": image}, options.page, max_pixels)
    check_takes_candidates(options, channels_of(info, options), len(candidates))
    if candidates:
        theirs = common_shape(numbered("candidate", candidates), None, max_pixels)
        check_sizes({"image": shape, "candidate": theirs})


def check_colours(
    colours: Sequence[str], *, profile: bytes, options: ColourOptions, source_profile: ProfileLike | None
) -> SourceColour:
    """Also returns the space that the colours are in."""
    check_options(describe_profile(profile), options)
    if isinstance(colours, str) or not 0 < len(colours) <= MAX_COLOURS:
        raise InputError("invalid_option", f"`colours` must be a list of 1 to {MAX_COLOURS} colours.")
    for number, colour in enumerate(colours, 1):
        if not (isinstance(colour, str) and re.fullmatch(HEX_COLOUR, colour.strip())):
            detail = f"Colour {number}, {quoted(colour)}, is not hex. Write it like `#e4002b`."
            raise InputError("invalid_option", detail)
    return _source(options.source_profile, source_profile, "rgb")


def check_link(
    images: Sequence[PictureLike],
    *,
    profile: bytes,
    options: LinkOptions,
    source_profile: ProfileLike | None,
    max_pixels: int,
) -> SourceColour:
    """Also returns the space that the link converts from."""
    check_options(describe_profile(profile), options)
    for label, image in numbered("image", images).items():
        common_shape({label: image}, None, max_pixels)
    return _source(options.source_profile, source_profile, "rgb", "cmyk")


def _source(named: str | None, given: ProfileLike | None, *allowed: str) -> SourceColour:
    _check_one_source(named, given)
    source = stated_colour(named or "srgb" if given is None else profile_bytes(given))
    if source.model not in allowed:
        detail = f"The source profile must be for {' or '.join(allowed).upper()}, and this one is not."
        raise InputError("source_profile_mismatch", detail)
    return source


def _check_one_source(named: str | None, given: ProfileLike | None) -> None:
    if named and given is not None:
        detail = "Both the option `source_profile` and `source_profile_file` are given. Send only one."
        raise InputError("conflicting_source", detail)


def check_takes_candidates(options: PrintOptions, channels: Channels, count: int) -> None:
    if channels is GREY and isinstance(options, FusionOptions) and (count or options.preset == "paper"):
        detail = "One-ink print has candidates of its own, so leave out `candidate` and the preset `paper`."
        raise InputError("option_needs_colour", detail)
    if count and not isinstance(options, FusionOptions):
        raise InputError("conflicting_candidates", "Candidates are for a fusion, not for one `algorithm`.")
    if count and isinstance(options, FusionOptions) and options.preset == "consistent":
        detail = "A candidate belongs to one picture, so it cannot go with the preset `consistent`."
        raise InputError("conflicting_candidates", detail)


def check_spares_inputs(outputs: Sequence[Path], inputs: Sequence[object]) -> None:
    files = [each for each in inputs if isinstance(each, str | PathLike) and Path(each).exists()]
    for path in outputs:
        if path.exists() and any(map(path.samefile, files)):
            raise InputError("invalid_output", f"{path} is the input. Choose another name for the output.")
