"""Say what is wrong with a PDF for print, and change nothing."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CMYK
from gamutfusion.errors import InputError
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf import rules
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checking.colours import check_colours, check_separated
from gamutfusion.pdf.checking.geometry import check_page_count
from gamutfusion.pdf.checking.inspection import inspect
from gamutfusion.pdf.checking.on_plates import PageResult, PlateCheck, add_pages, unchecked_pages
from gamutfusion.pdf.checking.outcome import judged
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.finishing.customer_report import write_report
from gamutfusion.pdf.finishing.fit import fit_to_product
from gamutfusion.pdf.finishing.picture import opened_order
from gamutfusion.pdf.options import PdfLimits, PreflightOptions
from gamutfusion.pdf.plates.proof import printed_by
from gamutfusion.pdf.plates.renderer import rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.layers import set_for_printing
from gamutfusion.pdf.reading.pages import PageContext, each_page, pages_of
from gamutfusion.pdf.report import PreflightReport
from gamutfusion.pdf.sharing import SharedStep
from gamutfusion.pdf.spots import Spots
from gamutfusion.pdf.writing.parcels import Parcels
from gamutfusion.press.press import Press, icc_of, load_press
from gamutfusion.press.profile import ProfileLike, describe_profile

_USUAL_INK_LIMIT = 320


def preflight_pdf(
    document: FilePath,
    *,
    profile: ProfileLike | Press | None = None,
    options: PreflightOptions | None = None,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
    limits: PdfLimits | None = None,
    progress: Progress = no_progress,
    name: str | None = None,
) -> Result[PreflightReport]:
    """Check a PDF for what goes wrong in print: RGB, coarse images, too much ink, missing fonts and more.

    Parameters
    ----------
    document
        The PDF, or with `trim_size` a picture. A damaged, locked or too large one raises `InputError`.
    profile
        The CMYK target, if it is known. It gives the ink limit, and the gamut that colours are held to.
    options
        The product and the thresholds.
    folder
        Where to write the pictures of the pages and the report, if the options ask for them.
    max_pixels, limits
        The most pixels in one image, and how much else the file may hold.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    name
        What the customer's report calls the file; by default its own name.

    Returns
    -------
    The result. Its `report` has the `verdict` and the `findings`.

    Examples
    --------
    >>> from PIL import Image
    >>> from gamutfusion import preflight_pdf
    >>> Image.new("RGB", (30, 20), "navy").save("navy.pdf", resolution=72)
    >>> [each.code for each in preflight_pdf("navy.pdf").report.findings if each.severity == "error"]
    ['low_resolution', 'rgb_content']
    """
    options = options or PreflightOptions()
    check_pdf(
        document,
        None if profile is None else icc_of(profile),
        max_pixels,
        takes_picture=bool(options.trim_size),
    )
    press = None if profile is None else load_press(profile)
    # One ink has no limit, and every colour is outside its gamut.
    press = press if press and press.channels is CMYK else None
    cmyk, limits = press.profile if press else builtin_profile("swop"), limits or PdfLimits()
    with (
        opened_order(document, options, cmyk, limits, max_pixels) as order,
        rendering(read := order.document) as renderer,
    ):
        as_it_came = (
            renderer.saved(read.pdf) if folder and options.original_preview and not order.is_picture else None
        )
        # Annotations that print are checked as part of their page. Merging them is no finding here.
        merge_annotations(pages_of(replace(read, findings=Findings())))
        set_for_printing(read)
        check_page_count(read, options)
        each_page(partial(_place, options=options, is_picture=order.is_picture), pages_of(read))
        if folder and options.original_preview and order.is_picture:
            as_it_came = renderer.saved(read.pdf)

        intended, own_limit = (press.profile, press.ink_limit) if press else _intended(read) or (cmyk, None)
        ink_limit, spots = options.ink_limit or own_limit or _USUAL_INK_LIMIT, Spots(options)
        separator = Separator(intended, options.technical_spots)
        check = PlateCheck(renderer, separator, ink_limit, options, folder, as_it_came, printed_by(intended))

        def check_page(page: PageContext) -> PageResult:
            result = check.run(page, check.drawing_of(page))
            inspect(page, options)
            spots.report(page, is_converting=False)
            _check_as_it_came(page)
            is_measured = result.facts.max_ink is not None
            check_colours(page, press, options.max_gamut_distance, math.inf if is_measured else ink_limit)
            return result

        step = SharedStep(check_page, spots.count_met, renderer.pdfium, Parcels(read.pdf, renderer.spool))
        results = step.over(pages_of(read), "checking", progress)
        report = PreflightReport(**judged(read.findings, options, results), ink_limit=ink_limit)
        artifacts = add_pages(report, results, folder)
        if folder and options.report:
            artifacts.append(write_report(folder, name or Path(document).name, report, results))
    notices = order.notices + unchecked_pages(results) + options.need("report", "a `folder`", bool(folder))
    notices += options.need(
        "preview_size", "`original_preview` or `plates`", options.original_preview or options.plates
    )
    notices += options.need("max_gamut_distance", "a target", press is not None)
    return Result(report=report, notices=notices, artifacts=artifacts)


def _place(page: PageContext, options: PreflightOptions, is_picture: bool) -> None:
    """Take the page to be cut where a conversion would cut it. A picture fills the product."""
    if not (is_picture or page.document.trim_box(page.source)):
        page.report("missing_trim_box", "The page has no trim box to say where it is cut.")
    fit_to_product(
        page if is_picture else page.silenced(), options, "fill" if is_picture else None, adds_bleed=False
    )


def _check_as_it_came(page: PageContext) -> None:
    rules.check_composite(page)
    check_separated(page)
    for mark in page.marks:
        rules.check_source(mark, page)


def _intended(document: Document) -> tuple[bytes, float | None] | None:
    """The profile and the ink limit of the press that the document says it was made for."""
    with suppress(InputError):
        return (icc, describe_profile(icc).ink_limit) if (icc := document.cmyk_intent) else None
    return None
