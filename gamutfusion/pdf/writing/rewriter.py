"""Rewrite content streams for a target. Everything but colour is copied as it is."""

import hashlib
from collections.abc import Hashable

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.content import Content, Contents, identity_in
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.graphics import (
    COLOUR_OPERATORS,
    FILL,
    PATH_OPERATORS,
    STROKE,
    Interpreter,
    Paint,
    State,
)
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.objects import PdfObject, copied, key_of, listed, numbers
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, Space
from gamutfusion.pdf.reading.streams import filters_of
from gamutfusion.pdf.writing.colour_setter import ColourSetter, new_instruction
from gamutfusion.pdf.writing.images import ImageWriter
from gamutfusion.pdf.writing.resources import Resources
from gamutfusion.pdf.writing.shadings import ShadingWriter
from gamutfusion.pdf.writing.spaces import SpaceWriter
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import Luminosity, Target, Use

_OLD_STREAM = ("/Filter", "/DecodeParms", "/DL", "/PieceInfo", "/Metadata", "/OPI", "/AF")
# These adjust colour for one device. PDF/X forbids or restricts them.
_TRANSFERS, _DEVICE_SETTINGS = ("/TR", "/TR2"), ("/HT", "/HTP", "/HTO", "/BG", "/BG2", "/UCR", "/UCR2")


class Rewriter:
    def __init__(
        self, document: Document, target: Target, spool: Spool, contents: Contents | None = None
    ) -> None:
        self._document, self._target, self._spool = document, target, spool
        self._contents = contents or Contents(document)
        self._spaces = SpaceWriter(document, target)
        self._shadings = ShadingWriter(document, self._spaces, spool)
        self.images = ImageWriter(document, target, self._spaces, spool)
        self._for_masks = (
            self
            if isinstance(target, Luminosity)
            else Rewriter(document, Luminosity(), spool, self._contents)
        )
        self._done: dict[Hashable, PdfObject] = {}
        self._streams: dict[Hashable, PdfObject] = {}

    def rewrite_page(self, page: PdfObject) -> None:
        # An area's inks can depend on the pictures of its page.
        self._spaces.forget_flat_colours()
        content = self._contents.of_page(page)
        resources = Resources(content.resources)
        code = self._rewritten(content, State.initial(self._document, page), resources)
        page.Contents, page.Resources = self._spool.stream(Dictionary(), code), resources.dictionary
        self._set_blending_space(page, content)

    def _rewritten(
        self, content: Content, start: State, resources: Resources, *, own_colours: bool = True
    ) -> bytes:
        interpreter = Interpreter(self._document, content, start, own_colours=own_colours)
        setter = ColourSetter(start, self._spaces, resources, lambda pattern: self._pattern(pattern, content))
        code: list[PdfObject] = []
        # Nothing may stand between the segments of a path, so its colour goes in before the first.
        path_start = 0
        for operator, instruction, paint in interpreter:
            if operator in COLOUR_OPERATORS:
                continue
            state = interpreter.state
            if operator == "q":
                setter.save()
            elif operator == "Q":
                setter.restore()
            elif operator == "gs":
                parameters = content.resource("/ExtGState", name := instruction.operands[-1])
                instruction = new_instruction(
                    "gs", resources.name("/ExtGState", self._parameters(parameters, content), name)
                )
                if "/OPM" in parameters:
                    setter.overprint_mode = state.overprint_mode
            elif operator == "Tf" and state.font and state.font.is_drawn:
                resources.of_kind("/Font")[instruction.operands[-2]] = self._font(state.font.source, content)
            elif paint:
                instruction, paint, spaces = self._painting(
                    operator, instruction, paint, content, state, resources
                )
                code[path_start:path_start] = setter.settings(paint, spaces, state)
            code.append(instruction)
            if operator not in PATH_OPERATORS:
                path_start = len(code)
        return pikepdf.unparse_content_stream(code)

    def _painting(
        self,
        operator: str,
        instruction: PdfObject,
        paint: Paint,
        content: Content,
        state: State,
        resources: Resources,
    ) -> tuple[PdfObject, Paint, dict[int, Space]]:
        """The new instruction, the colours that must be set for it, and the spaces that it paints in."""
        named = content.resources.get("/ColorSpace")
        if paint.kind == "shading":
            shading = content.resource("/Shading", name := instruction.operands[-1])
            new_name = resources.name("/Shading", self._shadings.written(shading, named), name)
            return (
                new_instruction("sh", new_name),
                paint,
                {FILL: self._document.spaces.get(shading.ColorSpace, named)},
            )
        if paint.kind != "object":
            spaces = {which: state.colours[which].space for which in paint.uses}
            is_drawn = paint.kind == "text" and state.font and state.font.is_drawn
            return instruction, paint._replace(uses=(FILL, STROKE)) if is_drawn else paint, spaces
        name = instruction.operands[-1] if operator == "Do" else None
        drawn = (
            self._contents.inline_image(instruction) if name is None else content.resource("/XObject", name)
        )
        if drawn.get("/Subtype") == Name.Form:
            new_name = resources.name("/XObject", self._form(drawn, content, state), name)
            return (
                new_instruction("Do", new_name),
                Paint("path", (FILL, STROKE), state.inside(drawn).clip),
                {},
            )
        image = Image(self._document, drawn, named)
        # A bitmap font's glyphs are inline stencils, and RIPs expect them so. PDF/X forbids LZW.
        if name is not None or not image.is_stencil or "/LZWDecode" in filters_of(drawn):
            instruction = new_instruction(
                "Do", resources.name("/XObject", self.images.written(image, paint.box), name)
            )
        if image.is_stencil:
            return instruction, paint._replace(uses=(FILL,)), {FILL: state.colours[FILL].space}
        return instruction, paint, {FILL: image.space}

    def _form(self, form: PdfObject, content: Content, outer: State) -> PdfObject:
        """A form takes colours from whoever draws it, so it is converted once for each kind that it takes."""
        start = outer.inside(form).inheriting()
        inherited = (
            start.colours,
            start.overprint,
            start.overprint_mode,
            start.text_mode,
            bool(start.font and start.font.is_drawn),
        )
        if (key := (identity_in(form, content.resources), inherited)) not in self._done:
            self._done[key] = self._stream(form, content, start)
        return self._done[key]

    def _stream(self, old: PdfObject, outer: Content, start: State, *, own_colours: bool = True) -> PdfObject:
        """A form or a pattern's cell, rewritten."""
        # Another use may show parts that this one's clip hides.
        start.clip = State.initial(self._document).clip
        with self._contents.inside(old.objgen):
            content = self._contents.of(old, outer.resources)
            resources, entries = Resources(content.resources), copied(old, without=_OLD_STREAM)
            code = self._rewritten(content, start, resources, own_colours=own_colours)
        entries.Resources = resources.dictionary
        self._set_blending_space(entries, content)
        if (key := (old.objgen, hashlib.sha256(code + entries.unparse()).digest())) not in self._streams:
            self._streams[key] = self._spool.stream(entries, code)
        return self._streams[key]

    def _pattern(self, pattern: PdfObject, content: Content) -> PdfObject:
        if pattern.PatternType == 1:
            return self._tiling(pattern, content)
        entries = copied(pattern)
        entries.Shading = self._shadings.written(pattern.Shading, content.resources.get("/ColorSpace"))
        if "/ExtGState" in pattern:
            entries.ExtGState = self._parameters(pattern.ExtGState, content)
        return self._indirect(entries)

    def _tiling(self, pattern: PdfObject, content: Content) -> PdfObject:
        if (key := identity_in(pattern, content.resources)) not in self._done:
            start, coloured = State.initial(self._document), pattern.get("/PaintType") != 2
            start = start if coloured else start.inheriting()
            self._done[key] = self._stream(pattern, content, start, own_colours=coloured)
        return self._done[key]

    def _font(self, font: PdfObject, outer: Content) -> PdfObject:
        if (key := identity_in(font, outer.resources)) not in self._done:
            old = font.get("/Resources", outer.resources)
            start, resources, entries = (
                State.initial(self._document).inheriting(),
                Resources(old),
                copied(font),
            )
            entries.CharProcs = Dictionary()
            with self._contents.inside(key_of(font)):
                for name, glyph in font.CharProcs.items():
                    code = self._rewritten(self._contents.of(glyph, old), start, resources)
                    entries.CharProcs[name] = self._spool.stream(Dictionary(), code)
            entries.Resources = resources.dictionary
            self._done[key] = self._indirect(entries)
        return self._done[key]

    def _parameters(self, old: PdfObject, content: Content) -> PdfObject:
        entries = copied(old, without=(*_TRANSFERS, *_DEVICE_SETTINGS))
        if any(not isinstance(each, Name) for key in _TRANSFERS for each in listed(old.get(key))):
            detail = (
                "A transfer curve was removed, as PDF/X forbids it. Tones may differ from the original's."
            )
            self._document.findings.add("transfer_function", detail)
        if isinstance(mask := old.get("/SMask"), Dictionary):
            entries.SMask = self._for_masks.soft_mask(mask, content)
        if "/Font" in old and old.Font[0].get("/Subtype") == Name.Type3:
            entries.Font = [self._font(old.Font[0], content), old.Font[1]]
        return self._indirect(entries)

    def soft_mask(self, old: PdfObject, content: Content) -> PdfObject:
        entries, group = copied(old), old.G.get("/Group", Dictionary())
        if (key := ("mask", identity_in(old.G, content.resources))) not in self._done:
            self._done[key] = self._stream(old.G, content, State.initial(self._document).inside(old.G))
        entries.G = self._done[key]
        if "/BC" in old and "/CS" in group:
            space = self._document.spaces.get(
                group.CS, self._contents.of(old.G, content.resources).resources.get("/ColorSpace")
            )
            backdrop = np.resize(numbers(old.BC), (1, space.count))
            entries.BC = self._spaces.converted(backdrop, space, Use.SHADING)[0].tolist()
        return entries

    def _set_blending_space(self, holder: PdfObject, content: Content) -> None:
        if "/CS" in (group := holder.get("/Group", Dictionary())):
            space = self._document.spaces.get(group.CS, content.resources.get("/ColorSpace"))
            holder.Group = copied(group)
            if space.family == "grey":
                # Such a group shows its content in grey, and must go on doing so.
                holder.Group.CS = Name.DeviceGray
            elif not (self._for_masks is self and self._target.keeps(space)):
                holder.Group.CS = Name(
                    DEVICE_NAMES[self._target.channels(self._document.spaces.device[3]) or 4]
                )

    def _indirect(self, entries: PdfObject) -> PdfObject:
        """One object for all equal dictionaries."""
        if (key := entries.unparse()) not in self._done:
            self._done[key] = self._document.pdf.make_indirect(entries)
        return self._done[key]
