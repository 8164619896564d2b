"""Make the bleed that a page lacks, by mirroring its plates."""

from collections.abc import Iterator
from contextlib import closing

import numpy as np
from pikepdf import Array, Dictionary

from gamutfusion.pdf.checking.bleed import SHORTFALL, band_along, listed_sides, reach_of_artwork
from gamutfusion.pdf.checking.geometry import is_type_or_code
from gamutfusion.pdf.checking.on_plates import PlateCheck
from gamutfusion.pdf.checking.total_ink import counted
from gamutfusion.pdf.flattening.areas import picture_of
from gamutfusion.pdf.flattening.layers import placing
from gamutfusion.pdf.geometry import POINTS_PER_MM, Box, intersection, margin, short_side
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.plates.grid import MAX_SIDE, Grid
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.plates.renderer import PagePlates, Plates
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import bleed_needed, side_name, sides_between, widened
from gamutfusion.pdf.reading.objects import PdfObject, copied, part
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.greys import is_thin
from gamutfusion.pdf.writing.resources import listed_anew
from gamutfusion.pdf.writing.target import Writing

# Browsers stop their artwork a hair short of the page, so the mirror stands this many points inside its end.
_INSET = 0.35 * POINTS_PER_MM
_PPI = 300
# So many outlines of thin shapes are taken for outlined type or a drawn code.
_MIN_OUTLINES = 8


def mirrors_for(page: PageContext, drawing: PagePlates, options: PdfOptions) -> Box:
    """The box whose sides are mirrored outward. Where none is needed, it has the bleed's own side."""
    sheet = drawing.sheet
    needed, room = bleed_needed(options, page.number, sheet.rotation), sides_between(sheet.bleed, sheet.trim)
    reach = reach_of_artwork(counted(drawing.measured, page, sheet), sheet)
    inset = max(_INSET, 1.2 / min(drawing.measured.grid.scales))
    sides = (
        each - inset if each is not None and wanted and each < wanted - 0.01 else own
        for each, wanted, own in zip(reach, needed, room, strict=True)
    )
    return widened(sheet.trim, tuple(sides))


def with_bleed(
    page: PageContext, mirrors: Box, writing: Writing, check: PlateCheck, options: PdfOptions
) -> PdfObject:
    """A copy of a converted page, with pictures from the mirrors out to the bleed."""
    sheet, pdf, ppi = Sheet.of(page), page.document.pdf, max(_PPI, options.threshold("min_resolution"))
    grid, renderer = Grid.of(sheet.visible, min(sheet.long_side * ppi / 72, MAX_SIDE)), check.renderer
    target = writing.target
    assert isinstance(target, ForPress)
    renderer.pdfium.renew(page.number)
    with closing(
        PagePlates(
            page, check.separator, renderer, max(grid.size), shows=lambda mark: not target.is_cut_line(mark)
        )
    ) as drawing:
        strips = list(_mirrored(drawing, grid, mirrors))
    renderer.pdfium.renew(page.number)

    copy, code = copied(page.source), [b"Q"]
    resources = copy.Resources = copied(copy.Resources)
    resources.XObject, resources.ExtGState = (
        copied(part(resources, kind)) for kind in ("/XObject", "/ExtGState")
    )
    if has_cut := any(map(target.is_cut_line, page.marks)):
        # A cut line may run along the trim, and must stay on its plate.
        state = listed_anew(resources.ExtGState, "/Bleed", Dictionary(op=True, OP=True, OPM=0))
        code.append(f"{state} gs".encode())
    for plates in strips:
        process = np.stack([plates.of(ink) for ink in PROCESS_INKS], axis=-1)
        picture = picture_of(writing, process, plates, is_exact=True, all_inks=has_cut)
        code.append(placing(page, listed_anew(resources.XObject, "/Bleed", picture), plates.grid.shown))
    own = list(copy.Contents) if isinstance(copy.Contents, Array) else [copy.Contents]
    copy.Contents = Array([pdf.make_stream(b"q\n"), *own, pdf.make_stream(b"\n" + b"\n".join(code))])
    return pdf.make_indirect(copy)


def _mirrored(drawing: PagePlates, grid: Grid, mirrors: Box) -> Iterator[Plates]:
    """Each side's strip, as long as the whole bleed, so that the corners are filled too."""
    bleed = drawing.sheet.bleed
    (rows, columns), (all_rows, all_columns) = grid.part(mirrors), grid.touched(bleed)
    if rows.start >= rows.stop or columns.start >= columns.stop:
        raise NotDrawn("the page is too small to be mirrored")

    def reflected(wanted: slice, given: slice) -> np.ndarray:
        before, after = max(given.start - wanted.start, 0), max(wanted.stop - given.stop, 0)
        return np.pad(np.arange(given.start, given.stop), (before, after), "symmetric")

    down, across = reflected(all_rows, rows), reflected(all_columns, columns)
    for side, gap in enumerate(sides_between(bleed, mirrors)):
        if gap < 0.01:
            continue
        # A strip also takes in a little of the page, so that no hairline can show where it starts.
        strip = grid.closer(band_along(mirrors, side, 2 / min(grid.scales), gap)).window
        left, top = max(strip[0], all_columns.start), max(strip[1], all_rows.start)
        if side % 2:
            left, width, height = all_columns.start, len(across), strip[3]
        else:
            top, width, height = all_rows.start, strip[2], len(down)
        ys, xs = down[top - all_rows.start :][:height], across[left - all_columns.start :][:width]
        source = int(xs.min()), int(ys.min()), int(np.ptp(xs)) + 1, int(np.ptp(ys)) + 1
        plates = drawing.draw(grid._replace(window=source), "resampled")
        amounts = {ink: each[np.ix_(ys - ys.min(), xs - xs.min())] for ink, each in plates.amounts.items()}
        yield plates._replace(grid=grid._replace(window=(left, top, len(xs), len(ys))), amounts=amounts)


def report_bleed(page: PageContext, mirrors: Box, sheet: Sheet, options: PdfOptions) -> None:
    """`page` still has its live type. Mirrored type would show if the cut is a little off."""
    gaps = sides_between(sheet.bleed, mirrors)
    sides = [side for side, gap in enumerate(gaps) if gap > SHORTFALL + _INSET]
    if not sides:
        return
    names, bleed = listed_sides([side_name(side, sheet.rotation) for side in sides]), options.bleed or 0
    detail, mirrored = f"Bleed was made at the {names}, by mirroring the artwork.", list[Box]()
    for side in sides:
        mirrored += _lettering_in(band_along(mirrors, side, gaps[side], gaps[side]), page, sheet.trim)
    detail += " Type or a code was mirrored too, and may show at the cut." * bool(mirrored)
    for box in mirrored or [sheet.bleed]:
        page.report(
            "bleed_added",
            detail,
            box,
            severity="warning" if mirrored else "info",
            value=bleed,
            limit=bleed,
            unit="mm",
        )


def _lettering_in(band: Box, page: PageContext, trim: Box) -> list[Box]:
    found, drawn, outlines = list[Box](), list[Box](), 0
    for mark in page.marks:
        on_page = intersection(intersection(mark.box, band), trim)
        if not (mark.prints and mark.box and on_page and short_side(on_page) > 0) or mark.is_repeated:
            continue
        if is_type_or_code(mark, page):
            found.append(mark.box)
        elif mark.kind == "fill" and mark.values and is_thin(mark) and margin(trim, mark.box) > 0:
            drawn.append(mark.box)
            outlines += len(mark.subject.starts)
    return found + drawn * (outlines >= _MIN_OUTLINES)
