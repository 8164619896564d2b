"""Parse the content streams of pages, forms, patterns and glyphs."""

import hashlib
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pikepdf
from pikepdf import Name

from gamutfusion.errors import quoted
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged, draws_itself, failing_as, too_complex
from gamutfusion.pdf.reading.instructions import Instruction, instructions_of
from gamutfusion.pdf.reading.objects import PdfObject, key_of, listed, named_items, part, text_of
from gamutfusion.pdf.reading.streams import REPAIRED, check_size, max_plain_bytes, unpacked_whole

# A page may have this many tokens for each operator that it may have.
_TOKENS_PER_OPERATOR = 4
_SEPARATORS = np.isin(np.arange(256), list(b" \t\r\n\f\0"))
_OPENERS = np.isin(np.arange(256), list(b"/(<["))
# An operator of our own ends each stream. It takes any operands that are left, and shows that all was read.
_END = b"GamutfusionEnd"
_RESOURCES = ("/ColorSpace", "/ExtGState", "/Font", "/Pattern", "/Properties", "/Shading", "/XObject")
_UNREADABLE = "its drawing instructions cannot all be read"
_MALFORMED, _BAD_IMAGE = "an inline image is malformed", (ValueError, TypeError, NotImplementedError)


@dataclass(frozen=True)
class Content:
    """A content stream's instructions. `length` counts their operators, and `size` those of its forms too."""

    instructions: list[Instruction]
    resources: PdfObject
    length: int
    size: int = 0

    @cached_property
    def spaces(self) -> PdfObject:
        return part(self.resources, "/ColorSpace")

    def resource(self, kind: str, operands: list[PdfObject]) -> PdfObject:
        """What an instruction's last operand names."""
        name = operands[-1] if operands else None
        found = part(self.resources, kind).get(name) if isinstance(name, Name) else None
        if not isinstance(found, pikepdf.Dictionary | pikepdf.Stream):
            raise Damaged(f"the {kind[1:]} {quoted(text_of(name), 40)} is missing")
        return found


class Contents:
    """Parses the streams of one page, and refuses cycles and too much nesting."""

    def __init__(self, document: Document, page: PdfObject) -> None:
        self._document, self._page = document, page
        self._known: dict[Hashable, Content] = {}
        # Each entry also holds the object whose `id` is its key, so that no other gets that `id`.
        self._merged: dict[int, tuple[PdfObject, Hashable, PdfObject]] = {}
        # Whether a form inside another may name the page's resources, so that both belong to this page alone.
        self.leans_on_page = False
        self._open: list[Hashable] = []
        # The most that lay inside each other.
        self.deepest = 0

    def of_page(self) -> Content:
        return self._parsed(listed(self._page.get("/Contents")), part(self._page, "/Resources"))

    def closed_code(self) -> bytes:
        """The page's content, with whatever it leaves open closed, such as a scale or a hidden layer."""
        code = [
            each
            for operator, operands, source, _ in self.of_page().instructions
            for each in source or [(operands, pikepdf.Operator(operator))]
        ]
        # pikepdf looks into an inline image only when it writes one.
        with failing_as(_MALFORMED, *_BAD_IMAGE):
            return pikepdf.unparse_content_stream(code)

    def resources_of(self, given: PdfObject, inherited: PdfObject) -> PdfObject:
        """A form or font without resources may name those of whatever draws it, and those of the page."""
        if "/Resources" in given:
            return part(given, "/Resources")
        return self._inherited(inherited)[0]

    def _inherited(self, resources: PdfObject) -> tuple[PdfObject, Hashable]:
        """Resources with those of the page behind them, and their key. Both are slow to make."""
        if id(resources) not in self._merged:
            of_page, merged = part(self._page, "/Resources"), resources
            if key_of(resources) != key_of(of_page):
                self.leans_on_page, merged = True, pikepdf.Dictionary()
                for kind in _RESOURCES:
                    merged[kind] = pikepdf.Dictionary()
                    for name, resource in named_items(part(of_page, kind)) + named_items(
                        part(resources, kind)
                    ):
                        merged[kind][name] = resource
            self._merged[id(resources)] = merged, key_of(merged), resources
        return self._merged[id(resources)][:2]

    def identity(self, given: PdfObject, inherited: PdfObject) -> Hashable:
        """What tells one use of a form, pattern or font from another."""
        return key_of(given), None if "/Resources" in given else self._inherited(inherited)[1]

    def of(self, stream: PdfObject, inherited: PdfObject) -> Content:
        if not isinstance(stream, pikepdf.Stream):
            raise Damaged("a form, pattern or glyph has no content")
        if (key := self.identity(stream, inherited)) not in self._known:
            with self.inside(("parsing", stream.objgen)):
                self._known[key] = self._parsed([stream], self.resources_of(stream, inherited))
        return self._known[key]

    @contextmanager
    def inside(self, key: Hashable) -> Iterator[None]:
        if key in self._open:
            raise draws_itself()
        if len(self._open) >= (limit := self._document.limits.nesting):
            raise too_complex(f"forms or patterns more than {limit} deep", "NESTING")
        self._open.append(key)
        self.deepest = max(self.deepest, len(self._open))
        try:
            yield
        finally:
            self._open.pop()

    def inline(self, instruction: Instruction) -> PdfObject:
        """An inline image as an image object."""
        with failing_as(_MALFORMED, *_BAD_IMAGE):
            key = hashlib.sha256((image := instruction.source[-1].iimage).unparse()).digest()
        if key not in (known := self._document.known):
            with failing_as(_MALFORMED):
                entries = pikepdf.Object.parse(image.obj.unparse(resolved=True))
            known[key] = self._document.pdf.make_stream(image.read_raw_bytes(), entries)
            known[key].Subtype = Name.Image
            check_size(known[key], self._document.limits)
        return known[key]

    def check_count(self, operators: int) -> None:
        if operators > (limit := self._document.limits.objects):
            raise too_complex(f"a page with more than {limit:,} drawing operators", "OBJECTS")

    def _report_repair(self) -> None:
        self._document.findings.add("file_repaired", REPAIRED)

    def _parsed(self, streams: list[PdfObject], resources: PdfObject) -> Content:
        document, limits, data = self._document, self._document.limits, bytearray()
        for stream in streams:
            data += unpacked_whole(document.pdf, document.findings, stream, _UNREADABLE) + b"\n"
            if len(data) > max_plain_bytes(limits):
                raise too_complex(f"a page of more than {max_plain_bytes(limits):,} bytes", "STREAM_BYTES")
        # Parsed, each token takes hundreds of bytes. So they are counted first.
        if len(data) > (most := _TOKENS_PER_OPERATOR * limits.objects) and _tokens_in(data) > most:
            raise too_complex(f"a page with more than {most:,} numbers and words in its drawing", "OBJECTS")
        with pikepdf.new() as scratch:
            with failing_as(_UNREADABLE, TypeError, IndexError), warnings.catch_warnings(action="ignore"):
                instructions = pikepdf.parse_content_stream(scratch.make_stream(bytes(data) + _END))
            # qpdf only warns where it gives up on a stream, and returns what it has.
            if scratch.get_warnings() or any("/F" in stream for stream in streams):
                raise Damaged(_UNREADABLE)
        # pikepdf drops all that follows an inline image with no data.
        if not instructions or (end := instructions.pop()).operator.unparse() != _END:
            raise Damaged(_UNREADABLE)
        if end.operands:
            self._report_repair()
        content = Content(
            list(instructions_of(instructions, self._report_repair)), resources, len(instructions)
        )
        drawn = (
            content.resource("/XObject", each.operands)
            for each in content.instructions
            if each.operator == "Do"
        )
        forms = (self.of(each, resources) for each in drawn if each.get("/Subtype") == Name.Form)
        self.check_count(size := content.length + sum(each.size for each in forms))
        return replace(content, size=size)


def _tokens_in(data: bytearray) -> int:
    blank = _SEPARATORS[octets := np.frombuffer(data, np.uint8)]
    return int(np.count_nonzero((blank[1:] | _OPENERS[octets[1:]]) > blank[:-1]))
