"""The whole assessment: read two pictures, score them, apply the limits, and write the maps."""

from collections.abc import Callable
from functools import partial

from gamutfusion.assessment.attention import read_attention
from gamutfusion.assessment.checks import check_assessment, is_pdf
from gamutfusion.assessment.maps import write_metric_map
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.assessment.report import AssessmentReport
from gamutfusion.assessment.scoring import score_pictures
from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.errors import InputError, quoted, suggestion
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.metrics.registry import METRICS
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.press.press import Press, load_press
from gamutfusion.press.profile import ProfileLike
from gamutfusion.qa.inputs import Inputs
from gamutfusion.vision.fixations import Fixations


def assess(
    reference: PictureLike,
    test: PictureLike,
    options: AssessmentOptions | None = None,
    progress: Progress = no_progress,
    *,
    press: Press | ProfileLike | None = None,
    attention: Array | Fixations | None = None,
    on_map: Callable[[str, Floats], None] | None = None,
    gaze: FilePath | None = None,
    weight_map: FilePath | None = None,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
    pdf_limits: PdfLimits | None = None,
) -> Result[AssessmentReport]:
    """Score a reproduction against its original, and hold the scores to `options.limits`.

    Parameters
    ----------
    reference, test
        The original and the reproduction: paths, `Picture`s or sRGB values. They have one size, unless
        `options.align` is set. Either file may be a PDF, of which `options.page` is drawn.
    options
        By default every metric is scored, and there are no limits.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    press
        The target. It gives the out-of-gamut fraction, and is the profile of CMYK that has none.
    attention
        How much each place counts, as an array of weights from 0 to 1.
    on_map
        Called with each metric's name and map as it is made, and with any weights as "attention".
    gaze, weight_map
        In place of `attention`: a CSV file of eye-tracker fixations, or a grey picture's file.
    folder
        Where to write the maps. By default none are written.
    max_pixels, pdf_limits
        A larger picture is refused before it is decoded, and so is a PDF that holds too much.

    Returns
    -------
    A result whose `report` has the `scores`, the `verdict`, the `outcome` and the `broken_limits`. Its
    `defects`, `shift` and `registration` say what is wrong.

    Examples
    --------
    >>> from skimage.data import astronaut
    >>> from gamutfusion import AssessmentOptions, Limit, assess
    >>> options = AssessmentOptions(metrics=[], limits={"delta_e2000": Limit(max=3)})
    >>> assess(astronaut(), astronaut() // 2, options).report.verdict
    'fail'
    """
    options = options or AssessmentOptions()
    check = partial(
        check_assessment,
        options=options,
        press=press,
        attention=attention,
        gaze=gaze,
        weight_map=weight_map,
        max_pixels=max_pixels,
    )
    check(reference, test)
    # The report always gives the pixels per degree at the viewing distance.
    notices = options.unused_constants(diagnose=options.diagnose, is_seen=True) + options.unused_by(
        options.simulate
    )
    notices += options.need("gaze_sigma gaze_units", "fixations", gaze is not None or attention is not None)
    artifacts: list[Artifact] = []
    progress("profile", 0.0)
    target = None if press is None else load_press(press)
    progress("reading", 0.05)
    if attention is None:
        attention = read_attention(gaze, weight_map, notices, max_pixels)
    pictures = Inputs(options, target, max_pixels, pdf_limits or PdfLimits(), notices).read(reference, test)
    if is_pdf(reference) and is_pdf(test):
        check(*pictures)  # Only now is their size known.

    def take_map(name: str, values: Floats) -> None:
        if on_map:
            on_map(name, values)
        if folder and options.maps:
            artifacts.extend(write_metric_map(folder, name, values, options.maps))

    scored = score_pictures(
        *pictures,
        options,
        within(progress, 0.15, 1),
        press=target,
        attention=attention,
        on_map=take_map if on_map or (folder and options.maps) else None,
    )
    return Result(report=scored.report, notices=notices + scored.notices, artifacts=artifacts)


def measure(name: str, reference: PictureLike, test: PictureLike) -> float:
    """Score a reproduction against its original with one metric.

    Parameters
    ----------
    name
        One of the metrics that `assess` knows, such as "icid" or "delta_e2000".
    reference, test
        The original and the reproduction, of one size: paths, `Picture`s or sRGB values.

    Returns
    -------
    The score of the whole picture, in the metric's own unit.

    Examples
    --------
    >>> import numpy as np
    >>> from gamutfusion import measure
    >>> white, black = np.ones((16, 16, 3)), np.zeros((16, 16, 3))
    >>> round(measure("delta_e76", white, black))
    100
    """
    if name not in METRICS:
        raise InputError("unknown_metric", f"There is no metric {quoted(name)}.{suggestion(name, METRICS)}")
    result = assess(reference, test, AssessmentOptions(metrics=[name], diagnose=False))
    if name not in result.report.scores:
        raise InputError(result.notices[-1].code, result.notices[-1].detail)
    return result.report.scores[name]
