"""Make one page ready for the press, and check what was made."""

from contextlib import closing
from dataclasses import replace
from functools import partial

from gamutfusion.colour.channels import GREY
from gamutfusion.pdf.checking.appearance import Appearance
from gamutfusion.pdf.checking.on_plates import PageResult, PlateCheck
from gamutfusion.pdf.flattening.flatten import Flattener
from gamutfusion.pdf.inventory import Fonts, check_converted, check_original
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.spots import Spots
from gamutfusion.pdf.writing.for_one_ink import ForOneInk
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.layout import Layout
from gamutfusion.pdf.writing.overprint import with_overprinting_black, with_spot_overprint
from gamutfusion.pdf.writing.pdfx import blend_in_inks
from gamutfusion.pdf.writing.rewriter import rewritten_copy
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.pdf.writing.target import NOTHING, Without, Writing
from gamutfusion.press.press import Press


class Converter:
    """What the conversion of all a document's pages shares."""

    def __init__(
        self, original: Document, press: Press, options: PdfOptions, survey: Survey, check: PlateCheck
    ) -> None:
        self._press, self._options, self._survey, self._check = press, options, survey, check
        self._appearance = Appearance(original, press, check.renderer, grey_is_ink=survey.grey_is_ink)
        self._spots = Spots(options, one_ink=press.channels is GREY)
        # The converted pages are read as any other PDF's.
        self._delivered = replace(original, stated=None)
        self._spool = Spool(original.pdf, check.renderer.pdfium.folder)

    def convert_page(self, page: PageContext) -> tuple[Fonts, PageResult]:
        options, check = self._options, self._check
        self._survey.note(page)
        check_original(page, options)
        self._spots.report(page, is_converting=True)

        kind = ForOneInk if self._press.channels is GREY else ForPress
        target = kind(page, self._press, options, self._spots, grey_is_ink=self._survey.grey_is_ink)
        writing = with_spot_overprint(self._writing(page, target), target)
        copy = rewritten_copy(with_overprinting_black(writing, options, target.limit))
        converted = PageContext(self._delivered, page.number, copy)
        # Text that is flattened next must have its font and its glyphs too.
        fonts = check_converted(converted)

        with closing(drawing := check.drawing_of(converted)):
            flattener = Flattener(writing, target, self._delivered, check.renderer, options)
            if flattened := flattener.flattened(converted, drawing):
                converted, drawing = flattened, check.drawing_of(flattened)
            if target.channels == 4:
                blend_in_inks(converted)
            result = check.run(converted, drawing, partial(self._appearance.check, page))
        if "/Group" in page.source:
            del page.source["/Group"]
        page.source.update(converted.source)
        return fonts, result

    def _writing(self, page: PageContext, target: ForPress) -> Writing:
        without = Without.LAYERS if self._options.pdf_standard == "x1a" else NOTHING
        return Writing(page, target, self._spool, Layout(page, self._options, self._survey).paint_of, without)
