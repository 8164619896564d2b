"""Make one shape of the pieces of a line of text. Browsers place each letter by itself."""

from gamutfusion.pdf.geometry import union
from gamutfusion.pdf.reading.content import Content
from gamutfusion.pdf.reading.graphics import Interpreter, Shape, State

_WITHIN_A_LINE = ("Tj", "TJ", "Td", "Tm")


def in_lines(interpreter: Interpreter, content: Content) -> list[tuple[int, State, Shape | None]]:
    steps: list[tuple[int, State, Shape | None]] = []
    last = 0
    for index, state, shape in interpreter:
        line = steps[-1][2] if steps and shape and shape.kind == "text" else None
        goes_on = line and all(
            each.operator in _WITHIN_A_LINE for each in content.instructions[last : index + 1]
        )
        if line and shape and goes_on and (both := _joined(line, shape)):
            steps[-1] = steps[-1][0], state, both
        else:
            steps.append((index, state, shape))
        last = index
    return steps


def _joined(line: Shape, piece: Shape) -> Shape | None:
    one, other, size = line.box, piece.box, line.size
    if not (one and other and size) or piece.size not in (size, None) or one[1::2] != other[1::2]:
        return None
    is_next = one[0] <= other[0] < one[2] + size
    return line._replace(box=union(one, other), text=line.text + piece.text) if is_next else None
