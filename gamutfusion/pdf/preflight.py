"""Say what is wrong with a PDF for print, and change nothing."""

from dataclasses import replace
from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.inspection import Inspector
from gamutfusion.pdf.options import PdfLimits, PreflightOptions
from gamutfusion.pdf.proof import write_originals
from gamutfusion.pdf.reading.document import opened
from gamutfusion.pdf.reading.pages import each_page, pages_of
from gamutfusion.pdf.report import PreflightReport
from gamutfusion.press.press import Press, icc_of, load_press
from gamutfusion.press.profile import ProfileLike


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
        Where to write the pictures of the pages, if `original_preview` asks for them.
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
    cmyk, folder = (
        press.profile if press else builtin_profile("swop"),
        folder if options.original_preview else None,
    )
    with opened(Path(document), limits or PdfLimits(), max_pixels, cmyk, options.source_profile) as read:
        # Annotations that print are checked as part of their page. Merging them is no finding here.
        merge_annotations(pages_of(replace(read, findings=Findings())))
        pages, checking = pages_of(read), within(progress, 0, 0.5 if folder else 1)
        each_page(lambda page: Inspector(page, press, options).check(), pages, "checking", checking)
    found, artifacts = read.findings.listed(), list[Artifact]()
    failed = any(each.severity in ("error", options.fail_on) for each in found)
    report = PreflightReport(verdict="fail" if failed else "pass", findings=found, pages=len(pages))
    if folder:
        drawing = within(progress, 0.5, 1)
        artifacts, report.page_geometry = write_originals(document, options.preview_size, folder, drawing)
    notices = options.need("preview_size", "`original_preview`", options.original_preview)
    notices += options.need("max_gamut_distance", "a target", press is not None)
    return Result(report=report, notices=notices, artifacts=artifacts)
