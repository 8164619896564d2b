"""The flattened picture that Photoshop keeps at the end of a PSD or PSB file."""

import re
import struct
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import imagecodecs
import numpy as np

from gamutfusion.colour.rgb_spaces import NAMED_SPACES
from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import Notice
from gamutfusion.files.formats import photoshop, samples
from gamutfusion.files.formats.exif import read_exif
from gamutfusion.files.formats.raster import (
    ColourModel,
    Data,
    File,
    Layout,
    Raster,
    RawMetadata,
    take,
    unsupported,
)

_BITMAP, _INDEXED = 0, 2
_MODELS: dict[int, ColourModel] = {_BITMAP: "grey", 1: "grey", _INDEXED: "rgb", 3: "rgb", 4: "cmyk", 9: "lab"}
_TYPES = {1: "u1", 8: "u1", 16: ">u2", 32: ">f4"}
_PROFILE, _TRANSPARENT_INDEX, _VERSION_INFO, _EXIF, _XMP = 1039, 1047, 1057, 1058, 1060
_RAW, _RUN_LENGTH, _ZIP = range(3)
_DEEP_LAYERS = re.compile(rb"8B(IM|64)L(ayr|r16|r32)")


@dataclass(frozen=True)
class _Document:
    large: bool
    channels: int
    height: int
    width: int
    depth: int
    mode: int
    palette: bytes
    resources: bytes
    # Negative if the first extra channel is the flattened picture's transparency.
    layers: int
    pixels_start: int


def inspect(file: File, index: int) -> Layout:
    document = _document(file.data)
    return Layout(document.width, document.height)


def decode(file: File, index: int) -> Raster:
    document = _document(file.data)
    resources = photoshop.contents(document.resources)
    model = _MODELS[document.mode]
    channels = 1 if document.mode == _INDEXED else samples.CHANNEL_COUNTS[model]
    has_alpha = document.layers < 0 and document.channels > channels
    notices: list[Notice] = []
    if ignored := document.channels - channels - has_alpha:
        notices.append(samples.ignored_channels(ignored))
    stored = np.moveaxis(_planes(file.data, document, channels + has_alpha), 0, -1)
    if document.depth == 32:
        stored = samples.from_floats(stored, notices)
    raster = Raster(stored[..., :channels], model, document.depth, notices=notices)
    if document.mode == _INDEXED:
        _apply_palette(raster, document.palette, resources.get(_TRANSPARENT_INDEX))
    elif model == "cmyk":
        np.invert(raster.pixels, out=raster.pixels)
    if has_alpha:
        raster.transparency = samples.transparency_of(stored[..., -1], _matte(raster, stored[..., -1]))
    raster.profile = resources.get(_PROFILE)
    raster.space = NAMED_SPACES["linear_srgb"] if document.depth == 32 else None
    exif = read_exif(resources.get(_EXIF))
    raster.metadata = RawMetadata(exif, xmp=resources.get(_XMP, b""), photoshop=document.resources)
    return raster


def _document(data: Data) -> _Document:
    version, channels, height, width, depth, mode = struct.unpack_from(">H6xHIIHH", data, 4)
    if mode in (7, 8):
        raise unsupported("a multichannel or duotone Photoshop file", "Convert it to CMYK or RGB.")
    if (
        version not in (1, 2)
        or depth not in _TYPES
        or mode not in _MODELS
        or (depth == 1) != (mode == _BITMAP)
    ):
        raise ValueError("its header is not valid")
    if channels < (1 if mode == _INDEXED else samples.CHANNEL_COUNTS[_MODELS[mode]]):
        raise ValueError("it has too few channels")
    palette = take(data, 30, int.from_bytes(take(data, 26, 4)))
    at = 30 + len(palette)
    resources = take(data, at + 4, int.from_bytes(take(data, at, 4)))
    at += 4 + len(resources)
    wide = 4 * version
    end = at + wide + int.from_bytes(take(data, at, wide))
    take(data, end, 2)
    layers = _layer_count(data, at + wide, end, wide)
    if layers and photoshop.contents(resources).get(_VERSION_INFO, b"")[4:5] == b"\0":
        raise unsupported(
            "a layered Photoshop file that was saved without a flattened picture",
            "Save it with Maximize Compatibility on, or export a TIFF.",
        )
    return _Document(version == 2, channels, height, width, depth, mode, palette, resources, layers, end)


def _layer_count(data: Data, at: int, end: int, wide: int) -> int:
    if at + wide + 2 > end:
        return 0
    if not int.from_bytes(data[at : at + wide]):
        # Deeper documents keep their layers in a tagged block further on.
        found = _DEEP_LAYERS.search(data, at, end)
        if not found:
            return 0
        at = found.end()
    return int.from_bytes(take(data, at + wide, 2), signed=True)


def _planes(data: Data, document: _Document, count: int) -> Array:
    """The first `count` channels, as (channels, rows, columns)."""
    kind = np.dtype(_TYPES[document.depth])
    row_bytes = -(-document.width * document.depth // 8)
    rows = _unpacked(data, document, count * document.height, row_bytes)
    if document.depth == 1:
        planes = np.unpackbits(~rows, axis=1, count=document.width) * np.uint8(255)
    else:
        planes = rows.view(kind).byteswap(inplace=True).view(kind.newbyteorder("<"))
    return planes.astype(kind.newbyteorder("="), copy=False).reshape(count, document.height, document.width)


def _unpacked(data: Data, document: _Document, count: int, row_bytes: int) -> Array:
    at = document.pixels_start + 2
    compression = int.from_bytes(data[at - 2 : at])
    if compression == _RAW:
        take(data, at + count * row_bytes, 0)
        return np.frombuffer(data, np.uint8, count * row_bytes, at).reshape(count, row_bytes).copy()
    if compression == _ZIP:
        plain = zlib.decompressobj().decompress(data[at:], count * row_bytes)
        return np.frombuffer(bytearray(take(plain, 0, count * row_bytes)), np.uint8).reshape(count, row_bytes)
    if compression != _RUN_LENGTH:
        raise unsupported("a Photoshop file whose flattened picture has a rare compression")
    size = 4 if document.large else 2
    table = take(data, at, document.channels * document.height * size)
    at += len(table)
    rows = np.empty((count, row_bytes), np.uint8)
    for row, length in zip(rows, np.frombuffer(table, f">u{size}").tolist(), strict=False):
        plain = bytes(imagecodecs.packbits_decode(take(data, at, length)))
        if len(plain) != row_bytes:
            raise ValueError("a row has the wrong length")
        row[:] = np.frombuffer(plain, np.uint8)
        at += length
    return rows


def _apply_palette(raster: Raster, table: bytes, transparent: bytes | None) -> None:
    entries = raster.pixels[..., 0]
    if transparent and (entry := int.from_bytes(transparent)) < 256:
        raster.transparency = samples.transparency_of((entries != entry) * np.uint8(255))
    raster.pixels = np.frombuffer(table, np.uint8).reshape(3, 256).T.copy()[entries]


def _matte(raster: Raster, alpha: Array) -> Sequence[int] | None:
    """White, if the picture is mixed with it already, as Photoshop's own are.

    A matted pixel can be no further from white than its alpha allows, which tells the two apart.
    """
    top = samples.full_scale(alpha)
    white = samples.paper(raster.model, top)

    def is_matted(rows: slice) -> bool:
        distance = np.abs(raster.pixels[rows] - np.array(white, np.int32)).max(axis=2)
        return bool((distance - alpha[rows] <= top // 100).all())

    return white if all(each_strip(is_matted, alpha.shape)) else None
