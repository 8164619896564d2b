"""Read people's choices between pairs of stimuli from a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.spreadsheets.table import CsvTable, read_table
from gamutfusion.files.spreadsheets.text import shown

MAX_CHOICES = 200_000
_MAX_LISTED = 8
_MAX_NAME_LENGTH = 200

IMAGE_HEADERS = [
    f"{what} {word}" for what in ("image", "picture", "photo", "scene") for word in ("", "id", "name")
]
STIMULUS_WORDS = ("stimulus", "condition", "algorithm", "method", "version", "option", "variant")
_COLUMNS = {
    "image": IMAGE_HEADERS,
    "a": ["left", "first", *(f"{word} {which}" for word in STIMULUS_WORDS for which in "a1")],
    "b": ["right", "second", *(f"{word} {which}" for word in STIMULUS_WORDS for which in "b2")],
    "choice": ["chosen", "winner", "preferred", "preference", "selected", "response", "answer"],
    "count": ["votes", "frequency"],
}
_TIES = dict.fromkeys(("tie", "tied", "equal", "same", "draw", "="), 0.5)
_SIDES = {"a": 1.0, "left": 1.0, "first": 1.0, "b": 0.0, "right": 0.0, "second": 0.0} | _TIES


@dataclass(frozen=True)
class Choices:
    """One entry for each choice, in an order that does not depend on the table's.

    `image` indexes `images`, and `first` and `second` index `stimuli`, with `first` the lower.
    `won` is 1 where the first was chosen, 0 where the second was, and ½ for a tie.
    """

    images: list[str]
    stimuli: list[str]
    image: Array
    first: Array
    second: Array
    won: Array
    notices: Sequence[Notice] = ()

    @property
    def decided(self) -> Array:
        return self.won != 0.5

    @cached_property
    def shown(self) -> Array:
        """The image and the stimulus of everything that was shown, as two rows, sorted by image."""
        return np.array(np.divmod(np.unique(self._cells), len(self.stimuli)))

    def of_shown(self, both: Array) -> Array:
        """Rearrange values of each choice's first and second stimulus into one for each of `shown`."""
        return both.ravel()[np.unique(self._cells, return_index=True)[1]]

    @property
    def _cells(self) -> Array:
        return self.image * len(self.stimuli) + [self.first, self.second]


def read_choices(data: bytes) -> Choices:
    """Read a CSV file with the columns a, b and choice, and perhaps image and count. Raises InputError."""
    table = read_table(data, _COLUMNS, optional=["image", "count"])
    notices = list(table.notices)
    a, b = names_in(table, "a"), names_in(table, "b")
    image = names_in(table, "image") if "image" in table.columns else [""] * len(a)
    rows = list(zip(image, a, b, _outcomes(table, a, b, notices), _counts(table), strict=True))
    if alike := [number for number, row in zip(table.row_numbers, rows, strict=True) if row[1] == row[2]]:
        detail = (
            f"Rows that compare a stimulus with itself were left out: {len(alike)}, from row {alike[0]} on."
        )
        notices.append(Notice(code="choices_ignored", detail=detail))
    ordered = sorted(
        (image, a, b, won, count) if a < b else (image, b, a, 1 - won, count)
        for image, a, b, won, count in rows
        if a != b and count
    )
    if not ordered:
        raise InputError("choices_empty", "No row holds a choice between two different stimuli.")
    shown_images, firsts, seconds, won, counts = zip(*ordered, strict=True)
    images, stimuli = sorted(set(shown_images)), sorted({*firsts, *seconds})
    notices += _lookalikes(images) + _lookalikes(stimuli)
    columns = _indices(shown_images, images), _indices(firsts, stimuli), _indices(seconds, stimuli), won
    image_of, first, second, outcome = (np.repeat(column, counts) for column in columns)
    return Choices(images, stimuli, image_of, first, second, outcome, notices)


def names_in(table: CsvTable, column: str) -> list[str]:
    names = table.texts(column)
    for index, name in enumerate(names):
        if len(name) > _MAX_NAME_LENGTH:
            raise table.refusal(index, column, f"is longer than {_MAX_NAME_LENGTH} characters")
    return names


def listed(names: Sequence[str]) -> str:
    """Quote and join the first few of a user's names, for a message."""
    more = f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else ""
    return ", ".join(map(shown, names[:_MAX_LISTED])) + more


def _outcomes(table: CsvTable, a: list[str], b: list[str], notices: list[Notice]) -> list[float]:
    """Read who won each row. The whole column names either sides or stimuli, as a stimulus may be `a` too."""
    cells = table.texts("choice")
    by_side = [_SIDES.get(cell.casefold()) for cell in cells]
    by_name = [
        {one: 1.0, other: 0.0}.get(cell, _TIES.get(cell.casefold()))
        for cell, one, other in zip(cells, a, b, strict=True)
    ]
    outcomes = min(by_side, by_name, key=lambda each: each.count(None))
    if None in outcomes:
        allowed = "`a`, `b` or `tie`" if outcomes is by_side else "one of the row's two stimuli, or `tie`"
        raise table.refusal(outcomes.index(None), "choice", f"is not {allowed}")
    if None not in by_name and by_name != outcomes:
        detail = "The choices could also be the stimuli's names. They were taken to name the columns."
        notices.append(Notice(code="choices_ambiguous", detail=detail))
    return [each for each in outcomes if each is not None]


def _counts(table: CsvTable) -> list[int]:
    counts = table.numbers("count")[0] if "count" in table.columns else [1.0] * len(table.rows)
    for index, count in enumerate(counts):
        if count < 0 or not count.is_integer():
            raise table.refusal(index, "count", "is not a whole number of choices")
    if sum(counts) > MAX_CHOICES:
        raise InputError("study_too_large", f"There are more than {MAX_CHOICES:,} choices. Split the study.")
    return list(map(int, counts))


def _indices(cells: Iterable[str], names: list[str]) -> list[int]:
    places = {name: place for place, name in enumerate(names)}
    return [places[cell] for cell in cells]


def _lookalikes(names: list[str]) -> list[Notice]:
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault("".join(name.casefold().split()).rstrip("."), name)) != name:
            detail = f"{shown(other)} and {shown(name)} were kept apart. If they are one, spell them alike."
            return [Notice(code="names_alike", detail=detail)]
    return []
