"""The one walk through a page and its forms, patterns, glyphs and masks. Checks and rewriting both use it."""

from collections.abc import Hashable, Iterable

from pikepdf import Dictionary, Name, Stream

from gamutfusion.pdf.geometry import area_of, placed, scale_of
from gamutfusion.pdf.reading.content import Content, Contents
from gamutfusion.pdf.reading.document import Document, media_box, to_points
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.graphics import FILL, INVISIBLE, STROKE, Frame, Interpreter, Shape, State
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.instructions import Instruction
from gamutfusion.pdf.reading.layers import is_hidden
from gamutfusion.pdf.reading.lines import in_lines
from gamutfusion.pdf.reading.marks import Drawing, Kind, Mark, Step
from gamutfusion.pdf.reading.objects import PdfObject, entry, key_of, named_items, part

# A pattern or a font with more kinds of mark than this has them listed only where it is first used.
_MAX_KINDS = 32


class Walker:
    """Reads one page. What patterns, masks and glyphs draw does not depend on where, so each is read once."""

    def __init__(self, document: Document, page: PdfObject) -> None:
        self._document, self.contents = document, Contents(document, page)
        self._known: dict[Hashable, Drawing] = {}
        self._frames: dict[Hashable, Frame] = {}
        self._listed: set[Hashable] = set()
        self._in_cells: dict[int, list[Mark]] = {}
        self._in_fonts: dict[Hashable, list[Mark]] = {}
        self._initial = State.initial(document.spaces)
        # How many operators were run, and the most states that one stream saved at once.
        self.steps = self.deepest = 0
        # The area of the largest cell of a pattern, in square points.
        self.largest_cell = 0.0
        start = self._initial._replace(matrix=to_points(page), clip=placed(media_box(page), to_points(page)))
        self.drawing = self._walked(page, page.objgen, self.contents.of_page(), start)

    def cell(self, pattern: PdfObject, outer: Drawing) -> Drawing:
        """A tiling pattern's cell. It is laid out from where the stream that names it starts."""
        start = self._initial._replace(matrix=outer.start.matrix, repeats=True).inside(Frame.of(pattern))
        self.largest_cell = max(self.largest_cell, area_of(start.clip) if start.clip else 0)
        if pattern.get("/PaintType") == 2:
            start = start.without_colours()._replace(sets_colours=False)
        return self._once(pattern, outer.content.resources, start)

    def mask(self, parameters: PdfObject, outer: Drawing) -> Drawing | None:
        if not (mask := part(parameters, "/SMask")):
            return None
        form = entry(mask, "/G", Stream)
        return self._once(
            form, outer.content.resources, self._initial._replace(repeats=True).inside(Frame.of(form))
        )

    def glyphs(self, font: PdfObject, outer: Drawing) -> list[tuple[PdfObject, Drawing]]:
        """A Type 3 font's glyphs by name. Every page of a book may use them, so the document keeps them."""
        known, resources = self._document.known, self.contents.resources_of(font, outer.content.resources)
        if (key := ("glyphs", self.contents.identity(font, outer.content.resources))) not in known:
            start = self._initial.without_colours()._replace(matrix=(0, 0, 0, 0, 0, 0), repeats=True)
            with self.contents.inside(key_of(font)):
                glyphs = named_items(entry(font, "/CharProcs", Dictionary))
                known[key] = [(name, self._stream(glyph, resources, start)) for name, glyph in glyphs]
        return known[key]

    def gradient(self, mark: Mark, outer: Drawing) -> Mark:
        """The gradient of the pattern that a mark is painted with."""
        return self._as_shading(mark, entry(mark.state.colours[mark.side].pattern, "/Shading"), outer)

    def _as_shading(self, mark: Mark, source: PdfObject, outer: Drawing) -> Mark:
        space = self._document.spaces.get(source.get("/ColorSpace"), outer.content.spaces)
        return Mark("shading", space, mark.state, mark.box, subject=source, side=mark.side)

    def _once(self, stream: PdfObject, inherited: PdfObject, start: State) -> Drawing:
        if (key := (self.contents.identity(stream, inherited), scale_of(start.matrix))) not in self._known:
            self._known[key] = self._stream(stream, inherited, start)
        return self._known[key]

    def _stream(self, stream: PdfObject, inherited: PdfObject, start: State) -> Drawing:
        content = self.contents.of(stream, inherited)
        # A form may be drawn again inside the pattern that it is painted with.
        with self.contents.inside((stream.objgen, *(key_of(each.pattern) for each in start.colours))):
            return self._walked(stream, self.contents.identity(stream, inherited), content, start)

    def _walked(self, source: PdfObject, key: Hashable, content: Content, start: State) -> Drawing:
        self.steps += content.length
        self.contents.check_count(self.steps)
        named = part(source, "/Group").get("/CS")
        blending = None if named is None else self._document.spaces.get(named, content.spaces)
        if blending and blending.family == "grey":
            start = start._replace(in_grey=True)
        drawing = Drawing(source, key, content, start, blending)
        if blending:
            drawing.marks.append(Mark("group", blending, start, None))
        if source.get("/Subtype2") == Name.PS:
            drawing.marks.append(Mark("postscript", None, start, start.clip))
        if "/Ref" in source or "/OPI" in source:
            drawing.marks.append(Mark("placeholder", None, start, start.clip))
        for index, state, shape in in_lines(
            interpreter := Interpreter(self._document, content, start), content
        ):
            operator = (instruction := content.instructions[index]).operator
            drawing.steps[index] = (
                self._painting(instruction, state, shape, drawing) if shape else Step(state)
            )
            if operator in ("Tf", "gs") and state.font.source and self._is_new(state.font):
                drawing.marks.append(Mark("font", None, start, None, subject=state.font))
            if operator in ("Tf", "gs") and state.font.is_drawn:
                self.glyphs(state.font.source, drawing)
            if operator == "gs":
                mask = self.mask(content.resource("/ExtGState", instruction.operands), drawing)
                inner = _kinds_of(mask.marks) if mask and self._is_new(id(mask)) else []
                drawing.marks.extend(each._replace(in_mask=True, box=state.clip) for each in inner)
        self.deepest = max(self.deepest, interpreter.deepest)
        return drawing

    def _painting(self, instruction: Instruction, state: State, shape: Shape, drawing: Drawing) -> Step:
        """The step with what it paints, which is added to the drawing's marks too."""
        content, operands = drawing.content, instruction.operands
        if shape.kind == "shading":
            source = content.resource("/Shading", operands)
            marks = [self._as_shading(Mark("fill", None, state, shape.box), source, drawing)]
        elif shape.kind == "text" and not shape.sides:
            mark = Mark("clip", None, state, shape.box, subject=state.font, text=shape.text)
            drawing.marks.append(
                mark._replace(kind="invisible", text=b"") if state.text_mode == INVISIBLE else mark
            )
            return Step(state)
        elif shape.kind != "object":
            marks = [_in_current_colour(shape, side, state) for side in shape.sides]
        else:
            inline = instruction.operator != "Do"
            drawn = self.contents.inline(instruction) if inline else content.resource("/XObject", operands)
            if "/OC" in drawn and is_hidden(self._document, drawn.OC):
                state = state._replace(hidden=True)
            if drawn.get("/Subtype") == Name.Form:
                if drawn.objgen not in self._frames:
                    self._frames[drawn.objgen] = Frame.of(drawn)
                form = self._stream(drawn, content.resources, state.inside(self._frames[drawn.objgen]))
                drawing.marks.extend(form.marks)
                return Step(state, form=form)
            if drawn.get("/Subtype") == Name.PS:
                drawing.marks.append(mark := Mark("postscript", None, state, None))
                return Step(state, [mark])
            if drawn.get("/Subtype") != Name.Image or not isinstance(drawn, Stream):
                raise Damaged("an object is neither an image nor a form")
            if "/OPI" in drawn or "/F" in drawn:
                drawing.marks.append(Mark("placeholder", None, state, shape.box))
            image = Image(self._document, drawn, content.spaces)
            mark = _in_current_colour(shape, FILL, state)._replace(kind="image", subject=image)
            marks = [mark if image.is_stencil else mark._replace(space=image.space, values=None)]
        for index, mark in enumerate(marks):
            parts = self._parts_of(mark, drawing)
            listed = [
                kinds
                for kinds in parts
                if len(kinds) <= _MAX_KINDS or self._is_new((id(kinds), state.hidden))
            ]
            if parts:
                marks[index] = mark._replace(parts=parts, has_unlisted_parts=len(listed) < len(parts))
            drawing.marks.append(marks[index])
            drawing.marks.extend(_as_part_of(mark, each) for kinds in listed for each in kinds)
        return Step(state, marks)

    def _parts_of(self, mark: Mark, drawing: Drawing) -> list[list[Mark]]:
        """The marks of the pattern that a mark is painted with, and of the glyphs that it is made of."""
        pattern, parts = mark.state.colours[mark.side].pattern, []
        if pattern is not None and mark.kind != "shading" and not mark.is_picture:
            if pattern.get("/PatternType") == 2:
                parts.append([self.gradient(mark, drawing)])
            else:
                if id(cell := self.cell(pattern, drawing)) not in self._in_cells:
                    self._in_cells[id(cell)] = _kinds_of(cell.marks)
                parts.append(self._in_cells[id(cell)])
        if mark.kind == "text" and (glyphs := self.glyph_marks(mark.subject, drawing)):
            parts.append(glyphs)
        return parts

    def glyph_marks(self, font: Font, outer: Drawing) -> list[Mark]:
        """Most glyphs are plain shapes in the text's colour, and add nothing to the text's own mark."""
        if font.is_drawn and (key := key_of(font.source)) not in self._in_fonts:
            marks = (mark for _, glyph in self.glyphs(font.source, outer) for mark in glyph.marks)
            self._in_fonts[key] = _kinds_of(mark for mark in marks if mark.space or mark.kind == "text")
        return self._in_fonts[key] if font.is_drawn else []

    def _is_new(self, key: Hashable) -> bool:
        new = key not in self._listed
        self._listed.add(key)
        return new


def _as_part_of(whole: Mark, mark: Mark) -> Mark:
    state = mark.state._replace(hidden=True) if whole.state.hidden else mark.state
    return mark._replace(box=whole.box, state=state)


def _kinds_of(marks: Iterable[Mark]) -> list[Mark]:
    """One mark of each kind, to stand for all those of a cell, mask or font wherever that is used."""
    return [each._replace(size=None) for each in {_kind_of(mark): mark for mark in marks}.values()]


def _kind_of(mark: Mark) -> Hashable:
    state, font = mark.state, mark.subject if mark.kind in ("text", "clip", "invisible", "font") else None
    how = mark.overprints, mark.is_transparent, state.blend_modes, state.hidden, mark.in_mask
    return mark.kind, mark.colour_key, font, mark.text, scale_of(state.matrix), how


def _in_current_colour(shape: Shape, side: int, state: State) -> Mark:
    space, values, pattern = state.colours[side]
    flat = space if space.family != "pattern" else None if pattern is None else space.base
    kind: Kind = "text" if shape.kind == "text" else "stroke" if side == STROKE else "fill"
    flat, values = (flat, values) if flat and values else (None, None)
    subject = state.font if kind == "text" else shape.path
    return Mark(kind, flat, state, shape.box, values, subject, shape.size, side, shape.text)
