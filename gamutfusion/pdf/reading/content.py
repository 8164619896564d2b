"""Parse the content streams of pages, forms, patterns and glyphs."""

import hashlib
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pikepdf
from pikepdf import Name

from gamutfusion.errors import InputError, quoted
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.objects import PdfObject, key_of, listed, text_of, too_complex
from gamutfusion.pdf.reading.streams import check_size, max_plain_bytes, unpacked

# About this many operands go with each operator.
_TOKENS_PER_OPERATOR = 4
_SEPARATORS = np.isin(np.arange(256), list(b" \t\r\n\f\0"))
_OPENERS = (b"/", b"(", b"<", b"[")
_DO = pikepdf.Operator("Do")


@dataclass(frozen=True)
class Content:
    """A content stream's instructions. `size` counts them with each form drawn out in full."""

    instructions: list[PdfObject]
    resources: PdfObject
    size: int

    def resource(self, kind: str, name: PdfObject) -> PdfObject:
        return _resource(self.resources, kind, name)


def _resource(resources: PdfObject, kind: str, name: PdfObject) -> PdfObject:
    found = resources.get(kind, pikepdf.Dictionary()).get(name)
    if not isinstance(found, pikepdf.Dictionary | pikepdf.Stream):
        raise ValueError(f"the {kind[1:]} {quoted(text_of(name), 40)} is missing")
    return found


class Contents:
    """Parses streams for one pass over a document, and refuses cycles and too much nesting."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._known: dict[Hashable, Content] = {}
        self._open: list[Hashable] = []

    def of_page(self, page: PdfObject) -> Content:
        # Only one page's forms are kept, so that memory does not grow with the document.
        self._known.clear()
        return self._parsed(listed(page.get("/Contents")), page.get("/Resources", pikepdf.Dictionary()))

    def of(self, stream: PdfObject, inherited: PdfObject) -> Content:
        """A stream without resources of its own uses those that it inherits."""
        if (key := identity_in(stream, inherited)) not in self._known:
            with self.inside(("parsing", stream.objgen)):
                self._known[key] = self._parsed([stream], stream.get("/Resources", inherited))
        return self._known[key]

    @contextmanager
    def inside(self, key: Hashable) -> Iterator[None]:
        if key in self._open:
            raise InputError(
                "pdf_too_complex", "This PDF has a form, pattern, mask or font that draws itself."
            )
        if len(self._open) >= (limit := self._document.limits.nesting):
            raise too_complex(f"forms or patterns more than {limit} deep", "NESTING")
        self._open.append(key)
        try:
            yield
        finally:
            self._open.pop()

    def inline_image(self, instruction: PdfObject) -> PdfObject:
        """An inline image as an image object."""
        image, known = instruction.iimage, self._document.inline_images
        if (key := hashlib.sha256(image.unparse()).digest()) not in known:
            entries = pikepdf.Object.parse(image.obj.unparse(resolved=True))
            known[key] = self._document.pdf.make_stream(image.read_raw_bytes(), entries)
            known[key].Subtype = Name.Image
            check_size(known[key], self._document.limits)
        return known[key]

    def _parsed(self, streams: list[PdfObject], resources: PdfObject) -> Content:
        limits, pdf = self._document.limits, self._document.pdf
        too_many = too_complex(f"a page with more than {limits.objects:,} drawing operators", "OBJECTS")
        pdf.get_warnings()
        data = bytearray()
        for stream in streams:
            data += unpacked(stream) + b"\n"
            if len(data) > max_plain_bytes(limits):
                raise too_complex(f"a page of more than {max_plain_bytes(limits):,} bytes", "STREAM_BYTES")
        # Parsed, each token takes hundreds of bytes. So they are counted first.
        if len(data) > limits.objects and _tokens_in(data) > _TOKENS_PER_OPERATOR * limits.objects:
            raise too_many
        with pikepdf.new() as scratch:
            instructions = pikepdf.parse_content_stream(scratch.make_stream(bytes(data)))
            # qpdf only warns where it gives up on a stream, and returns what it has.
            if scratch.get_warnings() or pdf.get_warnings() or any("/F" in stream for stream in streams):
                raise ValueError("its drawing instructions cannot all be read")
        drawn = (
            _resource(resources, "/XObject", each.operands[-1])
            for each in instructions
            if each.operator == _DO
        )
        size = len(instructions) + sum(
            self.of(each, resources).size for each in drawn if each.get("/Subtype") == Name.Form
        )
        if size > limits.objects:
            raise too_many
        return Content(list(instructions), resources, size)


def identity_in(given: PdfObject, inherited: PdfObject) -> Hashable:
    """What tells one use of a form, pattern or font from another."""
    return key_of(given), None if "/Resources" in given else key_of(inherited)


def _tokens_in(data: bytearray) -> int:
    blank = _SEPARATORS[np.frombuffer(data, np.uint8)]
    return int(np.count_nonzero(blank[1:] > blank[:-1])) + sum(map(data.count, _OPENERS))
