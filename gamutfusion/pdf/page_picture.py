"""Draw a PDF's page as a picture: a press file as its plates print, and a design as a screen shows it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.rgb_spaces import SRGB
from gamutfusion.compute.arrays import Lab
from gamutfusion.compute.strips import joined_strips
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.advice import ADVICE
from gamutfusion.files.formats.raster import check_page
from gamutfusion.files.picture import Metadata, Picture, Separation
from gamutfusion.files.source_colour import stated_colour
from gamutfusion.files.source_report import ColourOrigin, SourceReport
from gamutfusion.files.to_lab import to_lab
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.on_screen import OnScreen, srgb_of
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.plates.proof import printed_by, printed_colours
from gamutfusion.pdf.plates.renderer import PagePlates, Plates, rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.document import opened
from gamutfusion.pdf.reading.errors import reading
from gamutfusion.pdf.reading.layers import set_for_printing
from gamutfusion.pdf.reading.pages import PageContext, pages_of
from gamutfusion.pdf.rules import is_screen_colour

_ASSUMED = "This PDF has no output intent, so its CMYK was taken to be for {}. If not, set `source_profile`."


@dataclass(frozen=True)
class PagePicture:
    """A page that is open, and can be drawn. `asked` is the page's number as the client gave it."""

    page: PageContext
    sheet: Sheet
    asked: int | None

    def sides(self, box: Box) -> tuple[float, float]:
        """The height and the width of one of the sheet's boxes as it is shown, in inches."""
        height, width = (box[3] - box[1]) / 72, (box[2] - box[0]) / 72
        return (width, height) if self.sheet.rotation % 180 else (height, width)

    def drawn(self, box: Box, shape: tuple[int, ...]) -> Picture:
        """One of the sheet's boxes, on this many rows and columns."""
        document, (height, width), notices = self.page.document, shape, list[Notice]()
        icc, origin = self._cmyk(notices) if self._is_in_inks else (None, "format")
        plates = self._plates(Separator(icc) if icc else OnScreen(document.cmyk), box, shape)
        if icc:
            inks = [plates.of(ink) for ink in (*Separator.process, *plates.spots)]
            lab, separation = _printed(plates, icc), Separation(self.sheet.as_shown(np.dstack(inks)), icc)
        else:
            lab, separation = to_lab(srgb_of(plates), SRGB), None
        if (count := len(document.pdf.pages)) > 1 and self.asked is None:
            detail = f"The file has {count} pages, and only the first was read.{ADVICE['page']}"
            notices.append(Notice(code="pages_ignored", detail=detail))
        dpi = round(width / self.sides(box)[1], 2), round(height / self.sides(box)[0], 2)
        source = SourceReport(
            format="pdf",
            width=width,
            height=height,
            bit_depth=8,
            colour_model="cmyk" if icc else "rgb",
            colour_origin=origin,
            colour_name=stated_colour(icc).name if icc else SRGB.name,
            transparency=False,
            orientation={0: 1, 90: 6, 180: 3, 270: 8}[self.sheet.rotation],
            page=self.page.number,
            pages=count,
            dpi=dpi,
        )
        upright = np.ascontiguousarray(self.sheet.as_shown(lab))
        return Picture(upright, source, Metadata(dpi), notices, separation)

    @property
    def _is_in_inks(self) -> bool:
        if self.page.document.is_for_print:
            return True
        marks = [mark for mark in self.page.marks if mark.prints]
        return any(mark.family in ("cmyk", "spot") for mark in marks) and not any(
            map(is_screen_colour, marks)
        )

    def _cmyk(self, notices: list[Notice]) -> tuple[bytes, ColourOrigin]:
        """The profile that the page's plates are for, and how that is known."""
        document = self.page.document
        icc = document.spaces.device[4].profile
        assert isinstance(icc, bytes)
        if document.stated and stated_colour(document.stated).model == "cmyk":
            return icc, "stated"
        if document.cmyk_intent:
            return icc, "embedded"
        which = "the built-in `swop`" if icc == builtin_profile("swop") else "the target"
        notices.append(Notice(code="source_profile_assumed", detail=_ASSUMED.format(which)))
        return icc, "assumed"

    def _plates(self, separator: Separator, box: Box, shape: tuple[int, ...]) -> Plates:
        size = (shape[0], shape[1]) if self.sheet.rotation % 180 else (shape[1], shape[0])
        sheet, number = self.sheet._replace(visible=box), self.page.number
        with (
            reading(f"page {number}"),
            rendering(self.page.document) as renderer,
            closing(PagePlates(self.page, separator, renderer, max(size), sheet)) as drawing,
        ):
            try:
                return drawing.draw(Grid(box, size, (0, 0, *size)), "smooth")
            except NotDrawn as cause:
                raise InputError("pdf_too_complex", f"Page {number} was not drawn, since {cause}.") from None


@contextmanager
def page_picture(
    path: Path,
    number: int | None,
    stated: str | bytes | None,
    cmyk: bytes | None,
    limits: PdfLimits,
    max_pixels: int,
) -> Iterator[PagePicture]:
    """Open a page. Untagged colour is in the `stated` space, or else the output intent's, or else `cmyk`."""
    with opened(path, limits, max_pixels, cmyk or builtin_profile("swop"), stated) as document:
        check_page((number or 1) - 1, len(pages := pages_of(document)))
        merge_annotations(pages)
        set_for_printing(document)
        with reading(f"page {number or 1}"):
            picture = PagePicture(page := pages[(number or 1) - 1], Sheet.of(page), number)
            _ = page.marks  # A damaged page should fail here, where it has its number.
        yield picture


def _printed(plates: Plates, icc: bytes) -> Lab:
    """The profile is applied as it is to a CMYK picture's file, so that the two can be compared."""
    return joined_strips(lambda rows: printed_colours(plates, rows, printed_by(icc)), plates.grid.shape)
