"""Write PNG. One fixed filter and ISA-L's Deflate are several times faster than libpng's search."""

import struct
import zlib
from collections.abc import Iterable, Iterator

import numpy as np
from isal import isal_zlib

from gamutfusion.compute.arrays import Array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_UP_FILTER = 2
# By the shape of one pixel.
_COLOUR_TYPES = {(): 0, (1,): 0, (2,): 4, (3,): 2, (4,): 6}
_CHUNK_BYTES = 1 << 20


def encode_png(pixels: Array, *, srgb: bool = False) -> bytes:
    """Encode uint8 or uint16: grey (rows, columns), or with a last axis for grey or RGB and any alpha.

    `srgb` labels it as sRGB. Leave it off for maps, whose values are data.
    """
    return b"".join(png_parts(pixels, [(b"sRGB", b"\1")] if srgb else []))


def png_parts(pixels: Array, extras: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    """Yield the file piece by piece, with `extras` (chunk names and contents) ahead of the pixels."""
    if pixels.dtype not in (np.uint8, np.uint16) or pixels.ndim < 2 or pixels.shape[2:] not in _COLOUR_TYPES:
        raise ValueError(f"PNG takes grey or RGB of uint8 or uint16, not {pixels.shape} of {pixels.dtype}")
    height, width = pixels.shape[:2]
    colour_type = _COLOUR_TYPES[pixels.shape[2:]]
    yield SIGNATURE
    yield chunk(b"IHDR", struct.pack(">IIBB3x", width, height, 8 * pixels.itemsize, colour_type))
    yield from (chunk(name, content) for name, content in extras)
    packed = deflated_rows(pixels)
    for start in range(0, len(packed), _CHUNK_BYTES):
        yield chunk(b"IDAT", packed[start : start + _CHUNK_BYTES])
    yield chunk(b"IEND", b"")


def deflated_rows(pixels: Array) -> bytes:
    """A PNG's compressed pixels. A PDF takes the same, as Flate with a predictor."""
    return isal_zlib.compress(_filtered(pixels).data, level=1)


def chunk(name: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + name + content + struct.pack(">I", zlib.crc32(name + content))


def _filtered(pixels: Array) -> Array:
    rows = (
        np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">")).reshape(len(pixels), -1).view(np.uint8)
    )
    filtered = np.empty((len(rows), rows.shape[1] + 1), np.uint8)
    filtered[:, 0] = _UP_FILTER
    filtered[0, 1:] = rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    return filtered.reshape(-1)
