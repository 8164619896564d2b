"""Sort a page's pieces into three layers: vectors below, the flattened areas, and live marks above them."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from gamutfusion.pdf.flattening.lettering import Lettering
from gamutfusion.pdf.flattening.pieces import Piece, is_lettering
from gamutfusion.pdf.geometry import Box, intersection, margin
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.reading.marks import Mark

# Overlap is judged on a grid with this many cells on its long side.
_CELLS = 600
# Near areas are joined until there are no more than this, since each is drawn by itself.
_MAX_AREAS = 48


@dataclass
class Plan:
    """Marks go by their `id`. Those that are not named stay live, above the areas."""

    areas: list[Box] = field(default_factory=list)
    # What the areas are pictures of, and those of these marks that also show outside them.
    below: set[int] = field(default_factory=set)
    outside: set[int] = field(default_factory=set)
    # The boxes of the type and lines among them, which need a finer picture.
    fine: list[Box] = field(default_factory=list)
    # Type that stays live, in the opaque colour in which it showed.
    colours: dict[int, tuple[float, ...]] = field(default_factory=dict)


class _Cells:
    """The part of a page that some boxes take up."""

    def __init__(self, visible: Box) -> None:
        self._grid = Grid.of(visible, _CELLS)
        self._taken = np.zeros(self._grid.shape, bool)

    def add(self, box: Box) -> None:
        self._taken[self._grid.touched(box)] = True

    def meet(self, box: Box) -> bool:
        return bool(self._taken[self._grid.touched(box)].any())

    def areas(self) -> list[Box]:
        """Boxes that hold it all, and do not meet."""
        taken, reach = self._taken.copy(), 1
        while True:
            labels, count = ndimage.label(ndimage.maximum_filter(taken, reach))
            parts = ndimage.find_objects(labels * taken)
            if count <= _MAX_AREAS and all(taken[part].all() for part in parts):
                return [self._grid.box_of(*part) for part in parts]
            reach = 2 * reach + 1 if count > _MAX_AREAS else 1
            for part in parts:
                taken[part] = True


def plan_of(
    pieces: list[Piece], must_go: Callable[[Piece], bool], lettering: Lettering, visible: Box
) -> Plan:
    """A piece lies below if it `must_go`, or if one that lies below is painted over it."""
    plan, below = Plan(), list[Piece]()
    covered, under_lettering, flattened = _Cells(visible), _Cells(visible), _Cells(visible)
    for piece in reversed(pieces):
        goes = must_go(piece)
        if not (piece.box and intersection(piece.box, visible)):
            plan.below.update(map(id, piece.marks * goes))
            continue
        if not (goes or covered.meet(piece.box)):
            continue
        if piece.is_lettering and not (goes and piece.overprints):
            if not (piece.is_transparent or under_lettering.meet(piece.box)) and lettering.is_clear(piece):
                continue
            if not under_lettering.meet(piece.box) and (colours := lettering.colours_of(piece)):
                plan.colours |= colours
                continue
        below.append(piece)
        covered.add(piece.box)
        if piece.is_lettering and not piece.is_transparent:
            under_lettering.add(piece.box)
        # Text is written only once, above the areas. So what lies below must be wholly in a picture.
        if goes or piece.is_transparent or any(mark.kind == "text" for mark in piece.marks):
            flattened.add(piece.box)
    plan.areas = flattened.areas()
    for piece in below:
        box = intersection(piece.box, visible)
        assert box
        plan.below.update(map(id, piece.marks))
        if not any(margin(area, box) > -1e-6 for area in plan.areas):
            plan.outside.update(map(id, piece.marks))
        plan.fine += [mark.box for mark in piece.marks if mark.box and _is_fine(mark)]
    return plan


def _is_fine(mark: Mark) -> bool:
    return mark.kind == "text" or is_lettering(mark)
