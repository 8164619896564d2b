"""From mapped colours to the device values of the press file."""

import numpy as np

from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Device, Rows
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.pure_inks import with_pure_inks
from gamutfusion.press.separation.quantise import quantise
from gamutfusion.press.separation.white import ink_kept


def inks_of(mapped: Rows, table: LookupTable) -> Rows:
    """Look up each pixel's inks. A colour just outside the gamut gets those of the nearest one inside."""
    return lambda rows: table(mapped(rows))


def sample_type(picture: Picture, options: InkOptions) -> type[np.unsignedinteger]:
    """The type of the press file's values. Unless the options say, it has the depth of the source."""
    return np.uint16 if (options.bit_depth or picture.bit_depth or 8) > 8 else np.uint8


def separate(inks: Rows, picture: Picture, press: Press, options: InkOptions) -> Device:
    """Apply the rules for pure inks and clean white, and round to device values within the ink limit."""
    original, final = picture.colours, with_pure_inks(inks, picture, press, options)
    kept = ink_kept(picture.lab, options.clean_white) if options.clean_white else None
    device = np.empty((*original.shape[:2], press.channels.count), sample_type(picture, options))

    def fill(rows: slice) -> None:
        quantise(
            final(rows) * kept(rows) if kept else final(rows),
            original[rows],
            rows.start,
            device[rows],
            channels=press.channels,
            ink_limit=press.ink_limit,
            dither=options.dither,
        )
        # The kernels clamp a NaN to some ink, so it must be looked for.
        if not np.isfinite(original[rows]).all():
            raise InputError(
                "image_not_finite", "The picture holds NaN or infinity, so it cannot be printed."
            )

    each_strip(fill, original.shape)
    return device
