"""Refuse a conversion that cannot succeed, from headers alone. The API does this before it queues a job."""

from collections.abc import Sequence

from gamutfusion.conversion.options import FusionOptions, PrintOptions
from gamutfusion.errors import InputError
from gamutfusion.files.options import check_output_format
from gamutfusion.files.picture import PictureLike
from gamutfusion.files.sizes import check_sizes, common_shape, numbered
from gamutfusion.press.profile import ProfileLike, check_options, describe_profile


def check_conversion(
    image: PictureLike,
    *,
    profile: bytes,
    options: PrintOptions,
    source_profile: ProfileLike | None,
    candidates: Sequence[PictureLike],
    max_pixels: int,
) -> None:
    info = describe_profile(profile)
    check_options(info, options)
    check_output_format(options, info.channels)
    if options.source_profile and source_profile is not None:
        raise InputError(
            "conflicting_source",
            "Both the option `source_profile` and `source_profile_file` are given. Send only one.",
        )
    shape = common_shape({"image": image}, options.page, max_pixels)
    check_takes_candidates(options, len(candidates))
    if candidates:
        theirs = common_shape(numbered("candidate", candidates), None, max_pixels)
        check_sizes({"image": shape, "candidate": theirs})


def check_takes_candidates(options: PrintOptions, count: int) -> None:
    if count and not isinstance(options, FusionOptions):
        raise InputError("conflicting_candidates", "Candidates are for a fusion, not for one `algorithm`.")
    if count and isinstance(options, FusionOptions) and options.preset == "consistent":
        detail = "A candidate belongs to one picture, so it cannot go with the preset `consistent`."
        raise InputError("conflicting_candidates", detail)
