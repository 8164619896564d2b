"""The two things about the whole document that bear on a page's inks. Neither depends on the pages' order."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from functools import cached_property

from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.writing.greys import is_thin, shade_of
from gamutfusion.pdf.writing.pictures import is_grey_picture
from gamutfusion.press.ink_policy import is_grey


def colours_on(page: PageContext) -> dict[Hashable, Mark]:
    """One mark for each colour, gradient and picture that a page paints."""
    # A tinted dark is a colour only as an area.
    marks = (mark for mark in page.marks if mark.prints and mark.space)
    return {(mark.colour_key, shade_of(mark, page) == "tinted" and is_thin(mark)): mark for mark in marks}


class Survey:
    def __init__(self, document: Document, pages: Iterable[dict[Hashable, Mark]]) -> None:
        self._document, self._marks = document, {key: mark for page in pages for key, mark in page.items()}
        families = {mark.family for mark in self._marks.values()}
        # Grey means black ink in a document that was made for print, and a screen's grey in any other.
        self.grey_is_ink = document.cmyk_intent is not None or ("cmyk" in families and "rgb" not in families)

    @cached_property
    def has_colour(self) -> bool:
        """Whether anything needs cyan, magenta or yellow. Pictures come last, since they must be decoded."""
        return any(map(self._is_coloured, sorted(self._marks.values(), key=lambda mark: mark.is_picture)))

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
