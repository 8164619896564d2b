"""Merge the annotations and form fields that print into their pages, and drop the rest."""

import pikepdf
from pikepdf import AnnotationFlag, Dictionary, Name

from gamutfusion.errors import quoted
from gamutfusion.pdf.geometry import box_of, placed
from gamutfusion.pdf.reading.document import Document, to_points
from gamutfusion.pdf.reading.objects import PdfObject, listed, reading, text_of

_SIGNED = "The digital signature was removed, since any change to the file voids it."


def merge_annotations(document: Document) -> None:
    """Leave each page with what a reader would print of it, as plain content."""
    pdf, findings = document.pdf, document.findings
    with reading("its form"):
        form = pdf.Root.get("/AcroForm", Dictionary())
        redrawn = form.get("/NeedAppearances") is True
        if redrawn:
            pdf.generate_appearance_streams()
    for page in document.each_page():
        with document.reading_page():
            for annotation in listed(page.get("/Annots")):
                if isinstance(annotation, Dictionary):
                    _prepare(document, page, annotation, redrawn=redrawn)
    with reading("its annotations"):
        pdf.flatten_annotations("print")
    if "/Perms" in pdf.Root and "/DocMDP" in pdf.Root.Perms:
        findings.add("signature_removed", _SIGNED)


def _prepare(document: Document, page: PdfObject, annotation: PdfObject, *, redrawn: bool) -> None:
    findings, kind = document.findings, text_of(annotation.get("/Subtype"))
    box = placed(box_of(annotation.get("/Rect", (0, 0, 0, 0))), to_points(page))
    field = annotation if "/FT" in annotation else annotation.get("/Parent", annotation)
    if field.get("/FT") == Name.Sig and "/V" in field:
        findings.add("signature_removed", _SIGNED, box)
    flags, appearance = annotation.get_int("/F", 0), annotation.get("/AP", Dictionary()).get("/N")
    if isinstance(appearance, Dictionary):
        appearance = appearance.get(annotation.get("/AS", Name.Off))
    prints = flags & int(AnnotationFlag.print) and not flags & int(AnnotationFlag.hidden)
    if prints and isinstance(appearance, pikepdf.Stream):
        findings.add(
            "annotation_merged", "Annotations or form fields that print became part of the page.", box
        )
        if redrawn and kind == "Widget":
            detail = "The form asks for its fields to be drawn anew. Check their text, above all any accents."
            findings.add("form_fields_redrawn", detail, box)
        # qpdf would lose the annotation's layer, and show what was hidden.
        if "/OC" in annotation:
            appearance.OC = annotation.OC
    elif kind in ("Link", "Popup") or (
        kind == "Widget" and not (prints and field.get("/V") not in (None, Name.Off, ""))
    ):
        findings.add("interactive_content_removed", "Links or fields that do not print were removed.", box)
    else:
        reason = "has no appearance to print" if prints else "is not set to print"
        findings.add("annotation_removed", f"A {quoted(kind, 30)} annotation {reason}, and was removed.", box)
