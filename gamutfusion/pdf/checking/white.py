"""Find white that is set to overprint, and so does not cover what it lies on."""

from functools import cached_property

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import margins, short_side, touching
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.rules import noun

# Boxes that overlap by less than this many points only lie side by side.
_ABUTTING = 0.5


def check_overprinting_white(page: PageContext) -> None:
    marks = [mark for mark in page.marks if mark.prints and mark.box]
    grounds = _Grounds(marks)
    for index, mark in enumerate(marks):
        if not (mark.overprints and mark.space and mark.values):
            continue
        # A tint of 0 is no fault on its own ink, which it clears.
        if mark.space.family == "spot":
            inks = set(mark.space.inks) - {"None"}
            is_white = bool(inks) and "All" not in inks and not any(mark.values)
            is_fault = is_white and not grounds.has_any(index, inks)
        elif mark.space.family == "cmyk":
            is_fault = not any(mark.values) and mark.overprints_by_ink and not grounds.is_flattened(index)
        else:
            # Other whites cover the process inks, but not the spot inks, and RIPs disagree about them.
            is_fault = mark.space.family in ("grey", "rgb") and min(mark.values) >= 1
        if is_fault:
            outcome = "may not show" if mark.space.family in ("grey", "rgb") else "will not show"
            detail = f"{noun(mark)} is white and set to overprint, so it {outcome}. Turn its overprint off."
            page.report("overprinting_white", detail, mark.box)


class _Grounds:
    """What lies under each of a page's marks, as far as boxes tell."""

    def __init__(self, marks: list[Mark]) -> None:
        self._marks, self._with_ink = marks, dict[frozenset[str], Array]()

    def has_any(self, index: int, inks: set[str]) -> bool:
        if (key := frozenset(inks)) not in self._with_ink:
            self._with_ink[key] = np.array([not key.isdisjoint(_inks_of(mark)) for mark in self._marks])
        return bool(self._with_ink[key][self._under(index)].any())

    def is_flattened(self, index: int) -> bool:
        """Whether this is the empty part of a flattened shadow, which must let a spot ink show through.

        Type and lines are never that, and a curved shape is only on a page with the shadow's picture.
        """
        mark, under = self._marks[index], self._under(index)
        if mark.kind != "fill" or (mark.subject.is_curved and not self._has_shadow):
            return False
        return len(opaque := under[self._is_opaque[under]]) > 0 and bool(self._is_spot[opaque].all())

    def _under(self, index: int) -> Array:
        """The indices of the earlier marks that meet this one, from the last fill that hides the others."""
        boxes, box = self._boxes[:index], self._boxes[index]
        hiding = np.flatnonzero(self._is_panel[:index] & (margins(boxes, box) > -_ABUTTING))
        meeting = np.flatnonzero(touching(boxes, box, -min(_ABUTTING, short_side(tuple(box)) / 2)))
        return meeting[meeting >= hiding.max(initial=0)]

    @cached_property
    def _boxes(self) -> Array:
        return np.array([mark.box for mark in self._marks])

    @cached_property
    def _is_opaque(self) -> Array:
        return np.array([not mark.overprints for mark in self._marks])

    @cached_property
    def _is_panel(self) -> Array:
        return self._is_opaque & [mark.kind == "fill" and not mark.subject.is_curved for mark in self._marks]

    @cached_property
    def _is_spot(self) -> Array:
        return np.array([set(PROCESS_INKS).isdisjoint(_inks_of(mark)) for mark in self._marks])

    @cached_property
    def _has_shadow(self) -> bool:
        return any(mark.is_picture and mark.overprints for mark in self._marks)


def _inks_of(mark: Mark) -> tuple[str, ...]:
    return (mark.space and mark.space.final.inks) or PROCESS_INKS
