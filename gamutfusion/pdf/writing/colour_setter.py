"""Set colours in a rewritten content stream.

The old colour operators are dropped, and each colour is set anew just before it paints. So one colour can
get different inks as type and as a background, and a colour that paints nothing leaves no trace.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.graphics import FILL, STROKE, TEXT_PAINTED, State
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.spaces import SCREEN
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.resources import Resources
from gamutfusion.pdf.writing.spaces import covering_cmyk, flat_colour
from gamutfusion.pdf.writing.target import Without, Writing

_DEVICE_OPERATORS = {"/DeviceGray": "g", "/DeviceRGB": "rg", "/DeviceCMYK": "k"}

NewInstruction = tuple[list[PdfObject], pikepdf.Operator]
NewPattern = Callable[[Mark], PdfObject]


def new_instruction(operator: str, *operands: PdfObject) -> NewInstruction:
    return list(operands), pikepdf.Operator(operator)


class _Set(NamedTuple):
    """What the new stream has set so far. None is unknown."""

    colours: tuple[Hashable, ...]
    overprint: tuple[bool, ...]
    overprint_mode: int | None
    # One that was set in place of the document's own.
    text_mode: int | None = None
    # Whether the opacity or the blend mode may not be the document's own.
    blends_otherwise: bool = False


class ColourSetter:
    def __init__(self, writing: Writing, resources: Resources, start: State, new_pattern: NewPattern) -> None:
        self._writing, self._resources, self._new_pattern = writing, resources, new_pattern
        # A pattern is laid out by the stream that names it, so one that a form inherits is set outside it.
        self._inherited = [each if each.space.family == "pattern" else None for each in start.colours]
        self._set, self._saved = (
            _Set((None, None), start.overprint, None if start.overprint_mode else 0),
            list[_Set](),
        )

    def save(self) -> None:
        self._saved.append(self._set)

    def restore(self) -> None:
        self._set = self._saved.pop()

    def follow(self, parameters: PdfObject, state: State) -> None:
        """Take note of what the document's own parameters set."""
        given = "/OP" in parameters or "/op" in parameters, "/OP" in parameters
        overprint = tuple((state if given[side] else self._set).overprint[side] for side in (FILL, STROKE))
        mode = (state if "/OPM" in parameters else self._set).overprint_mode
        self._set = self._set._replace(overprint=overprint, overprint_mode=mode)

    def forget_text_mode(self) -> None:
        self._set = self._set._replace(text_mode=None)

    def text_mode(self, state: State, only: Sequence[Mark] | None) -> list[NewInstruction]:
        """Make text paint only these of its marks, or else all. It moves the pen and clips either way."""
        mode = (
            None
            if only is None
            else TEXT_PAINTED.index(tuple(mark.side for mark in only)) + (state.text_mode & 4)
        )
        if mode == self._set.text_mode:
            return []
        self._set = self._set._replace(text_mode=mode)
        return [new_instruction("Tr", state.text_mode if mode is None else mode)]

    def _blending(self, state: State, *, is_opaque: bool, darkens: bool = False) -> list[NewInstruction]:
        is_needed = is_opaque or darkens or self._set.blends_otherwise
        if not is_needed or Without.TRANSPARENCY in self._writing.without:
            return []
        self._set = self._set._replace(blends_otherwise=is_opaque or darkens)
        alpha, mode = ((1, 1), "Normal") if is_opaque else (state.alpha, state.blend_mode)
        mode = self._writing.target.blend_mode("Darken" if darkens else mode)
        parameters = Dictionary(ca=alpha[FILL], CA=alpha[STROKE], BM=Name(f"/{mode}"))
        return [new_instruction("gs", self._resources.name("/ExtGState", parameters))]

    def before_form(self, state: State, *, is_opaque: bool) -> list[NewInstruction]:
        """A form sets its own flat colours, and starts with the overprint that it would have had."""
        lent = [
            Mark("fill", None, state, None, side=side)
            for side in (FILL, STROKE)
            if state.colours[side].pattern is not None
        ]
        code = self._overprint(state.overprint, self._set.overprint_mode if state.overprint_mode else 0)
        code += self.text_mode(state, None) + self._blending(state, is_opaque=is_opaque)
        return code + [each for mark in lent for each in self._colour(mark, Paint(Use.THIN))]

    def before(self, marks: Sequence[Mark]) -> list[NewInstruction]:
        """What must come before the instruction that paints these marks."""
        state, paints = marks[0].state, [self._writing.paint_of(mark) for mark in marks]
        ours = {
            mark.side: paint.overprints
            for mark, paint in zip(marks, paints, strict=True)
            if paint.overprints is not None
        }
        theirs = [mark for mark in marks if mark.overprints and mark.side not in ours]
        # What becomes untagged CMYK must not start to let others show through its empty plates.
        covering = [mark.side for mark in theirs if not (mark.overprints_by_ink or mark.family == "spot")]
        mode = self._set.overprint_mode
        if any(ours.values()) or any(mark.overprints_by_ink for mark in theirs):
            mode = 1
        elif theirs:
            mode = 0 if covering else state.overprint_mode
        code = self._overprint(tuple(ours.get(side, state.overprint[side]) for side in (FILL, STROKE)), mode)
        is_opaque, darkens = all(each.colour for each in paints), all(each.darkens for each in paints)
        code += self._blending(state, is_opaque=is_opaque, darkens=darkens)
        for mark, paint in zip(marks, paints, strict=True):
            if not (mark.is_picture or mark.kind == "shading"):
                code += self._colour(mark, paint, covers=bool(mode) and mark.side in covering)
        if len(marks) == 1 and marks[0].kind == "text" and state.font.is_drawn:
            # Its glyphs may fill or stroke, whatever the text's own mode is.
            code += self._colour(marks[0]._replace(side=1 - marks[0].side), Paint(Use.THIN))
        return code

    def _overprint(self, overprint: tuple[bool, ...], mode: int | None) -> list[NewInstruction]:
        changes = {} if mode == self._set.overprint_mode else {"/OPM": mode}
        if overprint != self._set.overprint:
            changes |= {"/op": overprint[FILL], "/OP": overprint[STROKE]}
        if not changes:
            return []
        self._set = self._set._replace(overprint=overprint, overprint_mode=mode)
        return [new_instruction("gs", self._resources.name("/ExtGState", Dictionary(changes)))]

    def _colour(self, mark: Mark, paint: Paint, *, covers: bool = False) -> list[NewInstruction]:
        """A fill and its stroke share one overprint mode, so one that `covers` needs a space of its own."""
        colour, colours = mark.state.colours[mark.side], list(self._set.colours)
        key = (colour.space, colour.values, key_of(colour.pattern), paint.use, paint.colour, covers)
        if colour.values is None or colour is self._inherited[mark.side] or key == colours[mark.side]:
            return []
        colours[mark.side] = key
        self._set = self._set._replace(colours=tuple(colours))
        space, operands = self._operands(mark, paint)
        if covers and space == Name.DeviceCMYK:
            space = covering_cmyk(self._writing)
        case = str.upper if mark.side == STROKE else str.lower
        if isinstance(space, Name) and str(space) in _DEVICE_OPERATORS:
            return [new_instruction(case(_DEVICE_OPERATORS[str(space)]), *operands)]
        name = space if isinstance(space, Name) else self._resources.name("/ColorSpace", space)
        return [new_instruction(case("cs"), name)] + [new_instruction(case("scn"), *operands)] * bool(
            operands
        )

    def _operands(self, mark: Mark, paint: Paint) -> tuple[PdfObject, list[PdfObject]]:
        """A colour's new space, and the operands that select it there."""
        space, values, pattern = mark.state.colours[mark.side]
        if paint.colour:
            return flat_colour(self._writing, SCREEN, paint.colour, paint.use)
        if space.family != "pattern":
            return flat_colour(self._writing, space, values or (), paint.use)
        names = [] if pattern is None else [self._resources.name("/Pattern", self._new_pattern(mark))]
        if not (names and space.base and values):
            return Name.Pattern, names
        use = (self._writing.target.in_pattern(paint) or Paint(Use.AREA)).use
        base, operands = flat_colour(self._writing, space.base, values, use)
        return pikepdf.Array([Name.Pattern, base]), [*operands, *names]
