"""The whole conversion of a PDF: read, fit, convert, flatten, add bleed, make plates, check and write."""

from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CMYK
from gamutfusion.conversion.checks import check_spares_inputs
from gamutfusion.conversion.unused import TO_SEPARATE
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checking.geometry import check_page_count
from gamutfusion.pdf.checking.on_plates import PlateCheck, add_pages, unchecked_pages
from gamutfusion.pdf.checking.outcome import counts, judged
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.converter import Converter
from gamutfusion.pdf.finishing.customer_report import write_report
from gamutfusion.pdf.finishing.fit import fit_to_product
from gamutfusion.pdf.finishing.picture import Order, opened_order
from gamutfusion.pdf.options import PdfLimits, PdfOptions
from gamutfusion.pdf.plates.proof import printed_on
from gamutfusion.pdf.plates.renderer import rendering
from gamutfusion.pdf.plates.separator import Separator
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
    name: str | None = None,
) -> Result[PdfReport]:
    """Make a PDF or a picture ready for the press and the product, and check what was made.

    A file that is damaged, locked or past a limit raises `InputError`, and then nothing is written.

    Parameters
    ----------
    document, output
        The PDF or the picture to read, and the PDF to write.
    profile
        The target: a built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    options
        The product, the inks, and how photographs are mapped.
    folder
        Where to write the pictures of the pages and the report. By default none is made.
    max_pixels, limits
        The most pixels in one image, and how much else the file may hold.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    name
        What the customer's report calls the file; by default its own name.

    Returns
    -------
    The result. Read `report.outcome` and `report.findings` before you print the file.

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
    check_pdf(document, icc_of(profile), max_pixels)
    progress("profile", 0.0)
    press = press_for(profile, options)
    cmyk = press.cmyk_profile or builtin_profile("swop")
    with (
        opened_order(document, options, cmyk, limits, max_pixels) as order,
        rendering(original := order.document, path.parent) as renderer,
    ):
        # A picture of the original must lie on the page as the proof does, so it waits for any new size.
        wants_original, has_product = folder and options.original_preview, options.trim_size or options.bleed
        as_it_came = renderer.saved(original.pdf) if wants_original and not has_product else None
        claim = Claim(original, options, press.cmyk_profile or press.profile)
        pages = _prepared(order, options)
        as_it_came = renderer.saved(original.pdf) if wants_original and has_product else as_it_came

        separator, limit = Separator(cmyk, options.technical_spots), press.ink_limit or 400
        check = PlateCheck(
            renderer, separator, limit, options, folder, as_it_came, printed_on(press), options.previews
        )
        converter = Converter(
            original, press, claim.options, Survey(pages, within(progress, 0.02, 0.1)), check
        )
        results = converter.convert(pages, within(progress, 0.1, 0.95))

        progress("writing", 0.95)
        standard = claim.save(unfinished := renderer.pdfium.folder / "unfinished")
        report = PdfReport(
            **judged(original.findings, options, results),
            ink_limit=press.ink_limit,
            pdfx=bool(standard),
            pdf_standard=standard,
        )
        others = add_pages(report, results, folder)
        if folder and options.report:
            others.append(write_report(folder, name or Path(document).name, report, results))
        unfinished.replace(path)

    notices = order.notices + ink_limit_warnings(press, options) + unchecked_pages(results)
    notices += _idle_options(claim.options, press) + options.need("report", "a `folder`", bool(folder))
    notices += options.need("preset clean_yellow", TO_SEPARATE, not converter.was_finished)
    if errors := sorted({each.code for each in report.findings if each.severity == "error" and counts(each)}):
        detail = f"The PDF is not ready for the press ({', '.join(errors)}). Read `findings` before printing."
        notices.append(Notice(code="pdf_has_errors", detail=detail))
    return Result(report=report, notices=notices, artifacts=[Artifact(path, "The press-ready PDF."), *others])


def _prepared(order: Order, options: PdfOptions) -> list[PageContext]:
    """The pages on the product, with what prints of their annotations, and without what PDF/X forbids."""
    merge_annotations(pages := pages_of(order.document))
    strip_extras(order.document)
    check_page_count(order.document, options)
    fit, adds_bleed = (
        options.fit or ("fill" if order.is_picture else None),
        bool(options.bleed and options.add_bleed),
    )
    each_page(lambda page: fit_to_product(page, options, fit, adds_bleed=adds_bleed), pages)
    each_page(prepare_page, pages)
    return pages


def _idle_options(options: PdfOptions, press: Press) -> list[Notice]:
    is_drawn, in_colour = (
        options.previews or options.original_preview or options.plates,
        press.channels is CMYK,
    )
    return [
        *options.need("preview_size", "a picture of each page", is_drawn),
        *options.need("fit", "`trim_size`", bool(options.trim_size)),
        *options.need("add_bleed", "`bleed`", bool(options.bleed)),
        *options.need("flatten_resolution", "`flatten`", options.flatten != "never"),
        *options.need("jpeg_quality", "`image_compression: jpeg`", options.image_compression == "jpeg"),
        *options.need("keep_spots", "`spots: convert`", options.spots == "convert" or not in_colour),
        *options.need("rich_black_areas clean_black_type", "coloured inks", in_colour),
    ]
