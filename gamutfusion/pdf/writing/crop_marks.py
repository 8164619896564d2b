"""Tell crop marks from the page's own lines. They must be on every plate, to put the plates in register."""

from gamutfusion.pdf.geometry import Box, grown, intersection, margin, placed
from gamutfusion.pdf.reading.document import media_box, page_box, to_points
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext

# In points: the thickest mark, the bleed of a page that states none, and how far a mark may enter a corner.
_MAX_WIDTH, _USUAL_BLEED, _CORNER = 2, 8, 0.5


def is_crop_mark(mark: Mark, page: PageContext) -> bool:
    """Whether this is a fine line, or several, that stays outside the trim and reaches past the bleed."""
    if mark.kind == "text" or mark.size is None or mark.size > _MAX_WIDTH or mark.is_repeated:
        return False

    def edges() -> tuple[Box, Box]:
        source, matrix = page.source, to_points(page.source)
        trim, bleed = (
            placed(page_box(source, "/TrimBox") or media_box(source), matrix),
            page_box(source, "/BleedBox"),
        )
        return trim, placed(bleed, matrix) if bleed else grown(trim, _USUAL_BLEED)

    trim, bleed = page.once(("edges", page.number), edges)
    for line in (placed(each, mark.state.matrix) for each in mark.subject.boxes()):
        left, bottom, right, top = intersection(line, grown(trim, _CORNER)) or (0, 0, 0, 0)
        if margin(bleed, line) >= 0 or max(right - left, top - bottom) > 2 * _CORNER:
            return False
    return True
