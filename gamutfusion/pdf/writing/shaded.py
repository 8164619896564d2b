"""The colours of a page's pictures and gradients, as far as what lies beside them must match them."""

from contextlib import suppress

import numpy as np

from gamutfusion.compute.arrays import Lab
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.greys import colours_of
from gamutfusion.pdf.writing.pictures import SAME_COLOUR, FlatAreas, has_few_colours
from gamutfusion.pdf.writing.tiles import Tile, joined, mosaics
from gamutfusion.press.ink_policy import is_grey


class Shaded:
    def __init__(self, page: PageContext, marks: list[Mark]) -> None:
        self._page, self.marks = page, [mark for mark in marks if not mark.values]
        self.tiles = mosaics(self.marks, page.document.max_pixels)

    def has(self, mark: Mark, grey: Lab, *, at_border: bool) -> bool:
        """Whether a gradient passes through this grey, or a picture has it as a ground."""
        if not mark.is_picture:
            return bool((np.linalg.norm(colours_of(mark, self._page) - grey, axis=1) < SAME_COLOUR).any())
        flats = self.flat_areas(mark)
        return bool(flats and len(flats.among(grey[None], at_border=at_border)))

    def has_greys_on_k(self, mark: Mark) -> bool:
        if not mark.is_picture:
            return bool(is_grey(colours_of(mark, self._page), thin=False).all())
        return has_few_colours(mark.subject) or bool((flats := self.flat_areas(mark)) and flats.is_grey)

    def flat_areas(self, mark: Mark) -> FlatAreas | None:
        image = mark.subject
        tiles = self.tiles.get(image.key) or (Tile(image.key, 0, 0, image),)
        # What cannot be read is reported when it is converted.
        with suppress(Damaged):
            return self._page.once(("flat areas", tiles), lambda: FlatAreas(joined(tiles)[0]))
        return None
