"""Set colours in a rewritten content stream.

The old colour operators are dropped, and each colour is set anew just before it paints. So one colour can
get different inks as type and as a background, and a colour that paints nothing leaves no trace.
"""

from collections.abc import Callable, Hashable, Sequence

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.graphics import STROKE
from gamutfusion.pdf.reading.marks import Drawing, Mark
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.resources import Resources
from gamutfusion.pdf.writing.spaces import flat_colour, written_space
from gamutfusion.pdf.writing.target import Writing

_DEVICE_OPERATORS = {"/DeviceGray": "g", "/DeviceRGB": "rg", "/DeviceCMYK": "k"}

Instruction = tuple[list[PdfObject], pikepdf.Operator]
NewPattern = Callable[[Mark], PdfObject]


def new_instruction(operator: str, *operands: PdfObject) -> Instruction:
    return list(operands), pikepdf.Operator(operator)


class ColourSetter:
    """Remembers what the new stream has set so far, through `q` and `Q`. None is unknown."""

    def __init__(
        self, writing: Writing, resources: Resources, drawing: Drawing, new_pattern: NewPattern
    ) -> None:
        self._writing, self._resources, self._new_pattern = writing, resources, new_pattern
        # A form starts with colours that whoever draws it has set.
        self._inherited = drawing.start.colours if drawing.inherits else (None, None)
        self.overprint_mode: int | None = None if drawing.start.overprint_mode else 0
        self._colours: list[Hashable] = [None, None]
        self._saved: list[tuple[list[Hashable], int | None]] = []

    def save(self) -> None:
        self._saved.append((self._colours.copy(), self.overprint_mode))

    def restore(self) -> None:
        self._colours, self.overprint_mode = self._saved.pop()

    def overprint(self, marks: Sequence[Mark]) -> list[Instruction]:
        """Only CMYK lets others show through its empty plates. What becomes CMYK must not start to."""
        was_ink = [mark.family in ("cmyk", "spot") for mark in marks if mark.overprints]
        if (
            not was_ink
            or (mode := marks[0].state.overprint_mode if all(was_ink) else 0) == self.overprint_mode
        ):
            return []
        self.overprint_mode = mode
        return [new_instruction("gs", self._resources.name("/ExtGState", Dictionary(OPM=mode)))]

    def colours(self, marks: Sequence[Mark]) -> list[Instruction]:
        return [each for mark in marks for each in self._colour(mark)]

    def _colour(self, mark: Mark) -> list[Instruction]:
        colour, use = mark.state.colours[mark.side], self._writing.paint_of(mark).use
        key = (colour.space, colour.values, key_of(colour.pattern), use)
        if colour.values is None or colour is self._inherited[mark.side] or key == self._colours[mark.side]:
            return []
        self._colours[mark.side] = key
        space, operands = self._operands(mark, use)
        case = str.upper if mark.side == STROKE else str.lower
        if isinstance(space, Name) and str(space) in _DEVICE_OPERATORS:
            return [new_instruction(case(_DEVICE_OPERATORS[str(space)]), *operands)]
        name = space if isinstance(space, Name) else self._resources.name("/ColorSpace", space)
        return [
            new_instruction(case("cs"), name),
            *[new_instruction(case("scn"), *operands)] * bool(operands),
        ]

    def _operands(self, mark: Mark, use: Use) -> tuple[PdfObject, list[PdfObject]]:
        """A colour's new space, and the operands that select it there."""
        writing, (space, values, pattern) = self._writing, mark.state.colours[mark.side]
        if space.family != "pattern":
            return written_space(writing, space.final), flat_colour(writing, space, values or (), use)
        names = [] if pattern is None else [self._resources.name("/Pattern", self._new_pattern(mark))]
        if not (names and space.base and values):
            return Name.Pattern, names
        base = pikepdf.Array([Name.Pattern, written_space(writing, space.base.final)])
        return base, [*flat_colour(writing, space.base, values, Use.TYPE), *names]
