"""Write a flattened page: the vectors below, the pictures of its areas, and the live marks above."""

from collections.abc import Iterable
from dataclasses import replace

from pikepdf import Array, Dictionary, Name

from gamutfusion.pdf.flattening.pieces import Piece
from gamutfusion.pdf.flattening.plan import Plan
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.document import media_box, to_points
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject, copied, exact, part
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.paint import LEFT_OUT, Paint, Use
from gamutfusion.pdf.writing.resources import listed_anew
from gamutfusion.pdf.writing.rewriter import rewritten_page
from gamutfusion.pdf.writing.target import NOTHING, Without, Writing


class Layers:
    """A writing for each layer. A mark inside a pattern or a glyph goes with the mark that it is part of."""

    def __init__(self, writing: Writing, pieces: list[Piece], plan: Plan, cut_lines: set[int]) -> None:
        self._writing, self._plan = writing, plan
        own = {id(mark) for piece in pieces for mark in piece.marks} | cut_lines
        self.above = self._leaving_out(plan.below)
        # Hidden layers stay above, where they can still be turned on.
        self.below = replace(self._leaving_out(own - plan.below), without=Without.LAYERS)
        self.outside = opaque(self._leaving_out(own - plan.outside), Without.LAYERS | Without.TEXT)

    def _leaving_out(self, chosen: set[int]) -> Writing:
        def paint_of(mark: Mark) -> Paint:
            if id(mark) in chosen:
                return LEFT_OUT
            colour = self._plan.colours.get(id(mark))
            return (
                Paint(Use.THIN, overprints=False, colour=colour) if colour else self._writing.paint_of(mark)
            )

        return replace(self._writing, paint_of=paint_of)


def opaque(writing: Writing, more: Without = NOTHING) -> Writing:
    """A picture that still has a mask then is in a glyph or a pattern that nothing shows any more."""

    def paint_of(mark: Mark) -> Paint:
        is_gone = mark.is_repeated and mark.kind == "image" and mark.subject.is_masked
        return LEFT_OUT if is_gone else writing.paint_of(mark)

    return replace(writing, paint_of=paint_of, without=writing.without | Without.TRANSPARENCY | more)


def ground_of(outside: Writing, pictures: Iterable[tuple[Box, PdfObject]]) -> PdfObject:
    """A form with the marks below that show outside the areas, and the pictures over them."""
    page, entries = outside.page, rewritten_page(outside)
    objects, code = Dictionary(Below=_as_form(entries.Contents, entries.Resources, page)), [b"/Below Do"]
    for number, (box, picture) in enumerate(pictures):
        objects[name := f"/Area{number}"] = picture
        code.append(placing(page, name, box))
    return _as_form(page.document.pdf.make_stream(b"\n".join(code)), Dictionary(XObject=objects), page)


def placing(page: PageContext, name: str, box: Box) -> bytes:
    """The instructions that draw an image in a box."""
    unit, (left, bottom, right, top) = to_points(page.source)[0], box
    matrix = (f"{each / unit:.5f}" for each in (right - left, 0, 0, top - bottom, left, bottom))
    return f"q {' '.join(matrix)} cm {name} Do Q".encode()


def on_ground(page: PageContext, ground: PdfObject, above: PdfObject | None = None) -> PdfObject:
    """A copy of a page that draws the ground, and then the content of the page `above`."""
    pdf, whole = page.document.pdf, copied(page.source if above is None else above)
    whole.Resources = Dictionary() if above is None else above.Resources
    name = listed_anew(objects := part(whole.Resources, "/XObject"), "/Flattened", ground)
    whole.Resources.XObject, whole.Contents = objects, Array([pdf.make_stream(f"{name} Do\n".encode())])
    if above is not None:
        whole.Contents.append(above.Contents)
    return pdf.make_indirect(whole)


def _as_form(stream: PdfObject, resources: PdfObject, page: PageContext) -> PdfObject:
    stream.Type, stream.Subtype, stream.Resources = Name.XObject, Name.Form, resources
    stream.BBox = exact(media_box(page.source))
    return stream
