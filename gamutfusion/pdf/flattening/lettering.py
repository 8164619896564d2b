"""Tell which type and lines can stay live above a flattened area, by what becomes of their own pixels."""

from collections.abc import Callable
from contextlib import closing
from functools import cached_property

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.flattening.coverage import Coverage
from gamutfusion.pdf.flattening.pieces import Piece
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.on_screen import OnScreen, srgb_of
from gamutfusion.pdf.plates.renderer import PagePlates, Renderer
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.paint import Use

# The page is drawn at this resolution, in ppi, and with between so many pixels on its long side.
_PPI, _SIDES = 150, (600, 4000)
# Lettering is clear if it loses at most this many levels, and hidden if it keeps less than this fraction.
_CLEAR, _HIDDEN = 3, 0.2
# Type has one colour if it spans at most these levels of sRGB: below this size in points, and from it.
_SMALL_TYPE, _SPAN_OF_SMALL, _SPAN_OF_LARGE = 24, 40, 8


class Lettering:
    """Each drawing is made when it is first needed."""

    def __init__(
        self, page: PageContext, pieces: list[Piece], target: ForPress, renderer: Renderer, sheet: Sheet
    ) -> None:
        self._page, self._pieces, self._target = page, pieces, target
        self._renderer, self._sheet = renderer, sheet
        self._grid = Grid.of(sheet.visible, float(np.clip(sheet.long_side * _PPI / 72, *_SIDES)))
        self._drawn: dict[bool, tuple[Array, Array]] = {}

    def is_clear(self, piece: Piece) -> bool:
        """Whether nothing lies over opaque lettering."""
        alone, among = self._pixels(piece, is_transparent=False)
        return bool((alone <= among.astype(int) + _CLEAR).all())

    def colours_of(self, piece: Piece) -> dict[int, tuple[float, ...]] | None:
        """By the `id` of each of its marks, the one colour in which type shows; or None if it has more."""
        found: dict[int, tuple[float, ...]] = {}
        for mark in piece.marks:
            # A soft mask cannot be turned off for one mark, and inks have no colour on a screen.
            if (
                mark.kind != "text"
                or mark.state.masked
                or mark.state.outer_masked
                or self._target.is_ink(mark)
            ):
                return None
            if not (mark.box and mark.size):
                found[id(mark)] = 0.0, 0.0, 0.0
                continue
            alone, among = self._pixels(piece._replace(box=mark.box), is_transparent=piece.is_transparent)
            if not alone.any() or (among < _HIDDEN * alone).any():
                return None
            shown = self._screen[self._grid.part(mark.box)][alone > 0]
            low, middle, high = np.percentile(shown, (0, 50, 100), axis=0)
            if (high - low).max() > (_SPAN_OF_SMALL if mark.size < _SMALL_TYPE else _SPAN_OF_LARGE):
                return None
            found[id(mark)] = tuple((middle / 255).tolist())
        return found

    def _pixels(self, piece: Piece, *, is_transparent: bool) -> tuple[Array, Array]:
        """In a piece's box, how much such lettering counts for by itself, and among all else on the page."""
        assert piece.box
        if is_transparent not in self._drawn:
            pieces = [each for each in self._pieces if each.is_transparent == is_transparent]
            counted = {id(mark) for each in pieces if each.is_lettering for mark in each.marks}

            def among_all(mark: Mark) -> Use | None:
                if id(mark) in counted:
                    return Use.COUNTED
                if self._target.is_cut_line(mark):
                    return None
                return Use.HALF_COUNTED if mark.state.blends else Use.NOT_COUNTED

            alone = self._coverage(lambda mark: Use.COUNTED if id(mark) in counted else None)
            self._drawn[is_transparent] = alone, self._coverage(among_all)
        alone, among = (each[self._grid.part(piece.box)] for each in self._drawn[is_transparent])
        return alone, among

    def _coverage(self, use_of: Callable[[Mark], Use | None]) -> Array:
        with closing(Coverage(self._page, self._renderer, self._sheet.visible, use_of)) as coverage:
            return coverage.draw(self._grid, "sharp")

    @cached_property
    def _screen(self) -> Array:
        page, on_screen = self._page, OnScreen(self._page.document.cmyk)
        with closing(
            PagePlates(page, on_screen, self._renderer, 0, self._sheet, self._target.is_printed)
        ) as drawing:
            return srgb_of(drawing.draw(self._grid, "sharp"))
