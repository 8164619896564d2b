"""The checks on single marks that both a conversion and a preflight make."""

from gamutfusion.errors import quoted
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.press.ink_policy import is_rich_black

_NOUNS = {
    "fill": "A fill",
    "stroke": "A line",
    "text": "Text",
    "image": "An image",
    "shading": "A gradient",
    "group": "Transparency",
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
    if mark.space and any(each and each.is_assumed for each in (mark.space.final, mark.space.final.base)):
        detail = "A colour space or profile is unusable, so its colours were read as untagged. Check them."
        page.report("colour_space_assumed", detail, mark.box)


def check_font(mark: Mark, page: PageContext) -> None:
    if mark.kind == "text" and not mark.subject.is_embedded:
        detail = f"The font {quoted(mark.subject.name)} is not embedded. Export the PDF with all fonts."
        page.report("font_not_embedded", detail, mark.box)


def check_spot_colours(mark: Mark, page: PageContext) -> None:
    for ink in mark.space.final.inks if mark.space and not mark.in_mask else ():
        if ink not in (*PROCESS_INKS, "None", "All"):
            page.report("spot_colour", f"The spot colour {quoted(ink)} needs a plate of its own.", mark.box)


def check_overprinting_white(mark: Mark, page: PageContext) -> None:
    if not (mark.overprints and mark.space and mark.values) or mark.in_mask:
        return
    vanishes = mark.space.family == "cmyk" and mark.state.overprint_mode and not any(mark.values)
    # Other whites cover the process inks, but not the spot inks, and RIPs disagree about them.
    if vanishes or (mark.space.family in ("grey", "rgb") and min(mark.values) >= 1):
        outcome = "will not show" if vanishes else "may not show"
        detail = f"{noun(mark)} is white and set to overprint, so it {outcome}. Turn its overprint off."
        page.report("overprinting_white", detail, mark.box)


def is_rich_black_type(mark: Mark, max_size: float, page: PageContext) -> bool:
    """Whether this is small black type in CMYK that has more inks than K."""
    if not (mark.kind == "text" and mark.family == "cmyk" and mark.values and (mark.size or 0) < max_size):
        return False
    limits = page.document.limits
    return page.once(("rich black", mark.colour_key), lambda: bool(is_rich_black(mark.colours(limits)[1])[0]))


def report_rich_black_type(mark: Mark, page: PageContext, advice: str = "") -> None:
    detail = "Black type is not in black ink alone, and will blur if the plates are out of register."
    page.report("rich_black_type", f"{detail}{advice}", mark.box)


FOR_ANY_JOB = (check_font, check_spot_colours, check_overprinting_white)
