"""Make each page ready for the press, and check what was made."""

from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial
from typing import NamedTuple

from gamutfusion.base.progress import Progress
from gamutfusion.colour.channels import GREY
from gamutfusion.pdf.checking.appearance import Appearance
from gamutfusion.pdf.checking.colours import check_colours
from gamutfusion.pdf.checking.inspection import inspect
from gamutfusion.pdf.checking.inventory import Fonts, check_converted, check_original, check_whole
from gamutfusion.pdf.checking.on_plates import PageResult, PlateCheck
from gamutfusion.pdf.finishing.bleed import mirrors_for, report_bleed, with_bleed
from gamutfusion.pdf.fixes import fixes_for
from gamutfusion.pdf.flattening.flatten import Flattener
from gamutfusion.pdf.geometry import margin
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.plates.renderer import PagePlates
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.sharing import SharedStep
from gamutfusion.pdf.spots import Spots
from gamutfusion.pdf.writing.for_one_ink import ForOneInk
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.layout import Layout
from gamutfusion.pdf.writing.overprint import with_overprinting_black, with_spot_overprint
from gamutfusion.pdf.writing.parcels import Parcels
from gamutfusion.pdf.writing.pdfx import blend_in_inks
from gamutfusion.pdf.writing.rewriter import rewritten_copy
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.pdf.writing.target import NOTHING, Without, Writing
from gamutfusion.press.press import Press


class Converted(NamedTuple):
    source: PdfObject
    fonts: Fonts
    result: PageResult
    is_finished: bool


class Converter:
    """What the conversion of all a document's pages shares."""

    def __init__(
        self, original: Document, press: Press, options: PdfOptions, survey: Survey, check: PlateCheck
    ) -> None:
        self._press, self._options, self._survey, self._check = press, options, survey, check
        self._appearance = Appearance(original, press, check.renderer, grey_is_ink=survey.grey_is_ink)
        self._spots = Spots(options, one_ink=press.channels is GREY)
        # The converted pages are read as any other PDF's.
        self._delivered = original.as_converted()
        self._spool = Spool(original.pdf, check.renderer.pdfium.folder)
        # Whether the pages turned out to have no colour to separate.
        self.was_finished = False

    def convert(self, pages: Sequence[PageContext], progress: Progress) -> list[PageResult]:
        """Replace every page by its converted version."""
        step = SharedStep(
            self._convert_page,
            lambda: (self._spots.count_met(), self._spool.inks_defined),
            self._check.renderer.pdfium,
            Parcels(self._delivered.pdf, self._spool),
        )
        converted = step.over(pages, "converting", progress)
        for page, each in zip(pages, converted, strict=True):
            if "/Group" in page.source:
                del page.source["/Group"]
            page.source.update(each.source)
        check_whole(pages, [each.fonts for each in converted])
        self.was_finished = all(each.is_finished for each in converted)
        return [each.result for each in converted]

    def _convert_page(self, page: PageContext) -> Converted:
        options, check = self._options, self._check
        self._survey.note(page)
        self._check_original(page)

        kind = ForOneInk if self._press.channels is GREY else ForPress
        target = kind(page, self._press, options, self._spots, grey_is_ink=self._survey.grey_is_ink)
        writing = with_spot_overprint(self._writing(page, target), target)
        live = made = self._read(
            page, rewritten_copy(with_overprinting_black(writing, options, target.limit))
        )
        # What is flattened next must have its fonts, its resolution and its margins too.
        fonts = check_converted(live)
        inspect(live, options)

        with ExitStack() as drawings:

            def drawn(version: PageContext) -> PagePlates:
                return drawings.enter_context(closing(check.drawing_of(version)))

            flattener = Flattener(writing, target, self._delivered, check.renderer, options)
            if flattened := flattener.flattened(live, drawing := drawn(live)):
                made, drawing = flattened, drawn(flattened)
            designed = drawing.sheet.bleed
            if options.bleed and options.add_bleed:
                # The check then says that the page could not be drawn.
                with suppress(NotDrawn):
                    if margin(mirrors := mirrors_for(made, drawing, options), designed) < -0.01:
                        made = self._read(page, with_bleed(made, mirrors, writing, check, options))
                        report_bleed(live, mirrors, drawing.sheet, options)
                        drawing, designed = drawn(made), mirrors
            if target.channels == 4:
                blend_in_inks(made)
            result = check.run(made, drawing, partial(self._appearance.check, page, designed))
        result.fixes = fixes_for(page, options, is_drawn=result.is_whole)
        return Converted(made.source, fonts, result, all(map(target.is_finished, page.marks)))

    def _check_original(self, page: PageContext) -> None:
        check_original(page)
        self._spots.report(page, is_converting=True)
        if self._options.max_gamut_distance is not None and self._press.channels is not GREY:
            check_colours(page, self._press, self._options.max_gamut_distance)

    def _read(self, page: PageContext, source: PdfObject) -> PageContext:
        return PageContext(self._delivered, page.number, source)

    def _writing(self, page: PageContext, target: ForPress) -> Writing:
        without = Without.LAYERS if self._options.pdf_standard == "x1a" else NOTHING
        return Writing(page, target, self._spool, Layout(page, self._options, self._survey).paint_of, without)
