"""A content stream's instructions as plain values. They are made once, however often a form is drawn."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import MAX_NUMBER, PdfObject
from gamutfusion.pdf.reading.paths import Path

COLOUR_OPERATORS = {
    case(name) for name in ("g", "rg", "k", "cs", "sc", "scn") for case in (str.lower, str.upper)
}
# How many numbers each part of a path takes.
_SEGMENTS = {"m": 2, "l": 2, "c": 6, "v": 4, "y": 4, "re": 4, "h": 0, "W": 0, "W*": 0}
_PATH_ENDS = {"n", "f", "F", "f*", "S", "s", "B", "B*", "b", "b*"}


class Instruction(NamedTuple):
    """The segments of a path belong to the instruction that paints it."""

    operator: str
    operands: list[PdfObject]
    # What pikepdf parsed: any segments, and last the instruction itself.
    source: tuple[PdfObject, ...]
    path: Path | None = None

    def numbers(self, count: int, *, after: int = 0) -> list[float]:
        """The numbers before the last `after` operands. As in any reader, spare ones are ignored."""
        return _last(self.operator, self.operands[:-after] if after else self.operands, count)

    def wrong(self) -> Damaged:
        return _wrong(self.operator)


def instructions_of(parsed: Iterable[PdfObject]) -> Iterator[Instruction]:
    path, segments, depth = Path(), [], 0
    for each in parsed:
        operator = each.operator.unparse().decode("latin-1")
        given = () if operator == "INLINE IMAGE" else each.operands
        operands = [float(value) if type(value) in (Decimal, int) else value for value in given]
        if operator in _SEGMENTS:
            segments.append(each)
            # Readers pass over a segment with too few numbers.
            if len(operands) >= _SEGMENTS[operator]:
                path.extend(operator, _last(operator, operands, _SEGMENTS[operator]))
        elif operator in COLOUR_OPERATORS:
            # Colours are set anew before the path, so none comes between its segments.
            yield Instruction(operator, operands, ())
        elif operator != "Q" or depth:
            depth += (operator == "q") - (operator == "Q")
            path.is_even_odd = operator in ("f*", "B*", "b*")
            yield Instruction(operator, operands, (*segments, each), path if operator in _PATH_ENDS else None)
            segments.clear()
            if operator in _PATH_ENDS:
                path = Path()


def _last(operator: str, operands: list[PdfObject], count: int) -> list[float]:
    are_numbers = set(map(type, operands)) <= {float}
    if len(operands) < count or not (are_numbers and sum(map(abs, operands)) < MAX_NUMBER):
        raise _wrong(operator)
    return operands[len(operands) - count :]


def _wrong(operator: str) -> Damaged:
    return Damaged(f"the operator `{operator}` has wrong operands")
