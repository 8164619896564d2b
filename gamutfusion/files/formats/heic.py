"""HEIC, through the optional pillow-heif. It applies the file's crop, rotation and mirror itself."""

from typing import Any

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.files.formats.boxes import main_properties
from gamutfusion.files.formats.exif import read_exif
from gamutfusion.files.formats.raster import File, Layout, Raster, RawMetadata, check_page, unsupported
from gamutfusion.files.formats.samples import full_scale, grey_or_rgb, stretched


def inspect(file: File, index: int) -> Layout:
    images = _images(file)
    check_page(index, len(images))
    width, height = images[index].size
    return Layout(width, height, len(images))


def decode(file: File, index: int) -> Raster:
    image = _images(file)[index]
    depth = image.info["bit_depth"]
    pixels = stretched(np.array(image), 2**depth - 1)
    raster = grey_or_rgb(pixels, depth, premultiplied=image.premultiplied_alpha)
    # libheif expands limited range only as it converts colour. Grey, even with alpha, has no chroma.
    if "chroma" not in image.info and _has_limited_range(file, image.info):
        raster.pixels = _in_full_range(raster.pixels, depth)
    raster.profile = image.info.get("icc_profile")
    if nclx := image.info.get("nclx_profile"):
        raster.cicp = nclx["color_primaries"], nclx["transfer_characteristics"]
    raster.metadata = RawMetadata(exif=read_exif(image.info.get("exif")), xmp=image.info.get("xmp") or b"")
    return raster


def _has_limited_range(file: File, info: dict[str, Any]) -> bool:
    if nclx := info.get("nclx_profile"):
        return not nclx["full_range_flag"]
    # pillow-heif passes on only one colour box, and prefers an ICC profile.
    boxes = main_properties(file.data) if info["primary"] and "icc_profile" in info else []
    return any(name == b"colr" and box.startswith(b"nclx") and box[10] < 0x80 for name, box in boxes)


def _in_full_range(grey: Array, depth: int) -> Array:
    """The samples keep their type, which any alpha has too."""
    top = full_scale(grey)
    black, white = np.array([16, 235]) * 2 ** (depth - 8) * top / (2**depth - 1)
    return np.interp(np.arange(top + 1), (black, white), (0, top)).round().astype(grey.dtype)[grey]


def _images(file: File) -> list[Any]:
    """List the file's pictures, the primary one first. Nothing is decoded yet."""
    try:
        import pillow_heif
    except ImportError:
        raise unsupported(
            "a HEIC picture, which needs an optional extra",
            "Install it with `pip install 'gamutfusion[heic]'`, or export the picture as JPEG or TIFF.",
        ) from None
    images = pillow_heif.open_heif(file.path, convert_hdr_to_8bit=False, hdr_to_16bit=False)
    return sorted(images, key=lambda image: not image.info["primary"])
