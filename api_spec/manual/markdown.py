"""The pieces of Markdown that every generated section uses."""

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    first, *rest = (f"| {' | '.join(map(_cell, row))} |" for row in (header, *rows))
    return "\n".join([first, "|---" * len(header) + "|", *rest])


def rows_of(text: str) -> list[list[str]]:
    """The cells of a table that `table` wrote, without its header."""
    lines = [line for line in text.splitlines() if line.startswith("|")][2:]
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


def literal(value: Any) -> str:
    """A name or a value in backticks. Only text is left without JSON's spelling."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def literals(values: Iterable[Any]) -> str:
    return ", ".join(map(literal, values))


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))


def _cell(text: str) -> str:
    return re.sub(r"(?<!\\)\|", r"\\|", " ".join(text.split()))
