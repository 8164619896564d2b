"""The one place that calls LittleCMS.

It is exact but slow, about 0.3 s for a million colours, so images go through tables sampled from it.
"""

from enum import Enum

import imagecodecs
import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.errors import InputError

SRGB = bytes(imagecodecs.cms_profile("srgb"))
_LAB = bytes(imagecodecs.cms_profile("lab4"))


class Intent(Enum):
    """A rendering intent, as LittleCMS's intent number and flags."""

    PERCEPTUAL = (0, 0)
    RELATIVE = (1, 0)
    RELATIVE_BPC = (1, 8192)
    SATURATION = (2, 0)
    ABSOLUTE = (3, 0)


def colour_space(profile: bytes) -> str:
    """The device space that a profile's header names: "cmyk", "rgb", "gray" and so on."""
    return profile[16:20].decode("ascii", "replace").strip().lower()


def device_to_lab(device: Array, profile: bytes, intent: Intent = Intent.RELATIVE) -> Lab:
    """Device values from 0 to 1, channels last, to CIELAB."""
    space = colour_space(profile)
    return _transform(device * _full_scale(space), (profile, space), (_LAB, "lab"), intent)


def lab_to_device(lab: Array, profile: bytes, intent: Intent = Intent.RELATIVE) -> Floats:
    """CIELAB to device values from 0 to 1, by the profile's own inverse table."""
    space = colour_space(profile)
    return (_transform(lab, (_LAB, "lab"), (profile, space), intent) / _full_scale(space)).clip(0, 1)


def _full_scale(space: str) -> int:
    return 100 if space == "cmyk" else 1


def _transform(
    colours: Array, source: tuple[bytes, str], target: tuple[bytes, str], intent: Intent
) -> Floats:
    if not np.isfinite(colours).all():
        raise ValueError("colours must be finite: LittleCMS would turn NaN into ink")
    row = as_floats(colours).reshape(1, -1, colours.shape[-1])
    try:
        result = imagecodecs.cms_transform(
            row[..., 0] if source[1] == "gray" else row,
            source[0],
            target[0],
            colorspace=source[1],
            outcolorspace=target[1],
            outdtype="float32",
            intent=intent.value[0],
            flags=intent.value[1],
        )
    except (imagecodecs.CmsError, ValueError) as error:
        raise InputError(
            "profile_damaged", f"LittleCMS cannot use this ICC profile ({error}). Get a fresh copy of it."
        ) from error
    return as_floats(result).reshape(*colours.shape[:-1], -1)
