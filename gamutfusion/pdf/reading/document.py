"""Open a PDF within the limits, and hold what all its pages share."""

import io
import logging
import re
import sys
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pikepdf
from pikepdf import Name

from gamutfusion.colour.rgb_spaces import SRGB
from gamutfusion.errors import InputError
from gamutfusion.files.formats.identify import pdf_header_at
from gamutfusion.files.header import MAX_PIXELS, open_file
from gamutfusion.files.source_colour import stated_colour
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.geometry import Box, Matrix, area_of, box_of, intersection
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.errors import Damaged, failing_as, reading, too_complex
from gamutfusion.pdf.reading.fonts import FONT_FILES, Font
from gamutfusion.pdf.reading.objects import PdfObject, dictionaries, key_of, number, numbers, part
from gamutfusion.pdf.reading.spaces import Spaces
from gamutfusion.pdf.reading.streams import REPAIRED, check_size, max_plain_bytes, unpacked, unpacked_whole

# qpdf remarks on faults of the customer's file, which do not belong on a terminal.
logging.getLogger("pikepdf").addHandler(logging.NullHandler())

_OBJECT = re.compile(rb"\d\s+\d{1,5}\s+obj\b")
_MAX_CHAIN = 1000
# The longest side that a page may have in its own units.
_MAX_SIDE = 14_400
# The calls that rewriting takes for each pattern that lies inside another, and those of all else.
_CALLS_PER_LEVEL, _OTHER_CALLS = 15, 400
_PAGES_MISSING = "its pages are missing, or some of them"


@dataclass(eq=False)
class Document:
    """An open PDF. Untagged colour is in the `stated` space, or the output intent's, or sRGB and `cmyk`."""

    pdf: pikepdf.Pdf
    limits: PdfLimits
    max_pixels: int
    cmyk: bytes
    stated: str | bytes | None
    findings: Findings

    def __post_init__(self) -> None:
        # A stated space answers what a faulty intent leaves open.
        intents = _output_intents(self.pdf, Findings() if self.stated else self.findings)
        self.cmyk_intent, given = intents.get("cmyk"), [stated_colour(self.stated)] if self.stated else []
        untagged: dict[str, Any] = {"rgb": SRGB, "cmyk": self.cmyk, **intents} | {
            each.model: each.space for each in given
        }
        self.spaces = Spaces(untagged["rgb"], untagged["cmyk"], self.limits)
        # What has been made of the objects that pages share, such as fonts and images.
        self.known: dict[Hashable, Any] = {}
        # A grey profile may also be a screen's, which says nothing about ink.
        self.is_for_print = "cmyk" in intents or intents.get("gray", b"")[12:16] == b"prtr"
        # A conversion takes the output intents off before it looks for the trim.
        stated = dictionaries(self.pdf.Root.get("/OutputIntents"))
        self._is_pdfx = any(each.get("/S") == Name.GTS_PDFX for each in stated)

    def as_converted(self) -> "Document":
        """For reading converted pages. They have passed the limits, and converting adds to what they hold."""
        old = self.limits
        limits = replace(
            old, nesting=old.nesting + 2, objects=8 * old.objects, stream_bytes=8 * old.stream_bytes
        )
        return replace(self, stated=None, limits=limits, max_pixels=max(self.max_pixels, MAX_PIXELS))

    def font(self, source: PdfObject) -> Font:
        """One value for each font, wherever it is met."""
        return self.known.setdefault(("font", key_of(source)), Font(source))

    def trim_box(self, page: PdfObject) -> Box | None:
        """Where a page says that it is cut. An art box may say that, or may only bound the artwork."""
        if (trim := page_box(page, "/TrimBox")) or not (art := page_box(page, "/ArtBox")):
            return trim
        media = media_box(page)
        borders = [abs(inner - outer) for inner, outer in zip(art, media, strict=True)]
        is_framed = max(borders) - min(borders) < 1 and 2 * area_of(art) > area_of(media)
        return art if is_framed or self._is_pdfx else None


@contextmanager
def opened(
    path: Path, limits: PdfLimits, max_pixels: int, cmyk: bytes, stated: str | bytes | None
) -> Iterator[Document]:
    """Open a client's PDF. One that is cut off, locked or past a limit raises InputError."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _CALLS_PER_LEVEL * limits.nesting + _OTHER_CALLS))
    with _within_limits(path, limits, findings := Findings()) as pdf:
        _check_structure(pdf, limits, findings)
        yield Document(pdf, limits, max_pixels, cmyk, stated, findings)


def count_pages(path: Path, limits: PdfLimits) -> int:
    """Much quicker than `opened`, which looks at every object."""
    with _within_limits(path, limits, Findings()) as pdf, failing_as(_PAGES_MISSING):
        return len(pdf.pages)


@contextmanager
def _within_limits(path: Path, limits: PdfLimits, findings: Findings) -> Iterator[pikepdf.Pdf]:
    # These limits are the whole process's. They guard the tables that qpdf unpacks by itself, and the rows
    # that it sets aside for a predictor.
    most = max_plain_bytes(limits)
    before: Any = pikepdf.settings.set_qpdf_limits(
        flate_max_memory=most, png_max_memory=most, tiff_max_memory=most
    )
    try:
        with reading("its structure"), open_pdf(path, findings) as pdf:
            yield pdf
    finally:
        pikepdf.settings.set_qpdf_limits(**before)


def open_pdf(path: Path, findings: Findings) -> pikepdf.Pdf:
    data, start = open_file(path).data, pdf_header_at(path)
    table, marker = data.rfind(b"startxref"), data.rfind(b"%%EOF")
    # qpdf would make what it can of such a file, and pages would silently lack what was cut off.
    if max(table, marker) < 0 or _OBJECT.search(data, max(table, marker)):
        raise Damaged("it is cut off")
    if start > 1024 or marker < table:
        findings.add("file_repaired", REPAIRED)
    with failing_as("part of it is missing or malformed"):
        try:
            # Offsets count from the header, which qpdf looks for only near the start.
            if start > 1000:
                return pikepdf.open(io.BytesIO(data[start:]))
            if not is_qpdf_path(path):
                return pikepdf.open(io.BytesIO(data[:]))
            # Copies of this process would share their place in an open file, and read each other's bytes.
            return pikepdf.open(path, access_mode=pikepdf.AccessMode.mmap_only)
        except pikepdf.PasswordError:
            raise InputError("pdf_password", "This PDF needs a password. Send a copy without one.") from None


def is_qpdf_path(path: Path) -> bool:
    """qpdf takes no path whose bytes are not UTF-8. Python holds those as letters that are not printable."""
    return str(path).isprintable()


def _check_structure(pdf: pikepdf.Pdf, limits: PdfLimits, findings: Findings) -> None:
    if len(pdf.get_xref_table()) > limits.objects:
        raise too_complex(f"more than {limits.objects:,} objects", "OBJECTS")
    with failing_as(_PAGES_MISSING):
        count = len(pdf.pages)
    if count > limits.pages:
        raise too_complex(f"{count:,} pages, and the limit is {limits.pages:,}", "PAGES")
    if not count or part(pdf.Root, "/Pages").get_int("/Count", 0) > count:
        raise Damaged(_PAGES_MISSING)
    objects = list(pdf.objects)
    pikepdf.settings.set_qpdf_limits(flate_max_memory=limits.stream_bytes)
    for stream in objects:
        if isinstance(stream, pikepdf.Stream) and stream.get("/Type") != Name.EmbeddedFile:
            check_size(stream, limits)
    warnings = " ".join(pdf.get_warnings())
    if "ignoring" in warnings and "page" in warnings.lower():
        raise Damaged(_PAGES_MISSING)
    if warnings:
        findings.add("file_repaired", REPAIRED)
    # qpdf writes the right size only where there is one, and would pass the fault on to every copy.
    pdf.trailer.Size = len(objects) + 1
    _check_chains([pdf.Root.get("/OCProperties"), *(page.obj.get("/Resources") for page in pdf.pages)])
    descriptors = (each for each in objects if isinstance(each, pikepdf.Dictionary))
    for program in (each.get(key) for each in descriptors for key in FONT_FILES):
        if isinstance(program, pikepdf.Stream):
            unpacked_whole(pdf, findings, program, "an embedded font cannot be unpacked")
    if pdf.Root.get("/NeedsRendering") is True or "/Collection" in pdf.Root:
        detail = "The pages are only a cover for an XFA form or a portfolio. Send a PDF of the real pages."
        findings.add("external_content", detail)


def _check_chains(level: list[PdfObject]) -> None:
    """qpdf copies a page's objects by recursion, so a long chain of them would overflow its stack."""
    seen = set[Hashable]()
    for _ in range(_MAX_CHAIN):
        holders, level = level, []
        for each in holders:
            if (
                isinstance(each, pikepdf.Array | pikepdf.Dictionary | pikepdf.Stream)
                and each.objgen not in seen
            ):
                seen.update([each.objgen] * each.is_indirect)
                if isinstance(each, pikepdf.Array):
                    level += list(each)
                # It does not follow a reference to another page.
                elif each.get("/Type") not in (Name.Page, Name.Pages):
                    level += [value for _, value in each.items()]
    if level:
        raise too_complex(f"a chain of more than {_MAX_CHAIN:,} objects that hold each other")


def _output_intents(pdf: pikepdf.Pdf, findings: Findings) -> dict[str, bytes]:
    """The profiles of the document's output intents, by their channels. PDF 2.0 may put them on pages."""
    found: dict[str, bytes] = {}
    for holder in (pdf.Root, *(page.obj for page in pdf.pages)):
        for intent in dictionaries(holder.get("/OutputIntents")):
            try:
                profile = unpacked(intent.get("/DestOutputProfile"))
                usable = found.setdefault(stated_colour(profile).model, profile) == profile
            except (Damaged, InputError):
                usable = False
            if not usable:
                detail = (
                    "An output intent has no usable profile, or differs from another, and was ignored. "
                    "If untagged colour was made for another press, name it in `source_profile`."
                )
                findings.add("colour_space_assumed", detail)
    return found


def media_box(page: PdfObject) -> Box:
    return box_of(numbers(page.get("/MediaBox"), 4))


def page_box(page: PdfObject, name: str) -> Box | None:
    """One of a page's boxes, if it has it. None reaches beyond the media."""
    return intersection(box_of(numbers(page[name], 4)), media_box(page)) if name in page else None


def set_unit(page: PdfObject, size: tuple[float, float], spare: float = 0) -> int:
    """Give a page the least unit in which it may have this size in points, with `spare` units left over."""
    page.UserUnit = unit = int(max(size) // (_MAX_SIDE - spare)) + 1
    if unit == 1:
        del page["/UserUnit"]
    return unit


def to_points(page: PdfObject) -> Matrix:
    """From a page's own units to points. They differ on banners, which are too large for PDF's numbers."""
    if (unit := number(page.get("/UserUnit", 1))) <= 0:
        raise Damaged("it has no size")
    return unit, 0, 0, unit, 0, 0
