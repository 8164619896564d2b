"""Bring the entries of an embedded font in line with PDF/X, where that cannot change a glyph."""

from fontTools import agl
from fontTools.encodings.StandardEncoding import StandardEncoding
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.glyphs import Glyphs
from gamutfusion.pdf.reading.objects import in_utf8, whole

_BASES = ("WinAnsiEncoding", "MacRomanEncoding")
_SYMBOLIC = 4


def mend_font(glyphs: Glyphs) -> bool:
    """It must have seen all the text in the font. False if the font's encoding is not one of PDF/X's."""
    font = glyphs.font
    # These lists of a subset's glyphs are optional, and often wrong.
    for key in ("/CIDSet", "/CharSet"):
        if key in font.descriptor:
            del font.descriptor[key]
    for holder, key in (
        (font.source, "/BaseFont"),
        (font.descendant, "/BaseFont"),
        (font.descriptor, "/FontName"),
    ):
        if key in holder:
            holder[key] = in_utf8(holder[key])
    if font.descendant.get("/Subtype") == Name.CIDFontType2 and "/CIDToGIDMap" not in font.descendant:
        font.descendant.CIDToGIDMap = Name.Identity
    if font.source.get("/Subtype") != Name.TrueType or not glyphs.shown:
        return True
    if whole(font.descriptor, "/Flags") & _SYMBOLIC:
        return "/Encoding" not in font.source
    is_standard = glyphs.base in _BASES and set(glyphs.differences.values()) <= agl.LEGACY_AGL2UV.keys()
    return is_standard or _encode_anew(glyphs)


def _encode_anew(glyphs: Glyphs) -> bool:
    """Give a TrueType font a standard encoding, if every glyph that it shows has a standard name."""
    source = glyphs.font.source
    names = {code: glyphs.name_of(code) or _plain_name(code) for code in glyphs.shown}
    if not glyphs.has_in_unicode(names.values()):
        return False
    # Text that is invisible may use the other codes, and must stay searchable.
    names |= {code: name for code, name in glyphs.differences.items() if name in agl.LEGACY_AGL2UV}
    source.Encoding = Dictionary(
        BaseEncoding=Name(f"/{glyphs.base if glyphs.base in _BASES else _BASES[0]}"),
        Differences=[each for code in sorted(names) for each in (code, Name(f"/{names[code]}"))],
    )
    return True


def _plain_name(code: int) -> str:
    """The name of a code that the PDF leaves open, if every encoding gives it the same one."""
    return StandardEncoding[code] if StandardEncoding[code] == agl.UV2AGL.get(code) and code < 128 else ""
