"""Write the JPEG copy of a press file, then decode it to see what compression did to the ink."""

from pathlib import Path

import numpy as np
import simplejpeg  # type: ignore[import-untyped]
from PIL import Image

from gamutfusion.colour.channels import GREY, Channels
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.formats import exif
from gamutfusion.files.formats.jpeg import EXIF, PHOTOSHOP, XMP
from gamutfusion.files.formats.jpeg_stream import Segment
from gamutfusion.files.metadata import photoshop_block
from gamutfusion.files.picture import Metadata

_MAX_SIDE = 65_500
_SEGMENT_BYTES = 65_500
# A profile is split over at most 255 segments.
_MAX_PROFILE_BYTES = 255 * 65_519
_USE_TIFF = "print.tif is exact; send that to the press."


def write_jpeg(
    path: Path, device: Device, channels: Channels, profile: bytes, metadata: Metadata, quality: int
) -> list[Notice]:
    """Write a baseline JPEG with no subsampling, and return warnings of what it could not hold.

    CMYK is stored inverted under Adobe's marker, as Photoshop does.
    """
    if max(device.shape) > _MAX_SIDE:
        detail = (
            f"JPEG holds at most {_MAX_SIDE:,} pixels on a side, so there is no print.jpg. Use print.tif."
        )
        raise InputError("jpeg_too_large", detail)
    blocks = {"EXIF": (EXIF, _exif(metadata)), "XMP": (XMP, metadata.xmp or b"")}
    lost = [name for name, (_, block) in blocks.items() if len(block) > _SEGMENT_BYTES]
    pieces = [(kind, block) for name, (kind, block) in blocks.items() if block and name not in lost]
    resources = photoshop_block(metadata)
    pieces += [
        (PHOTOSHOP, resources[at : at + _SEGMENT_BYTES]) for at in range(0, len(resources), _SEGMENT_BYTES)
    ]
    if len(profile) > _MAX_PROFILE_BYTES:
        lost, profile = [*lost, "ICC profile"], b""
    mode = "L" if channels is GREY else channels.name.upper()
    Image.frombuffer(mode, device.shape[1::-1], _eight_bit(device), "raw", mode, 0, 1).save(
        path,
        "JPEG",
        quality=quality,
        subsampling=0,
        dpi=metadata.dpi or (0, 0),
        icc_profile=profile,
        extra=b"".join(bytes(Segment(marker, prefix + block)) for (marker, prefix), block in pieces),
    )
    notices = [
        Notice(code="metadata_dropped", detail=f"The {name} is too large for print.jpg; print.tif has it.")
        for name in lost
    ]
    if device.dtype == np.uint16:
        notices.append(Notice(code="jpeg_bit_depth", detail=f"print.jpg has only 8 bits. {_USE_TIFF}"))
    return notices


def measure_jpeg(
    path: Path, device: Device, channels: Channels, ink_limit: float | None, min_dot: float
) -> list[Notice]:
    """Decode the JPEG, and warn where compression broke a rule that the device values keep."""
    stored = simplejpeg.decode_jpeg(path.read_bytes(), channels.name.upper())
    allowed = 2.55 * ink_limit + 1e-6 if channels.plates and ink_limit else np.inf

    def measure(rows: slice) -> list[int]:
        # Every kind of JPEG stores 255 for no ink.
        decoded = stored[rows] if channels.additive else ~stored[rows]
        got = np.moveaxis(channels.to_ink_levels(decoded), -1, 0).astype(np.uint16)
        meant = np.moveaxis(channels.to_ink_levels(device[rows]) > 0, -1, 0)
        colour, total = got[0] + got[1] + got[2], got.sum(axis=0, dtype=np.uint16)
        no_colour, black = ~(meant[0] | meant[1] | meant[2]), meant[3]
        small = (got * (got < 2.55 * min_dot)).max(axis=0) if min_dot else np.uint16(0)
        faults = (
            total * (total > allowed),
            total * (no_colour & ~black),
            colour * (no_colour & black),
            small,
        )
        return [int(figure) for fault in faults for figure in (np.count_nonzero(fault), fault.max())]

    found = np.array(each_strip(measure, device.shape))
    kinds = {
        "jpeg_ink_limit": f"are over the ink limit of {ink_limit or 0:g}%, with up to",
        "jpeg_white": "of paper white carry ink, up to",
        "jpeg_black": "meant for black ink alone carry coloured ink, up to",
        "jpeg_min_dot": f"hold a dot under {min_dot:g}%, of up to",
    }
    return [
        Notice(code=code, detail=f"In print.jpg, {count:,} pixels {what} {peak / 2.55:.1f}%. {_USE_TIFF}")
        for (code, what), count, peak in zip(
            kinds.items(), found.sum(0)[::2], found.max(0)[1::2], strict=True
        )
        if count
    ]


def _eight_bit(device: Device) -> Array:
    if device.dtype == np.uint8:
        return np.ascontiguousarray(device)
    result = np.empty(device.shape, np.uint8)
    each_strip(lambda rows: result.__setitem__(rows, (device[rows] + np.uint32(128)) // 257), device.shape)
    return result


def _exif(metadata: Metadata) -> bytes:
    tags = Image.Exif()
    tags[exif.ORIENTATION] = 1
    if metadata.dpi:
        tags[exif.X_RESOLUTION], tags[exif.Y_RESOLUTION] = metadata.dpi
        tags[exif.RESOLUTION_UNIT] = 2
    for tag, text in ((exif.ARTIST, metadata.creator), (exif.COPYRIGHT, metadata.copyright)):
        if text:
            tags[tag] = text.encode()
    return tags.tobytes().removeprefix(EXIF[1])
