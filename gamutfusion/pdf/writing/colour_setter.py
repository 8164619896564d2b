"""Set colours in a rewritten content stream.

The old colour operators are dropped, and each colour is set anew just before it paints. So one colour can
get different inks as type and as a background, and a colour that paints nothing leaves no trace.
"""

from collections.abc import Callable, Hashable, Mapping

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.geometry import short_side
from gamutfusion.pdf.reading.graphics import STROKE, Colour, Paint, State
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.resources import Resources
from gamutfusion.pdf.writing.spaces import SpaceWriter
from gamutfusion.pdf.writing.target import Use

# A filled shape that is narrower than this, in points, may be a letter or a bar of a barcode.
_SMALL_SHAPE = 24
_DEVICE_OPERATORS = {"/DeviceGray": "g", "/DeviceRGB": "rg", "/DeviceCMYK": "k"}

Instruction = tuple[list[PdfObject], pikepdf.Operator]


def new_instruction(operator: str, *operands: PdfObject) -> Instruction:
    return list(operands), pikepdf.Operator(operator)


class ColourSetter:
    """Remembers what the new stream has set so far, through `q` and `Q`. None is unknown."""

    def __init__(
        self,
        start: State,
        spaces: SpaceWriter,
        resources: Resources,
        new_pattern: Callable[[PdfObject], PdfObject],
    ) -> None:
        self._spaces, self._resources, self._new_pattern = spaces, resources, new_pattern
        self.overprint_mode: int | None = None if start.overprint_mode else 0
        self._colours: list[Hashable] = [None, None]
        self._saved: list[tuple[list[Hashable], int | None]] = []

    def save(self) -> None:
        self._saved.append((self._colours.copy(), self.overprint_mode))

    def restore(self) -> None:
        self._colours, self.overprint_mode = self._saved.pop()

    def settings(self, paint: Paint, spaces: Mapping[int, Space], state: State) -> list[Instruction]:
        """What must come before an instruction that paints in these spaces, as the fill or the stroke."""
        return self._overprint(spaces, state) + [
            each for which in paint.uses for each in self._colour(which, paint, state)
        ]

    def _overprint(self, spaces: Mapping[int, Space], state: State) -> list[Instruction]:
        """Only CMYK lets others show through its empty plates. What becomes CMYK must not start to."""
        overprinting = [
            space.base if space.family in ("indexed", "pattern") else space
            for which, space in spaces.items()
            if state.overprint[which]
        ]
        was_ink = all(space and space.family in ("cmyk", "spot") for space in overprinting)
        if not overprinting or (mode := state.overprint_mode if was_ink else 0) == self.overprint_mode:
            return []
        self.overprint_mode = mode
        return [new_instruction("gs", self._resources.name("/ExtGState", Dictionary(OPM=mode)))]

    def _colour(self, which: int, paint: Paint, state: State) -> list[Instruction]:
        colour = state.colours[which]
        is_small = (
            paint.kind != "path" or which == STROKE or (paint.box and short_side(paint.box) < _SMALL_SHAPE)
        )
        use = Use.TYPE if is_small else Use.AREA
        if colour.space.family == "cmyk" and state.overprint[which] and state.overprint_mode:
            use = Use.OVERPRINT
        key = (colour.space, colour.values, key_of(colour.pattern), use)
        if colour.values is None or key == self._colours[which]:
            return []
        self._colours[which] = key
        space, operands = self._operands(colour, use)
        case = str.upper if which == STROKE else str.lower
        if isinstance(space, Name) and str(space) in _DEVICE_OPERATORS:
            return [new_instruction(case(_DEVICE_OPERATORS[str(space)]), *operands)]
        name = space if isinstance(space, Name) else self._resources.name("/ColorSpace", space)
        return [
            new_instruction(case("cs"), name),
            *([new_instruction(case("scn"), *operands)] if operands else []),
        ]

    def _operands(self, colour: Colour, use: Use) -> tuple[PdfObject, list[PdfObject]]:
        """A colour's new space, and the operands that select it there."""
        if colour.space.family != "pattern":
            return self._spaces.flat_colour(colour.space, colour.values, use)
        if colour.pattern is None:
            return Name.Pattern, []
        name = self._resources.name("/Pattern", self._new_pattern(colour.pattern))
        if not (colour.space.base and colour.values):
            return Name.Pattern, [name]
        base, values = self._spaces.flat_colour(colour.space.base, colour.values, Use.TYPE)
        return pikepdf.Array([Name.Pattern, base]), [*values, name]
