"""WebP, lossy or lossless, still or animated."""

import struct
from collections import Counter

import imagecodecs
from PIL.WebPImagePlugin import WebPImageFile

from gamutfusion.files.formats.exif import read_exif
from gamutfusion.files.formats.pillow_frames import frame_pixels
from gamutfusion.files.formats.raster import Data, File, Layout, Raster, RawMetadata, take
from gamutfusion.files.formats.samples import grey_or_rgb

_MAX_CHUNKS = 100_000


def inspect(file: File, index: int) -> Layout:
    chunks, counts = _chunks(file.data)
    if b"VP8X" in chunks:
        canvas = chunks[b"VP8X"]
        width, height = (int.from_bytes(canvas[at : at + 3], "little") + 1 for at in (4, 7))
    elif b"VP8L" in chunks:
        (bits,) = struct.unpack_from("<I", chunks[b"VP8L"], 1)
        width, height = (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    else:
        width, height = (side & 0x3FFF for side in struct.unpack_from("<HH", chunks[b"VP8 "], 6))
    return Layout(width, height, counts[b"ANMF"] or 1, read_exif(chunks.get(b"EXIF")).orientation)


def decode(file: File, index: int) -> Raster:
    chunks, counts = _chunks(file.data)
    pixels = (
        frame_pixels(WebPImageFile, file, index) if counts[b"ANMF"] else imagecodecs.webp_decode(file.data)
    )
    raster = grey_or_rgb(pixels, 8)
    raster.profile = chunks.get(b"ICCP")
    raster.metadata = RawMetadata(exif=read_exif(chunks.get(b"EXIF")), xmp=chunks.get(b"XMP ", b""))
    return raster


def _chunks(data: Data) -> tuple[dict[bytes, bytes], Counter[bytes]]:
    """The first chunk of each name (of the pixels, only their start), and how many there are of each."""
    end = 8 + int.from_bytes(data[4:8], "little")
    chunks: dict[bytes, bytes] = {}
    counts: Counter[bytes] = Counter()
    at = 12
    for _ in range(_MAX_CHUNKS):
        if at >= end:
            return chunks, counts
        name, length = struct.unpack("<4sI", take(data, at, 8))
        take(data, at + 8 + length, 0)
        if name not in chunks:
            chunks[name] = data[at + 8 : at + 8 + (length if name in (b"ICCP", b"EXIF", b"XMP ") else 10)]
        counts[name] += 1
        at += 8 + length + length % 2
    raise ValueError("it has too many chunks")
