"""Warnings of a print that is faithful, but probably not what was wanted. Each names the option to set."""

from typing import Any

import numpy as np

from gamutfusion.colour.channels import CMYK, GREY
from gamutfusion.compute.arrays import Device
from gamutfusion.compute.strips import strips
from gamutfusion.conversion.options import PrintOptions
from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture
from gamutfusion.press.options import CmykOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.finished import is_finished
from gamutfusion.press.separation.rich_black import has_rich_lettering, loses_k_only

# A print with no more than this of any ink is as good as blank.
_FAINTEST_INK = 0.03


def print_warnings(
    picture: Picture, device: Device, press: Press, options: PrintOptions, earlier: list[Notice]
) -> list[Notice]:
    was_flattened = any(each.code == "transparency_flattened" for each in earlier)
    return _blank(picture, device, press, was_flattened) + _rich_black(picture, device, press, options)


def _rich_black(picture: Picture, device: Device, press: Press, options: PrintOptions) -> list[Notice]:
    if press.channels is not CMYK or options.k_only != "none" or is_finished(picture.separation, press):
        return []
    if picture.separation and not options.keep_pure_inks and loses_k_only(picture.separation.values, device):
        what, advice = "What the source has in black ink alone", "`keep_pure_inks`"
        fix: dict[str, Any] = {"keep_pure_inks": True}
    elif has_rich_lettering(picture.colours, device):
        what, advice = "Black type, lines or a barcode", "`k_only` to `black`"
        fix = {"k_only": "black"}
    else:
        return []
    detail = f"{what} will print on all four plates, and blur if they are out of register. Set {advice}."
    return [Notice(code="rich_black_artwork", detail=detail, fix=fix)]


def _blank(picture: Picture, device: Device, press: Press, was_flattened: bool) -> list[Notice]:
    full = np.iinfo(device.dtype).max
    inked = (
        press.channels.to_inks(device[rows] / np.float32(full)).max() > _FAINTEST_INK
        for rows in strips(device.shape)
    )
    # White with an alpha is not blank: it knocks out whatever it is placed on.
    if picture.cutout.alpha.any() if picture.cutout else any(inked):
        return []
    detail = "The press file is blank, or nearly: nothing in it will show on the paper."
    if was_flattened:
        detail += " If it is white artwork for a coloured page, set `transparency` to `keep`."
        return [Notice(code="blank_print", detail=detail, fix={"transparency": "keep"})]
    return [Notice(code="blank_print", detail=detail)]


def ink_limit_warnings(press: Press, options: CmykOptions) -> list[Notice]:
    if press.channels is GREY:
        return options.need("ink_limit", "a print in colour", False)
    if not (options.ink_limit and press.info.ink_limit and options.ink_limit > press.info.ink_limit):
        return []
    detail = f"The profile's own limit, {press.info.ink_limit:g}%, is below `ink_limit`, and was used."
    return [Notice(code="ink_limit_above_profile", detail=detail, fix={"ink_limit": press.info.ink_limit})]
