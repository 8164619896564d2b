"""Which marks the rules for black and grey apply to."""

from contextlib import suppress
from typing import Literal

import numpy as np

from gamutfusion.compute.arrays import Lab
from gamutfusion.pdf.geometry import area_of, margin, short_side
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.press.ink_policy import is_black, is_grey

# A shape is thin if its strokes are narrower than this, in points. Those of bold type of 72 pt are.
_THIN = 12
# Those of small type are below this width, and no stroke of body or heading type is as long as a bar.
FINE, _BAR_LENGTH = 4, 48
# A shape is solid if it fills this fraction of its box, as a rectangle with round corners does.
_SOLID = 0.85
# Marks touch across a gap of this many points, which producers leave by rounding.
GAP = 0.5

# A tinted dark is black or grey in a thin mark, and a colour in an area.
Shade = Literal["black", "grey", "tinted"]


def is_thin(mark: Mark) -> bool:
    return mark.is_finer_than(_THIN)


def is_bar(mark: Mark) -> bool:
    """Whether a mark is a plain band, which is no letter however thin it is."""
    if mark.kind not in ("fill", "stroke") or not mark.box or mark.is_finer_than(FINE):
        return False
    is_long = area_of(mark.box) > _BAR_LENGTH * short_side(mark.box)
    return is_long and (mark.kind == "stroke" or mark.subject.solidity > _SOLID)


def is_frame(mark: Mark, following: Mark) -> bool:
    """Whether the next mark leaves only a thin rim of this one, as in the corners of many QR codes."""
    if not (mark.box and following.box and following.kind == "fill") or following.is_transparent:
        return False
    is_rim = 0 < margin(mark.box, following.box) <= -margin(following.box, mark.box) < _THIN
    return is_rim and following.colour_key != mark.colour_key and following.subject.solidity > _SOLID


def colours_of(mark: Mark, page: PageContext) -> Lab:
    """A flat colour, or those along a gradient. One that cannot be read has none, and is reported later."""
    with suppress(Damaged):
        return page.once(("colours", mark.colour_key), lambda: Space.lab(*mark.colours(page.document.limits)))
    return np.empty((0, 3), np.float32)


def colour_of(mark: Mark, page: PageContext) -> Lab:
    return page.once(("colour", mark.colour_key), lambda: Space.lab(*mark.colours(page.document.limits))[0])


def shade_of(mark: Mark, page: PageContext) -> Shade | None:
    """None for all but the flat greys and near-greys of a screen."""
    is_screen = mark.values and mark.family in ("grey", "rgb", "lab")
    return page.once(("shade", mark.colour_key), lambda: _shade(colour_of(mark, page))) if is_screen else None


def _shade(lab: Lab) -> Shade | None:
    if not is_grey(lab, thin=True):
        return None
    return "black" if is_black(lab, thin=False) else "grey" if is_grey(lab, thin=False) else "tinted"
