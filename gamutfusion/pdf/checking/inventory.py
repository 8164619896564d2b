"""Look at each page before it is converted, and again afterwards."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import pikepdf

from gamutfusion.errors import printable, quoted
from gamutfusion.pdf import rules
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.glyphs import Glyphs
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.streams import filters_of
from gamutfusion.pdf.writing.crop_marks import is_registration_type
from gamutfusion.pdf.writing.fonts import mend_font
from gamutfusion.pdf.writing.standard_fonts import stand_in_for

_MAX_DEPTH = 28
_REPLACED = {"/LZWDecode", "/FlateDecode", "/ASCII85Decode", "/ASCIIHexDecode"}


def check_original(page: PageContext) -> None:
    """Report what converting will hide or change."""
    for mark in page.marks:
        rules.check_source(mark, page)
        if mark.text and not (mark.subject.is_embedded or mark.state.hidden):
            _check_stand_in(mark, page)
        if mark.prints and is_registration_type(mark, page):
            page.report("ink_reduced", "Type in registration colour now prints in black alone.", mark.box)


def _check_stand_in(mark: Mark, page: PageContext) -> None:
    font = mark.subject
    if not rules.glyphs_of(font, page).is_blank(mark.text) and (path := stand_in_for(font)):
        detail = f"The font {quoted(font.name)} was not embedded. It now prints in {path.stem}"
        page.report(
            "font_substituted",
            f"{detail}, whose letters are as wide but not the same.",
            mark.box,
            name=printable(font.name),
        )


class Fonts(NamedTuple):
    """The names of the fonts that a page prints with, and each font that it selects with its codes so far."""

    used: set[str]
    selected: list[tuple[PdfObject, set[int]]]


def check_converted(page: PageContext) -> Fonts:
    """Report what only a converted page can have wrong."""
    for mark in page.marks:
        space = mark.space and mark.space.final
        if rules.is_screen_colour(mark) or (space and space.base and space.base.family == "rgb"):
            detail = f"{rules.noun(mark)} could not be converted, and is still in RGB or Lab."
            page.report("colour_not_converted", detail, mark.box)
    if page.walker.deepest > _MAX_DEPTH:
        detail = f"The page saves its graphics state more than {_MAX_DEPTH} deep, which PDF/X forbids."
        page.report("deep_nesting", detail)
    selected = dict.fromkeys(mark.subject for mark in page.marks if mark.kind == "font")
    printed = {mark.subject for mark in page.marks if mark.text and not mark.state.hidden}
    return Fonts(
        {font.name for font in printed},
        [(font.source, rules.glyphs_of(font, page).shown) for font in selected],
    )


def check_whole(pages: Sequence[PageContext], fonts: Sequence[Fonts]) -> None:
    """Report what no single page can tell, and mend the fonts, now that all their text is known."""
    used, first_met = (
        set().union(*(each.used for each in fonts)),
        dict[Hashable, tuple[PageContext, Glyphs]](),
    )
    for page, (_, selected) in zip(pages, fonts, strict=True):
        for source, shown in selected:
            if (key := key_of(source)) not in first_met:
                first_met[key] = page, Glyphs(Font(source))
            first_met[key][1].shown.update(shown)
    for page, glyphs in first_met.values():
        font, name = glyphs.font, quoted(glyphs.font.name)
        if font.is_embedded and not mend_font(glyphs):
            detail = f"The font {name} has an encoding that PDF/X forbids."
            page.report("font_faulty", detail, name=printable(font.name))
        elif not font.is_embedded and font.name not in used:
            detail = f"The font {name} is unused and not embedded, which a PDF/X check may refuse."
            page.report("unused_font_not_embedded", detail, name=printable(font.name))
    # qpdf replaces LZW as it saves, unless an image's own codec follows it.
    chains = (filters_of(each) for each in pages[0].document.pdf.objects if isinstance(each, pikepdf.Stream))
    if any("/LZWDecode" in chain and not set(chain) <= _REPLACED for chain in chains):
        pages[0].report("lzw_compression", "An image is packed with LZW, which PDF/X forbids.")
