"""Split a JPEG stream into its segments, and decode it without letting libjpeg fill in what is missing."""

import re
import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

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
                _check_stray_bytes(int(stray[1]), scans[-1].coded if stray[2] == "d9" else b"", notices)
                return simplejpeg.decode_jpeg(stream, space, strict=False)
            if "subsampling" not in str(error):
                raise
    # This decoder takes every depth and sampling, but says nothing of corrupt data.
    if not ended:
        raise ValueError("its end marker is missing")
    return imagecodecs.jpeg8_decode(stream, outcolorspace="CMYK" if space == "CMYK" else None)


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
    return bytes(part) if part.marker == APP14 or (part.marker < APP0 and part.marker != _END) else b""


def _check_stray_bytes(count: int, last_scan: bytes, notices: list[Notice]) -> None:
    """Data left over after a scan is either padding, or the sign of a decoder that lost its place."""
    zeros = len(last_scan) - len(last_scan.rstrip(b"\0\xff"))
    # Far more zeros than were left over means that zeros were decoded as picture.
    if count <= zeros <= count + _MAX_STRAY_BYTES:
        return
    if count > _MAX_STRAY_BYTES or zeros > 2 * _MAX_STRAY_BYTES:
        raise ValueError(f"its compressed data is corrupt: {count} bytes are left over")
    notices.append(
        Notice(
            code="jpeg_stray_bytes",
            detail=f"The JPEG data has {count} stray bytes. Some cameras write these, but so does damage: "
            "look at the proof.",
        )
    )
