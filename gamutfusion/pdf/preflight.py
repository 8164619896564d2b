"""Say what is wrong with a PDF for print, and change nothing."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CMYK
from gamutfusion.errors import InputError
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checking.on_plates import PageResult, PlateCheck, add_pages, unchecked_pages
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.inspection import Inspector
from gamutfusion.pdf.options import PdfLimits, PreflightOptions
from gamutfusion.pdf.plates.renderer import rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.document import Document, opened
from gamutfusion.pdf.reading.layers import set_for_printing
from gamutfusion.pdf.reading.pages import PageContext, each_page, pages_of
from gamutfusion.pdf.report import PreflightReport
from gamutfusion.pdf.spots import Spots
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
) -> Result[PreflightReport]:
    """Check a PDF for what goes wrong in print: RGB, coarse images, too much ink, missing fonts and more.

    Parameters
    ----------
    document
        The PDF. One that is damaged, locked or past a limit raises `InputError`.
    profile
        The CMYK target, if it is known. It gives the ink limit, and the gamut that colours are held to.
    options
        The thresholds.
    folder
        Where to write the pictures of the pages, if `original_preview` or `plates` asks for them.
    max_pixels, limits
        The most pixels in one image, and how much else the file may hold.
    progress
        Called with the name of each stage and the fraction of the work that is done.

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
    check_pdf(document, None if profile is None else icc_of(profile))
    press = None if profile is None else load_press(profile)
    # One ink has no limit, and every colour is outside its gamut.
    press = press if press and press.channels is CMYK else None
    cmyk, limits = press.profile if press else builtin_profile("swop"), limits or PdfLimits()
    with (
        opened(Path(document), limits, max_pixels, cmyk, options.source_profile) as read,
        rendering(read) as renderer,
    ):
        as_it_came = renderer.saved(read.pdf) if folder and options.original_preview else None
        # Annotations that print are checked as part of their page. Merging them is no finding here.
        merge_annotations(pages_of(replace(read, findings=Findings())))
        set_for_printing(read)
        intended, own_limit = (press.profile, press.ink_limit) if press else _intended(read) or (cmyk, None)
        ink_limit = options.ink_limit or own_limit or _USUAL_INK_LIMIT
        check = PlateCheck(
            renderer, Separator(intended, options.technical_spots), ink_limit, options, folder, as_it_came
        )
        spots = Spots(options)

        def check_page(page: PageContext) -> PageResult:
            spots.report(page, is_converting=False)
            result = check.run(page, check.drawing_of(page))
            Inspector(page, press, options, None if result.facts.max_ink is not None else ink_limit).check()
            return result

        results = each_page(check_page, pages_of(read), "checking", progress)
        found = read.findings.listed()
        failed = any(each.severity in ("error", options.fail_on) for each in found)
        report = PreflightReport(verdict="fail" if failed else "pass", findings=found, pages=len(results))
        pictures = add_pages(report, results, folder)
    notices = unchecked_pages(results)
    notices += options.need(
        "preview_size", "`original_preview` or `plates`", options.original_preview or options.plates
    )
    notices += options.need("max_gamut_distance", "a target", press is not None)
    return Result(report=report, notices=notices, artifacts=pictures)


def _intended(document: Document) -> tuple[bytes, float | None] | None:
    """The profile and the ink limit of the press that the document says it was made for."""
    with suppress(InputError):
        return (icc, describe_profile(icc).ink_limit) if (icc := document.cmyk_intent) else None
    return None
