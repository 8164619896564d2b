"""From mapped colours to the device values of the press file. Pictures and flat colours all come this way."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Device, Floats, Lab, Rows
from gamutfusion.compute.distinct import distinct_colours
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.picture import Picture
from gamutfusion.press.ink_policy import has_solid
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.report import InkSaved
from gamutfusion.press.separation.finished import is_finished, pass_through, within_limit
from gamutfusion.press.separation.min_dot import hold_min_dot
from gamutfusion.press.separation.pure_inks import FLAT, Setting, with_pure_inks
from gamutfusion.press.separation.quantise import quantise
from gamutfusion.press.separation.regions import artwork_in, mask_of
from gamutfusion.press.separation.saving import save_ink
from gamutfusion.press.separation.white import ink_kept


class Plates(NamedTuple):
    device: Device
    notices: list[Notice]
    saved: InkSaved | None


class ByColour(NamedTuple):
    """Inks that depend on nothing but each pixel's own colour."""

    inks_for: Callable[[Lab], Floats]


def inks_of(mapped: Rows, table: Callable[[Lab], Floats]) -> Rows:
    """Look up each pixel's inks. A colour just outside the gamut gets those of the nearest one inside."""
    return lambda rows: table(mapped(rows))


def make_plates(
    picture: Picture,
    mapped: Callable[[], Rows | ByColour],
    press: Press,
    options: InkOptions,
    setting: Setting,
) -> Plates:
    """`mapped` makes the picture's inks, unless it is finished CMYK."""
    dtype = np.uint16 if (options.bit_depth or picture.bit_depth or 8) > 8 else np.uint8
    notices, saved = list[Notice](), None
    if is_finished(picture.separation, press):
        device, notices = pass_through(
            picture, press, options, dtype, limited=setting in FLAT or bool(options.ink_limit)
        )
    else:
        device = _separate(mapped(), picture, press, options, dtype, setting)
    if options.ink_saving:
        # In a gradient or a photograph, sparing the solids would leave an edge around them.
        spared = mask_of(device, has_solid) if picture.separation and setting != "gradient" else None
        if spared is not None and setting != "flat":
            spared = artwork_in(spared, picture.lab)
        opacity = picture.cutout.opacity if picture.cutout else None
        saved = save_ink(device, press, options.ink_saving, spared=spared, opacity=opacity)
    hold_min_dot(device, press, options.min_dot)
    return Plates(device, notices, saved)


def _separate(
    inks: Rows | ByColour, picture: Picture, press: Press, options: InkOptions, dtype: type, setting: Setting
) -> Device:
    """Apply the rules for pure inks and clean white, and round to device values within the ink limit."""
    if isinstance(inks, ByColour):
        by_place = options.dither or options.clean_white or options.k_only != "none"
        if not by_place and (distinct := distinct_colours(picture.colours)):
            return distinct.spread(_separate(inks, Picture(distinct.colours), press, options, dtype, setting))
        inks = inks_of(picture.colours.__getitem__, inks.inks_for)
    original, final = picture.colours, with_pure_inks(inks, picture, press, options, setting)
    kept = ink_kept(picture.lab, options.clean_white) if options.clean_white else None
    device: Device = np.empty((*original.shape[:2], press.channels.count), dtype)

    def fill(rows: slice) -> None:
        strip = final(rows) * kept(rows) if kept else final(rows)
        strip = within_limit(strip, press) if setting in FLAT and picture.separation else strip
        quantise(strip, original[rows], rows.start, device[rows], press, dither=options.dither)
        # The kernels clamp a NaN to some ink, so it must be looked for.
        if not np.isfinite(original[rows]).all():
            raise InputError(
                "image_not_finite", "The picture holds NaN or infinity, so it cannot be printed."
            )

    each_strip(fill, original.shape)
    return device
