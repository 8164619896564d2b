"""Hold the codes of a text to its embedded font: is each glyph there, and as wide as the PDF says?"""

import re
import struct
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Literal

from fontTools import agl
from fontTools.encodings.MacRoman import MacRoman
from fontTools.ttLib import TTLibError
from pikepdf import Dictionary, Name, Stream

from gamutfusion.pdf.reading.errors import Damaged, failing_as
from gamutfusion.pdf.reading.font_programs import Program, TrueType, read_program
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.objects import listed, named_items, part, text_of
from gamutfusion.pdf.reading.streams import unpacked

# A glyph that is `blank` is missing too, but stands for a space or a control code.
Fault = Literal["missing", "blank", "width", "unreadable"]

# fontTools has no one error for bad data, and fails wherever that leads it.
_BAD_DATA = (
    *(ArithmeticError, AssertionError, AttributeError, LookupError, NameError, RuntimeError),
    *(TypeError, ValueError, EOFError, struct.error, TTLibError),
)
# Widths are rounded to thousandths of the type size, up or down.
_ROUNDING = 1
_SPACE = 32
# The drawing of a Type 3 glyph that states its width and does no more.
_ONLY_WIDTH = re.compile(rb"[\d\s.+-]*d[01]\s*")


def _windows_name(code: int) -> str:
    letter = bytes([code]).decode("cp1252", "replace")
    aliases = {"\xa0": "space", "\xad": "hyphen", "\x7f": "bullet", "\ufffd": "bullet"}
    return aliases.get(letter) or agl.UV2AGL.get(ord(letter), f"uni{ord(letter):04X}")


_ENCODINGS = {
    "WinAnsiEncoding": {code: _windows_name(code) for code in range(_SPACE, 256)},
    "MacRomanEncoding": dict(enumerate(MacRoman[_SPACE:], _SPACE)) | {202: "space"},
}


class Glyphs:
    """Each code of a font is looked up once, however many pages show it."""

    def __init__(self, font: Font) -> None:
        self.font, self.shown = font, set[int]()
        self._faults: dict[int, Fault] = {}
        self._empty: dict[int, bool] = {}
        encoding = font.source.get("/Encoding")
        self.base = text_of(encoding.get("/BaseEncoding") if isinstance(encoding, Dictionary) else encoding)
        self.differences = _differences(listed(part(font.source, "/Encoding").get("/Differences")))
        # Any other composite font needs a CMap to tell its glyphs.
        self._is_checked = (
            self.base in ("Identity-H", "Identity-V")
            if font.is_composite
            else self.base != "MacExpertEncoding"
        )

    def faults_in(self, text: bytes) -> set[Fault]:
        codes = self.font.codes(text)
        if not self.shown.issuperset(codes):
            for code in set(codes) - self.shown:
                if self._is_checked and (fault := self._fault(code)):
                    self._faults[code] = fault
            self.shown.update(codes)
        return {self._faults[code] for code in codes if code in self._faults} if self._faults else set()

    def is_blank(self, text: bytes) -> bool:
        """Whether a text is only spaces. Only its own program knows the spaces of a composite font."""
        if self.font.is_composite or self.font.is_drawn:
            return all(map(self._paints_nothing, self.font.codes(text)))
        names = (self.name_of(code) or ("space" if code == _SPACE else "") for code in set(text))
        return all(agl.toUnicode(name).isspace() for name in names)

    def name_of(self, code: int) -> str | None:
        """The name of a code's glyph, unless the PDF leaves that to the font."""
        return self.differences.get(code) or _ENCODINGS.get(self.base, {}).get(code)

    def has_in_unicode(self, names: Iterable[str]) -> bool:
        """Whether this is a TrueType font in which all readers find the glyphs of these names."""
        # fontTools reads a table only when it is first asked for.
        with suppress(Damaged), failing_as("a font is malformed", *_BAD_DATA):
            return isinstance(self.program, TrueType) and all(map(self.program.has_in_unicode, names))
        return False

    @cached_property
    def program(self) -> Program | None:
        try:
            with failing_as("a font is malformed", *_BAD_DATA):
                return read_program(unpacked(self.font.program))
        except Damaged:
            return None

    def _fault(self, code: int) -> Fault | None:
        name = self.name_of(code)
        if self.font.is_drawn:
            if name is None or name in self._drawn:
                return None
        elif not self.program:
            return "unreadable"
        else:
            try:
                widths = self._widths(self.program, code, name)
            except Damaged:
                return "unreadable"
            if widths:
                stated = self.font.stated_width(code)
                differs = stated is not None and all(abs(each - stated) > _ROUNDING for each in widths)
                return "width" if differs else None
        is_blank = agl.toUnicode(name).isspace() if name and name != ".notdef" else code <= _SPACE
        return "blank" if is_blank and not self.font.is_composite else "missing"

    def _widths(self, program: Program, code: int, name: str | None) -> list[float]:
        code = self._number(code)
        with failing_as("a font is malformed", *_BAD_DATA):
            return program.by_number(code) if self.font.is_composite else program.by_code(code, name)

    def _paints_nothing(self, code: int) -> bool:
        if code not in self._empty:
            self._empty[code] = False
            with suppress(Damaged), failing_as("a font is malformed", *_BAD_DATA):
                if self.font.is_drawn:
                    drawing = self._drawn.get(self.name_of(code) or "")
                    self._empty[code] = isinstance(drawing, Stream) and bool(
                        _ONLY_WIDTH.fullmatch(unpacked(drawing))
                    )
                elif self.font.is_embedded and self._is_checked and isinstance(self.program, TrueType):
                    self._empty[code] = self.program.has_no_outline(self._number(code))
        return self._empty[code]

    def _number(self, code: int) -> int:
        return code if self._numbers is None else int.from_bytes(self._numbers[2 * code : 2 * code + 2])

    @cached_property
    def _numbers(self) -> bytes | None:
        """The number of each code's glyph, in two bytes, if it is not the code itself."""
        table = self.font.descendant.get("/CIDToGIDMap")
        return unpacked(table) if isinstance(table, Stream) else None

    @cached_property
    def _drawn(self) -> dict[str, object]:
        return {text_of(name): drawing for name, drawing in named_items(part(self.font.source, "/CharProcs"))}


def _differences(entries: Iterable[object]) -> dict[int, str]:
    """Each number is the code of the name after it, and further names count on from there."""
    names, code = {}, 0
    for each in entries:
        if isinstance(each, Name):
            names[code], code = text_of(each), code + 1
        elif isinstance(each, int):
            code = each
    return names
