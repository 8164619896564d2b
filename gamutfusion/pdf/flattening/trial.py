"""Find on the plates where live transparency changes the look, and where inks add up past the limit."""

from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.checking.total_ink import counted, summed
from gamutfusion.pdf.flattening.compositor import Compositor
from gamutfusion.pdf.flattening.pieces import Piece
from gamutfusion.pdf.geometry import UNIT_SQUARE, Box, intersection, union
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.proof import printed_on
from gamutfusion.pdf.plates.renderer import PagePlates, Renderer
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.writing.for_press import ForPress

# The look changes beyond this ΔE*ab, in a patch of at least this many pixels each way.
_DEPARTURE, _PATCH = 3.5, 3
# Each of four plates may be rounded up by half a level.
_ROUNDING = 2


class Places(NamedTuple):
    """Some pixels of a page."""

    grid: Grid
    chosen: Array

    @classmethod
    def nowhere(cls) -> "Places":
        return cls(Grid.of(UNIT_SQUARE, 1), np.zeros((1, 1), bool))

    def meet(self, box: Box | None) -> bool:
        return box is not None and bool(self.chosen[self.grid.touched(box)].any())


def heavy_places(converted: PageContext, drawing: PagePlates, limit: float) -> Places:
    plates = counted(drawing.measured, converted, drawing.sheet)
    return Places(plates.grid, summed(plates) > limit * 2.55 + _ROUNDING)


def changed_places(
    page: PageContext, pieces: list[Piece], drawing: PagePlates, target: ForPress, renderer: Renderer
) -> Places:
    """`drawing` is of the converted page. Only what lies around the transparent pieces is drawn again."""
    boxes = [each.box for each in pieces if each.is_transparent and each.box]
    if not (boxes and (box := intersection(reduce(union, boxes), drawing.sheet.visible))):
        return Places.nowhere()
    far = {id(mark) for each in pieces if not intersection(each.box, box) for mark in each.marks}
    live, printed = drawing.measured.within(box), printed_on(target.press)

    def shows(mark: Mark) -> bool:
        return id(mark) not in far and target.is_printed(mark)

    with Compositor(page, target, renderer, drawing.sheet, shows=shows) as compositor:
        wanted = compositor.composited(live, "sharp")
    own = np.stack([live.of(ink) for ink in PROCESS_INKS], axis=-1)
    changed = wanted.view(np.uint32)[..., 0] != own.view(np.uint32)[..., 0]
    if changed.any():
        changed[changed] = distance(printed(wanted[changed]), printed(own[changed])) > _DEPARTURE
    return Places(live.grid, ndimage.minimum_filter(changed, _PATCH))
