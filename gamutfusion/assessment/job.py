"""The whole assessment: read two pictures, score them, apply the limits, and write the maps."""

from collections.abc import Callable

from gamutfusion.assessment.attention import read_attention
from gamutfusion.assessment.checks import check_assessment
from gamutfusion.assessment.maps import write_metric_map
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.assessment.report import AssessmentReport
from gamutfusion.assessment.scoring import score_pictures
from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Artifact, Result
from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.errors import InputError, Notice, quoted, suggestion
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import FilePath, Picture, PictureLike
from gamutfusion.files.reader import as_picture
from gamutfusion.metrics.registry import METRICS
from gamutfusion.press.press import Press, load_press
from gamutfusion.press.profile import ProfileLike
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
) -> Result[AssessmentReport]:
    """Score a reproduction against its original, and hold the scores to `options.limits`.

    Parameters
    ----------
    reference, test
        The original and the reproduction: paths, `Picture`s or sRGB values. They have one size, unless
        `options.align` is set.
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
    max_pixels
        A larger file is refused before it is decoded.

    Returns
    -------
    A result whose `report` has the `scores`, the `verdict` and the `broken_limits`. Its `defects`, `shift`
    and `registration` say what is wrong.

    Examples
    --------
    >>> from skimage.data import astronaut
    >>> from gamutfusion import AssessmentOptions, Limit, assess
    >>> options = AssessmentOptions(metrics=[], limits={"delta_e2000": Limit(max=3)})
    >>> assess(astronaut(), astronaut() // 2, options).report.verdict
    'fail'
    """
    options = options or AssessmentOptions()
    check_assessment(
        reference,
        test,
        options,
        press=press,
        attention=attention,
        gaze=gaze,
        weight_map=weight_map,
        max_pixels=max_pixels,
    )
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
    cmyk = target.cmyk_profile if target else None
    reference = as_picture("reference", reference, options, notices, cmyk_profile=cmyk, max_pixels=max_pixels)
    test = _read_test(test, options, target, notices, max_pixels)

    def take_map(name: str, values: Floats) -> None:
        if on_map:
            on_map(name, values)
        if folder and options.maps:
            artifacts.extend(write_metric_map(folder, name, values, options.maps))

    scored = score_pictures(
        reference,
        test,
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


def _read_test(
    given: PictureLike,
    options: AssessmentOptions,
    target: Press | None,
    notices: list[Notice],
    max_pixels: int,
) -> Picture:
    cmyk = target.cmyk_profile if target else None
    named = None if options.test_profile == "target" else options.test_profile
    stated = target.profile if target and options.test_profile == "target" else None
    reading, about_test = ReadOptions(page=options.page, source_profile=named), list[Notice]()
    try:
        test = as_picture(
            "test",
            given,
            reading,
            about_test,
            source_profile=stated,
            cmyk_profile=cmyk,
            max_pixels=max_pixels,
        )
    except InputError as error:
        raise InputError(error.code, _for_test(error.detail)) from error
    notices += [Notice(code=each.code, detail=_for_test(each.detail)) for each in about_test]
    if cmyk and test.separation and test.separation.profile != cmyk and not options.test_profile:
        detail = (
            "`test` was read through its own profile, which is not the target's. To score its numbers as the "
            "target prints them, set `test_profile` to `target`."
        )
        notices.append(Notice(code="test_profile_differs", detail=detail))
    return test


def _for_test(advice: str) -> str:
    """The reader's advice names `source_profile`, but here that option belongs to the reference."""
    return advice.replace("`source_profile`", "`test_profile`")
