"""The two things about the whole document that bear on a page's inks. Neither depends on the pages' order."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial

from gamutfusion.base.progress import Progress
from gamutfusion.pdf.reading.errors import Damaged, reading
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject, dictionaries, key_of, listed, named_items, part
from gamutfusion.pdf.reading.pages import PageContext, report_page
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.reading.streams import unpacked
from gamutfusion.pdf.writing.greys import is_thin, shade_of
from gamutfusion.pdf.writing.pictures import is_grey_picture
from gamutfusion.press.ink_policy import is_grey

# The first pages stay parsed until they are converted, up to this many instructions, or about 100 MB.
_MAX_KEPT = 150_000
# So many are read before any page is converted. One core does that alone.
_READ_AHEAD = 20_000
# What sets a colour in CMYK, or draws something that may have one.
_MAY_BE_CMYK = re.compile(rb"(?:k|K|sh|scn|SCN|Do|BI)(?![A-Za-z)])(?<![A-Za-z(][kK])|CMYK")


class Survey:
    """It reads no further ahead than it must, so that few pages are parsed twice."""

    def __init__(self, pages: Sequence[PageContext], progress: Progress) -> None:
        self._pages, self._document = pages, pages[0].document
        self._colours: dict[int, list[Mark]] = {}
        self._steps = 0
        # Pages of photographs are quick to read and slow to convert, so damage in them is best found now.
        for page in pages:
            report_page(progress, "reading", page.number, len(pages))
            self.note(page)
            if self._steps > _READ_AHEAD:
                break

    def note(self, page: PageContext) -> None:
        """Keep one mark for each of a page's colours, gradients and pictures."""
        if page.number not in self._colours:
            with reading(f"page {page.number}"):
                marks = (
                    mark for mark in page.marks if mark.prints and mark.space and mark.box and mark.alpha
                )
                # A tinted dark is a colour only as an area.
                kinds = {
                    (mark.colour_key, shade_of(mark, page) == "tinted" and is_thin(mark)): mark
                    for mark in marks
                }
            self._colours[page.number] = list(kinds.values())
            self._steps += page.walker.steps

    @cached_property
    def grey_is_ink(self) -> bool:
        """Grey means black ink in a document that was made for print, and a screen's grey in any other."""
        if self._document.is_for_print:
            return True
        if not any(map(_may_have_cmyk, self._pages)):
            return False
        return not self._has(lambda mark: mark.family == "rgb") and self._has(
            lambda mark: mark.family == "cmyk"
        )

    @cached_property
    def has_colour(self) -> bool:
        """Whether anything needs cyan, magenta or yellow."""
        return self._has(self._is_coloured)

    def _has(self, test: Callable[[Mark], bool]) -> bool:
        tried = set()
        for page in self._pages:
            if page.number not in self._colours:
                self.note(page)
                if self._steps > _MAX_KEPT:
                    page.release()
            # Pictures come last, since they must be decoded.
            for mark in sorted(self._colours[page.number], key=lambda mark: mark.is_picture):
                if (mark.values or mark.colour_key not in tried) and test(mark):
                    return True
                tried.add(mark.colour_key)
        return False

    def _is_coloured(self, mark: Mark) -> bool:
        assert mark.space
        if mark.family in ("grey", "spot"):
            return not set(mark.space.final.inks).isdisjoint(PROCESS_INKS[:3])
        # What cannot be read is reported when it is converted.
        with suppress(Damaged):
            if mark.is_picture:
                pixels = mark.subject.pixels()
                return bool(
                    pixels.samples[..., :3].any() if mark.family == "cmyk" else not is_grey_picture(pixels)
                )
            space, values = mark.colours(self._document.limits)
            if space.family == "cmyk":
                return bool(values[:, :3].any())
            return not is_grey(space.lab(values), thin=bool(mark.values) and is_thin(mark)).all()
        return False


def _may_have_cmyk(page: PageContext) -> bool:
    """A glance at its bytes, which spares parsing a book in black twice."""
    resources = part(page.source, "/Resources")
    if part(resources, "/ColorSpace"):
        return True
    with suppress(Damaged):
        if not _MAY_BE_CMYK.search(b" ".join(map(unpacked, listed(page.source.get("/Contents"))))):
            # Pages may share one list of all the fonts in a book, which must not be read again for each.
            fonts, states = part(resources, "/Font"), part(resources, "/ExtGState")
            key = key_of(resources) if resources.is_indirect else (key_of(fonts), key_of(states))
            return page.once(("has drawn font", key), partial(_has_drawn_font, fonts, states))
    return True


def _has_drawn_font(fonts: PdfObject, states: PdfObject) -> bool:
    given = [font for _, font in named_items(fonts)]
    given += [each.get("/Font") for _, state in named_items(states) for each in dictionaries(state)]
    return any(Font(each).is_drawn for font in given for each in dictionaries(font))
