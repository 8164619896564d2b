"""The whole conversion, from an image file to press files."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from gamutfusion.base.options import Options
from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact
from gamutfusion.conversion.checks import check_conversion, check_spares_inputs
from gamutfusion.conversion.options import FusionOptions, MappingOptions, PrintOptions
from gamutfusion.conversion.pipeline import fuse, map_gamut
from gamutfusion.conversion.result import Conversion
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.advice import open_warnings
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.maps import write_maps, write_srgb
from gamutfusion.files.options import SUFFIXES, ReadOptions, format_of
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.files.reader import as_picture
from gamutfusion.files.sizes import numbered
from gamutfusion.press.press import Press, icc_of, press_for
from gamutfusion.press.profile import ProfileLike, channels_of, describe_profile, profile_bytes


def convert(
    image: PictureLike,
    output: FilePath,
    *,
    profile: ProfileLike | Press,
    options: FusionOptions | MappingOptions | None = None,
    source_profile: ProfileLike | None = None,
    candidates: Sequence[PictureLike] = (),
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
    progress: Progress = no_progress,
) -> Conversion:
    """Convert a picture to a press-ready file.

    Input that cannot be used raises `InputError`, and then nothing is written.

    Parameters
    ----------
    image
        The path of a picture, a `Picture`, or sRGB values.
    output
        The press file to write, usually a .tif. The option `output_format` adds a JPEG or PNG beside it.
    profile
        The target: a built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    options
        `FusionOptions` to fuse several algorithms, which is the default, or `MappingOptions` for one.
    source_profile
        An ICC profile that describes the picture's colours, in place of whatever its file says.
    candidates
        Your own conversions of the picture, to fuse with ours: CMYK, or RGB as it would print.
    folder
        Where to write the proof and the maps as PNG files. By default they are only returned.
    max_pixels
        A larger file is refused before it is decoded.
    progress
        Called with the name of each stage and the fraction of the work that is done.

    Returns
    -------
    The press file's pixels, the proof, the maps, the report and every warning.

    Examples
    --------
    >>> from PIL import Image
    >>> from gamutfusion import FusionOptions, Limit, convert
    >>> Image.new("RGB", (30, 20), "navy").save("navy.png")
    >>> options = FusionOptions(limits={"total_ink": Limit(max=330)})
    >>> convert("navy.png", "navy.tif", profile="fogra39", options=options).report.verdict
    'pass'
    """
    options = options or FusionOptions()
    icc = icc_of(profile)
    outputs = _output_paths(Path(output), options, icc, inputs=[image, profile, source_profile, *candidates])
    check_conversion(
        image,
        profile=icc,
        options=options,
        source_profile=source_profile,
        candidates=candidates,
        max_pixels=max_pixels,
    )
    progress("profile", 0.0)
    target = profile if isinstance(profile, Press) else icc
    press = press_for(target, options)

    progress("reading", 0.02)
    read = partial(as_picture, cmyk_profile=press.cmyk_profile, max_pixels=max_pixels)
    stated = None if source_profile is None else profile_bytes(source_profile)
    picture = read("image", image, options, [], source_profile=stated)
    about_candidates: list[Notice] = []
    theirs = [
        read(*each, ReadOptions(), about_candidates, settable=Options())
        for each in numbered("candidate", candidates).items()
    ]

    converting = within(progress, 0.1, 0.9)
    if isinstance(options, FusionOptions):
        conversion = fuse(picture, target, options, converting, extra_candidates=theirs)
    else:
        conversion = map_gamut(picture, target, options, converting)

    progress("writing", 0.9)
    notices = [*open_warnings(picture.notices, options), *conversion.notices]
    formats = {format_of(path, press.channels) for path in outputs}
    notices += options.need("jpeg_quality", "the `output_format` `jpeg`", "jpeg" in formats)
    views = _write_views(conversion, folder) if folder and options.previews else []
    prints = _write_prints(conversion, outputs, notices)
    return replace(conversion, notices=notices + about_candidates, artifacts=prints + views)


def _output_paths(
    output: Path, options: PrintOptions, profile: bytes, inputs: Sequence[object]
) -> list[Path]:
    """The press file, and beside it any further format. None of them may replace an input."""
    output.parent.stat()  # A missing folder should fail now, not after all the work.
    paths = [output]
    if options.output_format not in (
        "tiff",
        format_of(output, channels_of(describe_profile(profile), options)),
    ):
        paths.append(output.with_suffix(SUFFIXES[options.output_format]))
    check_spares_inputs(paths, inputs)
    return paths


def _write_views(conversion: Conversion, folder: FilePath) -> list[Artifact]:
    views = [write_srgb(folder, "proof", conversion.proof, "How the press file will look in print, in sRGB.")]
    if conversion.original is not None:
        views.append(
            write_srgb(
                folder, "original", conversion.original, "The picture as it was read, clipped to sRGB."
            )
        )
    return views + write_maps(folder, conversion.maps)


def _write_prints(conversion: Conversion, paths: list[Path], notices: list[Notice]) -> list[Artifact]:
    notices += conversion.save(paths[0])
    try:
        notices += [notice for copy in paths[1:] for notice in conversion.save(copy)]
    except InputError as error:
        # The press file is sound, so a copy that its format cannot hold is only a warning.
        notices.append(Notice(code=error.code, detail=error.detail))
        paths = paths[:1]
    return [Artifact(path, "The press file, with the profile embedded.") for path in paths]
