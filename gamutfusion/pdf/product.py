"""What a product asks of each side of a page. Lengths are in points, and sides go by the unrotated page."""

from gamutfusion.pdf.geometry import POINTS_PER_MM, Box
from gamutfusion.pdf.options import DocumentOptions

_SIDES = ("left", "bottom", "right", "top")

# For the left, bottom, right and top side.
Sides = tuple[float, ...]


def side_name(side: int, rotation: int) -> str:
    """As the page is shown."""
    return _SIDES[(side - rotation // 90) % 4]


def bleed_needed(options: DocumentOptions, number: int, rotation: int) -> Sides:
    bleed = options.threshold("min_bleed") if options.bleed is None else options.bleed
    return _with_spine(bleed, bleed if options.spine_bleed else 0, number, rotation)


def safe_margins(options: DocumentOptions, number: int, rotation: int) -> Sides:
    margin = options.safe_margin or 0
    return _with_spine(margin, margin if options.gutter is None else options.gutter, number, rotation)


def _with_spine(usual: float, at_spine: float, number: int, rotation: int) -> Sides:
    """In a book that is bound on the left, the first page is a right-hand one."""
    spine = "left" if number % 2 else "right"
    return tuple(
        POINTS_PER_MM * (at_spine if side_name(side, rotation) == spine else usual) for side in range(4)
    )


def widened(box: Box, sides: Sides) -> Box:
    return box[0] - sides[0], box[1] - sides[1], box[2] + sides[2], box[3] + sides[3]


def sides_between(outer: Box, inner: Box) -> Sides:
    return inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3]


def in_words(width: float, height: float) -> str:
    return f"{round(width / POINTS_PER_MM, 1):g} × {round(height / POINTS_PER_MM, 1):g} mm"
