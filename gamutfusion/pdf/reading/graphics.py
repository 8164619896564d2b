"""Follow the graphics state through a content stream, and tell what each instruction paints."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import pikepdf
from pikepdf import Name

from gamutfusion.pdf.geometry import (
    IDENTITY,
    UNIT_SQUARE,
    Box,
    Matrix,
    box_of,
    grown,
    intersection,
    matrix_of,
    placed,
    then,
)
from gamutfusion.pdf.reading.content import Content
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.instructions import COLOUR_OPERATORS, Instruction
from gamutfusion.pdf.reading.layers import is_hidden
from gamutfusion.pdf.reading.objects import (
    MAX_NUMBER,
    PdfObject,
    listed,
    number,
    numbers,
    part,
    text_of,
)
from gamutfusion.pdf.reading.paths import Path
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, Space, Spaces

# Fill and stroke each have their own colour and overprint. These index the pairs.
FILL = 0
STROKE = 1

_DEVICE_COLOURS = {"g": 1, "rg": 3, "k": 4}
_PAINTED = {
    "n": (),
    **dict.fromkeys(("f", "F", "f*"), (FILL,)),
    **dict.fromkeys(("S", "s"), (STROKE,)),
    **dict.fromkeys(("B", "B*", "b", "b*"), (FILL, STROKE)),
}
# By the text rendering mode, less the 4 that makes it clip too.
TEXT_PAINTED = ((FILL,), (STROKE,), (FILL, STROKE), ())
INVISIBLE = 3
_BLEND_MODES = {
    *("Normal", "Multiply", "Screen", "Overlay", "Darken", "Lighten", "ColorDodge", "ColorBurn"),
    *("HardLight", "SoftLight", "Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity"),
}
_NUMBERS = {
    "w": "line_width",
    "Tc": "letter_spacing",
    "Tw": "word_spacing",
    "Tz": "stretch",
    "TL": "leading",
    "Ts": "rise",
}
# Where letters reach, as fractions of the type size from the baseline.
_DESCENT, _ASCENT = -0.2, 0.8
_EVERYWHERE: Box = (-1e9, -1e9, 1e9, 1e9)


class Colour(NamedTuple):
    """`values` is None for a colour that a glyph or an uncoloured pattern takes from whoever draws it."""

    space: Space
    values: tuple[float, ...] | None
    pattern: PdfObject = None


class Frame(NamedTuple):
    """Where a form or a pattern's cell lies in the stream that draws it."""

    matrix: Matrix
    box: Box | None
    # Whether it is a transparency group, which is drawn by itself and then laid on the page as one object.
    is_group: bool
    is_isolated: bool
    knocks_out: bool

    @classmethod
    def of(cls, form: PdfObject) -> "Frame":
        box = box_of(numbers(form.BBox, 4)) if "/BBox" in form else None
        group, matrix = part(form, "/Group"), matrix_of(numbers(form.get("/Matrix", IDENTITY), 6))
        return cls(
            matrix,
            box,
            group.get("/S") == Name.Transparency,
            *(group.get(key) is True for key in ("/I", "/K")),
        )


class State(NamedTuple):
    """The parts of the graphics state that bear on colour or on a preflight."""

    colours: tuple[Colour, ...]
    # A glyph or a pattern that is only a stencil may not.
    sets_colours: bool = True
    # Whether this is inside a pattern's cell or a glyph, whose marks land in many places.
    repeats: bool = False
    matrix: Matrix = IDENTITY
    # The box around the clipping path, which is None where nothing can show.
    clip: Box | None = _EVERYWHERE
    overprint: tuple[bool, ...] = (False, False)
    overprint_mode: int = 0
    alpha: tuple[float, ...] = (1, 1)
    blend_mode: str = "Normal"
    masked: bool = False
    # How the transparency groups around this content are drawn, all together.
    outer_alpha: float = 1
    outer_blend_modes: frozenset[str] = frozenset()
    outer_masked: bool = False
    # Whether it blends only with its own group's content, knocks that out, and is in a group of grey.
    isolated: bool = False
    knocks_out: bool = False
    in_grey: bool = False
    # Whether this is on a layer that does not print.
    hidden: bool = False
    line_width: float = 1
    font: Font = Font(pikepdf.Dictionary())
    font_size: float = 0
    text_mode: int = 0
    letter_spacing: float = 0
    word_spacing: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0

    @classmethod
    def initial(cls, spaces: Spaces) -> "State":
        return cls((Colour(spaces.device[1], (0,)),) * 2)

    @property
    def blend_modes(self) -> frozenset[str]:
        """All but Normal that act on a mark, or on a group around it."""
        return (
            self.outer_blend_modes | {self.blend_mode}
            if self.blend_mode != "Normal"
            else self.outer_blend_modes
        )

    @property
    def blends(self) -> bool:
        return bool(self.blend_modes)

    @property
    def is_transparent(self) -> bool:
        """Whether a group that is drawn now lets what lies under it show."""
        return self.masked or self.alpha[FILL] < 1 or self.blend_mode != "Normal"

    def without_colours(self) -> "State":
        return self._replace(colours=tuple(Colour(each.space, None) for each in self.colours))

    def inside(self, frame: Frame) -> "State":
        """The state in which the content of a form, or of a pattern's cell, starts."""
        matrix = _then(frame.matrix, self.matrix)
        clip = intersection(self.clip, placed(frame.box, matrix)) if frame.box else self.clip
        if not frame.is_group:
            return self._replace(matrix=matrix, clip=clip)
        return self._replace(
            matrix=matrix,
            clip=clip,
            alpha=(1, 1),
            blend_mode="Normal",
            masked=False,
            outer_alpha=self.outer_alpha * self.alpha[FILL],
            outer_blend_modes=self.blend_modes,
            outer_masked=self.outer_masked or self.masked,
            isolated=frame.is_isolated or (self.isolated and not self.is_transparent),
            knocks_out=frame.knocks_out,
        )


class Shape(NamedTuple):
    """What an instruction paints. `sides` says with which of the current colours."""

    kind: Literal["path", "text", "object", "shading"]
    sides: tuple[int, ...]
    box: Box | None
    # The size of type, or the thickness of a stroke or of a filled rectangle, in points.
    size: float | None = None
    path: Path | None = None
    text: bytes = b""


class Interpreter:
    """Runs one content stream."""

    def __init__(self, document: Document, content: Content, state: State) -> None:
        self._document, self._content, self._state, self._saved = document, content, state, list[State]()
        self._device: dict[int, Space] = {}
        self._line = self._text = IDENTITY
        # For each piece of marked content that is open, whether what lies around it is hidden.
        self._marked: list[bool] = []
        # The most states that were saved at once.
        self.deepest = 0

    def __iter__(self) -> Iterator[tuple[int, State, Shape | None]]:
        """By their index, the instructions that paint or name a resource, with the state after each."""
        for index, instruction in enumerate(self._content.instructions):
            if (shape := self._run(instruction)) or instruction.operator in ("gs", "Tf"):
                yield index, self._state, shape

    def _set(self, **changes: PdfObject) -> None:
        self._state = self._state._replace(**changes)

    def _hide(self, hidden: bool) -> None:
        if hidden != self._state.hidden:
            self._set(hidden=hidden)

    def _run(self, instruction: Instruction) -> Shape | None:
        state, (operator, operands, _, path) = self._state, instruction
        if path:
            return self._paint_path(path, _PAINTED[operator]) if path.points else None
        if operator in ("Tj", "TJ", "'", '"'):
            return self._show(instruction)
        if operator == "q":
            self._saved.append(state)
            self.deepest = max(self.deepest, len(self._saved))
        elif operator == "Q":
            self._state = self._saved.pop()
            # A layer ends with its marked content, and not with a state.
            self._hide(state.hidden)
        elif operator == "cm":
            self._set(matrix=_then(matrix_of(instruction.numbers(6)), state.matrix))
        elif operator in COLOUR_OPERATORS:
            if state.sets_colours:
                side = STROKE if operator.isupper() else FILL
                colour = self._colour(instruction, state.colours[side])
                self._set(colours=(state.colours[FILL], colour) if side else (colour, state.colours[STROKE]))
        elif operator == "gs":
            self._set_parameters(self._content.resource("/ExtGState", operands))
        elif operator in ("Do", "INLINE IMAGE"):
            return Shape("object", (), intersection(placed(UNIT_SQUARE, state.matrix), state.clip))
        elif operator == "sh":
            return Shape("shading", (), state.clip)
        elif operator in _NUMBERS:
            self._set(**{_NUMBERS[operator]: instruction.numbers(1)[0]})
        elif operator in ("BMC", "BDC"):
            self._marked.append(state.hidden)
            if len(operands) > 1 and operands[-2] == Name.OC and isinstance(operands[-1], Name):
                layer = part(self._content.resources, "/Properties").get(operands[-1])
                self._hide(state.hidden or is_hidden(self._document, layer))
        elif operator == "EMC":
            self._hide(self._marked.pop())
        elif operator == "d1":
            self._set(sets_colours=False)
        else:
            self._set_text(instruction)
        return None

    def _paint_path(self, path: Path, sides: tuple[int, ...]) -> Shape | None:
        state = self._state
        box = placed(path.box, state.matrix)
        shown = intersection(box, state.clip)
        if path.clips:
            self._set(clip=shown)
        if STROKE in sides:
            wider = intersection(placed(grown(path.box, abs(state.line_width) / 2), state.matrix), state.clip)
            return Shape("path", sides, wider, state.line_width * path.least_scale(state.matrix), path)
        short, long = sorted((box[2] - box[0], box[3] - box[1]))
        # Many programs draw a rule as a thin filled rectangle.
        is_rule = not path.is_curved and len(path.points) <= 10 and long > 10 * short
        return Shape("path", sides, shown, short if is_rule else None, path) if sides else None

    def _colour(self, instruction: Instruction, current: Colour) -> Colour:
        operator, operands = instruction[:2]
        spaces, space = self._document.spaces, current.space
        if operator.lower() == "cs":
            space = spaces.get(operands[-1] if operands else None, self._content.spaces)
            return Colour(space, space.initial())
        if count := _DEVICE_COLOURS.get(operator.lower()):
            if count not in self._device:
                self._device[count] = spaces.get(Name(DEVICE_NAMES[count]), self._content.spaces)
            space = self._device[count]
        if space.family != "pattern":
            # Readers disagree on which of too many numbers count.
            space = spaces.assumed(space) if len(operands) > space.count else space
            return Colour(space, tuple(instruction.numbers(space.count)))
        values = instruction.numbers(space.count, after=1) if len(operands) > 1 else ()
        return Colour(space, tuple(values), self._content.resource("/Pattern", operands))

    def _set_parameters(self, given: PdfObject) -> None:
        state = self._state
        # Without an entry of its own, the fill's overprint follows the stroke's.
        overprint = zip(state.overprint, (given.get("/op", given.get("/OP")), given.get("/OP")), strict=True)
        self._set(
            overprint=tuple(old if new is None else new is True for old, new in overprint),
            overprint_mode=int(number(given.get("/OPM", state.overprint_mode))),
            alpha=(
                number(given.get("/ca", state.alpha[FILL])),
                number(given.get("/CA", state.alpha[STROKE])),
            ),
            line_width=number(given.get("/LW", state.line_width)),
            blend_mode=blend_mode_of(given) if "/BM" in given else state.blend_mode,
            masked=bool(part(given, "/SMask")) if "/SMask" in given else state.masked,
        )
        if font := listed(given.get("/Font")):
            self._set_font(font[0], number(font[-1]))

    def _set_font(self, given: PdfObject, size: float) -> None:
        source = given if isinstance(given, pikepdf.Dictionary) else pikepdf.Dictionary()
        self._set(font=self._document.font(source), font_size=size)

    def _set_text(self, instruction: Instruction) -> None:
        operator, operands = instruction[:2]
        if operator == "BT":
            self._line = self._text = IDENTITY
        elif operator == "Tf":
            if len(operands) < 2 or not isinstance(operands[-2], Name):
                raise instruction.wrong()
            self._set_font(part(self._content.resources, "/Font").get(operands[-2]), number(operands[-1]))
        elif operator == "Tr":
            self._set(text_mode=int(instruction.numbers(1)[0]) % 8)
        elif operator == "Tm":
            self._line = self._text = matrix_of(instruction.numbers(6))
        elif operator in ("Td", "TD", "T*"):
            across, up = (0, -self._state.leading) if operator == "T*" else instruction.numbers(2)
            if operator == "TD":
                self._set(leading=-up)
            self._line = self._text = then((1, 0, 0, 1, across, up), self._line)

    def _show(self, instruction: Instruction) -> Shape:
        operator = instruction.operator
        if operator == '"':
            word_spacing, letter_spacing = instruction.numbers(2, after=1)
            self._set(word_spacing=word_spacing, letter_spacing=letter_spacing)
        if operator in "'\"":
            self._set_text(Instruction("T*", [], ()))
        state, font, text, pen, ends = self._state, self._state.font, b"", 0.0, list[float]()
        for codes, kerning in instruction.runs():
            start, pen = pen, pen - kerning * state.font_size / 1000
            if codes:
                text += codes
                pen += font.advance(codes, state.font_size, state.letter_spacing, state.word_spacing)
                ends += start, pen - state.letter_spacing
        size, rise, stretch = state.font_size * font.em, state.rise, state.stretch / 100
        moved: Matrix = (1, 0, 0, 1, 0, pen) if font.is_vertical else (1, 0, 0, 1, pen * stretch, 0)
        matrix, self._text = then(self._text, state.matrix), then(moved, self._text)
        if not text:
            # It paints nothing, but a reader still wants its font.
            return Shape("text", (), None)
        if font.is_vertical:
            box = -stretch * size / 2, rise + min(ends), stretch * size / 2, rise + max(ends)
        else:
            box = stretch * min(ends), rise + _DESCENT * size, stretch * max(ends), rise + _ASCENT * size
        shown = intersection(placed(box, matrix), state.clip)
        height = abs(size) * math.hypot(matrix[2], matrix[3]) if text.strip() else None
        return Shape("text", TEXT_PAINTED[state.text_mode % 4], shown, height, None, text)


def blend_mode_of(parameters: PdfObject) -> str:
    """Readers take the first mode that they know, or else Normal."""
    return next(
        (mode for mode in map(text_of, listed(parameters.get("/BM"))) if mode in _BLEND_MODES), "Normal"
    )


def _then(first: Matrix, second: Matrix) -> Matrix:
    if max(map(abs, matrix := then(first, second))) > MAX_NUMBER:
        raise Damaged("a drawing is enlarged beyond measure")
    return matrix
