"""Rules that trade colour accuracy for fewer plates, so that text stays sharp and yellow stays clean."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Inks, Lab, Rows
from gamutfusion.files.picture import Picture
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.black import flat_k_only, with_k_only
from gamutfusion.press.separation.regions import artwork_in, mask_of

# A picture by itself or on a PDF's page; or colours that each stand alone, flat or as a gradient's steps.
Setting = Literal["alone", "on_page", "flat", "gradient"]
FLAT = ("flat", "gradient")


def with_pure_inks(inks: Rows, picture: Picture, press: Press, options: InkOptions, setting: Setting) -> Rows:
    """Apply the rules that the options ask for. Later ones win."""
    flat, greys = setting in FLAT, options.k_only == "greys"
    if options.clean_yellow:
        inks = _with_clean_yellow(inks, picture.lab)
    if options.k_only != "none" and flat:
        inks = flat_k_only(inks, picture.lab, press, greys=greys)
    elif options.k_only != "none":
        inks = with_k_only(inks, picture.lab, press, greys=greys, backdrops=setting == "alone")
    if picture.separation is None or not (test := _kept_inks(press, options)):
        return inks
    source, full = picture.separation.values, np.float32(np.iinfo(picture.separation.values.dtype).max)
    kept = (
        test(source)
        if flat
        else artwork_in(mask_of(source, lambda each: test(each) & each.any(axis=-1)), picture.lab)
    )
    return lambda rows: np.where(kept[rows][..., None], source[rows] / full, inks(rows))


def _kept_inks(press: Press, options: InkOptions) -> Callable[[Array], Array] | None:
    """The test for values of a CMYK source that keep their numbers, if any do."""
    one_ink = press.channels.count == 1
    if options.keep_pure_inks and not one_ink:
        return _is_pure
    return _is_k_only if one_ink or options.k_only != "none" else None


def _with_clean_yellow(inks: Rows, original: Lab) -> Rows:
    def cleaned(rows: slice) -> Inks:
        red, green, blue = np.moveaxis(lab_to_srgb(original[rows]), -1, 0)
        # How far a colour is from the line between yellow and white, for its strength. The rule
        # fades out over a range of it, so that a ramp into yellow has no step.
        dirt = (1 - np.minimum(red, green)) / np.maximum(1 - blue, 1e-4)
        purity = np.interp(dirt, (0.01, 0.15), (1, 0)).astype(np.float32)
        result = inks(rows) * (1 - purity[..., None])
        result[..., 2] += purity * (1 - blue)
        return result

    return cleaned


def _is_k_only(values: Array) -> Array:
    return values[..., :3].max(axis=-1) == 0


def _is_pure(values: Array) -> Array:
    """K alone, solid K over anything, or solids of one or two inks."""
    solid = values == np.iinfo(values.dtype).max
    two_solids = (solid | (values == 0)).all(axis=-1) & (solid.sum(axis=-1) <= 2)
    return _is_k_only(values) | solid[..., 3] | two_solids
