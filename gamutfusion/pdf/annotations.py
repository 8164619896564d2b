"""Merge the annotations and form fields that print into their pages, and drop the rest."""

from collections.abc import Sequence
from contextlib import suppress

import pikepdf
from pikepdf import AnnotationFlag, Dictionary, Name

from gamutfusion.errors import quoted
from gamutfusion.pdf.geometry import box_of, placed
from gamutfusion.pdf.reading.content import Contents
from gamutfusion.pdf.reading.document import to_points
from gamutfusion.pdf.reading.errors import Damaged, failing_as, reading
from gamutfusion.pdf.reading.objects import PdfObject, copied, dictionaries, numbers, part, text_of, whole
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.streams import unpacked

_SIGNED = "The digital signature was removed, since any change to the file voids it."
_UNSEEN = int(AnnotationFlag.hidden) | int(AnnotationFlag.invisible)
_STANDARD_KINDS = {
    *("Text", "Link", "FreeText", "Line", "Square", "Circle", "Polygon", "PolyLine", "Highlight"),
    *("Underline", "Squiggly", "StrikeOut", "Caret", "Stamp", "Ink", "Popup", "FileAttachment", "Sound"),
    *("Movie", "Screen", "Widget", "PrinterMark", "TrapNet", "Watermark", "3D", "Redact", "RichMedia"),
}


def merge_annotations(pages: Sequence[PageContext]) -> None:
    """Leave each page with what a reader would print of it, as plain content."""
    pdf = pages[0].document.pdf
    if redrawn := part(pdf.Root, "/AcroForm").get("/NeedAppearances") is True:
        with failing_as("its form cannot be drawn", OverflowError):
            pdf.generate_appearance_streams()
    for page in pages:
        with reading(f"page {page.number}"):
            annotations = dictionaries(page.source.get("/Annots"))
            merged = [each for each in annotations if _prepare(page, each, redrawn=redrawn)]
            if merged:
                # What the page's content leaves open must not reach an annotation.
                page.source.Contents = pdf.make_stream(Contents(page.document, page.source).closed_code())
    with failing_as("its annotations cannot be drawn", OverflowError):
        pdf.flatten_annotations("print")
    if "/DocMDP" in part(pdf.Root, "/Perms"):
        pages[0].report("signature_removed", _SIGNED)


def _prepare(page: PageContext, annotation: PdfObject, *, redrawn: bool) -> bool:
    """Report what will become of an annotation. True if it will be merged."""
    kind, box = text_of(annotation.get("/Subtype")), None
    # The box only places a finding.
    with suppress(Damaged):
        box = placed(box_of(numbers(annotation.get("/Rect"), 4)), to_points(page.source))
    field = annotation if "/FT" in annotation else part(annotation, "/Parent") or annotation
    if field.get("/FT") == Name.Sig and "/V" in field:
        page.report("signature_removed", _SIGNED, box)
    flags, appearance = whole(annotation, "/F"), part(annotation, "/AP").get("/N")
    if isinstance(appearance, Dictionary):
        appearance = appearance.get(state if isinstance(state := annotation.get("/AS"), Name) else Name.Off)
    if kind in _STANDARD_KINDS:
        # This flag hides only a kind that readers do not know, but qpdf takes it to hide any.
        annotation.F = flags = flags & ~int(AnnotationFlag.invisible)
    prints = flags & int(AnnotationFlag.print) and not flags & _UNSEEN
    if prints and isinstance(appearance, pikepdf.Stream):
        page.report(
            "annotation_merged", "Annotations or form fields that print became part of the page.", box
        )
        if redrawn and kind == "Widget":
            detail = "The form asks for its fields to be drawn anew. Check their text, above all any accents."
            page.report("form_fields_redrawn", detail, box)
        # qpdf would lose the annotation's layer, and show what was hidden. Others may share the appearance.
        if "/OC" in annotation:
            own = page.document.pdf.make_stream(unpacked(appearance, 0), copied(appearance))
            own.OC, annotation.AP = annotation.OC, Dictionary(N=own)
        return True
    if kind in ("Link", "Popup") or (
        kind == "Widget" and not (prints and field.get("/V") not in (None, Name.Off, ""))
    ):
        page.report("interactive_content_removed", "Links or fields that do not print were removed.", box)
    else:
        reason = "has no appearance to print" if prints else "is not set to print"
        page.report("annotation_removed", f"A {quoted(kind, 30)} annotation {reason}, and was removed.", box)
    return False
