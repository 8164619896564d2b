"""Pictures and presses that several test modules use, and LittleCMS called directly as the referee."""

import imagecodecs
import numpy as np
from PIL import Image
from skimage import data

from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES, builtin_profile
from gamutfusion.files.picture import Picture
from gamutfusion.press.press import load_press
from tests.support.outside import shared

SHARED_PROFILES = {
    "ISOuncoatedyellowish": 320,
    "ISOcoated_v2_eci": 330,
    "SWOP2013C3_CRPC5": 300,
    "GRACoL2013newspaper_240_mth": 240,
    "ChromIQ_demo_Glossy-paper_RGB": None,
}
RGB_PRINTER = "ChromIQ_demo_Glossy-paper_RGB"
LAB, SRGB = imagecodecs.cms_profile("lab4"), imagecodecs.cms_profile("srgb")


def profile(name):
    return (
        builtin_profile(name)
        if name in BUILTIN_PROFILES
        else shared(f"data/profiles/{name}.icc").read_bytes()
    )


def press(name, ink_limit=None):
    return load_press(profile(name), ink_limit=ink_limit)


def lcms(colours, source, target, spaces, intent=1, flags=0):
    row = np.ascontiguousarray(colours, np.float32).reshape(1, -1, colours.shape[-1])
    result = imagecodecs.cms_transform(
        row,
        source,
        target,
        colorspace=spaces[0],
        outcolorspace=spaces[1],
        outdtype="float32",
        intent=intent,
        flags=flags,
    )
    return result.reshape(*colours.shape[:-1], -1)


def lab_of(srgb):
    """From 0..255."""
    return lcms(np.asarray(srgb) / 255, SRGB, LAB, ("rgb", "lab"))


def picture_of(srgb):
    return Picture(lab_of(srgb))


def printed(device, icc):
    """What whole-numbered device values, or CMYK from 0 to 1, print as."""
    unit = device / np.iinfo(device.dtype).max if device.dtype.kind == "u" else device
    return (
        lcms(unit * 100, icc, LAB, ("cmyk", "lab"))
        if unit.shape[-1] == 4
        else lcms(unit, icc, LAB, ("rgb", "lab"))
    )


def percent(device):
    return device * (100 / np.iinfo(device.dtype).max)


def delta_e(one, other):
    return np.linalg.norm(one - other, axis=-1)


def photo(width=192, height=160, name="astronaut"):
    return lab_of(Image.fromarray(getattr(data, name)()).resize((width, height), Image.LANCZOS))


def kodak(number):
    with Image.open(shared(f"data/photos/kodak/kodim{number:02}.png")) as image:
        return lab_of(image)


def whole(rows, like):
    """A lazy image, computed in one piece."""
    return rows(slice(0, len(like)))
