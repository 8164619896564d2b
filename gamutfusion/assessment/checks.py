"""Refuse an assessment that cannot succeed, from headers alone. The API does this before it queues a job."""

from pathlib import Path

from gamutfusion.assessment.options import MAX_SIZE_DIFFERENCE, AssessmentOptions, chosen_weighting
from gamutfusion.errors import InputError, about
from gamutfusion.files.formats.identify import identify
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.files.sizes import check_proportions, common_shape
from gamutfusion.vision.fixations import read_fixations


def check_assessment(
    reference: PictureLike,
    test: PictureLike,
    options: AssessmentOptions,
    *,
    press: object,
    attention: object = None,
    gaze: FilePath | None,
    weight_map: FilePath | None,
    max_pixels: int,
) -> None:
    """Raise InputError if the pictures, the target and the weighting do not fit together."""
    if options.test_profile == "target" and press is None:
        raise InputError("missing_target", "`test_profile` is `target`, so send `profile` or `profile_file`.")
    shape, test_shape = (
        common_shape({label: each}, options.page, max_pixels)
        for label, each in (("reference", reference), ("test", test))
    )
    _check_sizes(shape, test_shape, align=options.align)
    if attention is not None and (gaze or weight_map):
        raise InputError("conflicting_weighting", "Give only one of `attention`, `gaze` and `weight_map`.")
    if gaze and weight_map:
        raise InputError("conflicting_weighting", "Both `gaze` and `weight_map` are given. Send only one.")
    if weights := weight_picture(gaze, weight_map):
        chosen_weighting(options, "map")
        check_proportions(common_shape(dict([weights]), None, max_pixels), shape)
    elif gaze:
        chosen_weighting(options, "gaze")
        with about("gaze"):
            read_fixations(Path(gaze).read_bytes()).on_picture(shape, options.gaze_units, [])
    elif attention is None:
        chosen_weighting(options, None)


def _check_sizes(reference: tuple[int, ...], test: tuple[int, ...], *, align: bool) -> None:
    near = all(
        abs(other - one) <= MAX_SIZE_DIFFERENCE * one for one, other in zip(reference, test, strict=True)
    )
    if test != reference and not (near and align):
        advice = ", or set `align`" if near else ""
        if align:
            advice = f"; `align` allows a difference of only {MAX_SIZE_DIFFERENCE:.0%}"
        raise InputError(
            "size_mismatch",
            f"`test` is {test[1]}×{test[0]} pixels and `reference` is {reference[1]}×{reference[0]}. "
            f"Send pictures of one size{advice}.",
        )


def weight_picture(gaze: FilePath | None, weight_map: FilePath | None) -> tuple[str, FilePath] | None:
    """The label and the path of the weight map, if there is one. A picture given as `gaze` counts as one."""
    if not gaze:
        return ("weight_map", weight_map) if weight_map else None
    try:
        identify(Path(gaze).read_bytes())
    except InputError:
        return None
    return "gaze", gaze
