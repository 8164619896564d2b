"""Make a document of one rewritten page, in a form that PDFium draws right."""

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.geometry import Box, placed, scale_of
from gamutfusion.pdf.reading.document import to_points
from gamutfusion.pdf.reading.errors import failing_as
from gamutfusion.pdf.reading.graphics import Frame
from gamutfusion.pdf.reading.objects import PdfObject, part
from gamutfusion.pdf.reading.pages import PageContext

# Where a pattern's cells are smaller than this, in points, it does not matter where each one lies.
_SMALL_CELL = 4


def document_of(page: PageContext, entries: PdfObject, visible: Box, *, has_blends: bool) -> pikepdf.Pdf:
    """`entries` are the page's new content and resources."""
    original, unit, pdf = page.document.pdf, to_points(page.source)[0], pikepdf.new()
    entries.OCProperties = part(original.Root, "/OCProperties")
    with failing_as("part of it cannot be copied"):
        copy = pdf.copy_foreign(original.make_indirect(entries))
    pdf.Root.OCProperties, made = copy.OCProperties, pdf.add_blank_page().obj
    made.MediaBox = list(placed(visible, (1 / unit, 0, 0, 1 / unit, 0, 0)))
    made.Contents, made.Resources = copy.Contents, copy.Resources
    if has_blends:
        # Objects blend with each other, and not with the paper. PDFium does that only inside a group.
        form = copy.Contents
        form.Subtype, form.BBox, form.Resources = Name.Form, made.MediaBox, copy.Resources
        form.Group = Dictionary(S=Name.Transparency, I=True)
        made.Contents, made.Resources = (
            pdf.make_stream(b"/Page Do"),
            Dictionary(XObject=Dictionary(Page=form)),
        )
    for each in pdf.objects:
        if isinstance(each, pikepdf.Stream) and "/XStep" in each:
            _keep_in_place(each)
    return pdf


def _keep_in_place(pattern: PdfObject) -> None:
    """PDFium spaces cells by whole pixels if they start at the origin, so that they drift."""
    matrix, box, *_ = Frame.of(pattern)
    if box and box[0] == 0 and box[2] * scale_of(matrix) > _SMALL_CELL:
        pattern.BBox = [box[2] / 10_000, *box[1:]]
