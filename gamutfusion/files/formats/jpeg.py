"""JPEG: baseline and progressive; grey, RGB, CMYK and YCCK; and the views of a multi-picture file."""

import re
import struct

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.files.advice import ADVICE
from gamutfusion.files.formats.exif import Directory, read_exif
from gamutfusion.files.formats.jpeg_stream import (
    APP0,
    APP1,
    APP2,
    APP13,
    APP14,
    Segment,
    decode_stream,
    frame_of,
    irregularities,
    picture_segments,
    segments,
)
from gamutfusion.files.formats.raster import (
    ColourModel,
    File,
    Layout,
    Raster,
    RawMetadata,
    check_page,
    unsupported,
)
from gamutfusion.files.formats.samples import full_scale, stretched, with_channels

EXIF = (APP1, b"Exif\0\0")
XMP = (APP1, b"http://ns.adobe.com/xap/1.0/\0")
PHOTOSHOP = (APP13, b"Photoshop 3.0\0")
_PROFILE = (APP2, b"ICC_PROFILE\0")
_MODELS: dict[int, ColourModel] = {1: "grey", 3: "rgb", 4: "cmyk"}
_PICTURE_LIST, _UNDEFINED, _MULTI_FRAME, _MAX_VIEWS = 0xB002, 0, 2, 64
_LINE_COUNT = 0xDC
_GAIN_MAP = re.compile(rb"hdrgm|HDRGainMap|urn:iso:std:iso:ts:21496")


def inspect(file: File, index: int) -> Layout:
    starts = _views(file)
    check_page(index, len(starts))
    parts = list(segments(file.data, starts[index], header_only=True))
    frame = frame_of(parts)
    if not frame.height and any(part.marker == _LINE_COUNT for part in segments(file.data, starts[index])):
        raise unsupported("a JPEG that states its height only after its pixels (DNL)")
    if len(frame.components) not in _MODELS:
        raise unsupported(f"a JPEG with {len(frame.components)} channels")
    return Layout(frame.width, frame.height, len(starts), read_exif(_first(parts, *EXIF)).orientation)


def decode(file: File, index: int) -> Raster:
    start = _views(file)[index]
    parts = picture_segments(file.data, start)
    frame = frame_of(parts)
    notices = irregularities(file.data, start, parts)
    pixels = stretched(with_channels(decode_stream(parts, notices)), 2**frame.precision - 1)
    model = _MODELS[len(frame.components)]
    if model == "cmyk" and (_all(parts, APP14, b"Adobe") or _seems_inverted(pixels, notices)):
        np.invert(pixels, out=pixels)
    jfif = _first(parts, APP0, b"JFIF\0")
    metadata = RawMetadata(
        exif=read_exif(_first(parts, *EXIF)),
        xmp=_first(parts, *XMP),
        photoshop=b"".join(_all(parts, *PHOTOSHOP)),
        dpi=_jfif_dpi(jfif),
        oblong_pixels=jfif[2:3] == b"\0" and jfif[3:5] != jfif[5:7],
    )
    return Raster(
        pixels, model, frame.precision, profile=_profile(parts, notices), metadata=metadata, notices=notices
    )


def _all(parts: list[Segment], marker: int, prefix: bytes) -> list[bytes]:
    return [p.content[len(prefix) :] for p in parts if p.marker == marker and p.content.startswith(prefix)]


def _first(parts: list[Segment], marker: int, prefix: bytes) -> bytes:
    return next(iter(_all(parts, marker, prefix)), b"")


def _views(file: File) -> list[int]:
    """Find where each picture starts. The previews and gain maps that phones append are not pages."""
    for part in segments(file.data, header_only=True):
        if part.marker == APP2 and part.content.startswith(b"MPF\0"):
            layout = ("<" if part.content[4:6] == b"II" else ">") + "III4x"
            try:
                entries = list(struct.iter_unpack(layout, Directory(part.content[4:]).raw(_PICTURE_LIST)))
            except (ValueError, struct.error):
                break
            others = [(kind >> 16 & 255, part.start + 4 + at) for kind, _, at in entries[1:_MAX_VIEWS]]
            return [0, *(start for kind, start in others if _is_view(file, kind, start))]
    return [0]


def _is_view(file: File, kind: int, start: int) -> bool:
    # Editors keep the list after they have dropped the pictures.
    if kind not in (_UNDEFINED, _MULTI_FRAME) or file.data[start : start + 2] != b"\xff\xd8":
        return False
    if kind == _MULTI_FRAME:
        return True
    try:
        first, other = (list(segments(file.data, at, header_only=True)) for at in (0, start))
        return frame_of(first) == frame_of(other) and not any(_GAIN_MAP.search(p.content) for p in other)
    except (ValueError, struct.error):
        return False


def _profile(parts: list[Segment], notices: list[Notice]) -> bytes | None:
    """Join the ICC profile's numbered pieces. A missing one shows later, as a profile that is too short."""
    pieces = sorted(dict.fromkeys(_all(parts, *_PROFILE)), key=lambda piece: piece[:1])
    profile = b"".join(piece[2:] for piece in pieces)
    if pieces and not profile:
        detail = "The file's ICC profile is empty, so it was read as having none." + ADVICE["source_profile"]
        notices.append(Notice(code="source_profile_assumed", detail=detail))
    return profile or None


def _jfif_dpi(jfif: bytes) -> tuple[float, float] | None:
    if len(jfif) < 7 or jfif[2] not in (1, 2):
        return None
    across, down = struct.unpack_from(">HH", jfif, 3)
    scale = 1 if jfif[2] == 1 else 2.54
    return across * scale, down * scale


def _seems_inverted(pixels: Array, notices: list[Notice]) -> bool:
    """Guess whether 0 is full ink, in a CMYK JPEG without Adobe's marker.

    The marker means that it is. Without it 0 is no ink, unless a tool has stripped the marker.

    The wrong reading turns highlights into more ink than any separation holds.
    """
    step = max(1, min(pixels.shape[:2]) // 256)
    total = pixels[::step, ::step].sum(axis=2) / full_scale(pixels)
    inverted = bool((total > 3.5).mean() > (total < 0.5).mean() + 0.01)
    notices.append(
        Notice(
            code="cmyk_polarity_assumed",
            detail="This CMYK JPEG lacks Adobe's marker, which tells ink from paper. It was read with 0 as "
            f"{'full ink, since the opposite gives impossible coverage' if inverted else 'no ink'}. "
            "If the proof is a negative, send a TIFF.",
        )
    )
    return inverted
