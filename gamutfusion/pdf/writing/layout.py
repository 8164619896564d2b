"""Give each mark its paint context, from its own shape and from what lies around it on its page."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import cached_property
from itertools import zip_longest

from gamutfusion.compute.arrays import Lab, as_floats
from gamutfusion.pdf.geometry import area_of, short_side
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.rules import is_rich_black_type
from gamutfusion.pdf.writing.crop_marks import is_crop_mark, is_outside_bleed, is_registration_type
from gamutfusion.pdf.writing.greys import Shade, colour_of, is_bar, is_frame, is_thin, shade_of
from gamutfusion.pdf.writing.grounds import Grounds
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import has_few_colours
from gamutfusion.pdf.writing.seams import OneGrey
from gamutfusion.pdf.writing.shaded import Shaded
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.press.ink_policy import is_black

# Pictures are matched to the colours of this many of the largest fills. Narrower ones, in points, are lines.
_MAX_FLAT_COLOURS, _MIN_SIDE, _WHITE = 256, 2, 98
# Downsampling is worth its loss only from this many times the resolution that is wanted.
_TOO_FINE = 1.5


class Layout:
    """It knows the page's own marks by their `id`. Those in a pattern or a glyph go by their shape alone."""

    def __init__(self, page: PageContext, options: PdfOptions, survey: Survey) -> None:
        self._page, self._options, self._survey = page, options, survey
        self._marks = [mark for mark in page.marks if mark.prints and mark.box and self._is_for_screen(mark)]
        self._grounds, self._shaded = Grounds(page), Shaded(page, self._marks)
        self._pictures: dict[Hashable, Paint] = {}
        # The uses that follow from what lies around a mark, and the grey pictures that meet a rich black.
        self._uses: dict[int, Use] = {}
        self._into_black: set[Hashable] = set()
        for marks in self._by_grey():
            self._close_seams(marks)

    def paint_of(self, mark: Mark) -> Paint:
        options, page = self._options, self._page
        if mark.is_picture or mark.kind == "shading":
            use = Use.INTO_BLACK if mark.colour_key in self._into_black else Use.AREA
            return self._picture_paint(mark, use) if mark.is_picture else Paint(use)
        if mark.family in ("cmyk", "spot") and is_outside_bleed(mark, page):
            return Paint(Use.REGISTRATION)
        if is_registration_type(mark, page):
            return Paint(Use.SOLID_BLACK)
        if options.clean_black_type and is_rich_black_type(mark, options.rich_black_size, page):
            return Paint(Use.SOLID_BLACK)
        if mark.overprints_by_ink:
            return Paint(Use.OVERPRINT)
        if id(mark) in self._uses:
            return Paint(self._uses[id(mark)])
        if not (self._is_for_screen(mark) and (shade := shade_of(mark, page))):
            return Paint(Use.AREA)
        # A near-black is a tone of its own in a bar, and on a dark ground, where solid K would hide it.
        is_tone = shade != "black" and (is_bar(mark) or self._grounds.is_on_dark(mark))
        if is_tone or not is_thin(mark):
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

    def _by_grey(self) -> list[list[Mark]]:
        """The lines and fills of each grey. Two kinds of black only look broad, and get their uses here."""
        page, found = self._page, defaultdict[Hashable, list[Mark]](list)
        for mark, following in zip_longest(self._marks, self._marks[1:]):
            if mark.kind not in ("fill", "stroke") or mark.is_repeated or not (shade := shade_of(mark, page)):
                continue
            is_broad_black = shade == "black" and not is_thin(mark)
            if is_broad_black and following and is_frame(mark, following):
                self._uses[id(mark)] = Use.THIN
            elif is_broad_black and mark.is_transparent and not self._grounds.is_on_colour(mark):
                # On paper a veil of black is a grey. Over colour, K alone would thin the inks under it.
                self._uses[id(mark)] = Use.AREA
            else:
                found[tuple(map(round, colour_of(mark, page).tolist()))].append(mark)
        return list(found.values())

    def _close_seams(self, marks: list[Mark]) -> None:
        colour, shade = colour_of(marks[0], self._page), shade_of(marks[0], self._page)
        if colour[0] > _WHITE:
            return
        grey = OneGrey(marks, colour, self._grounds, self._shaded)
        # A light grey gets the same K whether it is thin or broad.
        if grey.has_areas and (shade != "grey" or is_black(colour, thin=True)):
            self._uses |= grey.matching_areas(use := self._area_use(shade))
            if shade == "black" and use is Use.FULL_COLOUR:
                self._into_black |= grey.grey_neighbours()
        if shade == "grey":
            self._uses |= grey.matching_pictures()

    def _picture_paint(self, mark: Mark, use: Use) -> Paint:
        if (key := mark.colour_key) not in self._pictures:
            is_mapped = mark.family in ("rgb", "lab") and not has_few_colours(mark.subject)
            flats = self._shaded.flat_areas(mark) if is_mapped and len(self._fills) else None
            shared = (
                sorted(map(tuple, flats.among(self._fills).tolist())) if flats and not flats.is_grey else []
            )
            tiles = self._shaded.tiles.get(key, ())
            factor = self._downsampling.get(tiles[0].key if tiles else key)
            self._pictures[key] = Paint(use, tiles=tiles, shared=tuple(shared), downsampling=factor)
        return self._pictures[key]

    @cached_property
    def _downsampling(self) -> dict[Hashable, float]:
        """The factor for each picture that is too fine even where this page has it largest."""
        if not (wanted := self._options.max_resolution):
            return {}
        least: dict[Hashable, float] = {}
        for mark in (each for each in self._page.marks if each.is_picture):
            ppi = 0 if mark.is_repeated or mark.in_mask else min(mark.resolutions)
            least[mark.colour_key] = min(ppi, least.get(mark.colour_key, ppi))
        return {
            key: round(ppi / wanted, 3) for key, ppi in least.items() if _TOO_FINE * wanted < ppi < math.inf
        }

    @cached_property
    def _fills(self) -> Lab:
        areas, marks = Counter[Hashable](), {}
        for mark in self._marks:
            if mark.kind == "fill" and mark.box and short_side(mark.box) > _MIN_SIDE:
                areas[mark.colour_key] += round(area_of(mark.box))
                marks[mark.colour_key] = mark
        colours = [colour_of(marks[key], self._page) for key, _ in areas.most_common(_MAX_FLAT_COLOURS)]
        return as_floats([each for each in colours if each[0] < _WHITE]).reshape(-1, 3)
