"""Tell crop marks from the page's own lines. They must be on every plate, to put the plates in register."""

from gamutfusion.pdf.geometry import Box, grown, intersection, margin, placed
from gamutfusion.pdf.reading.document import media_box, page_box, to_points
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext

# In points: the thickest mark, the bleed of a page that states none, and how far a mark may enter a corner.
_MAX_WIDTH, _USUAL_BLEED, _CORNER = 2, 8, 0.5
_ROUNDING = 0.01


def is_outside_bleed(mark: Mark, page: PageContext) -> bool:
    """Whether all of a line, a fill or a text lies beyond the bleed box, and so is cut off unseen."""
    _, bleed = _edges(page)
    if not (bleed and (reach := mark.reach)) or mark.is_repeated or margin(bleed, reach) >= 0:
        return False
    boxes = mark.outlines if mark.kind in ("fill", "stroke") else [reach]
    return not any(intersection(each, grown(bleed, -_ROUNDING)) for each in boxes)


def is_crop_mark(mark: Mark, page: PageContext) -> bool:
    """Whether this is a fine line, or several, that stays outside the trim and reaches past the bleed."""
    if mark.kind == "text" or mark.size is None or mark.size > _MAX_WIDTH or mark.is_repeated:
        return False
    trim, stated = _edges(page)
    bleed = stated or grown(trim, _USUAL_BLEED)
    for line in (placed(each, mark.state.matrix) for each in mark.subject.boxes()):
        left, bottom, right, top = intersection(line, grown(trim, _CORNER)) or (0, 0, 0, 0)
        if margin(bleed, line) >= 0 or max(right - left, top - bottom) > 2 * _CORNER:
            return False
    return True


def is_registration_type(mark: Mark, page: PageContext) -> bool:
    """Whether type on the product is in solid registration colour, which designers mistake for black."""
    if mark.kind != "text" or mark.values != (1,) or not (mark.space and mark.space.inks == ("All",)):
        return False
    return mark.box is not None and margin(_edges(page)[0], mark.box) > 0


def _edges(page: PageContext) -> tuple[Box, Box | None]:
    """The trim box, and the bleed box if the page has one, in points."""

    def edges() -> tuple[Box, Box | None]:
        source, matrix = page.source, to_points(page.source)
        trim, bleed = page_box(source, "/TrimBox") or media_box(source), page_box(source, "/BleedBox")
        return placed(trim, matrix), bleed and placed(bleed, matrix)

    return page.once(("edges", page.number), edges)
