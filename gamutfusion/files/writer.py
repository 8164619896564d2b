"""The one way from device values to press files."""

import secrets
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import imagecodecs
import numpy as np
import tifffile
from isal import isal_zlib

from gamutfusion.colour.channels import CHANNELS, CMYK, Channels
from gamutfusion.colour.cms import colour_space
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.strips import in_parallel
from gamutfusion.errors import Notice
from gamutfusion.files.alpha import on_paper, with_alpha
from gamutfusion.files.formats.exif import (
    ARTIST,
    COPYRIGHT,
    ORIENTATION,
    RESOLUTION_UNIT,
    X_RESOLUTION,
    Y_RESOLUTION,
)
from gamutfusion.files.formats.png import XMP_KEYWORD
from gamutfusion.files.formats.png_writer import png_parts
from gamutfusion.files.formats.tiff import INK_SET, IPTC, PHOTOSHOP, XMP
from gamutfusion.files.jpeg_writer import measure_jpeg, write_jpeg
from gamutfusion.files.metadata import photoshop_block
from gamutfusion.files.options import WriteOptions, format_of
from gamutfusion.files.picture import Metadata

_STRIP_BYTES = 1 << 18
# Deflate grows noise by less than a thousandth, which leaves room for the tags below 4 GiB.
_CLASSIC_TIFF_BYTES = 2**32 - 2**26
# At worst, LZW spends twelve bits on a byte.
_LZW_GROWTH = 1.5


def write_print(
    path: Path,
    device: Device,
    profile: bytes,
    metadata: Metadata,
    options: WriteOptions = WriteOptions(),  # noqa: B008 (frozen)
    *,
    alpha: Array | None = None,
    ink_limit: float | None = None,
    min_dot: float = 0,
) -> list[Notice]:
    """Write a press file with its profile embedded, in the format that the path's suffix names.

    `device` is uint8 or uint16: CMYK with 0 for no ink, RGB or grey. It is written as it is, with any
    `alpha` of the same type. `ink_limit` and `min_dot`, in percent, are only what a JPEG is measured against.
    Returns warnings of what the format lost.
    """
    channels = CHANNELS.get(colour_space(profile))
    whole_numbers = device.dtype in (np.uint8, np.uint16) and device.size
    if not (channels and whole_numbers and device.shape[2:] == (channels.count,)):
        raise ValueError(f"{device.shape} of {device.dtype} are not device values for this profile")
    file_format = format_of(path, channels)
    if options.dpi:
        across, down = metadata.dpi or (1, 1)
        # The finer direction gets the resolution, so that oblong pixels keep their proportions.
        finer = max(across, down)
        metadata = replace(metadata, dpi=(options.dpi * (across / finer), options.dpi * (down / finer)))
    notices: list[Notice] = []
    with written_whole(path) as partial:
        if file_format == "tiff":
            _write_tiff(
                partial, with_alpha(device, alpha), channels, profile, metadata, options.tiff_compression
            )
        elif file_format == "png":
            with partial.open("wb") as stream:
                stream.writelines(
                    png_parts(with_alpha(device, alpha), _png_metadata(profile, metadata, notices))
                )
        else:
            if alpha is not None:
                detail = (
                    "JPEG cannot hold transparency, so print.jpg is flattened onto the paper. Use a TIFF."
                )
                fix = {"output_format": "tiff"} if options.output_format == "jpeg" else None
                notices.append(Notice(code="transparency_flattened", detail=detail, fix=fix))
            device = on_paper(device, alpha, channels)
            notices += write_jpeg(partial, device, channels, profile, metadata, options.jpeg_quality)
            notices += measure_jpeg(partial, device, channels, ink_limit, min_dot)
    return notices


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A file to write that gets its name only once it is whole, so a hot folder never picks up half of it."""
    partial = path.with_name(f".gamutfusion-{secrets.token_hex(8)}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write_tiff(
    path: Path, device: Device, channels: Channels, profile: bytes, metadata: Metadata, compression: str
) -> None:
    tags: list[tuple[int, str, int, Any, bool]] = [(ORIENTATION, "H", 1, 1, True)]
    if channels is CMYK:
        tags.append((INK_SET, "H", 1, 1, True))
    for tag, text in ((ARTIST, metadata.creator), (COPYRIGHT, metadata.copyright)):
        if text:
            tags.append((tag, "s", 0, text.encode(), True))
    for tag, block in ((XMP, metadata.xmp), (PHOTOSHOP, photoshop_block(metadata))):
        if block:
            tags.append((tag, "B", len(block), block, True))
    if metadata.iptc:
        # By a custom that Photoshop began, these bytes are declared as 32-bit words.
        words = np.frombuffer(metadata.iptc + bytes(-len(metadata.iptc) % 4), "<u4")
        tags.append((IPTC, "I", len(words), words.tolist(), True))
    pixels = device[..., 0] if device.shape[2] == 1 else device
    strip_rows = max(1, _STRIP_BYTES // device[0].nbytes)
    tifffile.imwrite(
        path,
        pixels if compression == "none" else _compressed_strips(pixels, strip_rows, compression),
        shape=pixels.shape,
        dtype=pixels.dtype,
        bigtiff=device.nbytes * (_LZW_GROWTH if compression == "lzw" else 1) > _CLASSIC_TIFF_BYTES,
        byteorder="<",
        photometric=channels.tiff_photometric,
        planarconfig="contig",
        extrasamples=["unassalpha"] * (device.shape[2] - channels.count),
        compression={"deflate": "adobe_deflate", "lzw": "lzw", "none": None}[compression],
        predictor=compression != "none",
        rowsperstrip=strip_rows,
        resolution=metadata.dpi,
        resolutionunit="inch" if metadata.dpi else "none",
        iccprofile=profile,
        software="gamutfusion",
        metadata=None,
        extratags=tags,
    )
    if not metadata.dpi:
        _remove_resolution(path)


def _compressed_strips(pixels: Array, rows: int, compression: str) -> Iterator[bytes]:
    """tifffile could do this too, but its Deflate takes twice as long as ISA-L's, for the same size."""

    def compressed(top: int) -> bytes:
        strip = pixels[top : top + rows]
        # TIFF's horizontal predictor: each sample less the one to its left, wrapping around.
        steps = np.array(strip, strip.dtype.newbyteorder("<"), order="C")
        steps[:, 1:] -= strip[:, :-1]
        if compression == "lzw":
            return bytes(imagecodecs.lzw_encode(steps.tobytes()))
        return isal_zlib.compress(steps.data, level=1)

    return in_parallel(compressed, range(0, len(pixels), rows))


def _remove_resolution(path: Path) -> None:
    """Remove the resolution of 1 that tifffile always writes, and that programs show as 1 dpi."""
    with tifffile.TiffFile(path) as tiff:
        page, layout = tiff.pages.first, tiff.tiff
        kept = [
            tag.offset for tag in page.tags if tag.code not in (X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT)
        ]
    with path.open("r+b") as stream:
        entries = []
        for offset in sorted(kept):
            stream.seek(offset)
            entries.append(stream.read(layout.tagsize))
        stream.seek(page.offset)
        stream.writelines([struct.pack(layout.tagnoformat, len(entries)), *entries, bytes(layout.offsetsize)])


def _png_metadata(profile: bytes, metadata: Metadata, notices: list[Notice]) -> list[tuple[bytes, bytes]]:
    chunks = [(b"iCCP", b"ICC profile\0\0" + zlib.compress(profile))]
    if metadata.dpi:
        chunks.append((b"pHYs", struct.pack(">IIB", *(round(value / 0.0254) for value in metadata.dpi), 1)))
    texts = {
        b"Author": (metadata.creator or "").encode(),
        b"Copyright": (metadata.copyright or "").encode(),
        XMP_KEYWORD: metadata.xmp,
    }
    chunks += [(b"iTXt", keyword + bytes(5) + text) for keyword, text in texts.items() if text]
    if lost := [
        name for name, block in (("clipping paths", metadata.paths), ("IPTC", metadata.iptc)) if block
    ]:
        detail = f"PNG has no place for {' or '.join(lost)}. print.tif has all the metadata."
        notices.append(Notice(code="metadata_dropped", detail=detail))
    return chunks
