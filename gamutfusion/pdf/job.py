"""The whole conversion of a PDF: read, rewrite, make plates, check and write."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.conversion.checks import check_spares_inputs
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checking.appearance import Appearance
from gamutfusion.pdf.checking.on_plates import PageResult, PlateCheck, add_pages, unchecked_pages
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.findings import AGAINST_PDFX
from gamutfusion.pdf.inventory import Fonts, check_converted, check_original, check_whole
from gamutfusion.pdf.options import PdfLimits, PdfOptions
from gamutfusion.pdf.plates.renderer import rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.document import Document, opened
from gamutfusion.pdf.reading.objects import PdfObject, copied
from gamutfusion.pdf.reading.pages import PageContext, each_page, pages_of
from gamutfusion.pdf.report import PdfReport
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.layout import Layout
from gamutfusion.pdf.writing.overprint import with_overprinting_black
from gamutfusion.pdf.writing.pdfx import blend_in_inks, prepare_page, save_as_pdfx, strip_extras
from gamutfusion.pdf.writing.rewriter import rewritten_page
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.pdf.writing.target import Writing
from gamutfusion.press.press import Press, icc_of, load_press
from gamutfusion.press.profile import ProfileLike


def convert_pdf(
    document: FilePath,
    output: FilePath,
    *,
    profile: ProfileLike | Press,
    options: PdfOptions | None = None,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
    limits: PdfLimits | None = None,
    progress: Progress = no_progress,
) -> Result[PdfReport]:
    """Rewrite a PDF's colours for a CMYK press, and leave its text, fonts and geometry alone.

    A file that is damaged, locked or past a limit raises `InputError`, and then nothing is written.

    Parameters
    ----------
    document, output
        The PDF to read, and the one to write.
    profile
        The target: a built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    options
        The ink options, and how photographs are mapped.
    folder
        Where to write the pictures of the pages. By default none is made.
    max_pixels, limits
        The most pixels in one image, and how much else the file may hold.
    progress
        Called with the name of each stage and the fraction of the work that is done.

    Returns
    -------
    The result. Read `report.verdict` and `report.findings` before you print the file.

    Examples
    --------
    >>> from PIL import Image
    >>> from gamutfusion import convert_pdf
    >>> Image.new("RGB", (30, 20), "navy").save("navy.pdf")
    >>> report = convert_pdf("navy.pdf", "print.pdf", profile="fogra39").report
    >>> report.verdict, report.pdfx
    ('pass', True)
    """
    options, limits, path = options or PdfOptions(), limits or PdfLimits(), Path(output)
    path.parent.stat()  # A missing folder should fail now, not after all the work.
    check_spares_inputs([path], [document, profile])
    check_pdf(document, icc_of(profile))
    progress("profile", 0.0)
    press = load_press(profile, ink_limit=options.ink_limit)
    with (
        opened(Path(document), limits, max_pixels, press.profile, options.source_profile) as original,
        rendering(original, path.parent) as renderer,
    ):
        as_it_came = renderer.saved(original.pdf) if folder and options.original_preview else None
        pages = _prepared(original)
        survey = Survey(pages, within(progress, 0.02, 0.1))
        proofed_on = press if options.previews else None
        check = PlateCheck(
            renderer,
            Separator(press.profile),
            press.ink_limit or 400,
            options,
            folder,
            as_it_came,
            proofed_on,
        )
        appearance = Appearance(original, press, renderer, grey_is_ink=survey.grey_is_ink)
        # The converted pages are read as any other PDF's.
        delivered, spool = replace(original, stated=None), Spool(original.pdf, renderer.pdfium.folder)

        def convert_page(page: PageContext) -> tuple[Fonts, PageResult]:
            converted = PageContext(delivered, page.number, _converted(page, press, options, survey, spool))
            blend_in_inks(converted)
            checked = check_converted(converted), check.run(converted, partial(appearance.check, page))
            page.source.update(converted.source)
            return checked

        fonts, results = zip(
            *each_page(convert_page, pages, "converting", within(progress, 0.1, 0.95)), strict=True
        )
        check_whole(pages, fonts)
        found = original.findings.listed()
        pdfx = not any(each.code in AGAINST_PDFX for each in found)

        progress("writing", 0.95)
        save_as_pdfx(
            original.pdf, unfinished := renderer.pdfium.folder / "unfinished", press, claims_pdfx=pdfx
        )
        errors = sorted({each.code for each in found if each.severity == "error"})
        report = PdfReport(verdict="fail" if errors else "pass", findings=found, pages=len(pages), pdfx=pdfx)
        pictures = add_pages(report, results, folder)
        unfinished.replace(path)

    notices = ink_limit_warnings(press, options) + unchecked_pages(results)
    is_drawn = options.previews or options.original_preview or options.plates
    notices += options.need("preview_size", "a picture of each page", is_drawn)
    if errors:
        detail = f"The PDF is not ready for the press ({', '.join(errors)}). Read `findings` before printing."
        notices.append(Notice(code="pdf_has_errors", detail=detail))
    return Result(
        report=report, notices=notices, artifacts=[Artifact(path, "The press-ready PDF."), *pictures]
    )


def _prepared(document: Document) -> list[PageContext]:
    """The pages with what prints of their annotations, and without what PDF/X forbids."""
    merge_annotations(pages := pages_of(document))
    strip_extras(document)
    each_page(prepare_page, pages)
    return pages


def _converted(
    page: PageContext, press: Press, options: PdfOptions, survey: Survey, spool: Spool
) -> PdfObject:
    """A copy of the page in the press's inks."""
    survey.note(page)
    check_original(page, options)
    target = ForPress(page, press, options, grey_is_ink=survey.grey_is_ink)
    writing = Writing(page, target, spool, Layout(page, options, survey).paint_of)
    if options.overprint_black:
        writing = with_overprinting_black(writing, options.rich_black_size, press.ink_limit or 400)
    (copy := copied(page.source)).update(rewritten_page(writing))
    return page.document.pdf.make_indirect(copy)
