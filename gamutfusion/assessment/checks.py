"""Refuse an assessment that cannot succeed, from headers alone. The API does this before it queues a job."""

from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import TypeGuard

from gamutfusion.assessment.options import MAX_SIZE_DIFFERENCE, AssessmentOptions, chosen_weighting
from gamutfusion.errors import InputError, about
from gamutfusion.files.formats.identify import identify, pdf_header_at
from gamutfusion.files.header import open_file, read_header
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
    # A PDF takes the size of the other picture. Only a worker parses it.
    shapes = [
        common_shape({label: each}, page_of(each, other, options.page, max_pixels), max_pixels)
        for label, each, other in (("reference", reference, test), ("test", test, reference))
        if not is_pdf(each)
    ]
    if shapes:
        _check_sizes(shapes[0], shapes[-1], align=options.align)
    if attention is not None and (gaze or weight_map):
        raise InputError("conflicting_weighting", "Give only one of `attention`, `gaze` and `weight_map`.")
    if gaze and weight_map:
        raise InputError("conflicting_weighting", "Both `gaze` and `weight_map` are given. Send only one.")
    if weights := weight_picture(gaze, weight_map):
        chosen_weighting(options, "map")
        shape = common_shape(dict([weights]), None, max_pixels)
        check_proportions(shape, shapes[0] if shapes else shape)
    elif gaze:
        chosen_weighting(options, "gaze")
        with about("gaze"):
            fixations = read_fixations(Path(gaze).read_bytes())
            if shapes:
                fixations.on_picture(shapes[0], options.gaze_units, [])
    elif attention is None:
        chosen_weighting(options, None)


def is_pdf(given: PictureLike) -> TypeGuard[FilePath]:
    if not isinstance(given, str | PathLike):
        return False
    # A picture's own metadata may hold a PDF.
    with suppress(InputError, OSError):
        identify(open_file(Path(given)).data)
        return False
    return Path(given).is_file() and pdf_header_at(Path(given)) >= 0


def page_of(given: PictureLike, other: PictureLike, page: int | None, max_pixels: int) -> int | None:
    """The page to read of one file. Beside a PDF, a picture that has only one is taken to show that page."""
    if page is None or is_pdf(given) or not is_pdf(other):
        return page
    with suppress(InputError):
        if isinstance(given, str | PathLike) and read_header(Path(given), max_pixels=max_pixels).pages > 1:
            return page
    return None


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
