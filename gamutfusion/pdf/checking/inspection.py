"""The checks of a page that need no plates. A preflight makes them on the file as it came, and a conversion
on what it has made, so that the two cannot disagree."""

from gamutfusion.pdf import rules
from gamutfusion.pdf.checking.geometry import check_boxes, check_safe_margin, check_size
from gamutfusion.pdf.checking.resolution import ROUNDING, check_resolution
from gamutfusion.pdf.checking.white import check_overprinting_white
from gamutfusion.pdf.geometry import Box, intersection, margin, union
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.press.ink_policy import is_black


def inspect(page: PageContext, options: DocumentOptions) -> None:
    sheet, marks = Sheet.of(page), shown_marks(page)
    check_boxes(page)
    check_size(page, sheet, options)
    check_safe_margin(page, sheet, options)
    check_overprinting_white(page)
    check_resolution(
        page, [mark for mark in marks if mark.kind == "image"], options.threshold("min_resolution")
    )
    _check_sizes(page, marks, options)
    for mark in page.marks:
        rules.check_font(mark, page)
    for mark in marks:
        _check_registration_colour(page, mark, sheet.trim)
        if mark.kind == "text" and mark.size and mark.size < options.rich_black_size:
            _check_black_type(page, mark)


def shown_marks(page: PageContext) -> list[Mark]:
    """Those that may print. A printer may use what lies within a stated bleed box, even past the crop box."""
    shown = union(Sheet.of(page).visible, Sheet.stated_bleed(page))
    return [mark for mark in page.marks if mark.prints and intersection(mark.reach, shown)]


def _check_sizes(page: PageContext, marks: list[Mark], options: DocumentOptions) -> None:
    least_type, least_line = options.threshold("min_type_size"), options.threshold("min_line_width")
    small = [
        (mark.size, mark)
        for mark in marks
        if mark.size is not None
        and mark.size * (1 + ROUNDING) < (least_type if mark.kind == "text" else least_line)
        and not rules.is_only_spaces(mark, page)
    ]
    # Only the first few findings of a kind are told apart, so the worst must come first.
    for size, mark in sorted(small, key=lambda each: each[0]):
        if mark.kind == "text":
            code, limit, detail = (
                "tiny_type",
                least_type,
                f"Type of {size:.1f} pt is below {least_type:g} pt.",
            )
        elif mark.space and rules.is_technical(mark, options.technical_spots):
            continue
        else:
            code, limit = "hairline", least_line
            detail = f"A line of {size:.2f} pt is below {least_line:g} pt, and may not print."
        for box in [mark.box] if mark.kind == "text" else mark.outlines:
            page.report(
                code, detail, intersection(box, mark.box), value=round(size, 2), limit=limit, unit="pt"
            )


def _check_registration_colour(page: PageContext, mark: Mark, trim: Box) -> None:
    if not (mark.space and mark.box and "All" in mark.space.final.inks):
        return
    is_white = mark.space.family == "spot" and mark.values and not any(mark.values)
    if not is_white and margin(trim, mark.box) > 0:
        detail = "Registration colour prints on every plate, and belongs only in printer's marks."
        page.report("registration_colour", detail, mark.box)


def _check_black_type(page: PageContext, mark: Mark) -> None:
    def is_rich() -> bool:
        space, values = mark.colours(page.document.limits)
        if space.family in ("cmyk", "spot"):
            return "All" in space.inks or rules.is_rich_process_black(space, values)
        return space.family != "grey" and bool(is_black(space.lab(values), thin=True)[0])

    with page.tolerating(rules.noun(mark), mark.box):
        if mark.space and mark.values and page.once(("is rich", mark.colour_key), is_rich):
            detail = "Black type is not in black ink alone, and will blur if the plates are out of register."
            page.report("rich_black_type", detail, mark.box)
