"""Make a document of one rewritten page, in a form that PDFium draws right."""

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.geometry import Box, placed, scale_of
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.reading.document import to_points
from gamutfusion.pdf.reading.errors import failing_as
from gamutfusion.pdf.reading.graphics import Frame
from gamutfusion.pdf.reading.objects import PdfObject, part, whole
from gamutfusion.pdf.reading.pages import PageContext

# Where a pattern's cells are smaller than this, in points, it does not matter where each one lies.
_SMALL_CELL = 4
# PDFium leaves out a form that lies more than 40 deep, and up to two of ours lie around the page's own. It
# also leaves out a picture with a longer side than this.
_MAX_DEPTH, _MAX_SIDE = 38, 131_071
# It also leaves out a pattern whose cell has 2³¹ pixels. That is this many square points at 600 ppi. A cell
# that is hardly larger than the page never has them, since a larger page is drawn with fewer pixels per inch.
_MAX_CELL, _PAGE_SIZED = 2**31 * (72 / 600) ** 2, 1.1


def document_of(page: PageContext, entries: PdfObject, visible: Box, *, has_blends: bool) -> pikepdf.Pdf:
    """`entries` are the page's new content and resources. If PDFium would lose any, it raises NotDrawn."""
    if page.walker.contents.deepest > _MAX_DEPTH:
        raise NotDrawn(f"it has forms or patterns more than {_MAX_DEPTH} deep")
    long_side = max(visible[2] - visible[0], visible[3] - visible[1])
    if page.walker.largest_cell > max(_MAX_CELL, _PAGE_SIZED * long_side**2):
        raise NotDrawn("it has a pattern whose cell is far larger than the page")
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
        elif (
            isinstance(each, pikepdf.Stream)
            and max(whole(each, "/Width"), whole(each, "/Height")) > _MAX_SIDE
        ):
            raise NotDrawn(f"it has an image of more than {_MAX_SIDE:,} pixels on a side")
    return pdf


def _keep_in_place(pattern: PdfObject) -> None:
    """PDFium spaces cells by whole pixels if they start at the origin, so that they drift."""
    matrix, box, *_ = Frame.of(pattern)
    if box and box[0] == 0 and box[2] * scale_of(matrix) > _SMALL_CELL:
        pattern.BBox = [box[2] / 10_000, *box[1:]]
