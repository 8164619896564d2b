"""Split a JPEG stream into its segments, and decode it without letting libjpeg fill in what is missing."""

import re
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import imagecodecs
import simplejpeg  # type: ignore[import-untyped]

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import Notice
from gamutfusion.files.formats.raster import Data, take, unsupported

APP0, APP1, APP2, APP13, APP14 = 0xE0, 0xE1, 0xE2, 0xED, 0xEE
_END, _SCAN = 0xD9, 0xDA
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_SEQUENTIAL, _PROGRESSIVE, _LOSSLESS = {0xC0, 0xC1, 0xC9}, {0xC2, 0xCA}, 0xC3
# Any marker but the restarts, which belong to a scan's data.
_MARKER = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")
_RESTART = re.compile(rb"\xff[\xd0-\xd7]")
_NOT_CODED = re.compile(rb"\xff[\x01-\xbf\xd8]")
_FILLER = b"\xa5\x6c" * 8
_MAX_SEGMENTS, _MAX_SCANS = 10_000, 500
_MAX_STRAY_BYTES = 16


@dataclass(frozen=True)
class Segment:
    """One marker and its content. `coded` is the compressed data that follows a scan's header."""

    marker: int
    content: bytes
    start: int = 0
    coded: bytes = b""

    def __bytes__(self) -> bytes:
        return struct.pack(">BBH", 0xFF, self.marker, len(self.content) + 2) + self.content + self.coded


@dataclass(frozen=True)
class Frame:
    marker: int
    precision: int
    height: int
    width: int
    components: bytes


def segments(data: Data, start: int = 0, *, header_only: bool = False) -> Iterator[Segment]:
    """Every segment of the stream at `start`. Stray bytes between them, a common quirk, are passed over."""
    found = _MARKER.search(data, start + 2)
    for _ in range(_MAX_SEGMENTS):
        if not found or (header_only and found[0][1] == _SCAN):
            return
        marker, at = found[0][1], found.end()
        if marker == _END:
            yield Segment(_END, b"")
            return
        length = int.from_bytes(take(data, at, 2))
        content = take(data, at + 2, length - 2)
        found = _MARKER.search(data, at + length)
        coded = data[at + length : found.start() if found else len(data)] if marker == _SCAN else b""
        yield Segment(marker, content, at + 2, coded)
    raise ValueError("it has too many segments")


def picture_segments(data: Data, start: int) -> list[Segment]:
    """The segments of one picture, without a trailer that stands where its end marker should."""
    parts: list[Segment] = []
    scans: list[Segment] = []
    remaining = segments(data, start)
    for part in remaining:
        parts.append(part)
        if part.marker == _SCAN:
            scans.append(part)
            if len(scans) > _MAX_SCANS:
                raise ValueError("it has too many scans")
            if _all_sent(frame_of(parts), scans, fully=True):
                break
    else:
        return parts
    if trailer := _NOT_CODED.search(part.coded):
        return [*parts[:-1], replace(part, coded=part.coded[: trailer.start()])]
    with suppress(ValueError):
        rest = list(remaining)
        if rest and rest[-1].marker == _END and not any(each.marker in _FRAMES for each in rest):
            return parts + rest
    return parts


def irregularities(data: Data, start: int, parts: list[Segment]) -> list[Notice]:
    """Warn of breaches of the standard that cost no pixel, but that other programs may stop at."""
    frame = frame_of(parts)
    found = {
        "stray bytes after its start marker": data[start + 2 : parts[0].start - 4].strip(b"\xff"),
        "no end marker": parts[-1].marker != _END,
        "a four-channel colour transform, which was read as YCbCr": any(
            _is_false_ycck(p, frame) for p in parts
        ),
    }
    return [
        Notice(code="jpeg_irregular", detail=f"The JPEG has {quirk}. All its pixels are there.")
        for quirk, present in found.items()
        if present
    ]


def _is_false_ycck(part: Segment, frame: Frame) -> bool:
    return (
        part.marker == APP14
        and len(frame.components) == 3
        and part.content.startswith(b"Adobe")
        and part.content[11:12] > b"\1"
    )


def frame_of(parts: Iterable[Segment]) -> Frame:
    for part in parts:
        if part.marker in _FRAMES:
            if part.marker not in {*_SEQUENTIAL, *_PROGRESSIVE, _LOSSLESS}:
                raise unsupported("a JPEG of a rare kind (hierarchical, or lossless with arithmetic coding)")
            precision, height, width = struct.unpack_from(">BHH", part.content)
            return Frame(part.marker, precision, height, width, part.content[6::3])
    raise ValueError("it ends before the picture begins")


def decode_stream(parts: list[Segment], notices: list[Notice]) -> Array:
    """Decode to the samples that libjpeg gives: grey, RGB, or CMYK as stored. Damage raises ValueError."""
    frame = frame_of(parts)
    scans = [part for part in parts if part.marker == _SCAN]
    if len(scans) > _MAX_SCANS:
        raise ValueError("it has too many scans")
    ended = parts[-1].marker == _END
    if not _all_sent(frame, scans, fully=not ended):
        raise ValueError("its last scans are missing")
    stream = b"".join([b"\xff\xd8", *(_tidied(part, frame) for part in parts), b"\xff\xd9"])
    space = {1: "GRAY", 3: "RGB", 4: "CMYK"}.get(len(frame.components))
    if space and frame.precision == 8 and frame.marker != _LOSSLESS:
        try:
            return simplejpeg.decode_jpeg(stream, space, strict=True)
        except ValueError as error:
            if stray := re.search(r"(\d+) extraneous bytes before marker 0x(\w\w)", str(error)):
                _check_stray_bytes(int(stray[1]), scans, notices, at_end=stray[2] == "d9")
                pixels = simplejpeg.decode_jpeg(stream, space, strict=False)
                # libjpeg reports only its first complaint, which may hide missing data further on.
                if (
                    stray[2] != "d9"
                    and (pixels != simplejpeg.decode_jpeg(_stuffed(parts, frame), space, strict=False)).any()
                ):
                    raise ValueError("part of its compressed data is missing") from error
                return pixels
            if "subsampling" not in str(error):
                raise
    # This decoder takes every depth and sampling, but says nothing of corrupt data.
    if not ended:
        raise ValueError("its end marker is missing")
    if frame.marker == _LOSSLESS and space == "RGB":
        return _lossless_rgb(stream, parts, frame)
    return imagecodecs.jpeg8_decode(stream, outcolorspace="CMYK" if space == "CMYK" else None)


def _lossless_rgb(stream: bytes, parts: list[Segment], frame: Frame) -> Array:
    """Decode lossless data as RGB, since libjpeg converts no colours in it."""
    ycbcr = any(
        (part.marker == APP0 and part.content.startswith(b"JFIF\0"))
        or (part.marker == APP14 and part.content.startswith(b"Adobe") and any(part.content[11:12]))
        for part in parts
    )
    if ycbcr and frame.components != b"RGB":
        raise unsupported("a lossless JPEG in YCbCr")
    return imagecodecs.jpeg8_decode(stream, colorspace="RGB", outcolorspace="RGB")


def _stuffed(parts: list[Segment], frame: Frame) -> bytes:
    """The stream with filler after each run of coded data. Only a run that stops short reads it."""
    stuffed = []
    for part in parts:
        runs = _RESTART.split(part.coded)
        markers = [bytes([0xFF, 0xD0 + count % 8]) for count in range(len(runs))]
        if _RESTART.findall(part.coded) != markers[:-1]:
            raise ValueError("its restart markers are out of order")
        coded = b"".join(
            run.rstrip(b"\xff") + _FILLER + marker for run, marker in zip(runs, markers, strict=True)
        )
        stuffed.append(_tidied(replace(part, coded=coded + _FILLER) if part.marker == _SCAN else part, frame))
    return b"".join([b"\xff\xd8", *stuffed, b"\xff\xd9"])


def _all_sent(frame: Frame, scans: list[Segment], *, fully: bool) -> bool:
    """Whether each component has a scan, and with `fully`, every bit of every coefficient."""
    sent: dict[int, set[int]] = {component: set() for component in frame.components}
    for scan in scans:
        first, last, bits = scan.content[-3:]
        if frame.marker not in _PROGRESSIVE or not fully:
            first, last, bits = 0, 63, 0
        if bits & 15 == 0:
            for component in scan.content[1:-3:2]:
                sent.get(component, set()).update(range(first, last + 1))
    return all(len(coefficients) >= 64 for coefficients in sent.values())


def _tidied(part: Segment, frame: Frame) -> bytes:
    """A segment without the harmless quirks that the strict decoder would stop at."""
    if part.marker == _SCAN and frame.marker in _SEQUENTIAL:
        # Some phones leave zeros in three fields that sequential decoding never uses.
        return bytes(Segment(_SCAN, part.content[:-3] + b"\0\x3f\0", coded=part.coded))
    if part.marker == APP0 and part.content.startswith(b"JFIF\0"):
        return bytes(Segment(APP0, b"JFIF\0\1\1\0\0\1\0\1\0\0"))
    if _is_false_ycck(part, frame):
        # Three channels cannot be YCCK, and libjpeg takes them as YCbCr.
        return bytes(Segment(APP14, part.content[:11] + b"\1"))
    return bytes(part) if part.marker == APP14 or (part.marker < APP0 and part.marker != _END) else b""


def _check_stray_bytes(count: int, scans: list[Segment], notices: list[Notice], *, at_end: bool) -> None:
    """Data left over after a scan is either padding, or the sign of a decoder that lost its place."""
    last_scan = scans[-1].coded if at_end else b""
    zeros = len(last_scan) - len(last_scan.rstrip(b"\0\xff"))
    # Far more zeros than were left over means that zeros were decoded as picture.
    if count <= zeros <= count + _MAX_STRAY_BYTES:
        return
    # Many bytes are left over when a block of zeros has replaced part of the picture.
    decoded = [*(scan.coded for scan in scans[:-1]), last_scan[:-count] if at_end else scans[-1].coded]
    hole = count > _MAX_STRAY_BYTES and any(bytes(2 * _MAX_STRAY_BYTES) in coded for coded in decoded)
    if hole or zeros > 2 * _MAX_STRAY_BYTES:
        raise ValueError(f"its compressed data is corrupt: {count} bytes are left over")
    notices.append(
        Notice(
            code="jpeg_stray_bytes",
            detail=f"The JPEG data has {count} stray bytes. Some cameras write these, but so does damage: "
            "look at the proof.",
        )
    )
