"""Measure how much ink a page's plates have, and hold it to the limit."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box, area_of, around, grown, intersection, touching
from gamutfusion.pdf.plates.renderer import PagePlates, Plates
from gamutfusion.pdf.plates.separator import ALL
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext

LEVELS_PER_PERCENT = 2.55
# Plates have whole levels, so a total may pass the limit by this many percent. Where objects are
# transparent, PDFium also rounds each plate up.
_ROUNDING, _WITH_TRANSPARENCY = 1, 2.5
# Two marks that only meet may share a pixel. So where ink is over the limit in lines of a pixel or two, it
# is drawn again, this many times as fine and in tiles of this many pixels, and must be two fine pixels wide.
_FINER, _TILE = 4, 256
# A printer's mark that is not in registration colour is a line below this width, in points.
_MARK_WIDTH = 2
# One that runs right up to a corner may cover so many square points of the product.
_AT_CORNER = 1


class Totals(NamedTuple):
    """The highest total in percent, and the places that are over the limit."""

    highest: float
    over: list[Box]


def counted(plates: Plates, page: PageContext, sheet: Sheet) -> Plates:
    """The plates with only what stays on the product: nothing past the bleed, and no printer's marks."""
    if sheet.trim == sheet.visible:
        return plates
    grid, kept = plates.grid, np.zeros(plates.grid.shape, bool)
    kept[grid.part(sheet.bleed)] = True
    for mark in page.marks:
        if mark.box and _is_printers_mark(mark, sheet):
            kept[grid.part(grown(mark.box, 2 / min(grid.scales)))] = False
    kept[grid.part(sheet.trim)] = True
    return plates._replace(amounts={ink: amounts * kept for ink, amounts in plates.amounts.items()})


def _is_printers_mark(mark: Mark, sheet: Sheet) -> bool:
    if (
        not (mark.prints and mark.space)
        or area_of(intersection(mark.box, sheet.trim) or (0, 0, 0, 0)) > _AT_CORNER
    ):
        return False
    return ALL in mark.space.final.inks or (mark.kind == "stroke" and mark.is_finer_than(_MARK_WIDTH))


def measure_totals(plates: Plates, page: PageContext, drawing: PagePlates, limit: float) -> Totals:
    """`plates` are those that are `counted`."""
    totals, most = summed(plates), most_levels(page, limit)
    if (highest := totals.max()) <= most:
        return Totals(highest / LEVELS_PER_PERCENT, [])
    over, places = totals > most, list[Box]()
    highest = totals.max(where=~over, initial=0)
    for top, left in np.ndindex(*(-(-side // _TILE) for side in totals.shape)):
        tile = np.s_[top * _TILE : (top + 1) * _TILE, left * _TILE : (left + 1) * _TILE]
        if not over[tile].any():
            continue
        grid = plates.grid.closer(intersection(plates.grid.box_of(*tile), plates.grid.box) or plates.grid.box)
        if (sure := ndimage.minimum_filter(totals[tile], 3, mode="constant").max()) <= most:
            finer = drawing.draw(grid.closer(grid.around(over[tile]), _FINER), "sharp")
            sure = ndimage.minimum_filter(summed(counted(finer, page, drawing.sheet)), 2).max()
        highest = max(highest, sure)
        if sure > most:
            places += grid.patches(over[tile])
    return Totals(highest / LEVELS_PER_PERCENT, places)


def most_levels(page: PageContext, limit: float) -> float:
    """The highest sum of the plates that counts as within the limit."""
    spare = _WITH_TRANSPARENCY if any(mark.is_transparent for mark in page.marks) else _ROUNDING
    return (limit + spare) * LEVELS_PER_PERCENT


def summed(plates: Plates) -> Array:
    totals = np.zeros(plates.grid.shape, np.uint16)
    for amounts in plates.printed.values():
        totals += amounts
    return totals


def report_totals(page: PageContext, totals: Totals, limit: float) -> None:
    if totals.over:
        detail = f"The plates have {totals.highest:.0f}% ink here, and the limit is {limit:g}%."
        for box in totals.over:
            page.report(
                "total_ink", detail, box, value=round(float(totals.highest), 1), limit=limit, unit="%"
            )
        report_overlap(page, *totals.over)


def report_overlap(page: PageContext, *places: Box) -> None:
    """Name the marks in these places whose ink adds to what lies under them."""
    detail = "Objects overprint or blend with what lies under them, so their inks add up."
    boxes = np.array(places)
    for mark in page.marks:
        if mark.prints and mark.box and (mark.overprints or mark.state.blends):
            met = boxes[touching(boxes, mark.box, 0)]
            if len(met):
                page.report("overlapping_ink", detail, intersection(mark.box, around(met.ravel().tolist())))
