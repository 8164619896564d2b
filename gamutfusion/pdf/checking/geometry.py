"""Hold a document to the product: its count of pages, their size and boxes, and the safe margin."""

from gamutfusion.pdf.checking.resolution import is_code
from gamutfusion.pdf.geometry import POINTS_PER_MM, Box, intersection, margin, placed, short_side
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import in_words, safe_margins, side_name, sides_between
from gamutfusion.pdf.reading.document import Document, page_box, to_points
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.rules import is_only_spaces

# In points: how far a size may be off, how far boxes may miss each other, and how rough a box of text is.
SIZE_TOLERANCE, _ROUNDING, _ROUGH = POINTS_PER_MM + 0.01, 0.01, 0.2 * POINTS_PER_MM


def check_page_count(document: Document, options: DocumentOptions) -> None:
    count, least, most, step = (
        len(document.pdf.pages),
        options.min_pages,
        options.max_pages,
        options.page_multiple,
    )
    for limit, is_broken, words in (
        (least, least and count < least, "at least"),
        (most, most and count > most, "at most"),
        (step, step and count % step, "a multiple of"),
    ):
        if limit and is_broken:
            detail = (
                f"The document has {count} page{'s' * (count != 1)}, and the product needs {words} {limit}."
            )
            document.findings.add("wrong_page_count", detail, value=count, limit=limit, unit="pages")


def ordered_size(box: Box, options: DocumentOptions) -> tuple[float, float]:
    """The product's width and height in points, the same way round as this box."""
    short, long = (POINTS_PER_MM * each for each in sorted(options.trim_mm))
    return (long, short) if box[2] - box[0] > box[3] - box[1] else (short, long)


def has_size(box: Box, size: tuple[float, float]) -> bool:
    return max(abs(box[2] - box[0] - size[0]), abs(box[3] - box[1] - size[1])) <= SIZE_TOLERANCE


def check_size(page: PageContext, sheet: Sheet, options: DocumentOptions) -> None:
    if options.trim_size and not has_size(trim := sheet.trim, wanted := ordered_size(trim, options)):
        own, turn = (trim[2] - trim[0], trim[3] - trim[1]), -1 if sheet.rotation % 180 else 1
        value, limit = (
            round(each / POINTS_PER_MM, 1)
            for each in max(zip(own, wanted, strict=True), key=lambda pair: abs(pair[0] - pair[1]))
        )
        detail = f"The page is {in_words(*own[::turn])}, and the product is {in_words(*wanted[::turn])}."
        page.report("wrong_size", detail, value=value, limit=limit, unit="mm")


def check_boxes(page: PageContext, *, are_replaced: bool = False) -> None:
    crop, bleed = (page_box(page.source, name) for name in ("/CropBox", "/BleedBox"))
    trim = page.document.trim_box(page.source)
    nested = ((crop, trim), (bleed, trim), (crop, bleed))
    if not any(outer and inner and margin(outer, inner) < -_ROUNDING for outer, inner in nested):
        return
    if are_replaced:
        detail = "The trim, bleed and crop boxes did not lie within each other, and were set anew."
        page.report("page_boxes_invalid", detail, severity="info", fixed=True)
    else:
        detail = "The trim box must lie within the bleed box, and both within the crop box. Correct them."
        page.report("page_boxes_invalid", detail, trim and placed(trim, to_points(page.source)))


def is_type_or_code(mark: Mark, page: PageContext) -> bool:
    return bool(mark.size) and not is_only_spaces(mark, page) if mark.kind == "text" else is_code(mark, page)


def check_safe_margin(page: PageContext, sheet: Sheet, options: DocumentOptions) -> None:
    if options.safe_margin is None and options.gutter is None:
        return
    wanted = safe_margins(options, page.number, sheet.rotation)
    near: dict[int, list[tuple[float, Box]]] = {}
    for mark in page.marks:
        # What lies wholly outside the trim is a printer's note.
        if mark.prints and mark.box and (on := intersection(mark.box, sheet.trim)) and short_side(on) > 0:
            for side, room in enumerate(sides_between(sheet.trim, mark.box)):
                if room < wanted[side] - _ROUGH and not mark.is_repeated and is_type_or_code(mark, page):
                    near.setdefault(side, []).append((max(room, 0), mark.box))
    for side, found in near.items():
        value, limit = round(min(found)[0] / POINTS_PER_MM, 1), round(wanted[side] / POINTS_PER_MM, 3)
        edge = side_name(side, sheet.rotation)
        detail = (
            f"Type or a code comes within {value:.1f} mm of the {edge} edge, and must stay {limit:g} mm away."
        )
        for _, box in found:
            page.report("outside_safe_margin", detail, box, value=value, limit=limit, unit="mm")
