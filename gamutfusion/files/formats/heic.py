"""HEIC, through the optional pillow-heif. It applies the file's crop, rotation and mirror itself."""

from typing import Any

import numpy as np

from gamutfusion.files.formats.exif import read_exif
from gamutfusion.files.formats.raster import File, Layout, Raster, RawMetadata, check_page, unsupported
from gamutfusion.files.formats.samples import grey_or_rgb, stretched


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
    raster.profile = image.info.get("icc_profile")
    if nclx := image.info.get("nclx_profile"):
        raster.cicp = nclx["color_primaries"], nclx["transfer_characteristics"]
    raster.metadata = RawMetadata(exif=read_exif(image.info.get("exif")), xmp=image.info.get("xmp") or b"")
    return raster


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
