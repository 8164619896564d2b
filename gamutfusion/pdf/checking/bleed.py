"""Measure on the plates how far the artwork reaches past the trim. A white margin needs no bleed."""

import numpy as np

from gamutfusion.pdf.checking.total_ink import summed
from gamutfusion.pdf.geometry import POINTS_PER_MM, Box
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.renderer import Plates
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import bleed_needed, side_name, sides_between, widened
from gamutfusion.pdf.reading.pages import PageContext

# In points. Artwork that comes this near the trim is meant to reach it, and bleed may be this much short.
_NEAR, SHORTFALL = 0.58 * POINTS_PER_MM, 0.5 * POINTS_PER_MM
# Artwork ends where the first length of it does and none goes further. Part of it is also cut off if the
# second length ends right at the trim, and this many times as much as on the lines around that one. Other
# ends are its own shape, such as a slope or a highlight.
_ENDING, _CUT_OFF, _STANDS_OUT, _AROUND = 1 * POINTS_PER_MM, 4 * POINTS_PER_MM, 4, 3
# So many levels of ink are as good as paper.
_PAPER = 3


def reach_of_artwork(plates: Plates, sheet: Sheet) -> list[float | None]:
    """For each side, the least that ink at the trim goes past it, in points; or None if it has none."""
    room = sides_between(sheet.bleed, sheet.trim)
    return [_reach(plates, sheet.trim, side, room[side]) for side in range(4)]


def _reach(plates: Plates, trim: Box, side: int, room: float) -> float | None:
    outward, along = plates.grid.scales[side % 2], plates.grid.scales[1 - side % 2]
    band = plates.within(band_along(trim, side, near := max(_NEAR, 1 / outward), room))
    # Each row runs outward from one place along the side.
    inked = np.rot90(summed(band) > _PAPER, (2, 1, 0, 3)[side])
    inked = inked[inked[:, : max(round(near * outward), 1)].any(axis=1)]
    if not inked.size:
        return None
    # By the number of bare pixels outside the last ink, how many rows end so.
    ends = np.bincount(inked[:, ::-1].argmax(axis=1), minlength=inked.shape[1])
    reaches = sides_between(band.grid.shown, trim)[side] - np.arange(len(ends)) / outward
    for bare in np.flatnonzero((ends >= _CUT_OFF * along) & (reaches < SHORTFALL))[::-1].tolist():
        around = [*ends[max(bare - _AROUND, 1) : bare], *ends[bare + 1 : bare + 1 + _AROUND]]
        if not around or ends[bare] > _STANDS_OUT * np.median(around):
            return min(float(reaches[bare]), room)
    furthest = np.flatnonzero(ends)[0]
    return min(float(reaches[furthest]), room) if ends[furthest] >= _ENDING * along else None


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
