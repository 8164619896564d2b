"""What a mark lies on. Boxes decide that, as they do everywhere in a layout."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import margins, touching
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.greys import GAP, colours_of, is_thin, shade_of

# Below this lightness a ground is dark, and a near-black on it is meant as a tone of its own.
_DARK = 40


class _Listed(NamedTuple):
    marks: list[Mark]
    boxes: Array
    # For every mark of the page, by its `id`, how many of these are painted before it.
    before: dict[int, int]


class Grounds:
    """It knows the page's own marks, by their `id`. One inside a pattern or a glyph lies on nothing."""

    def __init__(self, page: PageContext) -> None:
        self._page = page

    def under(self, mark: Mark) -> Mark | None:
        """The last broad and opaque mark before this one whose box holds it."""
        grounds, boxes, before = self._broad
        if not (mark.box and (count := before.get(id(mark)))):
            return None
        holding = np.flatnonzero(margins(boxes[:count], mark.box) > -GAP)
        return grounds[holding[-1]] if len(holding) else None

    def is_on_dark(self, mark: Mark) -> bool:
        return self._has_dark and (ground := self.under(mark)) is not None and self._is_dark(ground)

    def is_on_colour(self, mark: Mark) -> bool:
        """Whether any coloured ink may lie under a part of this mark."""
        _, boxes, before = self._coloured
        return bool(touching(boxes[: before[id(mark)]], mark.box, -GAP).any())

    def _is_dark(self, mark: Mark) -> bool:
        if mark.is_picture or mark.family not in ("grey", "rgb", "lab"):
            return False
        return bool(len(colours := colours_of(mark, self._page)) and colours[:, 0].max() < _DARK)

    @cached_property
    def _has_dark(self) -> bool:
        return any(map(self._is_dark, self._broad[0]))

    @cached_property
    def _broad(self) -> _Listed:
        def is_broad(mark: Mark) -> bool:
            is_flat = mark.kind == "fill" and not is_thin(mark)
            return not mark.is_transparent and (is_flat or not mark.values)

        return self._listed(is_broad)

    @cached_property
    def _coloured(self) -> _Listed:
        def is_coloured(mark: Mark) -> bool:
            shade = shade_of(mark, self._page)
            return not shade or (shade != "grey" and not is_thin(mark) and not mark.is_transparent)

        return self._listed(is_coloured)

    def _listed(self, test: Callable[[Mark], bool]) -> _Listed:
        chosen, before = list[Mark](), {}
        for mark in self._page.marks:
            before[id(mark)] = len(chosen)
            if mark.prints and mark.space and mark.box and test(mark):
                chosen.append(mark)
        return _Listed(chosen, np.array([mark.box for mark in chosen]).reshape(-1, 4), before)
