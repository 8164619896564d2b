"""What a picture's header says, checked before any pixel is decoded."""

import mmap
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from gamutfusion.errors import InputError
from gamutfusion.files.formats import avif, bmp, gif, heic, jpeg, png, psd, tiff, webp
from gamutfusion.files.formats.identify import identify
from gamutfusion.files.formats.raster import File, Format, Layout, Raster, check_page, damaged, parsing

MAX_PIXELS = 200_000_000


class Decoder(Protocol):
    def inspect(self, file: File, index: int) -> Layout: ...
    def decode(self, file: File, index: int) -> Raster: ...


DECODERS: dict[Format, Decoder] = {
    "jpeg": jpeg,
    "png": png,
    "tiff": tiff,
    "webp": webp,
    "avif": avif,
    "heic": heic,
    "gif": gif,
    "bmp": bmp,
    "psd": psd,
}


@dataclass(frozen=True)
class Header:
    """A file's format, size and pages. The size is that of the picture once `orientation` is applied."""

    format: Format
    width: int
    height: int
    pages: int
    orientation: int = 1


def read_header(path: Path, *, page: int | None = None, max_pixels: int = MAX_PIXELS) -> Header:
    """Read the header of one page, counted from 1.

    Raises InputError if the file is not a picture, is too large, or has no such page.
    """
    return header_of(open_file(path), page, max_pixels)


def open_file(path: Path) -> File:
    path = Path(path)
    if not path.stat().st_size:
        raise InputError("image_empty", "The file is empty (0 bytes). Check the upload, and send it again.")
    with path.open("rb") as stream:
        return File(path, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))


def header_of(file: File, page: int | None, max_pixels: int) -> Header:
    kind = identify(file.data)
    index = 0 if page is None else page - 1
    with parsing(kind):
        layout = DECODERS[kind].inspect(file, index)
        if min(layout.width, layout.height, layout.pages) < 1:
            raise damaged(kind, "it holds no pixels")
    check_page(index, layout.pages)
    width, height = (layout.height, layout.width) if layout.orientation > 4 else (layout.width, layout.height)
    if width * height > max_pixels:
        raise InputError(
            "image_too_large",
            f"The picture has {width} × {height} = {width * height:,} pixels, and the limit is "
            f"{max_pixels:,}. Scale it down, or have the limit raised.",
        )
    return Header(kind, width, height, layout.pages, layout.orientation)
