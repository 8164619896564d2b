"""GIF, still or animated."""

import struct
from collections.abc import Iterator

from PIL.GifImagePlugin import GifImageFile

from gamutfusion.files.formats.pillow_frames import frame_pixels
from gamutfusion.files.formats.raster import Data, File, Layout, Raster, take
from gamutfusion.files.formats.samples import grey_or_rgb

_EXTENSION, _FRAME, _END = b"!", b",", b";"
_XMP, _PROFILE = b"\xff\x0bXMP DataXMP", b"\xff\x0bICCRGBG1012"


def inspect(file: File, index: int) -> Layout:
    width, height = struct.unpack_from("<HH", file.data, 6)
    frames = [start for kind, start, _ in _blocks(file.data) if kind == _FRAME]
    # Viewers grow the canvas to hold a frame that sticks out of it.
    for start in frames[: index + 1]:
        left, top, across, down = struct.unpack_from("<4H", file.data, start)
        width, height = max(width, left + across), max(height, top + down)
    return Layout(width, height, len(frames))


def decode(file: File, index: int) -> Raster:
    raster = grey_or_rgb(frame_pixels(GifImageFile, file, index), 8)
    for kind, start, end in _blocks(file.data):
        name, content = file.data[start : start + len(_XMP)], start + len(_XMP)
        if kind == _EXTENSION and name == _PROFILE:
            raster.profile = b"".join(file.data[a:b] for a, b in _sub_blocks(file.data, content))
        elif kind == _EXTENSION and name == _XMP:
            # XMP is stored whole, with a ramp of bytes after it that leads any reader to the block's end.
            raster.metadata.xmp = file.data[content:end].partition(b"\x01\xff\xfe")[0]
    return raster


def _blocks(data: Data) -> Iterator[tuple[bytes, int, int]]:
    """Yield the kind of each block, and where its content starts and ends."""
    at = 13 + _palette_bytes(data[10])
    while (kind := take(data, at, 1)) != _END:
        start = at = at + 1
        if kind in (_EXTENSION, _FRAME):
            at += 1 if kind == _EXTENSION else 10 + _palette_bytes(data[at + 8])
            at = max((end for _, end in _sub_blocks(data, at)), default=at) + 1
            yield kind, start, at
        elif kind != b"\0" or data[at] == 0:  # some encoders end a block twice
            raise ValueError("it has a block of no known kind")


def _sub_blocks(data: Data, at: int) -> Iterator[tuple[int, int]]:
    while length := data[at]:
        yield at + 1, at + 1 + length
        at += 1 + length


def _palette_bytes(flags: int) -> int:
    return 6 << (flags & 7) if flags & 0x80 else 0
