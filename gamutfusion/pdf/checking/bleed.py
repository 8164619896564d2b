"""Measure on the plates how far the artwork reaches past the trim. A white margin needs no bleed."""

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.checking.total_ink import summed
from gamutfusion.pdf.geometry import POINTS_PER_MM, Box
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.renderer import Plates
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import bleed_needed, side_name, sides_between, widened
from gamutfusion.pdf.reading.pages import PageContext

# In points. Artwork that comes this near the trim is meant to reach it, and bleed may be this much short.
_NEAR, SHORTFALL = 0.9 * POINTS_PER_MM, 0.5 * POINTS_PER_MM
# Artwork is cut off where it ends in a straight line of this length. Any other end is its own shape.
_STRAIGHT = 2 * POINTS_PER_MM
# So many levels of ink are as good as paper.
_PAPER = 3


def reach_of_artwork(plates: Plates, sheet: Sheet) -> list[float | None]:
    """For each side, the least that ink at the trim goes past it, in points; or None if it has none."""
    room, grid, found = sides_between(sheet.bleed, sheet.trim), plates.grid, list[float | None]()
    for side in range(4):
        band = plates.within(band_along(sheet.trim, side, _NEAR, room[side]))
        # Each row runs outward from one place along the side.
        inked, is_cut = (
            np.rot90(summed(each) > _PAPER, (2, 1, 0, 3)[side])
            for each in (band, band._replace(technical=frozenset()))
        )
        # A cut line that knocks out is no end of the artwork.
        inked[:, 1:] |= is_cut[:, 1:]
        outward, along = grid.scales[side % 2], grid.scales[1 - side % 2]
        if not inked.size:
            found.append(None)
            continue
        depths = np.where(inked.all(axis=1), inked.shape[1], inked.argmin(axis=1))
        if not (ends := _straight_ends(depths, max(round(_STRAIGHT * along), 2))).size:
            found.append(None)
            continue
        unfilled = (inked.shape[1] - int(ends.min())) / outward
        found.append(min(sides_between(band.grid.shown, sheet.trim)[side] - unfilled, room[side]))
    return found


def _straight_ends(depths: Array, length: int) -> Array:
    low, high = (
        each(depths, length, mode="nearest") for each in (ndimage.minimum_filter1d, ndimage.maximum_filter1d)
    )
    return low[(low > 0) & (low == high)]


def band_along(box: Box, side: int, inside: float, outside: float) -> Box:
    """The strip that runs along one side of a box, so far into it and out of it."""
    across = box[side % 2 + 2] - box[side % 2]
    return widened(
        box,
        tuple(
            outside if each == side else inside - across if each == (side + 2) % 4 else 0 for each in range(4)
        ),
    )


def check_bleed(page: PageContext, plates: Plates | None, sheet: Sheet, options: DocumentOptions) -> None:
    """Without plates, only the boxes can tell."""
    room, needed = sides_between(sheet.bleed, sheet.trim), bleed_needed(options, page.number, sheet.rotation)
    if not any(needed):
        return
    reach = reach_of_artwork(plates, sheet) if plates else room
    short = {
        side: max(each, 0)
        for side, each in enumerate(reach)
        if each is not None and needed[side] and each < max(needed[side] - SHORTFALL, needed[side] / 2)
    }
    if short:
        least, wanted = round(min(short.values()) / POINTS_PER_MM, 1), round(max(needed) / POINTS_PER_MM, 3)
        names = listed_sides([side_name(side, sheet.rotation) for side in short])
        detail = f"The artwork has {least:.1f} mm of bleed at the {names}, and needs {wanted:g}."
        if all(room[side] > needed[side] - SHORTFALL for side in short):
            detail += " The page has room for it, but the artwork stops short."
        for side in short:
            box = band_along(sheet.trim, side, _NEAR, room[side])
            page.report("missing_bleed", detail, box, value=least, limit=wanted, unit="mm")


def listed_sides(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
