"""The one way from a file to CIELAB."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from gamutfusion.base.options import Options
from gamutfusion.compute.arrays import Array, Image, Lab
from gamutfusion.errors import InputError, Notice, about
from gamutfusion.files.advice import ADVICE, open_warnings
from gamutfusion.files.cutout import Cutout
from gamutfusion.files.formats.raster import Raster, damaged, parsing
from gamutfusion.files.formats.samples import full_scale, paper, unused_range, upright
from gamutfusion.files.header import DECODERS, MAX_PIXELS, Header, header_of, open_file
from gamutfusion.files.metadata import carried_metadata
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import FilePath, Picture, PictureLike, Separation
from gamutfusion.files.source_colour import SourceColour, source_colour, unusable_profile
from gamutfusion.files.source_report import SourceReport
from gamutfusion.files.to_lab import lab_image


def read_picture(
    path: FilePath,
    options: ReadOptions = ReadOptions(),  # noqa: B008 (frozen)
    *,
    source_profile: bytes | None = None,
    cmyk_profile: bytes | None = None,
    max_pixels: int = MAX_PIXELS,
) -> Picture:
    """Read one page of a picture: upright, flattened onto paper, and in CIELAB by the relative intent.

    A file that cannot be read faithfully raises `InputError`.

    Parameters
    ----------
    path
        The file. Its content decides the format, not its name.
    options
        The page to read, and the name of a colour space that overrides what the file says.
    source_profile
        An ICC profile's bytes, to override what the file says about its colour.
    cmyk_profile
        The ICC profile that CMYK without one is taken to be in; by default "swop".
    max_pixels
        A larger picture is refused before it is decoded.

    Returns
    -------
    The picture. Its `notices` say what had to be assumed.

    Examples
    --------
    >>> from PIL import Image
    >>> from gamutfusion import read_picture
    >>> Image.new("RGB", (30, 20), "orange").save("orange.png")
    >>> picture = read_picture("orange.png")
    >>> picture.lab.shape, picture.source.colour_name
    ((20, 30, 3), 'sRGB')
    """
    if source_profile is not None and options.source_profile:
        raise InputError(
            "conflicting_source", "The source profile is given both as a name and as a file. Give one."
        )
    header, raster = _decoded(Path(path), options.page, max_pixels)
    notices = raster.notices + unused_range(raster)
    if header.pages > 1 and options.page is None:
        detail = f"The file has {header.pages} pages or frames, and only the first was read.{ADVICE['page']}"
        notices.append(Notice(code="pages_ignored", detail=detail))
    stated = options.source_profile or source_profile
    notices = [each for each in notices if not (stated and each.code == "source_profile_assumed")]
    colour = source_colour(raster, stated, cmyk_profile, notices)
    metadata = carried_metadata(raster.metadata, header.orientation, notices)
    pixels = upright(raster.pixels, header.orientation)
    cutout = None
    if raster.transparency:
        alpha, white = (
            upright(raster.transparency.alpha, header.orientation),
            paper(raster.model, full_scale(pixels)),
        )
        cutout = Cutout(pixels, alpha, white, raster.transparency.matte, colour.space)
        pixels = cutout.flattened()
    separation = None
    if raster.model == "cmyk" and isinstance(colour.space, bytes):
        pixels = np.require(pixels, requirements=["C", "W"])
        separation = Separation(pixels, colour.space)
    report = SourceReport(
        format=header.format,
        width=header.width,
        height=header.height,
        bit_depth=raster.bit_depth,
        colour_model=raster.model,
        colour_origin=colour.origin,
        colour_name=colour.name,
        transparency=cutout is not None,
        orientation=header.orientation,
        page=options.page or 1,
        pages=header.pages,
        dpi=metadata.dpi,
    )
    return Picture(_image_in(pixels, colour), report, metadata, notices, separation, cutout=cutout)


def unflattened(picture: Picture) -> Picture:
    """A transparent picture in its own colours, which are what must be converted if its alpha is kept."""
    if picture.cutout is None:
        return picture
    samples = picture.cutout.straight()
    separation = picture.separation and replace(picture.separation, values=samples)
    return replace(picture, lab=lab_image(samples, picture.cutout.space), separation=separation)


def as_picture(
    label: str,
    given: PictureLike,
    options: ReadOptions,
    notices: list[Notice],
    *,
    source_profile: bytes | None = None,
    cmyk_profile: bytes | None = None,
    max_pixels: int = MAX_PIXELS,
    settable: Options | None = None,
) -> Picture:
    """Load a path, an array or a `Picture` as a `Picture`. Errors and `notices` start with `label`.

    `settable` are the options that a client has for this picture, if they are not `options` themselves.
    """
    with about(label):
        if not isinstance(given, str | PathLike):
            picture = given if isinstance(given, Picture) else Picture.from_srgb(given)
            _check_read_options(picture, options.page, bool(options.source_profile or source_profile))
            return picture
        picture = read_picture(
            given, options, source_profile=source_profile, cmyk_profile=cmyk_profile, max_pixels=max_pixels
        )
    found = open_warnings(picture.notices, settable or options)
    notices += [Notice(code=each.code, detail=f"`{label}`: {each.detail}") for each in found]
    return picture


def _check_read_options(picture: Picture, page: int | None, profile_stated: bool) -> None:
    """Refuse read options that come too late for a picture in memory, rather than ignore them."""
    source = picture.source
    page_read, origin = (source.page, source.colour_origin) if source else (1, None)
    if page not in (None, page_read) or (profile_stated and origin != "stated"):
        raise InputError(
            "option_needs_file",
            "`page` and `source_profile` say how a file is read. Give the file's path, or give them to "
            "`read_picture`.",
        )


def _decoded(path: Path, page: int | None, max_pixels: int) -> tuple[Header, Raster]:
    file = open_file(path)
    header = header_of(file, page, max_pixels)
    with parsing(header.format):
        raster = DECODERS[header.format].decode(file, (page or 1) - 1)
    if upright(raster.pixels, header.orientation).shape[:2] != (header.height, header.width):
        raise damaged(header.format, "its pixels are not of the size that its header states")
    return header, raster


def lab_in(pixels: Array, colour: SourceColour) -> Lab:
    """CIELAB from samples in a client's colour space, which may prove to be unusable."""
    return np.asarray(_image_in(pixels, colour))


def _image_in(pixels: Array, colour: SourceColour) -> Image:
    try:
        return lab_image(pixels, colour.space)
    except InputError as error:
        raise unusable_profile(colour.origin, "LittleCMS cannot read it") from error
    except ValueError as error:
        raise unusable_profile(colour.origin, error) from error
