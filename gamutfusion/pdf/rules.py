"""The checks on single marks that both a conversion and a preflight make."""

from collections.abc import Collection

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import printable, quoted
from gamutfusion.pdf.ink_names import is_among
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.glyphs import Fault, Glyphs
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS, Space
from gamutfusion.press.ink_policy import is_rich_black

_NOUNS = {
    "fill": "A fill",
    "stroke": "A line",
    "text": "Text",
    "image": "An image",
    "shading": "A gradient",
    "group": "Transparency",
}
_FONT_FAULTS: dict[Fault, str] = {
    "missing": "lacks letters that the text uses. Check the text, and export it in a font that has them.",
    "blank": "has no glyph for a space or a control code in the text. Check that no box prints there.",
    "width": "has other widths than the PDF states for it. Check the spacing of the letters.",
    "unreadable": "is embedded, but cannot be read. Check that its text prints.",
}


def noun(mark: Mark) -> str:
    return _NOUNS[mark.kind]


def is_screen_colour(mark: Mark) -> bool:
    """Whether a RIP would have to separate this colour itself."""
    return mark.family in ("rgb", "lab")


def check_source(mark: Mark, page: PageContext) -> None:
    """What only the file as it came can tell."""
    if mark.kind == "placeholder":
        detail = "This is a placeholder for content in another file. Export the PDF with the content itself."
        page.report("external_content", detail, mark.box)
    if mark.kind == "postscript":
        detail = "PostScript code in the page is left out, as in any reader. Check that nothing is missing."
        page.report("postscript_ignored", detail, mark.box)
    if (space := mark.space) and any(
        each and each.is_assumed for each in (space, space.final, space.final.base)
    ):
        detail = "A colour space or profile is unusable, or does not fit its colours. Check those colours."
        page.report("colour_space_assumed", detail, mark.box)


def check_composite(page: PageContext) -> None:
    if "/SeparationInfo" in page.source:
        detail = "The page is a single plate of a separated file, and would print in black."
        page.report("preseparated", f"{detail} Export a composite PDF.")


def glyphs_of(font: Font, page: PageContext) -> Glyphs:
    return page.once(("glyphs of", font), lambda: Glyphs(font))


def is_only_spaces(mark: Mark, page: PageContext) -> bool:
    """Word processors set each empty line and cell as a space, which prints nothing."""
    return mark.kind == "text" and glyphs_of(mark.subject, page).is_blank(mark.text)


def check_font(mark: Mark, page: PageContext) -> None:
    if not mark.text:
        return
    font, shows = mark.subject, not mark.state.hidden
    if not font.is_embedded and shows and not glyphs_of(font, page).is_blank(mark.text):
        detail = f"The font {quoted(font.name)} is not embedded. Export the PDF with all fonts."
        page.report("font_not_embedded", detail, mark.box, name=printable(font.name))
    for fault in sorted(glyphs_of(font, page).faults_in(mark.text)) if font.is_embedded else ():
        code = "glyph_missing" if fault == "missing" and shows else "font_faulty"
        page.report(
            code, f"The font {quoted(font.name)} {_FONT_FAULTS[fault]}", mark.box, name=printable(font.name)
        )


def is_rich_black_type(mark: Mark, max_size: float, page: PageContext) -> bool:
    """Whether this is small black type in the process inks, and in more of them than K."""
    if not (mark.kind == "text" and mark.family in ("cmyk", "spot") and mark.values):
        return False
    return (mark.size or 0) < max_size and page.once(
        ("rich black", mark.colour_key), lambda: is_rich_process_black(*mark.colours(page.document.limits))
    )


def is_rich_process_black(space: Space, values: Array) -> bool:
    """For one colour in CMYK, or in a spot space that has no other ink in it."""
    has_others = any(
        tint and ink not in (*PROCESS_INKS, "None") for ink, tint in zip(space.inks, values[0], strict=False)
    )
    return not has_others and bool(is_rich_black(space.as_cmyk(values))[0])


def is_technical(mark: Mark, names: Collection[str]) -> bool:
    """Whether a mark has no other inks than those for cutting, creasing or varnishing."""
    inks = set(mark.space.final.inks) - {"None"} if mark.space else ()
    return bool(inks) and all(is_among(ink, names) for ink in inks)
