"""The pieces of a page that are flattened, or stay live, as a whole."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from pikepdf import Array

from gamutfusion.pdf.geometry import Box, grown, intersection, scale_of, union
from gamutfusion.pdf.reading.marks import Drawing, Mark, Step
from gamutfusion.pdf.writing.greys import is_thin
from gamutfusion.pdf.writing.target import Writing

# A sharp corner of a line may stick out by this many of its widths.
_MITRE = 5


class Piece(NamedTuple):
    """What one instruction paints, or all of a group whose content is composited by itself first."""

    marks: list[Mark]
    # It is None if nothing of it can show.
    box: Box | None
    # Whether it lets what lies under it show, otherwise than by overprint.
    is_transparent: bool

    @property
    def is_lettering(self) -> bool:
        """Whether it is only type or lines, in flat colour."""
        return all(is_lettering(mark) for mark in self.marks)

    @property
    def overprints(self) -> bool:
        return any(each.overprints for mark in self.marks for each in mark.with_parts)


def pieces_of(writing: Writing, is_left_out: Callable[[Mark], bool]) -> list[Piece]:
    """In the order of painting."""

    def within(drawing: Drawing) -> Iterator[Piece]:
        for step in drawing.steps.values():
            if step.form and not _is_one_piece(step, step.form):
                yield from within(step.form)
            elif marks := [mark for mark in _marks_of(step) if mark.prints and not is_left_out(mark)]:
                boxes = [box for mark in marks if mark.alpha and (box := _extent(mark))]
                is_transparent = any(has_transparency(mark, writing) for mark in marks)
                yield Piece(marks, reduce(union, boxes) if boxes else None, is_transparent)

    return list(within(writing.page.walker.drawing))


def has_transparency(mark: Mark, writing: Writing) -> bool:
    if mark.parts:
        # In a pattern, a picture with a colour key is given a soft mask.
        return any(
            each.is_transparent or (each.is_picture and isinstance(each.subject.stream.get("/Mask"), Array))
            for each in mark.with_parts
        )
    # A group in grey takes the colour out of its content.
    is_greyed = mark.state.in_grey and mark.family != "grey"
    return mark.is_transparent or is_greyed or (mark.overprints and writing.paint_of(mark).darkens)


def is_lettering(mark: Mark) -> bool:
    return bool(mark.values) and not mark.parts and is_thin(mark)


def _is_one_piece(step: Step, form: Drawing) -> bool:
    start = form.start
    if "/Group" not in form.source:
        return False
    if step.state.is_transparent:
        return True
    return (start.isolated and any(mark.state.blends for mark in form.marks)) or (
        start.knocks_out and any(mark.is_transparent for mark in form.marks)
    )


def _marks_of(step: Step) -> Iterator[Mark]:
    yield from step.marks
    for inner in step.form.steps.values() if step.form else ():
        yield from _marks_of(inner)


def _extent(mark: Mark) -> Box | None:
    """A box that holds all of a mark, even a swash or a sharp corner."""
    if not (box := mark.reach):
        return None
    if mark.kind == "text":
        box = grown(box, (mark.size or 0) / 3)
    elif mark.kind == "stroke":
        box = grown(box, _MITRE * abs(mark.state.line_width) * scale_of(mark.state.matrix))
    return intersection(box, mark.state.clip)
