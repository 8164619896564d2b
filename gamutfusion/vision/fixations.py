"""Read an eye tracker's fixations from a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.spreadsheets.table import read_table


def _coordinate(axis: str) -> list[str]:
    words = (
        "fixation",
        "fix",
        "fixation point",
        "fixation position",
        "current fix",
        "gaze",
        "pos",
        "position",
    )
    return [
        axis,
        *(f"{word} {axis}" for word in words),
        *(f"{axis} {word}" for word in (*words, "coordinate")),
    ]


_COLUMNS = {
    "observer": [
        f"{who} {what}"
        for who in ("observer", "participant", "subject", "viewer", "respondent", "user")
        for what in ("", "id", "name", "number", "no")
    ],
    "x": _coordinate("x"),
    "y": _coordinate("y"),
    "duration": [
        f"{of} {word}"
        for of in ("", "fixation", "fix", "current fix", "gaze", "gaze event")
        for word in ("duration", "dur")
    ],
}


@dataclass(frozen=True)
class Fixations:
    """One entry for each fixation. Observers are numbered from 0; durations have any one unit."""

    observer: Array
    x: Array
    y: Array
    duration: Array
    notices: Sequence[Notice] = ()

    def on_picture(
        self, shape: tuple[int, ...], units: Literal["pixels", "fraction"], notices: list[Notice]
    ) -> "Fixations":
        """Keep the fixations that fall on a picture of this shape and last some time, in pixels."""
        height, width = shape[:2]
        x, y = (self.x * width, self.y * height) if units == "fraction" else (self.x, self.y)
        like_fractions = (np.maximum(x, y) <= 1) & ((x != np.round(x)) | (y != np.round(y)))
        if units == "pixels" and min(height, width) > 2 and like_fractions.mean() > 0.5:
            raise InputError(
                "gaze_units_unclear",
                "Most fixations have x and y between 0 and 1. If those are shares of the picture's width and "
                "height, set `gaze_units` to `fraction`.",
            )
        kept = (x >= 0) & (x <= width) & (y >= 0) & (y <= height) & (self.duration > 0)
        why = f"outside the picture of {width}×{height} pixels, or last no time"
        if not kept.any():
            raise InputError("gaze_outside", f"All fixations lie {why}. Count x and y from its top left.")
        if not kept.all():
            detail = f"{np.sum(~kept)} of {len(kept)} fixations lie {why}, and were left out."
            notices.append(Notice(code="fixations_ignored", detail=detail))
        x, y = np.minimum(x[kept], width - 1), np.minimum(y[kept], height - 1)
        return Fixations(self.observer[kept], x, y, self.duration[kept])


def read_fixations(data: bytes) -> Fixations:
    """Read a CSV file with the columns observer, x, y and duration. Raises InputError."""
    table = read_table(data, _COLUMNS)
    x, y, duration = map(np.array, table.numbers("x", "y", "duration"))
    if duration.min() < 0:
        raise table.refusal(int(np.argmax(duration < 0)), "duration", "is negative")
    names = [name.casefold() for name in table.texts("observer")]
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return Fixations(np.array([numbers[name] for name in names]), x, y, duration, table.notices)
