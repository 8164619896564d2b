"""Colours that stand alone, with no picture around them: swatches, a link's nodes, a PDF's fills."""

from collections.abc import Callable

import numpy as np

from gamutfusion.colour.channels import GREY
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Device, Inks, Lab, as_floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.files.picture import Separation
from gamutfusion.mapping.algorithms.sampling import sample_of
from gamutfusion.mapping.colour_map.by_fusion import fuse_colours
from gamutfusion.mapping.colour_map.fitting import fitted_to_picture
from gamutfusion.mapping.greyscale import grey_map
from gamutfusion.mapping.mapping import press_colour_map
from gamutfusion.press.ink_table import reduced_to_limit
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.finished import is_finished
from gamutfusion.press.separation.pure_inks import with_flat_pure_inks
from gamutfusion.press.separation.quantise import quantise
from gamutfusion.press.separation.saving import save_ink

ToPrintable = Callable[[Lab], Lab]

# A RIP that writes 8 bits may round each of four plates up by half a level, which is this many percent.
ROUNDING = 4 * 0.5 / 2.55

_CONSISTENT = FusionOptions(preset="consistent")


def colour_map_for(press: Press, picture: Lab | None = None, *, scenes: int = 1) -> ToPrintable:
    """The map of `preset: consistent`, or one that is fitted to a picture made up of so many scenes."""
    if press.channels is GREY:
        return grey_map(picture, press)
    if picture is None:
        return press_colour_map(press, _CONSISTENT).colour_map
    fusion = fuse_colours(_CONSISTENT.algorithms, sample_of(picture), press, _CONSISTENT)
    return fitted_to_picture(fusion.colour_map, picture, press, scenes=scenes)


def print_flat(
    colours: Lab,
    press: Press,
    options: InkOptions,
    *,
    source: Separation | None = None,
    colour_map: ToPrintable | None = None,
    ink_headroom: float = 0,
) -> Device:
    """The device values for rows of colours, each taken by itself. `source` has their inks, if they are CMYK.

    Totals stay `ink_headroom` percent below the press's limit, for a caller whose values are rounded again.
    """
    limit = press.ink_limit and press.ink_limit - ink_headroom
    mapped, finished = colour_map or colour_map_for(press), is_finished(source, press)
    dtype = np.uint16 if options.bit_depth == 16 else np.uint8
    device = np.empty((*colours.shape[:2], press.channels.count), dtype)

    def inks_at(rows: slice) -> Inks:
        values = None if source is None else source.values[rows]
        if values is not None and finished:
            return as_floats(values / np.iinfo(values.dtype).max)
        inks = press.calm_inks_for(mapped(visible(colours[rows])))
        return with_flat_pure_inks(inks, colours[rows], values, press, options)

    def fill(rows: slice) -> None:
        inks = inks_at(rows)
        if source and limit and (over := inks.sum(axis=-1) > limit / 100 + 1e-6).any():
            inks[over] = reduced_to_limit(inks[over], press.colour_of, press.gamut, limit / 100)
        quantise(inks, colours[rows], 0, device[rows], channels=press.channels, ink_limit=limit, dither=False)

    each_strip(fill, device.shape)
    if options.ink_saving:
        save_ink(device, press, options.ink_saving)
    return device
