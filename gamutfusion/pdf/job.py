"""The whole conversion of a PDF: read, convert, flatten, make plates, check and write."""

from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CMYK
from gamutfusion.conversion.checks import check_spares_inputs
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checking.on_plates import PlateCheck, add_pages, unchecked_pages
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.converter import Converter
from gamutfusion.pdf.inventory import check_whole
from gamutfusion.pdf.options import PdfLimits, PdfOptions
from gamutfusion.pdf.plates.renderer import rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.document import Document, opened
from gamutfusion.pdf.reading.pages import PageContext, each_page, pages_of
from gamutfusion.pdf.report import PdfReport
from gamutfusion.pdf.standards import Claim
from gamutfusion.pdf.writing.pdfx import prepare_page, strip_extras
from gamutfusion.pdf.writing.survey import Survey
from gamutfusion.press.press import Press, icc_of, press_for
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
    press = press_for(profile, options)
    cmyk = press.cmyk_profile or builtin_profile("swop")
    with (
        opened(Path(document), limits, max_pixels, cmyk, options.source_profile) as original,
        rendering(original, path.parent) as renderer,
    ):
        as_it_came = renderer.saved(original.pdf) if folder and options.original_preview else None
        claim = Claim(original, options, press.cmyk_profile or press.profile)
        pages = _prepared(original)
        separator, proofed_on = Separator(cmyk, options.technical_spots), press if options.previews else None
        check = PlateCheck(
            renderer, separator, press.ink_limit or 400, options, folder, as_it_came, proofed_on
        )
        converter = Converter(
            original, press, claim.options, Survey(pages, within(progress, 0.02, 0.1)), check
        )
        converted = each_page(converter.convert_page, pages, "converting", within(progress, 0.1, 0.95))
        fonts, results = zip(*converted, strict=True)
        check_whole(pages, fonts)

        progress("writing", 0.95)
        standard = claim.save(unfinished := renderer.pdfium.folder / "unfinished")
        found = original.findings.listed()
        errors = sorted({each.code for each in found if each.severity == "error"})
        report = PdfReport(
            verdict="fail" if errors else "pass",
            findings=found,
            pages=len(pages),
            pdfx=standard is not None,
            pdf_standard=standard,
        )
        pictures = add_pages(report, results, folder)
        unfinished.replace(path)

    notices = (
        ink_limit_warnings(press, options) + unchecked_pages(results) + _idle_options(claim.options, press)
    )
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


def _idle_options(options: PdfOptions, press: Press) -> list[Notice]:
    is_drawn, in_colour = (
        options.previews or options.original_preview or options.plates,
        press.channels is CMYK,
    )
    return [
        *options.need("preview_size", "a picture of each page", is_drawn),
        *options.need("flatten_resolution", "`flatten`", options.flatten != "never"),
        *options.need("jpeg_quality", "`image_compression: jpeg`", options.image_compression == "jpeg"),
        *options.need("keep_spots", "`spots: convert`", options.spots == "convert" or not in_colour),
        *options.need("rich_black_areas clean_black_type", "coloured inks", in_colour),
    ]
