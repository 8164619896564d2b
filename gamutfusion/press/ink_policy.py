"""What is black, what is grey, which K a grey gets, and what ink saving spares.

Pictures, PDFs, single colours and device links all ask here. They differ only in how they tell thin marks,
such as type, lines and codes, from broad areas.
"""

import numpy as np

from gamutfusion.colour.spaces import chroma_of, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.press.press import Press

# A colour is grey below this chroma. Compression leaves the pixels of a grey picture up to the second.
GREY_CHROMA, GREY_PIXEL_CHROMA = 1, 3
# An area is black below this lightness and chroma. It is meant as the full ink below the second pair.
_BLACK, _BLACK_CHROMA, _PURE_BLACK, _PURE_CHROMA = 15, 2.5, 5, 4
# Layout programs export 100% K to RGB as #231F20.
_EXPORTED_BLACK, _EXPORT_TOLERANCE = as_floats([12.3, 2.2, 0.1]), 2.5
# Type is black up to the lightness and luma of #4A4A4A, since a solid is sharper than a screen.
_BLACK_TYPE, BLACK_TYPE_LUMA = 31.5, 0.29
# Nobody sees a tint up to this chroma in thin marks that are darker than this.
_TINT, _DARK_TYPE = 5, 45
# Web pages set body text in blue-blacks such as #0F172A, between these hues and up to this chroma. Navy has
# more. A brown or a green of the same chroma is chosen as a colour, and stays one.
_SLATE_HUES, _SLATE_CHROMA = (225, 288), 16
# Black is rich with more coloured ink than this. It has this much K, or of each other ink. Unless its K is as
# good as solid, the other three differ by less than the last amount.
_RICH_INK, _DARK_INK, _SOLID_K, _BALANCED = 0.05, 0.7, 0.95, 0.35


def is_pure_black(lab: Lab) -> Array:
    """Pure black, or the black that layout programs export."""
    exported = (np.linalg.norm(lab - _EXPORTED_BLACK, axis=-1) < _EXPORT_TOLERANCE) & (lab[..., 1] > 1)
    return exported | (lab[..., 0] < _PURE_BLACK) & (chroma_of(lab) < _PURE_CHROMA)


def is_black(lab: Lab, *, thin: bool) -> Array:
    lightness, chroma = lab[..., 0], chroma_of(lab)
    if not thin:
        return is_pure_black(lab) | (lightness < _BLACK) & (chroma < _BLACK_CHROMA)
    hue = np.degrees(np.arctan2(lab[..., 2], lab[..., 1])) % 360
    is_slate = (hue > _SLATE_HUES[0]) & (hue < _SLATE_HUES[1])
    return (lightness < _BLACK_TYPE) & (chroma < np.where(is_slate, _SLATE_CHROMA, _TINT))


def is_grey(lab: Lab, *, thin: bool) -> Array:
    """Whether black ink alone can stand for a colour. Black and white are greys too."""
    most = np.where(thin & (lab[..., 0] < _DARK_TYPE), _TINT, GREY_CHROMA)
    return (chroma_of(lab) < most) | is_black(lab, thin=thin)


def is_rich_black(inks: Array) -> Array:
    """Whether CMYK values, from 0 to 1, are a black with other inks under it."""
    coloured, black = inks[..., :3], inks[..., 3]
    is_dark = np.maximum(black, coloured.min(axis=-1)) >= _DARK_INK
    is_neutral = (black >= _SOLID_K) | (np.ptp(coloured, axis=-1) < _BALANCED)
    return is_dark & is_neutral & (coloured.sum(axis=-1) > _RICH_INK)


def black_alone(lab: Lab, press: Press, *, thin: bool) -> Floats:
    """The K of a flat grey, from 0 to 1."""
    solid = is_black(lab, thin=True) if thin else is_pure_black(lab)
    return as_floats(np.where(solid, 1, black_for(lab[..., 0], press)))


def black_for(lightness: Array, press: Press) -> Floats:
    """The K that stands for each lightness: none for white, and a solid for black."""
    coverages = np.linspace(1, 0, 256)
    printed = np.maximum.accumulate(press.colour_of(np.outer(coverages, [0, 0, 0, 1]))[:, 0])
    # This is black point compensation, undone: the source's tone that each amount of ink prints.
    light = lab_to_linear(printed[:, None] * as_floats([1, 0, 0]), np.eye(3))
    tones = linear_to_lab((light - light[0]) / (light[-1] - light[0]) * light[-1], np.eye(3))[:, 0]
    return as_floats(np.interp(lightness, tones, coverages))


def has_solid(values: Array) -> Array:
    """Ink saving spares CMYK artwork with a solid ink. A designer chose that to print without a screen."""
    return values.max(axis=-1) >= (1 if values.dtype.kind == "f" else np.iinfo(values.dtype).max)
