"""Draw a page's flattened areas in strips, and write each strip as a picture."""

import math
from collections.abc import Iterator
from contextlib import closing

import numpy as np
from pikepdf import Name

from gamutfusion.compute.arrays import Device
from gamutfusion.pdf.checking.on_plates import report_inexact
from gamutfusion.pdf.flattening.compositor import Compositor, limited
from gamutfusion.pdf.flattening.plan import Plan
from gamutfusion.pdf.geometry import Box, area_of, margin, touching
from gamutfusion.pdf.plates.grid import MAX_SIDE, Grid
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.plates.renderer import PagePlates, Plates, Renderer
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.images import image_stream
from gamutfusion.pdf.writing.spaces import MAX_INKS, space_with_spots
from gamutfusion.pdf.writing.target import Writing

_STRIP_PIXELS = 1 << 22
# Each strip runs on under the next by this many rows, so that no hairline can show between them.
_OVERLAP = 2
# A strip lies in a photograph if it sticks out by less than this many points.
_NEAR = 3


def resolution_for(plan: Plan, sheet: Sheet, wanted: float, max_pixels: int) -> float:
    """A banner gets less than is wanted: what PDFium can draw right, and no more pixels than an image."""
    longest = MAX_SIDE / (2 if plan.fine else 1)
    most = 72 * min(longest / sheet.long_side, math.sqrt(max_pixels / max(sum(map(area_of, plan.areas)), 1)))
    return wanted if wanted <= most else float(f"{most:.3g}")


def pictures_of(
    plan: Plan, writing: Writing, converted: PageContext, renderer: Renderer, sheet: Sheet, ppi: float
) -> Iterator[tuple[Box, PdfObject]]:
    """Each picture with its place. `converted` is a page of the marks below, with live transparency."""
    page, target = writing.page, writing.target
    assert isinstance(target, ForPress)
    grid, fine = Grid.of(sheet.visible, max(sheet.long_side * ppi / 72, 1)), np.reshape(plan.fine, (-1, 4))
    is_fine = any(touching(fine, area, 0).any() for area in plan.areas)
    photographs = [
        mark.box for mark in converted.marks if mark.box and mark.is_picture and not mark.is_transparent
    ]
    long_side = max(grid.size) * (2 if is_fine else 1)
    with (
        closing(
            PagePlates(
                converted,
                Separator(target.press.profile, target.options.technical_spots),
                renderer,
                long_side,
                sheet,
            )
        ) as live,
        Compositor(
            page,
            target,
            renderer,
            sheet,
            long_side,
            lambda mark: writing.shows(mark) and target.is_printed(mark),
        ) as compositor,
    ):
        report_inexact(page, live)
        for strip in (strip for area in plan.areas for strip in _strips(grid, area, fine)):
            # A poster may take as long as its many strips do.
            renderer.pdfium.renew(page.number)
            plates = live.draw(strip, "resampled")
            process = compositor.composited(plates, "resampled")
            box = strip.shown
            # JPEG would put specks around type, and a tint on the vector colour that an area must match.
            is_exact = strip.size != grid.size or not any(margin(each, box) > -_NEAR for each in photographs)
            yield box, picture_of(writing, process, plates, is_exact=is_exact)


def _strips(grid: Grid, area: Box, fine: np.ndarray) -> Iterator[Grid]:
    """From the top down. Those that meet type or lines have twice the pixels each way."""
    rows, columns = grid.touched(area)
    step = max(_STRIP_PIXELS // max(columns.stop - columns.start, 1), 4 * _OVERLAP)

    def part(first: int, count: int) -> Box:
        return grid.box_of(slice(first, min(first + count + _OVERLAP, rows.stop)), columns)

    for top in range(rows.start, rows.stop, step):
        if not touching(fine, part(top, step), 0).any():
            yield grid.closer(part(top, step))
            continue
        for first in range(top, min(top + step, rows.stop), quarter := math.ceil(step / 4)):
            box = part(first, min(quarter, top + step - first))
            yield grid.closer(box, 2 if touching(fine, box, 0).any() else 1)


def picture_of(
    writing: Writing, process: Device, plates: Plates, *, is_exact: bool, all_inks: bool = False
) -> PdfObject:
    """An image of process inks and the plates' spot inks. K alone is stored as grey, unless `all_inks`."""
    target = writing.target
    assert isinstance(target, ForPress)
    used = sorted((ink for ink in plates.spots if plates.of(ink).any()), key=plates.technical.__contains__)
    spots = {ink: plates.spots[ink] for ink in used}
    inks = limited(process, [plates.of(ink) for ink in used if ink not in plates.technical], target.press)
    if varnishes := [plates.of(ink) for ink in used if ink in plates.technical]:
        inks = np.dstack([inks, *varnishes])
    if target.channels + len(spots) > MAX_INKS:
        raise NotDrawn(f"more than {MAX_INKS - target.channels} spot inks meet in one area")
    if spots:
        space = space_with_spots(writing, {ink: (each, each.inks.index(ink)) for ink, each in spots.items()})
        return image_stream(writing, inks[..., 4 - target.channels :], ColorSpace=space)
    if target.channels == 1 or not (all_inks or inks[..., :3].any()):
        return image_stream(writing, ~inks[..., 3:], is_exact=is_exact, ColorSpace=Name.DeviceGray)
    return image_stream(writing, inks, is_exact=is_exact, ColorSpace=Name.DeviceCMYK)
