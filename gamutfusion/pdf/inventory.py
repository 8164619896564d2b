"""Look at each page before it is converted, and again afterwards."""

from collections.abc import Sequence
from typing import NamedTuple

import pikepdf

from gamutfusion.errors import quoted
from gamutfusion.pdf import rules
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.streams import filters_of

_REPLACED = {"/LZWDecode", "/FlateDecode", "/ASCII85Decode", "/ASCIIHexDecode"}


def check_original(page: PageContext, options: PdfOptions) -> None:
    """Report what converting will hide or change, and the customer's own black that it will leave."""
    for mark in page.marks:
        rules.check_source(mark, page)
        if mark.prints:
            _check_transparency(mark, page)
            if (
                not options.clean_black_type
                and mark.size
                and rules.is_rich_black_type(mark, options.rich_black_size, page)
            ):
                rules.report_rich_black_type(mark, page, " Set `clean_black_type`.")


def _check_transparency(mark: Mark, page: PageContext) -> None:
    """Colours mix otherwise as inks than they did on screen."""
    if (mode := mark.state.blend_mode) != "Normal":
        detail = f"The blend mode {quoted(mode, 20)} now acts on inks, and may give other colours."
        page.report("blend_mode", detail, mark.box)
    elif mark.is_transparent and mark.family not in ("cmyk", "spot"):
        detail = "Transparent objects now mix as inks, so their colours may shift where they overlap others."
        page.report("transparency", detail, mark.box)


class Fonts(NamedTuple):
    """By name, the fonts that a page uses, and those that it lists but does not embed."""

    used: set[str]
    lacking: set[str]


def check_converted(page: PageContext) -> Fonts:
    """Report what is still wrong with a page."""
    for mark in page.marks:
        space = mark.space and mark.space.final
        if rules.is_screen_colour(mark) or (space and space.base and space.base.family == "rgb"):
            detail = f"{rules.noun(mark)} could not be converted, and is still in RGB or Lab."
            page.report("colour_not_converted", detail, mark.box)
        for rule in rules.FOR_ANY_JOB:
            rule(mark, page)
    lacking = {
        mark.subject.name for mark in page.marks if mark.kind == "font" and not mark.subject.is_embedded
    }
    return Fonts({mark.subject.name for mark in page.marks if mark.kind == "text"}, lacking)


def check_whole(pages: Sequence[PageContext], fonts: Sequence[Fonts]) -> None:
    """Report what no single page can tell."""
    known = set().union(*(used for used, _ in fonts))
    for page, (_, lacking) in zip(pages, fonts, strict=True):
        for name in sorted(lacking - known):
            detail = f"The font {quoted(name)} is unused and not embedded, which a PDF/X check may refuse."
            page.report("unused_font_not_embedded", detail)
        known |= lacking
    # qpdf replaces LZW as it saves, unless an image's own codec follows it.
    chains = (filters_of(each) for each in pages[0].document.pdf.objects if isinstance(each, pikepdf.Stream))
    if any("/LZWDecode" in chain and not set(chain) <= _REPLACED for chain in chains):
        pages[0].report("lzw_compression", "An image is packed with LZW, which PDF/X forbids.")
