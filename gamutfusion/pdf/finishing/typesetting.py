"""Set text in any script on a ReportLab canvas. It is never read as markup."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path

from matplotlib import font_manager, get_data_path
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.pdfgen.canvas import Canvas

from gamutfusion.errors import printable

_OWN = {
    is_bold: Path(get_data_path(), f"fonts/ttf/DejaVuSans{'-Bold' * is_bold}.ttf")
    for is_bold in (False, True)
}
_MISSING = "\N{WHITE SQUARE}"
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff](?:[\u0590-\u08ff ]*[\u0590-\u08ff])?")


@cache
def _registered(path: Path) -> TTFont:
    pdfmetrics.registerFont(font := TTFont(f"gamutfusion-{path.stem}", path))
    return font


@lru_cache(maxsize=4096)
def _font_for(letter: str, is_bold: bool) -> TTFont | None:
    """Our own font has the European scripts, Hebrew and Arabic. For others, the installed fonts are tried."""
    if ord(letter) in (own := _registered(_OWN[is_bold])).face.charToGlyph:
        return own
    for path in _installed():
        # ReportLab embeds only TrueType outlines, and only where the font's licence allows it.
        with suppress(TTFError, RuntimeError, OSError):
            if font_manager.get_font(path).get_char_index(ord(letter)):
                return _registered(Path(path))
    return None


@cache
def _installed() -> list[str]:
    return sorted(font_manager.findSystemFonts(), key=lambda path: ("Bold" in path or "Italic" in path, path))


def _width(text: str, size: float, is_bold: bool) -> float:
    own = _registered(_OWN[is_bold])
    return sum(
        (font := _font_for(each, is_bold) or own).stringWidth(
            each if ord(each) in font.face.charToGlyph else _MISSING, size
        )
        for each in text
    )


def lines_of(text: str, width: float, size: float, *, is_bold: bool = False) -> list[str]:
    """Break at spaces, and inside a word only if it is longer than a line."""
    lines = [""]
    for word in re.findall(r"\S+\s*", unicodedata.normalize("NFC", printable(text))):
        for piece in [word] if _width(word.rstrip(), size, is_bold) <= width else word:
            if lines[-1] and _width((lines[-1] + piece).rstrip(), size, is_bold) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines if line]


def draw_line(canvas: Canvas, x: float, y: float, line: str, size: float, *, is_bold: bool = False) -> None:
    """A letter that no font has shows as a box, and can still be searched and copied."""
    shown = _RIGHT_TO_LEFT.sub(lambda run: run[0][::-1], line)
    for font, letters in groupby(shown, lambda letter: _font_for(letter, is_bold)):
        text = "".join(letters)
        canvas.setFont((font or _registered(_OWN[is_bold])).fontName, size)
        if not font:
            canvas.addLiteral(f"/Span <</ActualText <feff{text.encode('utf-16-be').hex()}>>> BDC")
        canvas.drawString(x, y, text if font else _MISSING * len(text))
        if not font:
            canvas.addLiteral("EMC")
        x += _width(text, size, is_bold)
