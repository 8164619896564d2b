"""Say what is wrong with a PDF for print, and change nothing."""

from pathlib import Path

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Result
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.annotations import merge_annotations
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.inspection import Inspector
from gamutfusion.pdf.options import PdfLimits, PreflightOptions
from gamutfusion.pdf.proof import PagePictures, write_originals
from gamutfusion.pdf.reading.document import Document, opened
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
    options, limits, findings = options or PreflightOptions(), limits or PdfLimits(), Findings()
    check_pdf(document, None if profile is None else icc_of(profile))
    press = None if profile is None else load_press(profile)
    checking_ends = 0.5 if folder and options.original_preview else 1
    with opened(Path(document), limits, findings) as pdf:
        cmyk = press.profile if press else builtin_profile("swop")
        # Annotations that print are checked as part of their page. Merging them is no finding here.
        merge_annotations(pages_of(Document(pdf, limits, max_pixels, Findings(), cmyk=cmyk)))
        pages = pages_of(
            Document(pdf, limits, max_pixels, findings, cmyk=cmyk, stated=options.source_profile)
        )
        checking = within(progress, 0, checking_ends)
        each_page(lambda page: Inspector(page, press, options).check(), pages, "checking", checking)
    drawn = PagePictures([], [])
    if folder and options.original_preview:
        drawn = write_originals(document, options.preview_size, folder, within(progress, checking_ends, 1))
    found = findings.listed()
    failed = any(each.severity in ("error", options.fail_on) for each in found)
    report = PreflightReport(
        verdict="fail" if failed else "pass", findings=found, pages=len(pages), page_geometry=drawn.geometry
    )
    return Result(report=report, artifacts=drawn.artifacts)
