"""Refuse a blend that cannot succeed, from headers alone. The API does this before it queues a job."""

from collections.abc import Mapping

from gamutfusion.blending.options import BlendOptions
from gamutfusion.errors import InputError
from gamutfusion.files.picture import PictureLike
from gamutfusion.files.sizes import common_shape


def check_blend(pictures: Mapping[str, PictureLike], options: BlendOptions, max_pixels: int) -> None:
    """Raise InputError unless the pictures ("a", "b" and perhaps "fused") fit each other and the options."""
    if options.method and "fused" in pictures:
        raise InputError(
            "conflicting_blend", "`method` makes a blend, and `fused` supplies one. Send only one of them."
        )
    common_shape(pictures, options.page, max_pixels)
