"""The instructions that go altogether when a page is rewritten without something."""

from collections.abc import Iterator

from pikepdf import Name

from gamutfusion.pdf.reading.graphics import State
from gamutfusion.pdf.reading.marks import Drawing, Mark
from gamutfusion.pdf.writing.target import Without, Writing

_SHOWS, _MOVES = ("Tj", "TJ"), ("BT", "Td", "TD", "Tm", "T*")


def omitted(writing: Writing, drawing: Drawing) -> set[int]:
    """Their indices."""
    found = {
        index
        for index, step in drawing.steps.items()
        if step.form and not any(_leaves_a_trace(writing, mark) for mark in step.form.marks)
    }
    if Without.LAYERS in writing.without:
        found.update(_layer_brackets(drawing))
    return found | _omitted_text(writing, drawing) if writing.without else found


def _layer_brackets(drawing: Drawing) -> Iterator[int]:
    """Other marked content stays, since it may say what its text reads as."""
    are_layers = []
    for index, (operator, operands, *_) in enumerate(drawing.content.instructions):
        if operator in ("BMC", "BDC"):
            are_layers.append(len(operands) > 1 and operands[-2] == Name.OC)
        if (operator == "EMC" and are_layers.pop()) or (operator == "BDC" and are_layers[-1]):
            yield index


def _leaves_a_trace(writing: Writing, mark: Mark) -> bool:
    if mark.kind in ("text", "clip", "invisible"):
        return not _is_unwanted_text(writing, mark.state)
    return mark.kind not in ("group", "font") and not mark.in_mask and writing.shows(mark)


def _is_unwanted_text(writing: Writing, state: State) -> bool:
    """Text in a pattern is part of whatever that fills."""
    if state.hidden and Without.LAYERS in writing.without:
        return True
    return Without.TEXT in writing.without and not state.repeats


def _omitted_text(writing: Writing, drawing: Drawing) -> set[int]:
    """Text also moves the pen and may clip. Where something needs that, it stays, and is only invisible."""
    found, run, state, has_moved = set[int](), list[int](), drawing.start, False
    for index, instruction in enumerate(drawing.content.instructions):
        state = drawing.steps[index].state if index in drawing.steps else state
        has_moved |= instruction.operator in _MOVES
        if instruction.operator in _SHOWS:
            # A line that is set in pieces has one step, and goes or stays as a whole.
            if has_moved and index in drawing.steps:
                found.update(run)
                run.clear()
            has_moved = False
            if _is_unwanted_text(writing, state) and state.text_mode < 4:
                run.append(index)
            else:
                run.clear()
    return found.union(run)
