"""Write a colour map as an ICC device link, for a RIP to apply."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from skimage.transform import resize

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Artifact, Result
from gamutfusion.colour.channels import CHANNELS
from gamutfusion.colour.icc_writer import device_link
from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Array, Lab, as_floats
from gamutfusion.compute.resample import downsample, factor_for
from gamutfusion.conversion.checks import check_link, check_spares_inputs
from gamutfusion.conversion.flat import ROUNDING, colour_map_for, print_flat
from gamutfusion.conversion.options import LinkOptions
from gamutfusion.conversion.report import LinkReport
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice, quoted
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import FilePath, Picture, PictureLike, Separation
from gamutfusion.files.reader import as_picture, lab_in
from gamutfusion.files.sizes import numbered
from gamutfusion.files.source_colour import SourceColour
from gamutfusion.files.writer import written_whole
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press, icc_of, press_for
from gamutfusion.press.profile import ProfileLike, profile_bytes

# LittleCMS samples a link anew, with 33 nodes for RGB and 17 for CMYK. These grids have nodes there too.
_NODES = {"rgb": 65, "cmyk": 17}
_CURVE_STEPS = 4096
# Every sample counts alike, whatever its size, as a copy of this shape.
_SAMPLE_SHAPE = (256, 256)


def make_device_link(
    output: FilePath,
    *,
    profile: ProfileLike | Press,
    options: LinkOptions | None = None,
    source_profile: ProfileLike | None = None,
    images: Sequence[PictureLike] = (),
    max_pixels: int = MAX_PIXELS,
    progress: Progress = no_progress,
) -> Result[LinkReport]:
    """Write our colour map as an ICC device link, which converts as `preset: consistent` does.

    Parameters
    ----------
    output
        The file to write, usually an .icc.
    profile
        The target: a built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    options
        The ink options, and the name of the space to convert from if it is not sRGB.
    source_profile
        An RGB or CMYK profile to convert from, in place of a name.
    images
        Sample pictures, such as those of one book. The map is then fitted to them.
    max_pixels
        A larger sample is refused before it is decoded.
    progress
        Called with the name of each stage and the fraction of the work that is done.

    Returns
    -------
    The result. Its `report` says what the link takes and gives.

    Examples
    --------
    >>> from gamutfusion import make_device_link
    >>> report = make_device_link("srgb-to-coated.icc", profile="fogra39").report
    >>> report.source_space, report.target_space, report.max_ink <= 330
    ('rgb', 'cmyk', True)
    """
    options, path = options or LinkOptions(), Path(output)
    path.parent.stat()  # A missing folder should fail now, not after all the work.
    check_spares_inputs([path], [profile, source_profile, *images])
    source = check_link(
        images, profile=icc_of(profile), options=options, source_profile=source_profile, max_pixels=max_pixels
    )
    progress("profile", 0.0)
    press = press_for(profile, options)
    notices = ink_limit_warnings(press, options)
    notices += options.need("keep_pure_inks", "a CMYK `source_profile`", source.model == "cmyk")

    samples: list[Lab] = []
    stated = None if source_profile is None else profile_bytes(source_profile)
    reading = ReadOptions(source_profile=options.source_profile)
    for label, image in numbered("image", images).items():
        progress("reading", 0.1 + 0.5 * len(samples) / len(images))
        picture = as_picture(
            label, image, reading, notices, source_profile=stated, max_pixels=max_pixels, settable=options
        )
        notices += _other_space_warnings(label, picture)
        samples.append(_small_copy(picture.lab))

    progress("mapping", 0.6)
    colour_map = colour_map_for(press, np.vstack(samples) if samples else None, scenes=len(samples))
    curve = _input_curve(source)
    nodes = _node_values(source, curve)
    rows = nodes.reshape(-1, len(nodes), nodes.shape[-1])
    inks = (
        Separation(rows, source.space) if isinstance(source.space, bytes) and source.model == "cmyk" else None
    )
    device = print_flat(
        lab_in(rows, source),
        press,
        InkOptions.taken_from(options, bit_depth=16),
        source=inks,
        colour_map=colour_map,
        ink_headroom=ROUNDING,
    )

    progress("writing", 0.9)
    name = f"{source.name} to {press.info.description}"
    table = device.reshape(*nodes.shape[:-1], -1) / 65535
    with written_whole(path) as unfinished:
        unfinished.write_bytes(device_link(name, source.model, press.profile, curve, table))
    totals = press.channels.to_ink_levels(device).sum(axis=-1) / 655.35
    report = LinkReport(
        source_name=source.name,
        source_space=CHANNELS[source.model].name,
        target_space=press.channels.name,
        grid_points=len(nodes),
        images=len(samples),
        max_ink=round(totals.max(), 1) if press.channels.plates else None,
    )
    return Result(report=report, notices=notices, artifacts=[Artifact(path, "The device link, in ICC v2.")])


def _small_copy(lab: Lab) -> Lab:
    reduced = downsample(lab, factor_for(lab.shape, 4 * _SAMPLE_SHAPE[0] * _SAMPLE_SHAPE[1]))
    return as_floats(resize(reduced, _SAMPLE_SHAPE, order=0, anti_aliasing=False))


def _other_space_warnings(label: str, picture: Picture) -> list[Notice]:
    """A RIP applies a link to bare numbers, so a link from sRGB would print such a picture wrong."""
    read = picture.source
    if read is None or read.colour_origin == "stated" or "srgb" in read.colour_name.lower():
        return []
    detail = (
        f"`{label}` is in {quoted(read.colour_name)}, but this link converts from sRGB. To apply a link to "
        "such pictures, name their space in `source_profile`."
    )
    return [Notice(code="sample_in_other_space", detail=detail)]


def _input_curve(source: SourceColour) -> Array:
    """From a source value to its place on the grid. Greys get sRGB's spacing, even in a linear space."""
    ramp = np.linspace(0, 1, _CURVE_STEPS)
    if source.model == "cmyk":
        return ramp
    greys = np.rint(np.outer(ramp, [65535] * 3)).astype(np.uint16)
    encoded = np.maximum.accumulate(lab_to_srgb(lab_in(greys[None], source))[0, :, 1].astype(float))
    # A little of the straight line keeps the curve rising where a profile's greys stand still.
    return 0.95 * (encoded - encoded[0]) / (encoded[-1] - encoded[0]) + 0.05 * ramp


def _node_values(source: SourceColour, curve: Array) -> Array:
    """The 16-bit source values at each node of the grid."""
    count = CHANNELS[source.model].count
    places = grid([0] * count, [1] * count, [_NODES[source.model]] * count)
    return np.rint(np.interp(places, curve, np.linspace(0, 65535, len(curve)))).astype(np.uint16)
