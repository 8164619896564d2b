"""Open a PDF within the limits, and hold what all its pages share."""

from collections.abc import Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import pikepdf
from pikepdf import Name

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.colour.rgb_spaces import SRGB, RgbSpace
from gamutfusion.errors import InputError
from gamutfusion.files.header import open_file
from gamutfusion.files.source_colour import stated_colour
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.geometry import Box, Matrix, box_of, intersection
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.fonts import FONT_FILES
from gamutfusion.pdf.reading.objects import (
    READ_ERRORS,
    PdfObject,
    cause_of,
    damaged,
    listed,
    reading,
    too_complex,
)
from gamutfusion.pdf.reading.spaces import Spaces
from gamutfusion.pdf.reading.streams import check_size, max_plain_bytes, unpacked


class Document:
    """An open PDF. Untagged colour is in the `stated` space, or the output intent's, or sRGB and `cmyk`."""

    def __init__(
        self,
        pdf: pikepdf.Pdf,
        limits: PdfLimits,
        max_pixels: int,
        findings: Findings,
        *,
        cmyk: bytes,
        stated: str | None = None,
    ) -> None:
        self.pdf, self.limits, self.max_pixels, self.findings = pdf, limits, max_pixels, findings
        with reading("its output intent"):
            intents = _output_intents(pdf, findings)
        self.cmyk_intent = intents.get("cmyk")
        untagged: dict[str, bytes | RgbSpace | None] = dict(intents)
        if stated:
            colour = stated_colour(stated)
            untagged[colour.model] = colour.space
        press = untagged.get("cmyk")
        self.spaces = Spaces(
            untagged.get("rgb") or SRGB, press if isinstance(press, bytes) else cmyk, limits, findings
        )
        # An inline image becomes an object once, so that it is the same one in every pass over its page.
        self.inline_images: dict[Hashable, PdfObject] = {}

    def each_page(self, stage: str = "", progress: Progress = no_progress) -> Iterator[PdfObject]:
        """Go through the pages, with findings going to the current one."""
        count = len(self.pdf.pages)
        for index, page in enumerate(self.pdf.pages):
            progress(f"{stage}, page {index + 1} of {count}", index / count)
            self.findings.page = index + 1
            yield page.obj
        self.findings.page = 1

    def reading_page(self) -> AbstractContextManager[None]:
        return reading(f"page {self.findings.page}")


@contextmanager
def opened(path: Path, limits: PdfLimits, findings: Findings) -> Iterator[pikepdf.Pdf]:
    """Open a client's PDF. One that is cut off, locked or past a limit raises InputError."""
    data = open_file(path).data
    end = data.rfind(b"%%EOF")
    # qpdf would make what it can of such a file, and pages would silently lack what was cut off.
    if end < 0 or data.find(b" obj", end) >= 0:
        raise damaged("it is cut off")
    # This limit is the whole process's. It guards the tables that qpdf unpacks by itself.
    pikepdf.settings.set_qpdf_limits(flate_max_memory=max_plain_bytes(limits))
    with reading("its structure"):
        try:
            pdf = pikepdf.open(path)
        except pikepdf.PasswordError:
            raise InputError("pdf_password", "This PDF needs a password. Send a copy without one.") from None
    with pdf:
        with reading("its structure"):
            _check_structure(pdf, limits, findings)
        yield pdf


def _check_structure(pdf: pikepdf.Pdf, limits: PdfLimits, findings: Findings) -> None:
    if len(pdf.get_xref_table()) > limits.objects:
        raise too_complex(f"more than {limits.objects:,} objects", "OBJECTS")
    if len(pdf.pages) > limits.pages:
        raise too_complex(f"{len(pdf.pages):,} pages, and the limit is {limits.pages:,}", "PAGES")
    if not pdf.pages or pdf.Root.Pages.get_int("/Count", 0) > len(pdf.pages):
        raise ValueError("its pages are missing, or some of them")
    objects = list(pdf.objects)
    pikepdf.settings.set_qpdf_limits(flate_max_memory=limits.stream_bytes)
    for stream in objects:
        if isinstance(stream, pikepdf.Stream) and stream.get("/Type") != Name.EmbeddedFile:
            check_size(stream, limits)
    warnings = " ".join(pdf.get_warnings())
    if "ignoring" in warnings and "page" in warnings.lower():
        raise ValueError("its pages are missing, or some of them")
    if warnings:
        detail = (
            "The file's structure was faulty, and was repaired on reading. Check that nothing is missing."
        )
        findings.add("file_repaired", detail)
    descriptors = (each for each in objects if isinstance(each, pikepdf.Dictionary))
    programs = (each.get(key) for each in descriptors for key in FONT_FILES)
    if not all(_unpacks(pdf, each) for each in programs if isinstance(each, pikepdf.Stream)):
        raise ValueError("an embedded font cannot be unpacked")
    if pdf.Root.get("/NeedsRendering") is True or "/Collection" in pdf.Root:
        detail = "The pages are only a cover for an XFA form or a portfolio. Send a PDF of the real pages."
        findings.add("external_content", detail)


def _unpacks(pdf: pikepdf.Pdf, stream: PdfObject) -> bool:
    try:
        unpacked(stream)
    except READ_ERRORS:
        return False
    return not pdf.get_warnings()


def _output_intents(pdf: pikepdf.Pdf, findings: Findings) -> dict[str, bytes]:
    """The profiles of the document's output intents, by their channels. PDF 2.0 may put them on pages."""
    found: dict[str, bytes] = {}
    for holder in (pdf.Root, *(page.obj for page in pdf.pages)):
        for intent in listed(holder.get("/OutputIntents")):
            try:
                profile = unpacked(intent.DestOutputProfile)
                usable = found.setdefault(stated_colour(profile).model, profile) == profile
            except READ_ERRORS:
                usable = False
            if not usable:
                detail = (
                    "An output intent has no usable profile, or differs from another, and was ignored. "
                    "If untagged colour was made for another press, name it in `source_profile`."
                )
                findings.add("colour_space_assumed", detail)
    return found


def page_box(page: PdfObject, name: str) -> Box | None:
    """One of a page's boxes, if it has it. None reaches beyond the media."""
    return intersection(box_of(page[name]), box_of(page.MediaBox)) if name in page else None


def to_points(page: PdfObject) -> Matrix:
    """From a page's own units to points. They differ on banners, which are too large for PDF's numbers."""
    unit = float(page.get("/UserUnit", 1))
    return unit, 0, 0, unit, 0, 0


@contextmanager
def tolerating(document: Document, what: str, box: Box | None = None) -> Iterator[None]:
    """Make a finding of one object that cannot be read, so that the rest of the document is still done."""
    try:
        yield
    except READ_ERRORS as error:
        past_a_limit = isinstance(error, InputError) and error.code in ("pdf_too_complex", "image_too_large")
        if past_a_limit or (isinstance(error, OSError) and error.errno):
            raise
        detail = f"{what} cannot be read ({cause_of(error)}), and may not print. Export the PDF again."
        document.findings.add("content_unreadable", detail, box)
