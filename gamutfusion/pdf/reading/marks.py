"""List every mark that a page paints, through its forms, patterns, glyphs and masks."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Literal

import pikepdf
from pikepdf import Name

from gamutfusion.pdf.geometry import IDENTITY, Box, Matrix, matrix_of, then
from gamutfusion.pdf.reading.content import Content, Contents, identity_in
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.graphics import FILL, STROKE, Colour, Interpreter, Paint, State
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.reading.streams import unpacked


@dataclass(frozen=True, slots=True)
class Mark:
    """One thing on a page. Its `state` holds only until the next mark is asked for.

    A group paints nothing itself, but has a space that it blends in. A `font` is one that the resources list.
    """

    kind: Literal["fill", "stroke", "text", "image", "shading", "group", "font"]
    space: Space | None
    state: State
    box: Box | None
    # A flat colour's values. An image has them only if it is a stencil.
    values: tuple[float, ...] | None = None
    # The image, font or shading, and for a shading the colour spaces that it can name.
    subject: PdfObject = None
    named: PdfObject = None
    size: float | None = None
    overprints: bool = False
    alpha: float = 1
    # Whether it only shapes a soft mask, and so puts no ink on the page.
    in_mask: bool = False


@dataclass(frozen=True)
class _Place:
    """Where a stream is drawn. Its patterns are laid out from `origin`. Marks in a pattern take its `box`."""

    origin: Matrix
    in_mask: bool = False
    box: Box | None = None
    own_colours: bool = True


def marks_on(document: Document, page: PdfObject) -> Iterator[Mark]:
    return _Walk(document).page(page)


class _Walk:
    def __init__(self, document: Document) -> None:
        self._document, self._contents = document, Contents(document)
        self._visited: set[Hashable] = set()

    def page(self, page: PdfObject) -> Iterator[Mark]:
        state, content = State.initial(self._document, page), self._contents.of_page(page)
        yield from self._group(page, content, state, _Place(state.matrix))

    def _group(self, holder: PdfObject, content: Content, state: State, place: _Place) -> Iterator[Mark]:
        """The marks of a page or a form."""
        if "/CS" in (group := holder.get("/Group", pikepdf.Dictionary())):
            space = self._document.spaces.get(group.CS, content.resources.get("/ColorSpace"))
            yield Mark("group", space, state, None, in_mask=place.in_mask)
        if "/Ref" in holder or "/OPI" in holder:
            self._external(state.clip)
        yield from self._stream(content, state, place)

    def _external(self, box: Box | None) -> None:
        detail = "This is a placeholder for content in another file. Export the PDF with the content itself."
        self._document.findings.add("external_content", detail, box)

    def _stream(self, content: Content, start: State, place: _Place) -> Iterator[Mark]:
        if self._is_new(("fonts", id(content))):
            for font in content.resources.get("/Font", pikepdf.Dictionary()).values():
                if isinstance(font, pikepdf.Dictionary):
                    yield Mark("font", None, start, None, subject=Font(font))
        interpreter = Interpreter(self._document, content, start, own_colours=place.own_colours)
        for operator, instruction, paint in interpreter:
            state = interpreter.state
            if operator == "gs":
                yield from self._soft_mask(
                    content.resource("/ExtGState", instruction.operands[-1]), content, state
                )
            elif paint is None:
                continue
            elif paint.kind == "shading":
                shading = content.resource("/Shading", instruction.operands[-1])
                yield self._shading(shading, content, state, place.box or paint.box, place, FILL)
            elif operator == "Do":
                yield from self._object(
                    content.resource("/XObject", instruction.operands[-1]), content, state, paint, place
                )
            elif paint.kind == "object":
                yield from self._object(
                    self._contents.inline_image(instruction), content, state, paint, place
                )
            else:
                for use in paint.uses:
                    yield from self._painted(paint, use, content, state, place)
                if paint.kind == "text" and state.font and state.font.is_drawn:
                    yield from self._glyphs(state.font.source, content, state, paint, place)

    def _object(
        self, drawn: PdfObject, content: Content, state: State, paint: Paint, place: _Place
    ) -> Iterator[Mark]:
        if drawn.get("/Subtype") == Name.Form:
            inner = state.inside(drawn)
            with self._contents.inside(drawn.objgen):
                form = self._contents.of(drawn, content.resources)
                yield from self._group(
                    drawn, form, inner, _Place(inner.matrix, place.in_mask, place.box, place.own_colours)
                )
            return
        if drawn.get("/Subtype") != Name.Image:
            raise ValueError("an object is neither an image nor a form")
        if "/OPI" in drawn or "/F" in drawn:
            self._external(paint.box)
        image = Image(self._document, drawn, content.resources.get("/ColorSpace"))
        if image.is_stencil:
            yield from self._painted(paint, FILL, content, state, place, image)
        else:
            box, overprints, alpha = place.box or paint.box, state.overprint[FILL], state.alpha[FILL]
            yield Mark(
                "image",
                image.space,
                state,
                box,
                subject=image,
                overprints=overprints,
                alpha=alpha,
                in_mask=place.in_mask,
            )

    def _painted(
        self,
        paint: Paint,
        use: int,
        content: Content,
        state: State,
        place: _Place,
        stencil: Image | None = None,
    ) -> Iterator[Mark]:
        """The mark of something that is painted in a current colour, and those inside its pattern."""
        colour, box = state.colours[use], place.box or paint.box
        space = colour.space.base if colour.space.family == "pattern" else colour.space
        is_flat = space and colour.values and (colour.space.family != "pattern" or colour.pattern is not None)
        yield Mark(
            "image" if stencil else "text" if paint.kind == "text" else "stroke" if use == STROKE else "fill",
            space if is_flat else None,
            state,
            box,
            colour.values if is_flat else None,
            stencil or (state.font or Font(pikepdf.Dictionary()) if paint.kind == "text" else None),
            size=None if place.box else paint.size,
            overprints=state.overprint[use],
            alpha=state.alpha[use],
            in_mask=place.in_mask,
        )
        if colour.pattern is not None:
            yield from self._pattern(colour, use, content, state, box, place)

    def _pattern(
        self, colour: Colour, use: int, content: Content, state: State, box: Box | None, place: _Place
    ) -> Iterator[Mark]:
        pattern = colour.pattern
        if pattern.PatternType == 2:
            yield self._shading(pattern.Shading, content, state, box, place, use)
            return
        with self._contents.inside(pattern.objgen):
            if self._is_new((identity_in(pattern, content.resources), place.in_mask)):
                inner, coloured = State.initial(self._document), pattern.get("/PaintType") != 2
                inner.matrix = then(matrix_of(pattern.get("/Matrix", IDENTITY)), place.origin)
                if not coloured:
                    inner.colours = (Colour(colour.space.base or colour.space, None),) * 2
                cell = self._contents.of(pattern, content.resources)
                yield from self._stream(
                    cell, inner, _Place(inner.matrix, place.in_mask, box or state.clip, coloured)
                )

    def _shading(
        self, shading: PdfObject, content: Content, state: State, box: Box | None, place: _Place, use: int
    ) -> Mark:
        named = content.resources.get("/ColorSpace")
        space = self._document.spaces.get(shading.ColorSpace, named)
        return Mark(
            "shading",
            space,
            state,
            box,
            None,
            shading,
            named,
            overprints=state.overprint[use],
            alpha=state.alpha[use],
            in_mask=place.in_mask,
        )

    def _glyphs(
        self, font: PdfObject, content: Content, state: State, paint: Paint, place: _Place
    ) -> Iterator[Mark]:
        with self._contents.inside(key_of(font)):
            if self._is_new((identity_in(font, content.resources), place.in_mask)):
                inner = state.inheriting()
                inner.matrix = (0, 0, 0, 0, 0, 0)
                for glyph in font.CharProcs.values():
                    # Most glyphs are plain shapes in the text's colour, and need no closer look.
                    if b"d1" not in (code := unpacked(glyph)) or any(
                        word in code for word in (b"Do", b"Tf", b"gs")
                    ):
                        drawing = self._contents.of(glyph, font.get("/Resources", content.resources))
                        yield from self._stream(
                            drawing, inner, _Place(IDENTITY, place.in_mask, paint.box or state.clip)
                        )

    def _soft_mask(self, parameters: PdfObject, content: Content, state: State) -> Iterator[Mark]:
        if not isinstance(mask := parameters.get("/SMask"), pikepdf.Dictionary):
            return
        with self._contents.inside(mask.G.objgen):
            if self._is_new(("mask", identity_in(mask.G, content.resources))):
                inner = State.initial(self._document)
                inner.matrix, inner.clip = state.matrix, state.clip
                inner = inner.inside(mask.G)
                form = self._contents.of(mask.G, content.resources)
                yield from self._group(mask.G, form, inner, _Place(inner.matrix, in_mask=True))

    def _is_new(self, key: Hashable) -> bool:
        new = key not in self._visited
        self._visited.add(key)
        return new
