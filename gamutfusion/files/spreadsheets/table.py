"""Find a table's header and rows, whatever its separator, and whatever titles and gaps surround it."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from gamutfusion.errors import InputError, Notice
from gamutfusion.files.spreadsheets.numbers import readings
from gamutfusion.files.spreadsheets.text import decode, shown

_SEPARATORS = ",;\t| "
_HEADER_WITHIN_ROWS = 100
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|[\s_](?:in[\s_])?(?:px|pixels?|ms|msec|s|sec|seconds)$")
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum:?|summe:?|gesamt:?|mean:?|average:?", re.IGNORECASE)
# No decoded text holds this, so it shows whether a quoted cell runs on to the end of the file.
_END = "\ufeff"
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"))


@dataclass(frozen=True)
class CsvTable:
    """The cells below the header, trimmed. Row numbers are those that a spreadsheet shows."""

    header: list[str]
    columns: dict[str, int]  # the index of each wanted column that is there
    rows: list[list[str]]
    row_numbers: list[int]
    separator: str
    notices: list[Notice]

    def texts(self, column: str) -> list[str]:
        """Return the cells of a wanted column, and refuse an empty one."""
        cells = [row[self.columns[column]] for row in self.rows]
        if "" in cells:
            raise self.refusal(cells.index(""), column, "is empty")
        return cells

    def numbers(self, *columns: str) -> list[list[float]]:
        """Parse numeric columns. Ask for all at once, since any cell may show which the decimal mark is."""
        read = {text: readings(text) for column in columns for text in set(self.texts(column))}
        marks = {mark for values in read.values() if len(values) == 1 for mark in values}

        def number(index: int, column: str, text: str) -> float:
            values = read[text]
            if not values:
                raise self.refusal(index, column, "is not a number")
            if len(set(values.values())) == 1:
                return next(iter(values.values()))
            # Failing other evidence, semicolons go with decimal commas, and the rest with points.
            possible = marks or {"," if self.separator == ";" else "."} & set(text)
            if len(possible) != 1:
                either = " or ".join(f"{value:g}" for value in sorted(values.values()))
                raise self.refusal(
                    index, column, f"may mean {either}. Save numbers without grouped thousands"
                )
            return values[next(iter(possible))]

        return [[number(i, column, text) for i, text in enumerate(self.texts(column))] for column in columns]

    def refusal(self, index: int, column: str, fault: str) -> InputError:
        """Make an error about one cell, where `index` counts in `rows`."""
        cell = self.rows[index][self.columns[column]]
        what = f"{shown(cell)} in the column" if cell else "the cell in the column"
        name = shown(self.header[self.columns[column]])
        return InputError("table_invalid", f"Row {self.row_numbers[index]}: {what} {name} {fault}.")


def read_table(
    data: bytes, wanted: Mapping[str, Sequence[str]], *, optional: Collection[str] = ()
) -> CsvTable:
    """The table whose header has the `wanted` columns, each under its name or one of its other spellings.

    Case, punctuation and a unit do not matter in a header. Other columns are kept but not checked.
    Raises InputError, naming the row and the cause.
    """
    notices: list[Notice] = []
    text = decode(data, notices)
    spellings = {_key(each): name for name, others in wanted.items() for each in (name, *others)}
    separator, start, header = _find_header(
        text, spellings, [name for name in wanted if name not in optional]
    )
    columns = _column_indices(header, spellings, start)
    rows, numbers = [], []
    for number, cells in islice(_rows(text, separator), start, None):
        if not any(cells) or cells == header or (cells[0].startswith("#") and not any(cells[1:])):
            continue
        if any(cells[len(header) :]):
            raise InputError(
                "table_invalid",
                f"Row {number} has more cells than the header's {len(header)}. With decimal commas, "
                "separate the cells with semicolons.",
            )
        rows.append(cells + [""] * (len(header) - len(cells)))
        numbers.append(number)
    # A word that other rows have further right is a name: a method may well be called `average`.
    names = {cell for row in rows for cell in islice(filter(None, row), 1, None)}
    while rows and _SUMMARY.fullmatch(label := next(filter(None, rows[-1]))) and label not in names:
        rows.pop()
        detail = (
            f"Row {numbers.pop()} starts with {shown(label)}, so it was taken for a summary and left out."
        )
        notices.append(Notice(code="table_summary_ignored", detail=detail))
    if not rows:
        raise InputError("table_invalid", f"The table has no rows below its header, which is row {start}.")
    return CsvTable(header, columns, rows, numbers, separator, notices)


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, _UNIT.sub("", name.casefold()[:200]).strip()))


def _rows(text: str, separator: str, *, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    number = 0
    lines = io.StringIO(f"{text}\n{_END}", newline="")
    try:
        for number, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            cleaned = [_cleaned(cell) for cell in cells]
            while cleaned and not cleaned[-1]:
                cleaned.pop()
            yield number, cleaned
    except csv.Error:
        number += 1
    if strict:
        detail = f"Row {number} has a cell that never ends. Look for an unclosed quotation mark."
        raise InputError("table_invalid", detail)


def _cleaned(cell: str) -> str:
    return (cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_INVISIBLE)).strip()


def _find_header(text: str, spellings: dict[str, str], required: list[str]) -> tuple[str, int, list[str]]:
    """The separator, and the number and cells of the first row that names every required column."""
    nearest: tuple[int, int, list[str]] = (0, 0, required)
    for separator in _SEPARATORS:
        for number, cells in islice(_rows(text, separator, strict=False), _HEADER_WITHIN_ROWS):
            named = {spellings.get(_key(cell)) for cell in cells[:1000]}
            missing = [name for name in required if name not in named]
            if not missing:
                return separator, number, cells
            if len(required) - len(missing) > nearest[0]:
                nearest = len(required) - len(missing), number, missing
    found, number, missing = nearest
    needed = ", ".join(f"`{name}`" for name in required)
    cause = (
        f"Row {number} has no column {' or '.join(map(shown, missing))}" if found else "There is no header"
    )
    raise InputError("table_header_missing", f"{cause}. One row must name the columns {needed}.")


def _column_indices(header: list[str], spellings: dict[str, str], row: int) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, cell in enumerate(header):
        if name := spellings.get(_key(cell)):
            if name in places:
                both = f"{shown(header[places[name]])} and {shown(cell)}"
                raise InputError("table_invalid", f"Row {row}: both {both} may be `{name}`. Rename one.")
            places[name] = place
    return places
