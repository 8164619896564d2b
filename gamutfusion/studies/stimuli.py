"""Read what is known of the stimuli: their parameters' levels, and their scores by metrics."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.spreadsheets.numbers import readings
from gamutfusion.files.spreadsheets.table import CsvTable, read_table
from gamutfusion.files.spreadsheets.text import shown
from gamutfusion.metrics.registry import METRICS
from gamutfusion.studies.choices import IMAGE_HEADERS, STIMULUS_WORDS, Choices, listed, names_in
from gamutfusion.studies.options import Direction

_MAX_PARAMETERS, _MAX_METRICS = 20, 100
_ABSENT = {"", "na", "n/a", "#n/a", "nan", "null", "-"}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.replace("+", "plus").replace("Δ", "delta").casefold())


_KNOWN = {_plain(name): name for name in METRICS} | {"deltae": "delta_e76", "deltaeab": "delta_e76"}


def metric_name(header: str) -> str:
    """Return the built-in metric that a header spells, such as `delta_lc` for `ΔLC`, or else the header."""
    return _KNOWN.get(_plain(header), header)


@dataclass(frozen=True)
class Levels:
    """For each parameter, the level of each of a study's stimuli."""

    by_parameter: dict[str, list[str]]
    notices: Sequence[Notice] = ()


@dataclass(frozen=True)
class Scores:
    """For each metric, the scores of each choice's first and second stimulus; NaN where there is none."""

    by_metric: dict[str, Array]
    notices: Sequence[Notice] = ()


def read_levels(data: bytes, choices: Choices) -> Levels:
    """Read a CSV file with the column stimulus, and one for each parameter. Raises InputError."""
    table = _stimulus_table(data, {})
    parameters = _other_columns(table, "parameter", _MAX_PARAMETERS)
    rows = _rows_by_key(table, [(name,) for name in table.texts("stimulus")])
    if missing := [name for name in choices.stimuli if (name,) not in rows]:
        raise InputError("levels_incomplete", f"There is no row for {listed(missing)}.")
    table = replace(table, columns=parameters)
    cells = {parameter: names_in(table, parameter) for parameter in parameters}
    levels = {name: [column[rows[each,]] for each in choices.stimuli] for name, column in cells.items()}
    return Levels(levels, table.notices)


def read_scores(data: bytes, choices: Choices) -> Scores:
    """Read the stimuli's scores from a CSV file. Raises InputError.

    It has the column stimulus, perhaps image, and either one for each metric or the two columns metric and
    value.
    """
    table = _stimulus_table(data, {"image": IMAGE_HEADERS, "metric": ["measure"], "value": []})
    notices, stimuli = list(table.notices), table.texts("stimulus")
    # Choices that name no image can still be matched with the scores of a single one.
    by_image = "image" in table.columns and (choices.images != [""] or len(set(table.texts("image"))) > 1)
    keys = list(zip(table.texts("image") if by_image else [""] * len(stimuli), stimuli, strict=True))
    read = (
        _scores_in_rows(table, keys)
        if "metric" in table.columns
        else _scores_in_columns(table, keys, notices)
    )

    count = len(choices.stimuli)
    cells, cell_of = np.unique(choices.image * count + [choices.first, choices.second], return_inverse=True)
    wanted = [
        (choices.images[cell // count] if by_image else "", choices.stimuli[cell % count]) for cell in cells
    ]
    scores = {
        name: np.array([each.get(key, np.nan) for key in wanted])[cell_of] for name, each in read.items()
    }
    lacking = {name: np.isnan(each).any(axis=0) for name, each in scores.items()}
    if all(each.all() for each in lacking.values()):
        image, stimulus = min(set(wanted) - set(keys) or wanted)
        where = f" on the image {shown(image)}" if by_image else ""
        detail = f"No choice has scores for both its stimuli. There is none for {shown(stimulus)}{where}."
        raise InputError("scores_unmatched", f"{detail} Use the names that the choices use.")
    if gaps := [name for name, each in lacking.items() if each.any()]:
        detail = (
            f"Some stimuli have no score for {listed(gaps)}. Those are judged on the other choices alone."
        )
        notices.append(Notice(code="scores_incomplete", detail=detail))
    return Scores(scores, notices)


def directions(scores: Scores | None, stated: dict[str, Direction]) -> dict[str, Direction]:
    """Say whether higher or lower is better, for each metric where that is built in or stated.

    A direction that is stated for a metric that the table lacks is refused.
    """
    names = scores.by_metric if scores else {}
    stated = {metric_name(name): direction for name, direction in stated.items()}
    if unknown := [name for name in stated if name not in names]:
        raise InputError("invalid_option", f"`better` names {shown(unknown[0])}, which is not in `scores`.")
    return {name: METRICS[name].better for name in names if name in METRICS} | stated


def _stimulus_table(data: bytes, optional: dict[str, list[str]]) -> CsvTable:
    """Read a table of stimuli. A column like `algorithm` names them, unless one is called `stimulus`."""
    try:
        return read_table(data, {"stimulus": ["stimuli"]} | optional, optional=optional)
    except InputError as error:
        if error.code != "table_header_missing":
            raise
    return read_table(data, {"stimulus": [*STIMULUS_WORDS, "name"]} | optional, optional=optional)


def _other_columns(table: CsvTable, noun: str, max_count: int) -> dict[str, int]:
    taken = {table.columns.get("image"), table.columns["stimulus"]}
    columns: dict[str, int] = {}
    for place, header in enumerate(table.header):
        name = metric_name(header) if noun == "metric" else header
        if header and place not in taken and columns.setdefault(name[:200], place) != place:
            raise InputError("table_invalid", f"Two columns are the {noun} {shown(name)}. Rename one.")
    if not 0 < len(columns) <= max_count:
        detail = f"Beside `stimulus` there must be a column for each {noun}, from 1 to {max_count} of them."
        raise InputError("table_invalid", detail)
    return columns


def _rows_by_key(table: CsvTable, keys: Sequence[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    rows: dict[tuple[str, ...], int] = {}
    for index, key in enumerate(keys):
        if table.rows[earlier := rows.setdefault(key, index)] != table.rows[index]:
            raise table.refusal(index, "stimulus", f"is also in row {table.row_numbers[earlier]}")
    return rows


_ByKey = dict[str, dict[tuple[str, ...], float]]


def _scores_in_columns(table: CsvTable, keys: list[tuple[str, str]], notices: list[Notice]) -> _ByKey:
    columns, rows = _other_columns(table, "metric", _MAX_METRICS), _rows_by_key(table, keys)
    numeric = {name: at for name, at in columns.items() if any(readings(row[at]) for row in table.rows)}
    if not numeric:
        raise InputError("table_invalid", "No column beside the names holds numbers.")
    if words := [name for name in columns if name not in numeric]:
        notices.append(Notice(code="columns_ignored", detail=f"No numbers were found under {listed(words)}."))
    values = _numbers(table, numeric)
    return {name: {key: column[index] for key, index in rows.items()} for name, column in values.items()}


def _scores_in_rows(table: CsvTable, keys: list[tuple[str, str]]) -> _ByKey:
    if "value" not in table.columns:
        raise InputError("table_header_missing", "Beside the column `metric` there must be a `value`.")
    metrics = list(map(metric_name, names_in(table, "metric")))
    if len(set(metrics)) > _MAX_METRICS:
        raise InputError("study_too_large", f"There are more than {_MAX_METRICS} metrics. Send fewer.")
    values = _numbers(table, {"value": table.columns["value"]})["value"]
    scores: _ByKey = {}
    for key, index in _rows_by_key(table, [(m, *key) for m, key in zip(metrics, keys, strict=True)]).items():
        scores.setdefault(key[0], {})[key[1:]] = values[index]
    return scores


def _numbers(table: CsvTable, columns: dict[str, int]) -> dict[str, Array]:
    """Parse numeric columns, with NaN for a cell that is left empty."""
    absent = np.array([[cell.casefold() in _ABSENT for cell in row] for row in table.rows])
    filled = [
        ["0" if gap else cell for cell, gap in zip(row, gaps, strict=True)]
        for row, gaps in zip(table.rows, absent.tolist(), strict=True)
    ]
    values = replace(table, columns=columns, rows=filled).numbers(*columns)
    return {
        name: np.where(absent[:, place], np.nan, column)
        for (name, place), column in zip(columns.items(), values, strict=True)
    }
