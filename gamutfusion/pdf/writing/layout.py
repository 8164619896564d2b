"""Give each mark its paint context, from its own shape and from what it touches on its page."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from contextlib import suppress
from functools import cached_property

import numpy as np

from gamutfusion.compute.arrays import Array, Lab, as_floats
from gamutfusion.pdf.geometry import Box, area_of, short_side, touching
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.rules import is_rich_black_type
from gamutfusion.pdf.writing.crop_marks import is_crop_mark
from gamutfusion.pdf.writing.greys import Shade, colour_of, is_thin, shade_of
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import SAME_COLOUR, FlatAreas, has_few_colours
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.pdf.writing.tiles import Tile, joined, mosaics
from gamutfusion.press.ink_policy import is_grey

# Pictures are matched to the colours of this many of the largest fills. Narrower ones, in points, are lines.
_MAX_FLAT_COLOURS, _MIN_SIDE, _WHITE = 256, 2, 98
# Marks touch across a gap of this many points, which producers leave by rounding.
_GAP = 0.5


class Layout:
    """Marks touch if their boxes do. Those inside a pattern or a glyph go by their own shape alone."""

    def __init__(self, page: PageContext, options: PdfOptions, survey: Survey) -> None:
        self._page, self._options, self._survey = page, options, survey
        self._marks = [mark for mark in page.marks if mark.prints and mark.box and self._is_for_screen(mark)]
        self._tiles = mosaics(self._marks, page.document.max_pixels)
        self._pictures: dict[Hashable, Paint] = {}
        # The uses that follow from what a mark touches, and the grey pictures that meet a rich black.
        self._uses: dict[int, Use] = {}
        self._into_black: set[Hashable] = set()
        by_grey = defaultdict[Hashable, list[Mark]](list)
        for mark in self._marks:
            if mark.kind not in ("fill", "stroke") or mark.is_repeated or not (shade := shade_of(mark, page)):
                continue
            if shade == "black" and mark.is_transparent and not (is_thin(mark) or self._is_on_colour(mark)):
                # On paper a veil of black is a grey. Over colour, K alone would thin the inks under it.
                self._uses[id(mark)] = Use.AREA
            else:
                by_grey[tuple(map(round, colour_of(mark, page).tolist()))].append(mark)
        for marks in by_grey.values():
            self._leave_no_seams(marks)

    def paint_of(self, mark: Mark) -> Paint:
        options, page = self._options, self._page
        if mark.is_picture or mark.kind == "shading":
            use = Use.INTO_BLACK if mark.colour_key in self._into_black else Use.AREA
            return self._picture_paint(mark, use) if mark.is_picture else Paint(use)
        if options.clean_black_type and is_rich_black_type(mark, options.rich_black_size, page):
            return Paint(Use.SOLID_BLACK)
        if mark.family == "cmyk" and mark.overprints and mark.state.overprint_mode:
            return Paint(Use.OVERPRINT)
        if id(mark) in self._uses:
            return Paint(self._uses[id(mark)])
        if not (self._is_for_screen(mark) and (shade := shade_of(mark, page))):
            return Paint(Use.AREA)
        if not is_thin(mark):
            return Paint(self._area_use(shade))
        return Paint(Use.REGISTRATION if shade == "black" and is_crop_mark(mark, page) else Use.THIN)

    def _is_for_screen(self, mark: Mark) -> bool:
        """Whether a mark's values are a colour on a screen, and not amounts of ink."""
        if mark.family == "grey" and mark.space and mark.space.final.is_device:
            return not self._survey.grey_is_ink
        return mark.family in ("grey", "rgb", "lab")

    def _area_use(self, shade: Shade | None) -> Use:
        is_rich = shade == "black" and self._options.rich_black_areas and self._survey.has_colour
        return Use.FULL_COLOUR if is_rich or shade == "tinted" else Use.AREA

    def _is_on_colour(self, mark: Mark) -> bool:
        places, boxes = self._coloured
        return bool(touching(boxes[: places[id(mark)]], mark.box, -_GAP).any())

    @cached_property
    def _coloured(self) -> tuple[dict[int, int], Array]:
        """The boxes of the marks that may have coloured ink, and for every mark how many come before it."""
        places, boxes = {}, list[Box]()
        for mark in self._page.marks:
            places[id(mark)] = len(boxes)
            shade = shade_of(mark, self._page)
            is_plain = shade == "grey" or (shade and (is_thin(mark) or mark.is_transparent))
            if mark.prints and mark.space and mark.box and not is_plain:
                boxes.append(mark.box)
        return places, np.reshape(boxes, (-1, 4))

    def _leave_no_seams(self, marks: list[Mark]) -> None:
        """Give the areas of one grey the inks of what they touch, and their outlines the areas' inks."""
        grey, shade = colour_of(marks[0], self._page), shade_of(marks[0], self._page)
        if grey[0] > _WHITE or not (areas := [mark for mark in marks if not is_thin(mark)]):
            return
        boxes, own = np.array([mark.box for mark in areas]), self._area_use(shade)
        matched = np.zeros(len(areas), bool)
        for other in (mark for mark in self._marks if not mark.values):
            near = touching(boxes, other.box, _GAP)
            if shade == "grey" and near.any() and self._has(other, grey) and not self._greys_are_k(other):
                matched |= near
            is_rich = shade == "black" and own is Use.FULL_COLOUR
            if is_rich and near.any() and self._has(other, grey) and self._greys_are_k(other):
                self._into_black.add(other.colour_key)
        uses = [Use.FULL_COLOUR if each else own for each in _with_neighbours(matched, boxes)]
        self._uses.update(zip(map(id, areas), uses, strict=True))
        for mark in (each for each in marks if id(each) not in self._uses):
            inset = ((np.array(mark.box) - boxes) * (1, 1, -1, -1)).min(axis=1)
            for along in np.flatnonzero((inset < _GAP) & (inset > -(mark.size or 0) - _GAP))[:1]:
                self._uses[id(mark)] = uses[along]

    def _has(self, mark: Mark, grey: Lab) -> bool:
        """Whether a picture has this grey as a ground, or a gradient passes through it."""
        if mark.is_picture:
            return bool((flats := self._flat_areas(mark)) and len(flats.among(grey[None])))
        return bool((np.linalg.norm(self._gradient(mark) - grey, axis=1) < SAME_COLOUR).any())

    def _greys_are_k(self, mark: Mark) -> bool:
        if mark.is_picture:
            return has_few_colours(mark.subject) or bool((flats := self._flat_areas(mark)) and flats.is_grey)
        return bool(is_grey(self._gradient(mark), thin=False).all())

    def _gradient(self, mark: Mark) -> Lab:
        # What cannot be read is reported when it is converted.
        with suppress(Damaged):
            limits = self._page.document.limits
            return self._page.once(("colours", mark.colour_key), lambda: Space.lab(*mark.colours(limits)))
        return np.empty((0, 3), np.float32)

    def _flat_areas(self, mark: Mark) -> FlatAreas | None:
        image = mark.subject
        tiles = self._tiles.get(image.key) or (Tile(image.key, 0, 0, image),)
        with suppress(Damaged):
            return self._page.once(("flat areas", tiles), lambda: FlatAreas(joined(tiles)[0]))
        return None

    def _picture_paint(self, mark: Mark, use: Use) -> Paint:
        if (key := mark.colour_key) not in self._pictures:
            may_share = (
                mark.family in ("rgb", "lab") and not has_few_colours(mark.subject) and len(self._fills)
            )
            flats = self._flat_areas(mark) if may_share else None
            shared = flats.among(self._fills).tolist() if flats and not flats.is_grey else []
            self._pictures[key] = Paint(
                use, False, self._tiles.get(key, ()), tuple(sorted(map(tuple, shared)))
            )
        return self._pictures[key]

    @cached_property
    def _fills(self) -> Lab:
        areas, marks = Counter[Hashable](), {}
        for mark in self._marks:
            if mark.kind == "fill" and mark.box and short_side(mark.box) > _MIN_SIDE:
                areas[mark.colour_key] += round(area_of(mark.box))
                marks[mark.colour_key] = mark
        colours = [colour_of(marks[key], self._page) for key, _ in areas.most_common(_MAX_FLAT_COLOURS)]
        return as_floats([each for each in colours if each[0] < _WHITE]).reshape(-1, 3)


def _with_neighbours(chosen: Array, boxes: Array) -> Array:
    """An area that is drawn in pieces changes as a whole."""
    waiting = np.flatnonzero(chosen).tolist()
    while waiting:
        reached = touching(boxes, boxes[waiting.pop()], _GAP) & ~chosen
        chosen = chosen | reached
        waiting += np.flatnonzero(reached).tolist()
    return chosen
