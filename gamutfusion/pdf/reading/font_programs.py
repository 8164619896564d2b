"""Find glyphs and their widths in an embedded font: TrueType, CFF or Type 1.

Readers differ in how they find a glyph. So a search gives the width of each glyph that one of them may find,
in thousandths of the type size. It is NaN for a glyph that is there, but whose width cannot be told.
"""

import io
import logging
import math
import re
from contextlib import suppress
from functools import cached_property
from typing import Any

from fontTools import agl
from fontTools.cffLib import CFFFontSet
from fontTools.encodings.StandardEncoding import StandardEncoding
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString, T2WidthExtractor
from fontTools.ttLib import TTFont

from gamutfusion.pdf.reading.errors import Damaged

# fontTools remarks on oddities of the customer's fonts, which do not belong on a terminal.
logging.getLogger("fontTools").addHandler(logging.NullHandler())

# The keys with which Type 1 scrambles its private part, and each glyph in it.
_EEXEC_KEY, _GLYPH_KEY = 55665, 4330
_GLYPH = re.compile(rb"/([^\s/]{1,127})\s+(\d{1,5})\s+(?:RD|-\|) ")
# A glyph's width comes within this many bytes of its start.
_WIDTH_BYTES = 40


class TrueType:
    def __init__(self, font: TTFont) -> None:
        self._font, self._count, self._scale = font, font["maxp"].numGlyphs, 1000 / font["head"].unitsPerEm
        # Subsets often cut this table short, which fontTools would refuse.
        self._metrics = font.reader["hmtx"][: 4 * font["hhea"].numberOfHMetrics]

    def by_number(self, glyph: int) -> list[float]:
        if not 0 < glyph < self._count:
            return []
        at = 4 * min(glyph, len(self._metrics) // 4 - 1)
        return [self._scale * int.from_bytes(self._metrics[at : at + 2])]

    def by_code(self, code: int, name: str | None) -> list[float]:
        if not self._maps:
            return [math.nan]
        letter = agl.toUnicode(name or StandardEncoding[code])
        point, mac = ord(letter) if len(letter) == 1 else None, letter.encode("mac_roman", "ignore")
        glyphs = []
        for (platform, encoding), table in self._maps.items():
            if platform == 1:
                keys = [*mac[:1], code]
            elif (platform, encoding) == (3, 0):
                keys = [code, 0xF000 + code, 0xF100 + code, 0xF200 + code]
            else:
                keys = [point] if point and name else [point or code, code, 0xF000 + code]
            glyphs += [self._font.getGlyphID(table[key]) for key in keys if key in table]
        if not any(glyphs) and name in self._names:
            glyphs = [self._names.index(name)]
        return [width for glyph in glyphs for width in self.by_number(glyph)]

    def has_no_outline(self, glyph: int) -> bool:
        ends = self._font["loca"].locations[glyph : glyph + 2]
        return len(ends) == 2 and ends[0] == ends[1]

    def has_in_unicode(self, name: str) -> bool:
        """Whether all readers find the glyph of this name in the same way."""
        return any(point in self._maps.get((3, 1), {}) for point in agl.LEGACY_AGL2UV.get(name, [])[:1])

    @cached_property
    def _maps(self) -> dict[tuple[int, int], dict[int, str]]:
        # Without names of ours, fontTools would work out a name for each glyph.
        self._font.setGlyphOrder([f"glyph{number:05d}" for number in range(self._count)])
        tables = self._font["cmap"].tables if "cmap" in self._font else []
        return {(each.platformID, each.platEncID): each.cmap for each in tables}

    @cached_property
    def _names(self) -> list[str]:
        return (self._font["post"].glyphOrder or []) if "post" in self._font else []


class _Named:
    """A font whose glyphs go by their names."""

    names: list[str]

    def by_code(self, code: int, name: str | None) -> list[float]:
        name = name or self._own_name(code)
        found = name if name in self._known else self._by_letter.get(agl.toUnicode(name))
        return self._widths(found) if found else []

    @cached_property
    def _known(self) -> set[str]:
        return set(self.names) - {".notdef"}

    @cached_property
    def _by_letter(self) -> dict[str, str]:
        return {letter: name for name in reversed(self.names) if (letter := agl.toUnicode(name))}

    def _own_name(self, code: int) -> str:
        raise NotImplementedError

    def _widths(self, name: str) -> list[float]:
        raise NotImplementedError


class _WidthFound(Exception):
    pass


class _WidthReader(T2WidthExtractor):
    """It stops at the width, which comes first, and so spares reading the outline."""

    def popallWidth(self, evenOdd: int = 0) -> None:
        super().popallWidth(evenOdd)
        raise _WidthFound


class Compact(_Named):
    def __init__(self, data: bytes) -> None:
        (fonts := CFFFontSet()).decompile(io.BytesIO(data), None)
        self._font = fonts[0]
        self._has_cids = "ROS" in self._font.rawDict
        # A font may leave its glyphs in the usual order and list none. fontTools then has no names for them.
        if self._font.rawDict.setdefault("charset", 0) == 0 and self._has_cids:
            self._font.charset = [".notdef", *(f"cid{each:05d}" for each in range(1, self._font.numGlyphs))]
        self.names = self._font.charset

    def by_number(self, glyph: int) -> list[float]:
        name = f"cid{glyph:05d}" if self._has_cids else "".join(self.names[glyph : glyph + 1])
        return self._widths(name) if name in self._known else []

    def by_code(self, code: int, name: str | None) -> list[float]:
        # fontTools drops code 0 from a font's own encoding, and does not spell out the expert one.
        is_unknown = self._has_cids or not (name or (code and self._font.Encoding != "ExpertEncoding"))
        return [math.nan] if is_unknown else super().by_code(code, name)

    def _own_name(self, code: int) -> str:
        return (StandardEncoding if isinstance(own := self._font.Encoding, str) else own)[code]

    def _widths(self, name: str) -> list[float]:
        glyph, part = self._font.CharStrings.getItemAndSelector(name)
        private = glyph.private
        reader = _WidthReader(
            getattr(private, "Subrs", []), glyph.globalSubrs, private.nominalWidthX, private.defaultWidthX
        )
        with suppress(_WidthFound):
            reader.execute(glyph)
        holders = [self._font, self._font.FDArray[part or 0]] if self._has_cids else [self._font]
        scales = [each.FontMatrix[0] for each in holders if "FontMatrix" in each.rawDict] or [0.001]
        return [1000 * scale * reader.width for scale in (*scales, math.prod(scales))]


class Type1(_Named):
    """It is searched as text. fontTools would run its PostScript, and nothing in a document is ever run."""

    def __init__(self, data: bytes) -> None:
        self._clear, _, scrambled = _without_segments(data).partition(b"eexec")
        if re.match(rb"[0-9a-fA-F]{8}", scrambled := scrambled.lstrip(b" \t\r\n")):
            digits = re.sub(rb"[^0-9a-fA-F]", b"", scrambled)
            scrambled = bytes.fromhex(digits[: len(digits) & ~1].decode())
        private = eexec.decrypt(scrambled, _EEXEC_KEY)[0]
        self._padding = int(_stated(rb"/lenIV\s+(-?\d+)", private, 4))
        self._scale = 1000 * _stated(rb"/FontMatrix\s*[\[{]\s*([-+\d.eE]+)", self._clear, 0.001)
        self._starts = {
            each[1].decode("latin-1"): private[each.end() : each.end() + min(int(each[2]), _WIDTH_BYTES)]
            for each in _GLYPH.finditer(private)
        }
        self.names = list(self._starts)
        if not self.names:
            raise Damaged("a font has no glyphs")

    def by_number(self, glyph: int) -> list[float]:
        return [math.nan]

    def _own_name(self, code: int) -> str:
        own = re.search(rb"dup\s+(?:0*%d|8#0*%o)\s*/([^\s/]+)\s+put" % (code, code), self._clear)
        return own[1].decode("latin-1") if own else StandardEncoding[code]

    def _widths(self, name: str) -> list[float]:
        start = self._starts[name]
        glyph = T1CharString(start if self._padding < 0 else eexec.decrypt(start, _GLYPH_KEY)[0])
        stack, at = list[Any](), max(self._padding, 0)
        while True:
            token, is_operator, at = glyph.getToken(at)
            if token == "div":
                stack[-2:] = [stack[-2] / stack[-1]]
            elif is_operator or token is None:
                return [self._scale * stack[1] if token == "hsbw" else math.nan]
            else:
                stack.append(token)


Program = TrueType | Compact | Type1


def read_program(data: bytes) -> Program:
    """Its first bytes tell its kind. The entry that holds it is often the wrong one."""
    if data.startswith((b"\0\1\0\0", b"true", b"OTTO", b"ttcf")):
        font = TTFont(io.BytesIO(data), lazy=True, fontNumber=0)
        return Compact(font.reader["CFF "]) if "CFF " in font else TrueType(font)
    return Compact(data) if data.startswith(b"\1") else Type1(data)


def _stated(pattern: bytes, text: bytes, usual: float) -> float:
    return float(found[1]) if (found := re.search(pattern, text)) else usual


def _without_segments(data: bytes) -> bytes:
    """Some producers embed a PFB file as it is, with a header before each of its parts."""
    parts, at = [], 0
    while data[at : at + 2] in (b"\x80\1", b"\x80\2"):
        start, at = at + 6, at + 6 + int.from_bytes(data[at + 2 : at + 6], "little")
        parts.append(data[start:at])
    return b"".join(parts) or data
