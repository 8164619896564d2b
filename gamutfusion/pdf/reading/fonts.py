"""What little of a font a conversion needs: its name, whether it is embedded, and how wide its text runs."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

import pikepdf
from pikepdf import Name
from reportlab.pdfbase.pdfmetrics import getFont, standardFonts

from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    dictionaries,
    listed,
    number,
    numbers,
    part,
    text_of,
    whole,
)

FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
# In thousandths of the type size, for a font that states no widths.
_USUAL_WIDTH = 500


@dataclass(frozen=True, eq=False)
class Font:
    """`source` is empty for a font that the resources lack."""

    source: PdfObject

    @property
    def name(self) -> str:
        return text_of(self.source.get("/BaseFont", Name.unnamed))

    @cached_property
    def is_drawn(self) -> bool:
        """Whether this is a Type 3 font, whose glyphs are content streams."""
        return self.source.get("/Subtype") == Name.Type3

    @cached_property
    def descendant(self) -> PdfObject:
        """The font that holds a composite font's glyphs. It is empty for a simple font."""
        return (dictionaries(self.source.get("/DescendantFonts")) or [pikepdf.Dictionary()])[0]

    @cached_property
    def is_composite(self) -> bool:
        return bool(self.descendant)

    @property
    def descriptor(self) -> PdfObject:
        return part(self.descendant or self.source, "/FontDescriptor")

    @property
    def program(self) -> PdfObject:
        files = (self.descriptor.get(key) for key in FONT_FILES)
        return next(
            (each for each in files if isinstance(each, pikepdf.Stream) and each.get_int("/Length")), None
        )

    @cached_property
    def is_embedded(self) -> bool:
        return self.is_drawn or self.program is not None

    @cached_property
    def is_measured(self) -> bool:
        """Whether `advance` is right. It is not without widths, or for vertical or mixed-width codes."""
        if self.is_composite:
            return self.source.get("/Encoding") == Name("/Identity-H")
        return bool(self._widths[0])

    @cached_property
    def is_vertical(self) -> bool:
        return self.is_composite and text_of(self.source.get("/Encoding")).endswith("V")

    @cached_property
    def em(self) -> float:
        """The height of the type at size 1. A Type 3 font sets its own scale, so its glyphs must tell."""
        if not self.is_drawn:
            return 1
        # Letters are about half as wide as their type is high.
        widths = sorted(width for width in self._widths[0].values() if width > 0)
        return 2 * widths[len(widths) // 2] / 1000 if widths else 1

    @cached_property
    def _widths(self) -> tuple[dict[int, float], float]:
        """The width of each code, and of all others. Faulty ones count as not stated."""
        try:
            if glyphs := self.descendant:
                return _cid_widths(listed(glyphs.get("/W"))), number(glyphs.get("/DW", 1000))
            scale = 1000 * abs(numbers(self.source.get("/FontMatrix"))[0]) if self.is_drawn else 1
            widths = (scale * numbers(self.source.get("/Widths"))).tolist()
            return dict(enumerate(widths, int(number(self.source.get("/FirstChar"))))), _USUAL_WIDTH
        except Damaged:
            return {}, _USUAL_WIDTH

    @cached_property
    def _steps(self) -> tuple[dict[int, float], float]:
        """The same for the pen. It goes down a column, and readers know the widths of the standard fonts."""
        if self.is_vertical:
            return {}, -1000
        if not (self._widths[0] or self.is_composite) and self.name in standardFonts:
            return dict(enumerate(getFont(self.name).widths)), _USUAL_WIDTH
        return self._widths

    def stated_width(self, code: int) -> float | None:
        widths, other = self._widths
        if self.is_composite:
            return widths.get(code, other)
        return widths.get(code, whole(self.descriptor, "/MissingWidth")) if widths else None

    def codes(self, text: bytes) -> Sequence[int]:
        """A composite font is taken to have two bytes to a glyph, as most do."""
        return struct.unpack_from(f">{len(text) // 2}H", text) if self.is_composite else text

    def advance(self, text: bytes, size: float, letter_spacing: float, word_spacing: float) -> float:
        """How far text moves the pen."""
        (widths, other), codes = self._steps, self.codes(text)
        spacing = letter_spacing * len(codes) + (0 if self.is_composite else word_spacing * text.count(b" "))
        return sum(map(widths.get, codes, repeat(other))) * size / 1000 + spacing


def _cid_widths(entries: list[PdfObject]) -> dict[int, float]:
    """Each entry is a first code with an array of widths, or a first and a last code with one width."""
    widths: dict[int, float] = {}
    items, remaining = iter(entries), 1 << 16
    for first in map(int, map(number, items)):
        second = next(items, None)
        if isinstance(second, pikepdf.Array):
            run = [number(each) for each in second]
        else:
            run = [number(next(items, 0))] * max(min(int(number(second)) - first + 1, remaining), 0)
        widths.update(enumerate(run, first))
        remaining -= len(run)
    return widths
