"""Unpack streams, and refuse one that would unpack to too much before any memory is spent on it."""

import zlib
from contextlib import suppress

import imagecodecs
import pikepdf
from pikepdf import Name

from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.errors import Damaged, failing_as, too_complex
from gamutfusion.pdf.reading.objects import PdfObject, listed, text_of, whole

# The most that each filter can enlarge its input. An image's own codec is checked by its size in pixels.
_GROWTH = {
    "/FlateDecode": 1032,
    "/LZWDecode": 2800,
    "/RunLengthDecode": 64,
    "/ASCII85Decode": 4,
    "/ASCIIHexDecode": 1,
}
_SHORT_NAMES = {
    "/Fl": "/FlateDecode",
    "/LZW": "/LZWDecode",
    "/RL": "/RunLengthDecode",
    "/A85": "/ASCII85Decode",
    "/AHx": "/ASCIIHexDecode",
    "/DCT": "/DCTDecode",
}
REPAIRED = "The file's structure was faulty, and was repaired on reading. Check that nothing is missing."
_CHUNK = 1 << 14
_EVERY_FILTER = pikepdf.StreamDecodeLevel.specialized


def filters_of(stream: PdfObject) -> list[str]:
    names = (f"/{text_of(each)}" for each in listed(stream.get("/Filter")))
    return [_SHORT_NAMES.get(name, name) for name in names]


def unpacked(stream: PdfObject, count: int | None = None) -> bytes:
    """The data after its first `count` filters, or after all. An image's codec is not one that qpdf knows."""
    if not isinstance(stream, pikepdf.Stream):
        raise Damaged("its data is missing")
    if not count:
        with failing_as("its data cannot be unpacked", ValueError):
            return stream.read_raw_bytes() if count == 0 else stream.read_bytes(_EVERY_FILTER)
    with pikepdf.new() as scratch:
        partial = scratch.make_stream(unpacked(stream, 0), Filter=list(map(Name, filters_of(stream)[:count])))
        if given := listed(stream.get("/DecodeParms"))[:count]:
            text = (
                each.unparse(resolved=True) if isinstance(each, pikepdf.Dictionary) else b"null"
                for each in given
            )
            with failing_as("its data cannot be unpacked"):
                partial.DecodeParms = pikepdf.Object.parse(b"[%s]" % b" ".join(text))
        return unpacked(partial)


def unpacked_whole(pdf: pikepdf.Pdf, findings: Findings, stream: PdfObject, cause: str) -> bytes:
    """Where packed data stops short, qpdf only warns, and returns what it has."""
    pdf.get_warnings()
    with failing_as(cause, Damaged):
        data = unpacked(stream)
    if pdf.get_warnings():
        if not _lacks_only_its_checksum(stream):
            raise Damaged(cause)
        stream.write(data)
        findings.add("file_repaired", REPAIRED)
    return data


def _lacks_only_its_checksum(stream: PdfObject) -> bool:
    if (filters := filters_of(stream)).count("/FlateDecode") != 1 or "/LZWDecode" in filters:
        return False
    # Read without its header, Flate data ends at its own last block, and no checksum is asked for.
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    with suppress(zlib.error):
        inflater.decompress(unpacked(stream, filters.index("/FlateDecode"))[2:])
    return inflater.eof


def max_plain_bytes(limits: PdfLimits) -> int:
    """The most that a stream other than an image may unpack to."""
    return limits.stream_bytes // 8


def check_size(stream: PdfObject, limits: PdfLimits) -> None:
    allowed, filters = max_plain_bytes(limits), filters_of(stream)
    if stream.get("/Subtype") == Name.Image:
        # Enough for 16-bit CMYK with a predictor's byte in each row.
        needed = 9 * whole(stream, "/Width") * whole(stream, "/Height")
        allowed = min(max(allowed, needed), limits.stream_bytes)
    # A stream that cannot be unpacked is reported when it is used.
    size = 0
    with suppress(Damaged, pikepdf.PikepdfError, imagecodecs.LzwError):
        size = len(stream.get_raw_stream_buffer())
        for done, name in enumerate(filters):
            if name not in _GROWTH or (done and size > allowed):
                break
            size *= _GROWTH[name]
            if size > allowed:
                size = _measured(unpacked(stream, done), name, allowed)
    if size > allowed:
        raise too_complex(f"a stream that unpacks to more than {allowed:,} bytes", "STREAM_BYTES")


def _measured(data: bytes, name: str, allowed: int) -> int:
    """The size that one filter unpacks to, counted no further than just past what is allowed."""
    size = at = 0
    if name == "/LZWDecode":
        return len(imagecodecs.lzw_decode(data, out=allowed + 1))
    if name == "/RunLengthDecode":
        while at < len(data) and size <= allowed and (code := data[at]) != 128:
            size, at = (size + code + 1, at + code + 2) if code < 128 else (size + 257 - code, at + 2)
        return size
    if name != "/FlateDecode":
        digits, zeros = len(data.translate(None, b" \t\r\n")), data.count(b"z")
        return digits // 2 if name == "/ASCIIHexDecode" else 4 * zeros + (digits - zeros) * 4 // 5
    inflater = zlib.decompressobj()
    with suppress(zlib.error):
        while at < len(data) and size <= allowed and not inflater.eof:
            size, at = size + len(inflater.decompress(data[at : at + _CHUNK])), at + _CHUNK
    return size
