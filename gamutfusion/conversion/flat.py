"""Colours that stand alone, with no picture around them: swatches, a link's nodes, a PDF's fills."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from gamutfusion.colour.channels import GREY
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Device, Lab
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.mapping.algorithms.sampling import sample_of
from gamutfusion.mapping.colour_map.by_fusion import fuse_colours
from gamutfusion.mapping.colour_map.fitting import fitted_to_picture
from gamutfusion.mapping.greyscale import grey_map
from gamutfusion.mapping.mapping import press_colour_map
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.pure_inks import Setting
from gamutfusion.press.separation.separate import inks_of, make_plates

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
    setting: Setting = "flat",
    ink_headroom: float = 0,
) -> Device:
    """The device values for rows of colours, each taken by itself. `source` has their inks, if they are CMYK.

    Totals stay `ink_headroom` percent below the press's limit, for a caller whose values are rounded again.
    """
    picture, mapped = Picture(colours, separation=source, bit_depth=8), colour_map or colour_map_for(press)
    inks = inks_of(lambda rows: mapped(visible(colours[rows])), press.calm_inks_for)
    undithered = options.model_copy(update={"dither": False})
    return make_plates(picture, lambda: inks, _leaving(ink_headroom, press), undithered, setting).device


@lru_cache(maxsize=4)
def _leaving(headroom: float, press: Press) -> Press:
    return replace(press, ink_limit=press.ink_limit - headroom) if headroom and press.ink_limit else press
