"""Follow the graphics state through a content stream, and tell what each instruction paints."""

import math
from collections.abc import Hashable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NamedTuple

import pikepdf
from pikepdf import Name

from gamutfusion.errors import InputError
from gamutfusion.pdf.geometry import (
    IDENTITY,
    UNIT_SQUARE,
    Box,
    Matrix,
    around,
    box_of,
    intersection,
    matrix_of,
    placed,
    scale_of,
    then,
)
from gamutfusion.pdf.reading.content import Content
from gamutfusion.pdf.reading.document import Document, page_box, to_points
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.objects import READ_ERRORS, PdfObject, key_of, listed, text_of
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, Space

# Fill and stroke each have their own colour and overprint. These index the pairs.
FILL, STROKE = 0, 1

_DEVICE_COLOURS = {"g": 1, "rg": 3, "k": 4}
COLOUR_OPERATORS = {
    case(name) for name in (*_DEVICE_COLOURS, "cs", "sc", "scn") for case in (str.lower, str.upper)
}
PATH_OPERATORS = {"m": 2, "l": 2, "c": 6, "v": 4, "y": 4, "re": 4, "h": 0, "W": 0, "W*": 0}
_PAINTED = {
    "n": (),
    **dict.fromkeys(("f", "F", "f*"), (FILL,)),
    **dict.fromkeys(("S", "s"), (STROKE,)),
    **dict.fromkeys(("B", "B*", "b", "b*"), (FILL, STROKE)),
}
# By the text rendering mode, less the 4 that makes it clip too.
_TEXT_PAINTED = ((FILL,), (STROKE,), (FILL, STROKE), ())
_NUMBERS = {"w": "line_width", "Tc": "letter_spacing", "Tw": "word_spacing", "Tz": "stretch", "TL": "leading"}
# Where letters reach, as fractions of the type size from the baseline.
_DESCENT, _ASCENT = -0.2, 0.8
_EVERYWHERE: Box = (-1e9, -1e9, 1e9, 1e9)


class Colour(NamedTuple):
    """`values` is None for a colour that a form or glyph takes from whoever draws it."""

    space: Space
    values: tuple[float, ...] | None
    pattern: PdfObject = None


@dataclass(slots=True)
class State:
    """The parts of the graphics state that bear on colour or on a preflight."""

    colours: tuple[Colour, ...]
    matrix: Matrix = IDENTITY
    # The box around the clipping path, which is None where nothing can show.
    clip: Box | None = _EVERYWHERE
    overprint: tuple[bool, ...] = (False, False)
    overprint_mode: int = 0
    alpha: tuple[float, ...] = (1, 1)
    blend_mode: str = "Normal"
    masked: bool = False
    line_width: float = 1
    font: Font | None = None
    font_size: float = 0
    text_mode: int = 0
    letter_spacing: float = 0
    word_spacing: float = 0
    stretch: float = 100
    leading: float = 0

    @classmethod
    def initial(cls, document: Document, page: PdfObject = None) -> "State":
        state = cls((Colour(document.spaces.device[1], (0,)),) * 2)
        if page is not None:
            state.matrix = to_points(page)
            state.clip = placed(page_box(page, "/MediaBox") or UNIT_SQUARE, state.matrix)
        return state

    def inheriting(self) -> "State":
        """The same state for a stream that takes its colours from whoever draws it."""
        return replace(self, colours=tuple(Colour(each.space, None) for each in self.colours))

    def inside(self, form: PdfObject) -> "State":
        """The state in which a form's own content starts."""
        inner = copy(self)
        inner.matrix = then(matrix_of(form.get("/Matrix", IDENTITY)), self.matrix)
        if "/BBox" in form:
            inner.clip = intersection(self.clip, placed(box_of(form.BBox), inner.matrix))
        return inner


class Paint(NamedTuple):
    """What an instruction paints. `uses` says with which of the current colours."""

    kind: Literal["path", "text", "object", "shading"]
    uses: tuple[int, ...]
    box: Box | None
    # The size of type, or the thickness of a stroke or of a filled rectangle, in points.
    size: float | None = None


class Interpreter:
    """Runs one content stream. With `own_colours` off, as in a stencil-like glyph, it ignores colours."""

    def __init__(
        self, document: Document, content: Content, state: State, *, own_colours: bool = True
    ) -> None:
        self.state, self.saved = copy(state), list[State]()
        self._document, self._content, self._own_colours = document, content, own_colours
        self._spaces = content.resources.get("/ColorSpace")
        self._device = {
            count: document.spaces.get(Name(name), self._spaces) for count, name in DEVICE_NAMES.items()
        }
        self._fonts: dict[Hashable, Font] = {}
        self._path: list[float] = []
        self._clips = self._curved = False
        self._line = self._text = IDENTITY

    def __iter__(self) -> Iterator[tuple[str, PdfObject, Paint | None]]:
        """Each operator with its instruction. The state is the one after it."""
        for instruction in self._content.instructions:
            operator = instruction.operator.unparse().decode("latin-1")
            if operator == "Q" and not self.saved:
                continue
            try:
                paint = self._run(operator, instruction.operands)
            except InputError:
                raise
            except READ_ERRORS as error:
                if str(error).startswith(("a ", "the ")):
                    raise
                raise ValueError(f"the operator `{operator}` has wrong operands") from error
            yield operator, instruction, paint

    def _run(self, operator: str, operands: PdfObject) -> Paint | None:
        state = self.state
        if operator in PATH_OPERATORS:
            self._extend_path(operator, operands)
        elif operator in _PAINTED:
            return self._paint_path(_PAINTED[operator])
        elif operator in ("Tj", "TJ", "'", '"'):
            return self._show(operator, operands)
        elif operator == "q":
            self.saved.append(copy(state))
        elif operator == "Q":
            self.state = self.saved.pop()
        elif operator == "cm":
            state.matrix = then(matrix_of(_last(operands, 6)), state.matrix)
        elif operator in COLOUR_OPERATORS:
            if self._own_colours:
                which = STROKE if operator.isupper() else FILL
                colour = self._colour(operator.lower(), operands, state.colours[which])
                state.colours = (state.colours[FILL], colour) if which else (colour, state.colours[STROKE])
        elif operator == "gs":
            self._set_parameters(self._content.resource("/ExtGState", operands[-1]))
        elif operator in ("Do", "INLINE IMAGE"):
            return Paint("object", (), intersection(placed(UNIT_SQUARE, state.matrix), state.clip))
        elif operator == "sh":
            return Paint("shading", (), state.clip)
        elif operator in _NUMBERS:
            setattr(state, _NUMBERS[operator], float(operands[-1]))
        elif operator == "d1":
            self._own_colours = False
        else:
            self._set_text(operator, operands)
        return None

    def _extend_path(self, operator: str, operands: PdfObject) -> None:
        # Readers pass over a segment with too few numbers, and it has no colour.
        if len(operands) < PATH_OPERATORS[operator]:
            return
        numbers = _last(operands, PATH_OPERATORS[operator])
        if operator == "re":
            numbers[2:] = numbers[0] + numbers[2], numbers[1] + numbers[3]
        self._path += numbers
        self._clips |= operator[0] == "W"
        self._curved |= operator in "cvy"

    def _paint_path(self, uses: tuple[int, ...]) -> Paint | None:
        state, path, clips, straight = self.state, self._path, self._clips, not self._curved
        self._path, self._clips, self._curved = [], False, False
        if not path:
            return None
        box = placed(around(path), state.matrix)
        shown = intersection(box, state.clip)
        if clips:
            state.clip = shown
        if STROKE in uses:
            width = state.line_width * scale_of(state.matrix)
            wider = (box[0] - width / 2, box[1] - width / 2, box[2] + width / 2, box[3] + width / 2)
            return Paint("path", uses, intersection(wider, state.clip), width)
        sides = sorted((box[2] - box[0], box[3] - box[1]))
        # Many programs draw a rule as a thin filled rectangle.
        is_rule = straight and len(path) <= 10 and sides[1] > 10 * sides[0]
        return Paint("path", uses, shown, sides[0] if is_rule else None) if uses else None

    def _colour(self, operator: str, operands: PdfObject, current: Colour) -> Colour:
        if operator == "cs":
            space = self._document.spaces.get(operands[-1], self._spaces)
            return Colour(space, space.initial())
        space = self._device[_DEVICE_COLOURS[operator]] if operator in _DEVICE_COLOURS else current.space
        if space.family != "pattern":
            return Colour(space, tuple(_last(operands, space.count)))
        pattern = self._content.resource("/Pattern", operands[-1])
        return Colour(
            space, tuple(_last(list(operands)[:-1], space.count)) if len(operands) > 1 else (), pattern
        )

    def _set_parameters(self, given: PdfObject) -> None:
        state = self.state
        # Without an entry of its own, the fill's overprint follows the stroke's.
        stroke = given.get("/OP")
        settings = (given.get("/op", stroke), stroke)
        state.overprint = tuple(
            old if new is None else new is True for old, new in zip(state.overprint, settings, strict=True)
        )
        state.overprint_mode = int(given.get("/OPM", state.overprint_mode))
        state.alpha = (
            float(given.get("/ca", state.alpha[FILL])),
            float(given.get("/CA", state.alpha[STROKE])),
        )
        state.line_width = float(given.get("/LW", state.line_width))
        if modes := listed(given.get("/BM")):
            state.blend_mode = text_of(modes[0]).replace("Compatible", "Normal")
        if "/SMask" in given:
            state.masked = isinstance(given.SMask, pikepdf.Dictionary)
        if "/Font" in given:
            state.font, state.font_size = Font(given.Font[0]), float(given.Font[1])

    def _set_text(self, operator: str, operands: PdfObject) -> None:
        state = self.state
        if operator == "BT":
            self._line = self._text = IDENTITY
        elif operator == "Tf":
            source = self._content.resources.get("/Font", pikepdf.Dictionary()).get(
                operands[-2], pikepdf.Dictionary()
            )
            state.font, state.font_size = (
                self._fonts.setdefault(key_of(source), Font(source)),
                float(operands[-1]),
            )
        elif operator == "Tr":
            state.text_mode = int(operands[-1]) % 4
        elif operator == "Tm":
            self._line = self._text = matrix_of(_last(operands, 6))
        elif operator in ("Td", "TD", "T*"):
            across, up = (0, -state.leading) if operator == "T*" else _last(operands, 2)
            state.leading = -up if operator == "TD" else state.leading
            self._line = self._text = then((1, 0, 0, 1, across, up), self._line)

    def _show(self, operator: str, operands: PdfObject) -> Paint | None:
        state = self.state
        if operator == '"':
            state.word_spacing, state.letter_spacing = float(operands[-3]), float(operands[-2])
        if operator in "'\"":
            self._set_text("T*", ())
        font, items = state.font or Font(pikepdf.Dictionary()), listed(operands[-1])
        pieces, kerning = [], 0.0
        for each in items:
            if isinstance(each, int | Decimal):
                kerning += float(each) * state.font_size / 1000
            else:
                pieces.append(bytes(each))
        text = b"".join(pieces)
        advance = font.advance(text, state.font_size, state.letter_spacing, state.word_spacing)
        width, size = (advance - kerning) * state.stretch / 100, state.font_size * font.em
        matrix, self._text = then(self._text, state.matrix), then((1, 0, 0, 1, width, 0), self._text)
        uses = _TEXT_PAINTED[state.text_mode]
        if not (text and uses):
            return None
        box = intersection(placed((0, _DESCENT * size, width, _ASCENT * size), matrix), state.clip)
        points = abs(size) * math.hypot(matrix[2], matrix[3]) if text.strip() else None
        return Paint("text", uses, box, points)


def _last(operands: PdfObject, count: int) -> list[float]:
    """An operator's numbers. As in any reader, spare ones before them are ignored."""
    numbers = [float(each) for each in operands]
    if len(numbers) < count or not math.isfinite(sum(numbers)):
        raise IndexError("too few operands")
    return numbers[len(numbers) - count :]
