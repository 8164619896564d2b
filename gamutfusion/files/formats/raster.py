"""What the format modules take and return."""

import mmap
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias

from gamutfusion.colour.rgb_spaces import RgbSpace
from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.formats.exif import Exif

Format = Literal["jpeg", "png", "tiff", "webp", "avif", "heic", "gif", "bmp", "psd"]
ColourModel = Literal["grey", "rgb", "cmyk", "lab"]

Data: TypeAlias = bytes | mmap.mmap

# How parsers, ours and the libraries', fail on bytes that make no sense.
PARSE_ERRORS = (
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
    struct.error,
    zlib.error,
)


@dataclass(frozen=True)
class File:
    """An open file. `data` is mapped into memory, so only the parts that are looked at are read."""

    path: Path
    data: Data


@dataclass(frozen=True)
class Layout:
    """The size of a page as it is stored, and the EXIF orientation that turns it upright."""

    width: int
    height: int
    pages: int = 1
    orientation: int = 1


@dataclass
class RawMetadata:
    """The metadata blocks found in a file, not yet interpreted."""

    exif: Exif = field(default_factory=Exif)
    xmp: bytes = b""
    iptc: bytes = b""
    photoshop: bytes = b""
    dpi: tuple[float, float] | None = None
    # The format defines `dpi` as the resolution, so no other block outranks it.
    dpi_is_binding: bool = False
    # Pixels of unequal width and height, in a file that gives no resolution to say so with.
    oblong_pixels: bool = False
    creator: str | None = None
    copyright: str | None = None


@dataclass(frozen=True)
class Transparency:
    """A raster's alpha, of the same type as its pixels."""

    alpha: Array
    # The samples that the colours have been mixed with already: zeros if they are premultiplied.
    matte: Sequence[int] | None = None


@dataclass
class Raster:
    """Pixels as stored: (rows, columns, channels), over the whole range of uint8 or uint16.

    Grey and RGB have 0 for black, and CMYK 0 for no ink. Lab has L* over the whole range, and a* and
    b* in steps of 1/256 of it, with 0 at the middle.
    """

    pixels: Array
    model: ColourModel
    bit_depth: int
    transparency: Transparency | None = None
    floating: bool = False
    # What the file says about its colour, strongest first. A profile that cannot be unpacked is b"".
    profile: bytes | None = None
    cicp: tuple[int, int] | None = None
    space: RgbSpace | None = None
    metadata: RawMetadata = field(default_factory=RawMetadata)
    notices: list[Notice] = field(default_factory=list)


def damaged(kind: str, why: object) -> InputError:
    return InputError(
        "image_damaged",
        f"This {kind.upper()} file is damaged or cut off ({why}). Send it again, or export a fresh copy.",
    )


def unsupported(what: str, advice: str = "Export it as TIFF, PNG or JPEG and send that.") -> InputError:
    return InputError("image_unsupported", f"This file is {what}. {advice}")


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Report a parser's failure as damage to the file."""
    try:
        yield
    except InputError:
        raise
    except (struct.error, LookupError) as error:
        raise damaged(kind, "part of its structure is missing") from error
    except PARSE_ERRORS as error:
        raise damaged(kind, str(error)[:200] or type(error).__name__) from error


def check_page(index: int, pages: int) -> None:
    if not 0 <= index < pages:
        raise InputError(
            "page_not_found", f"There is no page {index + 1}: the file has {pages}. Set `page` within that."
        )


def take(data: Data, start: int, length: int) -> bytes:
    """Return `length` bytes from `start`. Raises ValueError if the data ends before that."""
    if length < 0 or start + length > len(data):
        raise ValueError("it ends too early")
    return data[start : start + length]
