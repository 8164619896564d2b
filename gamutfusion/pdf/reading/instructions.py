"""A content stream's instructions as plain values. They are made once, however often a form is drawn."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from pikepdf import ContentStreamInstruction, Name, Object, Operator

from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import MAX_NUMBER, PdfObject, number
from gamutfusion.pdf.reading.paths import Path

COLOUR_OPERATORS = {
    case(name) for name in ("g", "rg", "k", "cs", "sc", "scn") for case in (str.lower, str.upper)
}
# How many numbers each part of a path takes.
_SEGMENTS = {"m": 2, "l": 2, "c": 6, "v": 4, "y": 4, "re": 4, "h": 0, "W": 0, "W*": 0}
_PATH_ENDS = {"n", "f", "F", "f*", "S", "s", "B", "B*", "b", "b*"}
# What opens a saved state, marked content or a text object, with what closes it.
_CLOSERS = {"q": "Q", "BMC": "EMC", "BDC": "EMC", "BT": "ET"}
_TEXT = {"Tc", "Tw", "Tz", "TL", "Tf", "Tr", "Ts", "Td", "TD", "Tm", "T*", "Tj", "TJ", "'", '"', "d0", "d1"}
_OTHERS = {"cm", "w", "J", "j", "M", "d", "i", "gs", "sh", "Do", "INLINE IMAGE", "MP", "DP"}
_PLAIN = _PATH_ENDS | _TEXT | _OTHERS
# As qpdf writes it, with every bracket in it escaped.
_STRING = re.compile(rb"(<[0-9a-f]*>|\((?:[^\\)]|\\.)*+\))", re.DOTALL)
# Kerning of so many thousandths of the type size may take the pen back past a whole letter.
_STEP_BACK = 250
_INTENTS = (Name.RelativeColorimetric, Name.AbsoluteColorimetric, Name.Perceptual, Name.Saturation)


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

    def runs(self) -> list[tuple[bytes, float]]:
        """The codes that a text operator shows, in runs that only go forward, each with its kerning."""
        given = self.operands[-1] if self.operands else None
        if isinstance(given, float):
            return [(b"", number(given))]
        if not isinstance(given, Object):
            raise self.wrong()
        # Kerned text has hundreds of items in a line, and pikepdf takes long to make an object of each.
        parts = _STRING.split(given.unparse().strip(b"[]"))
        try:
            within = list(map(float, b" ".join(parts[2:-1:2]).split()))
            if len(parts) > 1 and max(within, default=0) < _STEP_BACK:
                run = b"".join(map(_string, parts[1::2])), number(sum(within))
                return [_gap(parts[0]), run, _gap(parts[-1])]
            return [(_string(each), 0) if index % 2 else _gap(each) for index, each in enumerate(parts)]
        except ValueError:
            raise self.wrong() from None

    def wrong(self) -> Damaged:
        return _wrong(self.operator)


def instructions_of(parsed: Iterable[PdfObject], on_unknown: Callable[[], None]) -> Iterator[Instruction]:
    """The instructions as readers take them: without unknown ones, and with all closed that was opened."""
    path, segments, unclosed, excused = Path(), list[PdfObject](), Counter(ET=0, EMC=0, Q=0), 0
    for each in parsed:
        operator = each.operator.unparse().decode("latin-1")
        given = () if operator == "INLINE IMAGE" else each.operands
        operands = [float(value) if type(value) in (Decimal, int) else value for value in given]
        if operator in _SEGMENTS:
            # Readers pass over a segment with too few numbers.
            if len(operands) >= _SEGMENTS[operator]:
                segments.append(each)
                path.extend(operator, _last(operator, operands, _SEGMENTS[operator]))
        elif operator in COLOUR_OPERATORS:
            # Colours are set anew before the path, so none comes between its segments.
            yield Instruction(operator, operands, ())
        elif operator in _PLAIN or _nests(operator, unclosed):
            path.is_even_odd = operator in ("f*", "B*", "b*")
            yield Instruction(operator, operands, (*segments, each), path if operator in _PATH_ENDS else None)
            segments.clear()
            if operator in _PATH_ENDS:
                path = Path()
        elif operator == "ri":
            yield _made("ri", known_intent(operands[-1] if operands else None))
        elif operator in ("BX", "EX"):
            # Between these two, a producer says that its operators may be unknown.
            excused += 1 if operator == "BX" else -1
        elif excused <= 0 and operator not in _CLOSERS.values():
            on_unknown()
    yield from map(_made, unclosed.elements())


def known_intent(given: PdfObject) -> PdfObject:
    """A rendering intent, or the one that readers take for an unknown one."""
    return given if given in _INTENTS else _INTENTS[0]


def _nests(operator: str, unclosed: Counter[str]) -> bool:
    """Whether an operator opens something, or closes something that is open. `unclosed` keeps count."""
    if operator in _CLOSERS:
        unclosed[_CLOSERS[operator]] += 1
    elif unclosed[operator]:
        unclosed[operator] -= 1
    else:
        return False
    return True


@lru_cache(maxsize=4096)
def _string(written: bytes) -> bytes:
    return bytes(Object.parse(written))


def _gap(written: bytes) -> tuple[bytes, float]:
    return b"", number(sum(map(float, written.split()))) if written else 0


def _made(operator: str, *operands: PdfObject) -> Instruction:
    return Instruction(operator, list(operands), (ContentStreamInstruction(operands, Operator(operator)),))


def _last(operator: str, operands: list[PdfObject], count: int) -> list[float]:
    are_numbers = set(map(type, operands)) <= {float}
    if len(operands) < count or not (are_numbers and sum(map(abs, operands)) < MAX_NUMBER):
        raise _wrong(operator)
    return operands[len(operands) - count :]


def _wrong(operator: str) -> Damaged:
    return Damaged(f"the operator `{operator}` has wrong operands")
