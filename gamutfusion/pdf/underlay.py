"""How much coloured ink lies under black marks. It is judged by boxes, so the true amount is never more."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box, around, intersection, placed, touching
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space

# The part of the page that is asked about is cut into this many cells each way, and a picture into this many.
_CELLS, _PICTURE_CELLS = 256, 24


def ink_under(
    page: PageContext, asked: Collection[Mark], as_printed: Callable[[Mark], Mark], painted: Sequence[Mark]
) -> dict[int, float]:
    """By its `id`, the most ink other than K that meets each mark that is `asked` about, in percent."""
    found = dict.fromkeys(map(id, asked), 0.0)
    if not asked:
        return found
    boxes = np.array([mark.reach for mark in asked])
    whole = around(boxes.ravel().tolist())

    def add_up(marks: Iterable[Mark]) -> None:
        sheet = _Sheet(whole)
        for mark in marks:
            if not (mark.prints and (box := intersection(mark.reach, whole))):
                continue
            if id(mark) in found:
                found[id(mark)] += sheet.most_in(box)
            elif mark.has_unlisted_parts:
                sheet.paint(mark, box, np.full((1, 1), math.inf))
            # A picture is decoded only if it lies under something that is asked about.
            elif mark.space and (mark.values or touching(boxes, box, 0).any()):
                sheet.paint(mark, box, _coloured_ink(as_printed(mark), page))

    add_up(painted)
    # What overprints or blends afterwards adds to the total too.
    add_up(mark for mark in reversed(painted) if id(mark) in found or mark.overprints or mark.state.blends)
    return found


class _Sheet:
    """The most coloured ink that each cell may hold so far."""

    def __init__(self, box: Box) -> None:
        self.box, self._ink, self._is_blank = box, np.zeros((_CELLS, _CELLS)), True
        self._scales = [_CELLS / (box[axis + 2] - box[axis] + 1e-6) for axis in (0, 1)]

    def most_in(self, box: Box) -> float:
        return 0 if self._is_blank else float(self._ink[self._cells(box)].max(initial=0))

    def paint(self, mark: Mark, box: Box, amounts: Array) -> None:
        """`amounts` has one value, or one for each cell of a picture."""
        if not amounts.any():
            return
        self._is_blank = False
        if mark.overprints or mark.state.blends:
            self._ink[self._cells(box)] += amounts.max()
            return
        # A picture that is small on the sheet is not worth cutting up.
        is_small = self._ink[self._cells(box)].size < amounts.size
        amounts = amounts.max(keepdims=True) if mark.is_repeated or is_small else amounts
        down, across = amounts.shape
        for (row, column), amount in np.ndenumerate(amounts):
            # An image's first row is at its top.
            cell = column / across, 1 - (row + 1) / down, (column + 1) / across, 1 - row / down
            if part := box if amounts.size == 1 else intersection(placed(cell, mark.state.matrix), box):
                np.maximum(held := self._ink[self._cells(part)], amount, out=held)

    def _cells(self, box: Box) -> tuple[slice, ...]:
        return tuple(
            slice(
                int((box[axis] - self.box[axis]) * scale), int((box[axis + 2] - self.box[axis]) * scale) + 1
            )
            for axis, scale in enumerate(self._scales)
        )


def _coloured_ink(mark: Mark, page: PageContext) -> Array:
    """It is without end where it is not known, as for RGB."""

    def amounts() -> Array:
        assert mark.space
        if mark.family not in ("cmyk", "spot"):
            return np.full((1, 1), 0 if mark.family == "grey" else math.inf)
        with suppress(Damaged):
            if mark.is_picture:
                samples, space = (pixels := mark.subject.pixels()).samples, pixels.space
                return _most_in_cells(_totals(samples, space)) / np.iinfo(samples.dtype).max
            space, values = mark.colours(page.document.limits)
            return _totals(values, space).max(keepdims=True)[None]
        return np.full((1, 1), math.inf)

    return page.once(("coloured ink", mark.colour_key), amounts)


def _totals(values: Array, space: Space) -> Array:
    """Each component counts as often as it has plates other than the black one."""
    plates = [{"Black": 0, "None": 0, "All": 3}.get(ink, 1) for ink in space.inks] or [1, 1, 1, 0]
    totals = np.zeros(values.shape[:-1], np.float32)
    for index in np.flatnonzero(plates):
        totals += np.float32(100 * plates[index]) * values[..., index]
    return totals


def _most_in_cells(totals: Array) -> Array:
    for _ in range(2):
        # A pixel on the line between two cells belongs to both.
        ends = np.linspace(0, len(totals), _PICTURE_CELLS + 1)
        totals = np.array([totals[math.floor(a) : math.ceil(b)].max(axis=0) for a, b in pairwise(ends)]).T
    return totals
