"""AVIF at 8, 10 and 12 bits. Its own crop, rotation and mirror apply; those in its EXIF block do not."""

import struct

import imagecodecs
import numpy as np
from PIL.AvifImagePlugin import AvifImageFile

from gamutfusion.compute.machine import thread_count
from gamutfusion.errors import Notice
from gamutfusion.files.formats.av1 import stream_cicp
from gamutfusion.files.formats.boxes import main_properties, main_stream
from gamutfusion.files.formats.exif import read_exif
from gamutfusion.files.formats.pillow_frames import frame_pixels
from gamutfusion.files.formats.raster import File, Layout, Raster, RawMetadata, unsupported
from gamutfusion.files.formats.samples import grey_or_rgb, stretched

Properties = list[tuple[bytes, bytes]]

# The EXIF orientation for 0 to 3 quarter turns to the left, followed by each kind of mirror.
_ORIENTATIONS = {None: (1, 8, 3, 6), 0: (4, 5, 2, 7), 1: (2, 7, 4, 5)}
# libavif refuses more than this, with the error that it gives for damage.
_MAX_SIDE, _MAX_PIXELS = 32768, 16384**2


def inspect(file: File, index: int) -> Layout:
    properties = main_properties(file.data)
    width, height = struct.unpack_from(">II", dict(properties).get(b"ispe", bytes(12)), 4)
    if max(width, height) > _MAX_SIDE or width * height > _MAX_PIXELS:
        raise unsupported(f"an AVIF of {width} by {height} pixels, which is more than its decoder takes")
    with AvifImageFile(file.path) as image:
        rows, columns = _crop(properties, *image.size)
        pages = image.n_frames
    named = dict(properties)
    mirror = named[b"imir"][0] & 1 if b"imir" in named else None
    orientation = _ORIENTATIONS[mirror][named.get(b"irot", b"\0")[0] & 3]
    return Layout(columns.stop - columns.start, rows.stop - rows.start, pages, orientation)


def decode(file: File, index: int) -> Raster:
    properties = main_properties(file.data)
    with AvifImageFile(file.path) as image:
        info, animated = image.info, image.n_frames > 1
    if animated:
        # Asked for one frame of several, imagecodecs writes past the end of its buffer.
        pixels = frame_pixels(AvifImageFile, file, index)
    else:
        pixels = imagecodecs.avif_decode(file.data, numthreads=thread_count())
    pixels = pixels[_crop(properties, pixels.shape[1], pixels.shape[0])]
    depth = 8 if pixels.dtype == np.uint8 else _depth(dict(properties))
    raster = grey_or_rgb(stretched(pixels, 2**depth - 1), depth)
    if animated and properties and _depth(dict(properties)) > 8:
        detail = "A frame of an AVIF animation is read at 8 bits. Export it as a still to keep its depth."
        raster.notices.append(Notice(code="bit_depth_reduced", detail=detail))
    raster.profile = info.get("icc_profile")
    raster.metadata = RawMetadata(exif=read_exif(info.get("exif")), xmp=info.get("xmp", b""))
    for name, content in properties:
        if name == b"colr" and content.startswith(b"nclx"):
            raster.cicp = struct.unpack_from(">HH", content, 4)
    if raster.cicp is None and raster.profile is None:
        raster.cicp = stream_cicp(main_stream(file.data, 1024))
    return raster


def _depth(named: dict[bytes, bytes]) -> int:
    if b"av1C" in named:
        return {0x40: 10, 0x60: 12}.get(named[b"av1C"][2] & 0x60, 8)
    # A grid of tiles has no codec settings of its own.
    return named[b"pixi"][5]


def _crop(properties: Properties, width: int, height: int) -> tuple[slice, slice]:
    """Return the rows and columns of the clean aperture, which is stored as rationals: size and offset."""
    aperture = dict(properties).get(b"clap")
    if aperture is None:
        return slice(0, height), slice(0, width)
    across, down, right, below = (top / bottom for top, bottom in struct.iter_unpack(">iI", aperture[:32]))
    left, top = round((width - across) / 2 + right), round((height - down) / 2 + below)
    if min(left, top) < 0 or left + across > width or top + down > height:
        raise ValueError("its crop lies outside the picture")
    return slice(top, top + int(down)), slice(left, left + int(across))
