"""PNG of every depth and colour type, and the frames of an animated one."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress

import imagecodecs
from PIL.PngImagePlugin import PngImageFile

from gamutfusion.colour.rgb_spaces import SRGB, RgbSpace, cicp_space, described_space
from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.files.formats.exif import as_text, read_exif
from gamutfusion.files.formats.pillow_frames import frame_pixels
from gamutfusion.files.formats.png_writer import SIGNATURE, chunk
from gamutfusion.files.formats.raster import Data, File, Layout, Raster, RawMetadata, take, unsupported
from gamutfusion.files.formats.samples import full_scale, grey_or_rgb, stretched, with_channels

_PICTURE = (b"IHDR", b"PLTE", b"tRNS", b"IDAT")
_MEANING = (b"iCCP", b"cICP", b"sRGB", b"gAMA", b"cHRM", b"eXIf", b"pHYs", b"acTL")
_TEXT = (b"tEXt", b"zTXt", b"iTXt")
# ImageMagick and ExifTool keep other formats' blocks as hexadecimal text under these keywords.
_RAW = b"Raw profile type "
_RAW_NAMES = (b"exif", b"APP1", b"xmp", b"iptc", b"8bim", b"icc", b"icm")
XMP_KEYWORD = b"XML:com.adobe.xmp"
_KEYWORDS = {XMP_KEYWORD, b"Author", b"Copyright", *(_RAW + name for name in _RAW_NAMES)}
_MAX_CHUNKS, _MAX_INFLATED = 1_000_000, 32 << 20
_PALETTE = 3


class _Chunks:
    """The chunks that give the pixels their meaning, by name, and the texts that we use, by keyword."""

    def __init__(self, data: Data) -> None:
        self.named: dict[bytes, bytes] = {}
        self.texts: dict[bytes, tuple[bytes, bytes]] = {}
        self.has_still = True
        self.damaged_text = False
        pixels_seen = False
        for name, start, length in _walk(data):
            pixels_seen |= name == b"IDAT"
            if name == b"fcTL" and not pixels_seen:
                self.has_still = False
            if name in _MEANING or name == b"IHDR":
                self.named.setdefault(name, _checked(data, start, length)[8:-4])
            elif name in _TEXT:
                keyword, _, rest = data[start + 8 : start + 8 + length].partition(b"\0")
                if keyword in _KEYWORDS:
                    self.texts.setdefault(keyword, (name, rest))

    def text(self, keyword: bytes) -> bytes:
        name, rest = self.texts.get(keyword, (b"tEXt", b""))
        try:
            if name == b"iTXt":
                packed, rest = rest[0], rest[2:].split(b"\0", 2)[2]
                rest = _inflated(rest) if packed else rest
            elif name == b"zTXt":
                rest = _inflated(rest[1:])
            if rest and keyword.startswith(_RAW):
                return bytes.fromhex(rest.split(maxsplit=2)[2].decode())
        except (ValueError, IndexError, zlib.error):
            self.damaged_text = True
            return b""
        return rest

    def exif(self) -> bytes:
        return self.named.get(b"eXIf") or self.text(_RAW + b"exif") or self.text(_RAW + b"APP1")


def inspect(file: File, index: int) -> Layout:
    chunks = _Chunks(file.data)
    width, height = struct.unpack_from(">II", chunks.named[b"IHDR"])
    # An animation may keep a still for older viewers ahead of its frames; that is then page 1.
    pages = int.from_bytes(chunks.named[b"acTL"][:4]) + chunks.has_still if b"acTL" in chunks.named else 1
    return Layout(width, height, pages, read_exif(chunks.exif()).orientation)


def decode(file: File, index: int) -> Raster:
    chunks = _Chunks(file.data)
    depth, colour_type = chunks.named[b"IHDR"][8:10]
    if index and depth == 16:
        raise unsupported(
            "a 16-bit animation, of which only page 1 can be read", "Export the frame as a PNG."
        )
    pixels = frame_pixels(PngImageFile, file, index) if index else _still(file.data)
    cicp = chunks.named.get(b"cICP")
    if cicp and not cicp[3]:
        pixels = _from_video_range(pixels)
    raster = grey_or_rgb(pixels, 8 if colour_type == _PALETTE else depth)
    raster.cicp = (cicp[0], cicp[1]) if cicp else None
    # PNG ranks cICP above a profile, for a reader that knows the space.
    raster.profile = None if raster.cicp and cicp_space(*raster.cicp) else _profile(chunks)
    raster.space = _space(chunks.named)
    raster.metadata = _metadata(chunks)
    if chunks.damaged_text:
        detail = "A text block in the PNG is damaged, so its metadata may be missing from the press files."
        raster.notices.append(Notice(code="metadata_dropped", detail=detail))
    return raster


def _walk(data: Data) -> Iterator[tuple[bytes, int, int]]:
    """Each chunk's name, where it starts, and the length of its content."""
    if data[:8] != SIGNATURE:
        raise ValueError("its signature is altered, as by a transfer in text mode")
    start = 8
    for _ in range(_MAX_CHUNKS):
        length, name = struct.unpack(">I4s", take(data, start, 8))
        take(data, start + 8 + length, 4)
        yield name, start, length
        if name == b"IEND":
            return
        start += 12 + length
    raise ValueError("it has too many chunks")


def _checked(data: Data, start: int, length: int) -> bytes:
    whole = data[start : start + 12 + length]
    if zlib.crc32(memoryview(whole)[4:-4]) != int.from_bytes(whole[-4:]):
        raise ValueError(f"the checksum of its {whole[4:8].decode('ascii', 'replace')} chunk is wrong")
    return whole


def _still(data: Data) -> Array:
    # libpng gets the pixels' chunks alone, so that it has no opinion on the rest.
    needed = [_checked(data, start, length) for name, start, length in _walk(data) if name in _PICTURE]
    stream = b"".join([SIGNATURE, *needed, chunk(b"IEND", b"")])
    del needed
    return imagecodecs.png_decode(stream)


def _from_video_range(pixels: Array) -> Array:
    """Stretch colours from the video range (16 to 235 at 8 bits) to full range. Alpha has that already."""
    wide = with_channels(pixels).astype("uint16") * (65535 // full_scale(pixels))
    step = 257 if pixels.itemsize == 1 else 256
    stretched(wide[..., : 1 if wide.shape[2] < 3 else 3], 235 * step, 16 * step)
    return wide


def _inflated(packed: bytes) -> bytes:
    inflater = zlib.decompressobj()
    content = inflater.decompress(packed, _MAX_INFLATED)
    if not inflater.eof:
        raise ValueError("a compressed chunk is cut off or too large")
    return content


def _profile(chunks: _Chunks) -> bytes | None:
    if b"iCCP" not in chunks.named:
        return chunks.text(_RAW + b"icc") or chunks.text(_RAW + b"icm") or None
    with suppress(ValueError, zlib.error):
        return _inflated(chunks.named[b"iCCP"].partition(b"\0")[2][1:])
    return b""


def _space(named: dict[bytes, bytes]) -> RgbSpace | None:
    if b"sRGB" in named:
        return SRGB
    inverse_gamma = int.from_bytes(named.get(b"gAMA", b""))
    stated = named.get(b"cHRM", b"")
    chromaticities = tuple(value / 1e5 for value in struct.unpack(">8i", stated)) if any(stated) else None
    if not inverse_gamma and not chromaticities:
        return None
    return described_space(chromaticities, 1e5 / inverse_gamma if inverse_gamma else None)


def _metadata(chunks: _Chunks) -> RawMetadata:
    across, down, unit = struct.unpack(">IIB", chunks.named.get(b"pHYs", bytes(9)))
    iptc = chunks.text(_RAW + b"iptc")
    wrapped = iptc.startswith(b"8BIM")
    return RawMetadata(
        exif=read_exif(chunks.exif()),
        xmp=chunks.text(XMP_KEYWORD) or chunks.text(_RAW + b"xmp"),
        iptc=b"" if wrapped else iptc,
        photoshop=chunks.text(_RAW + b"8bim") or (iptc if wrapped else b""),
        dpi=(across * 0.0254, down * 0.0254) if unit == 1 else None,
        oblong_pixels=unit == 0 and across != down,
        creator=as_text(chunks.text(b"Author")),
        copyright=as_text(chunks.text(b"Copyright")),
    )
