"""Stand in for fonts that are not embedded: with one of the same widths, or with a blank one."""

import io
import logging
import os
import re
from functools import lru_cache
from pathlib import Path

from fontTools import agl, subset
from fontTools.encodings.StandardEncoding import StandardEncoding
from fontTools.ttLib import TTFont
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.glyphs import Glyphs
from gamutfusion.pdf.reading.marks import Drawing
from gamutfusion.pdf.reading.objects import PdfObject, copied, key_of
from gamutfusion.pdf.reading.pages import PageContext

# The Liberation fonts were drawn to the widths of these.
_FAMILIES = {
    "Sans": "helvetica|arial",
    "Serif": "times|timesroman|timesnewroman",
    "Mono": "courier|couriernew",
}
_STYLE = r"(?:ps)?(?:mt)?(?:regular)?(bold)?(italic|oblique)?(?:mt)?"
_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
    *("/Library/Fonts", "~/Library/Fonts", os.environ.get("WINDIR", "/nowhere") + "/Fonts"),
)
# A stated width may differ from the stand-in's by this many thousandths of the type size.
_ROUNDING = 1
_NON_SYMBOLIC = 32

# fontTools names each table that it drops, which is nothing that a user needs to read.
logging.getLogger("fontTools.subset").setLevel(logging.ERROR)


def written_font(page: PageContext, font: Font, drawing: Drawing) -> PdfObject | None:
    """What to select in place of a font that is not embedded. None if the drawing shows no text in it."""
    if font not in drawing.codes_shown:
        return None
    glyphs = Glyphs(font)
    if glyphs.is_blank(drawing.codes_shown[font]) and not font.is_composite:
        return page.once(("blank font", key_of(font.source)), lambda: _blank(page, glyphs))
    if not stand_in_for(font):
        return font.source
    return page.once(("stand-in", key_of(font.source)), lambda: _embedded(page, glyphs))


def stand_in_for(font: Font) -> Path | None:
    """The installed font with the same widths, if there is one."""
    if font.is_composite or font.source.get("/Encoding") == Name.MacExpertEncoding:
        return None
    name = re.sub(r"^[a-z]{6}\+|[\s,-]", "", font.name.lower())
    for family, names in _FAMILIES.items():
        if match := re.fullmatch(f"(?:{names}){_STYLE}", name):
            style = "Bold" * bool(match[1]) + "Italic" * bool(match[2])
            return _installed().get(f"Liberation{family}-{style or 'Regular'}.ttf")
    return None


@lru_cache(maxsize=1)
def _installed() -> dict[str, Path]:
    folders = (Path(each).expanduser() for each in _FOLDERS)
    return {path.name: path for folder in folders for path in sorted(folder.rglob("Liberation*.ttf"))}


def _letters(glyphs: Glyphs) -> dict[int, str]:
    """The letter of each code. A font that names no encoding has Adobe's standard one."""
    has_base = glyphs.base in ("WinAnsiEncoding", "MacRomanEncoding")
    names = {
        code: glyphs.name_of(code) or ("" if has_base else StandardEncoding[code]) for code in range(256)
    }
    letters = {code: agl.toUnicode(name) for code, name in names.items()}
    return {code: letter for code, letter in letters.items() if len(letter) == 1}


def _widths(font: Font, program: TTFont | None, letters: dict[int, str]) -> list[float]:
    """The widths that the PDF states, so that no letter moves. Where it states none, the stand-in's."""
    table, scale = (program.getBestCmap(), 1000 / program["head"].unitsPerEm) if program else ({}, 0)
    widths = []
    for code in range(256):
        glyph, stated = table.get(ord(letters.get(code, "\0"))), font.stated_width(code)
        own = round(program["hmtx"][glyph][0] * scale) if program and glyph else None
        widths.append(own or 0 if stated is None or (own and abs(own - stated) <= _ROUNDING) else stated)
    return widths


def _embedded(page: PageContext, glyphs: Glyphs) -> PdfObject:
    """It has all the letters of the font's encoding, so one copy serves every page."""
    pdf, program, letters = (
        page.document.pdf,
        TTFont(stand_in_for(glyphs.font), recalcTimestamp=False),
        _letters(glyphs),
    )
    widths, scale = _widths(glyphs.font, program, letters), 1000 / program["head"].unitsPerEm
    cutter = subset.Subsetter(subset.Options(layout_features=[], notdef_outline=True, name_IDs=["*"]))
    cutter.populate(text="".join(letters.values()))
    cutter.subset(program)
    program.save(data := io.BytesIO())
    name, head = Name(f"/STANDN+{program['name'].getDebugName(6)}"), program["head"]
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=name,
        Flags=_NON_SYMBOLIC,
        FontBBox=[round(scale * each) for each in (head.xMin, head.yMin, head.xMax, head.yMax)],
        ItalicAngle=program["post"].italicAngle,
        Ascent=round(scale * program["hhea"].ascent),
        Descent=round(scale * program["hhea"].descent),
        CapHeight=round(scale * getattr(program["OS/2"], "sCapHeight", program["hhea"].ascent)),
        StemV=program["OS/2"].usWeightClass // 5,
        FontFile2=pdf.make_stream(data.getvalue(), Length=data.tell(), Length1=data.tell()),
    )
    made = _simple_font(glyphs, Name.TrueType, letters, widths)
    made.BaseFont, made.FontDescriptor = name, pdf.make_indirect(descriptor)
    made.Encoding.BaseEncoding = Name.WinAnsiEncoding
    return pdf.make_indirect(made)


def _blank(page: PageContext, glyphs: Glyphs) -> PdfObject:
    """A font that draws nothing. Its spaces still move the pen, and its invisible text can be searched."""
    pdf, path, letters = page.document.pdf, stand_in_for(glyphs.font), _letters(glyphs)
    widths = _widths(
        glyphs.font, TTFont(path) if path and glyphs.font.stated_width(0) is None else None, letters
    )
    made = _simple_font(glyphs, Name.Type3, letters, widths)
    made.FontBBox, made.FontMatrix = [0, -200, 1000, 800], [0.001, 0, 0, 0.001, 0, 0]
    drawn = {width: pdf.make_stream(b"%.3f 0 0 0 0 0 d1" % width) for width in set(widths)}
    made.CharProcs = Dictionary(
        {_name_of(letter): drawn[widths[code]] for code, letter in sorted(letters.items(), reverse=True)}
    )
    return pdf.make_indirect(made)


def _simple_font(glyphs: Glyphs, kind: PdfObject, letters: dict[int, str], widths: list[float]) -> PdfObject:
    made = copied(glyphs.font.source, without=("/BaseFont", "/FontDescriptor", "/Name"))
    made.Type, made.Subtype, made.FirstChar, made.LastChar, made.Widths = Name.Font, kind, 0, 255, widths
    made.Encoding = Dictionary(
        Differences=[each for code in letters for each in (code, Name(_name_of(letters[code])))]
    )
    return made


def _name_of(letter: str) -> str:
    ligature = {"\ufb01": "fi", "\ufb02": "fl"}.get(letter)
    return "/" + (ligature or agl.UV2AGL.get(ord(letter), f"uni{ord(letter):04X}"))
