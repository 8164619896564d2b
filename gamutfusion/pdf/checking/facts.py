"""A page's size and boxes, and how much of each ink it takes."""

from gamutfusion.pdf.checking.total_ink import LEVELS_PER_PERCENT, Totals
from gamutfusion.pdf.geometry import POINTS_PER_MM, rounded
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.proof import Printed, solid_colour
from gamutfusion.pdf.plates.renderer import PagePlates, Plates
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import safe_margins, widened
from gamutfusion.pdf.report import PageFacts, PageGeometry

# So many levels of an ink do not print, and resampling may leave them.
_FAINTEST = 1


def geometry_of(sheet: Sheet, number: int, options: DocumentOptions) -> PageGeometry:
    margins = safe_margins(options, number, sheet.rotation)
    return PageGeometry(
        box=rounded(sheet.visible),
        rotation=sheet.rotation,
        trim=rounded(sheet.trim),
        bleed=rounded(sheet.bleed),
        safe=rounded(widened(sheet.trim, tuple(-each for each in margins))) if any(margins) else None,
    )


def facts_of(drawing: PagePlates) -> PageFacts:
    """What can be said without the plates."""
    (_, bleed, trim, rotation), turns = drawing.sheet, drawing.sheet.rotation // 90
    sides = [trim[2] - trim[0], trim[3] - trim[1]][:: -1 if rotation % 180 else 1]
    margins = [abs(outer - inner) for outer, inner in zip(bleed, trim, strict=True)]
    return PageFacts(
        trim_mm=[round(each / POINTS_PER_MM, 2) for each in sides],
        bleed_mm=[round(each / POINTS_PER_MM, 2) for each in margins[turns:] + margins[:turns]],
        inks=list(drawing.inks),
    )


def measured_facts(drawing: PagePlates, plates: Plates, totals: Totals, printed: Printed) -> PageFacts:
    """`plates` are those that are `counted`."""
    facts, trimmed = facts_of(drawing), plates.grid.part(drawing.sheet.trim)
    sums = {
        ink: each[trimmed].sum(axis=1, dtype="uint32").sum() / max(each[trimmed].size, 1)
        for ink, each in plates.amounts.items()
    }
    facts.coverage = [round(float(sums.get(ink, 0)) / LEVELS_PER_PERCENT, 2) for ink in facts.inks]
    facts.ink_colours = [solid_colour(ink, plates, printed) for ink in facts.inks]
    facts.max_ink = round(float(totals.highest), 1)
    facts.is_colour = any(each.max() > _FAINTEST for ink, each in plates.printed.items() if ink != "Black")
    return facts
