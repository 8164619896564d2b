"""The whole conversion of a PDF: read, rewrite, check, write and proof."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.conversion.checks import check_spares_inputs
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.files.writer import written_whole
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.inventory import Fonts, check_converted, check_original, check_whole
from gamutfusion.pdf.options import PdfLimits, PdfOptions
from gamutfusion.pdf.proof import twin_of, write_originals, write_proofs
from gamutfusion.pdf.reading.document import Document, opened
from gamutfusion.pdf.reading.objects import PdfObject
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

# The file is not called PDF/X if it has any of these findings.
_AGAINST_PDFX = {
    "colour_not_converted",
    "content_unreadable",
    "external_content",
    "font_not_embedded",
    "lzw_compression",
    "page_boxes_invalid",
    "unused_font_not_embedded",
}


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
        TemporaryDirectory(prefix=".gamutfusion-", dir=path.parent) as scratch,
        written_whole(path) as unfinished,
    ):
        spool, size = Spool(original.pdf, Path(scratch)), options.preview_size
        pages = _prepared(original)
        survey = Survey(pages, within(progress, 0.02, 0.1))
        convert = partial(_convert_page, press=press, options=options, survey=survey, spool=spool)
        each_page(convert, pages, "converting", within(progress, 0.1, 0.75))

        def check_page(page: PageContext) -> tuple[Fonts, PdfObject]:
            twin = twin_of(page, press, spool, size) if folder and options.previews else None
            return check_converted(page, press.ink_limit or 400), twin

        # The converted pages are read as any other PDF's.
        pages = pages_of(replace(original, stated=None))
        fonts, twins = zip(
            *each_page(check_page, pages, "checking", within(progress, 0.75, 0.85)), strict=True
        )
        check_whole(pages, fonts)
        found = original.findings.listed()
        pdfx = not any(each.code in _AGAINST_PDFX for each in found)

        progress("writing", 0.85)
        save_as_pdfx(original.pdf, unfinished, press, claims_pdfx=pdfx)
        drawn = []
        if folder and options.original_preview:
            drawn.append(write_originals(document, size, folder, within(progress, 0.87, 0.92)))
        if folder and options.previews:
            progress("proofing", 0.92)
            drawn.append(write_proofs(original.pdf, twins, size, folder, within(progress, 0.92, 1)))

    notices = ink_limit_warnings(press, options)
    notices += options.need(
        "preview_size", "a picture of each page", options.previews or options.original_preview
    )
    if errors := sorted({each.code for each in found if each.severity == "error"}):
        detail = f"The PDF is not ready for the press ({', '.join(errors)}). Read `findings` before printing."
        notices.append(Notice(code="pdf_has_errors", detail=detail))
    report = PdfReport(verdict="fail" if errors else "pass", findings=found, pages=len(pages), pdfx=pdfx)
    report.page_geometry = drawn[0].geometry if drawn else []
    artifacts = [Artifact(path, "The press-ready PDF."), *(file for each in drawn for file in each.artifacts)]
    return Result(report=report, notices=notices, artifacts=artifacts)


def _prepared(document: Document) -> list[PageContext]:
    """The pages with what prints of their annotations, and without what PDF/X forbids."""
    merge_annotations(pages := pages_of(document))
    strip_extras(document)
    each_page(prepare_page, pages)
    return pages


def _convert_page(page: PageContext, press: Press, options: PdfOptions, survey: Survey, spool: Spool) -> None:
    survey.note(page)
    check_original(page, options)
    target = ForPress(page, press, options, grey_is_ink=survey.grey_is_ink)
    writing = Writing(page, target, spool, Layout(page, options, survey).paint_of)
    if options.overprint_black:
        writing = with_overprinting_black(writing, options.rich_black_size, press.ink_limit or 400)
    page.source.update(rewritten_page(writing))
    blend_in_inks(page)
