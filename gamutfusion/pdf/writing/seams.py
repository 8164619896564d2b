"""One grey or black must not print in two ways where its parts meet each other, a picture or a gradient."""

from collections.abc import Hashable

import numpy as np

from gamutfusion.compute.arrays import Array, Lab
from gamutfusion.pdf.geometry import margins, touching
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.writing.greys import FINE, GAP, is_thin
from gamutfusion.pdf.writing.grounds import Grounds
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.shaded import Shaded

# More marks of one grey than this are a map or a chart. Comparing each with every other would take too long.
_MAX_MARKS = 3000


class OneGrey:
    """The lines and fills of one grey on a page. Its *pieces* are those that are coarser than small type."""

    def __init__(self, marks: list[Mark], grey: Lab, grounds: Grounds, shaded: Shaded) -> None:
        self._grey, self._grounds, self._shaded = grey, grounds, shaded
        self._pieces = [mark for mark in marks if not mark.is_finer_than(FINE)]
        self._fine = [mark for mark in marks if mark.is_finer_than(FINE)] if len(marks) <= _MAX_MARKS else []
        self._boxes = np.array([mark.box for mark in self._pieces]).reshape(-1, 4)
        self._ids = np.array([id(mark) for mark in self._pieces])
        self._broad = np.array([not is_thin(mark) for mark in self._pieces], bool)

    @property
    def has_areas(self) -> bool:
        return bool(self._broad.any())

    def grey_neighbours(self) -> set[Hashable]:
        """The keys of the grey pictures and gradients that have this black where they touch it."""
        return {
            other.colour_key
            for other in self._shaded.marks
            if (self._met_by(other) & self._broad).any()
            and self._shaded.has(other, self._grey, at_border=True)
            and self._shaded.has_greys_on_k(other)
        }

    def matching_pictures(self) -> dict[int, Use]:
        """By their `id`, the uses of the marks that touch a colour picture or gradient with this grey."""
        matched = np.zeros(len(self._pieces), bool)
        for other in self._shaded.marks:
            near = self._met_by(other)
            if (
                near.any()
                and self._shaded.has(other, self._grey, at_border=False)
                and not self._shaded.has_greys_on_k(other)
            ):
                matched |= near
        return self._spread(matched, Use.FULL_COLOUR)

    def matching_areas(self, use: Use) -> dict[int, Use]:
        """The same for the marks that are part of a broad area, which has this use."""
        return self._spread(self._broad, use)

    def _spread(self, chosen: Array, use: Use) -> dict[int, Use]:
        """A shape that is drawn in pieces changes as a whole, and with it any line along its edge."""
        chosen, boxes = chosen.copy(), self._boxes
        waiting = np.flatnonzero(chosen).tolist() if len(chosen) <= _MAX_MARKS else []
        while waiting:
            reached = waiting.pop()
            for index in np.flatnonzero(touching(boxes, boxes[reached], GAP) & ~chosen):
                if self._met_by(self._pieces[index])[reached]:
                    chosen[index] = True
                    waiting.append(int(index))
        marks = [self._pieces[index] for index in np.flatnonzero(chosen)]
        outlines = [mark for mark in self._fine if _is_along_edge(mark, boxes[chosen])] if marks else []
        return dict.fromkeys(map(id, marks + outlines), use)

    def _met_by(self, mark: Mark) -> Array:
        """The pieces that a mark touches. One that holds it all round counts only if nothing lies between."""
        near, holds = touching(self._boxes, mark.box, GAP), margins(self._boxes, mark.box) > GAP
        return near & (~holds | (self._ids == id(self._grounds.under(mark)))) if holds.any() else near


def _is_along_edge(mark: Mark, areas: Array) -> bool:
    """Whether a fine mark reaches an area's edge, and sticks out by no more than its own width."""
    room = margins(areas, mark.box)
    return bool(((room < GAP) & (room > -(mark.size or 0) - GAP)).any())
