"""Which marks the rules for black and grey apply to."""

from typing import Literal

import numpy as np

from gamutfusion.compute.arrays import Lab
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.press.ink_policy import is_black, is_grey

# A shape is thin if its strokes are narrower than this, in points. Those of bold type of 72 pt are.
_THIN = 12

# A tinted dark is black or grey in a thin mark, and a colour in an area.
Shade = Literal["black", "grey", "tinted"]


def is_thin(mark: Mark) -> bool:
    return mark.is_finer_than(_THIN)


def colour_of(mark: Mark, page: PageContext) -> Lab:
    space = mark.space
    assert space
    return page.once(("colour", mark.colour_key), lambda: space.lab(np.array([mark.values]))[0])


def shade_of(mark: Mark, page: PageContext) -> Shade | None:
    """None for all but the flat greys and near-greys of a screen."""
    is_screen = mark.values and mark.family in ("grey", "rgb", "lab")
    return page.once(("shade", mark.colour_key), lambda: _shade(colour_of(mark, page))) if is_screen else None


def _shade(lab: Lab) -> Shade | None:
    if not is_grey(lab, thin=True):
        return None
    return "black" if is_black(lab, thin=False) else "grey" if is_grey(lab, thin=False) else "tinted"
