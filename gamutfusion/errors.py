"""What goes wrong with a user's input, said in a way that they can act on."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, Field

# Controls, line breaks, switches of the direction of writing, and what is no character at all. Spaces of any
# width and the joiners that some scripts need are text.
_CONTROLS = re.compile(r"[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class InputError(ValueError):
    """The input cannot be used.

    Parameters
    ----------
    code
        A stable name for this kind of fault, the same as over HTTP.
    detail
        The cause and what to do about it, for a person to read.

    Examples
    --------
    >>> from gamutfusion import InputError, load_press
    >>> try:
    ...     load_press("fogra93")
    ... except InputError as error:
    ...     print(error.code)
    unknown_profile
    """

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(code, detail)
        self.code = code
        self.detail = detail

    def __str__(self) -> str:
        return self.detail


class Notice(BaseModel, frozen=True):
    """Something that did not stop the work, but that a person should know."""

    code: str = Field(description="A stable name for this kind of warning.")
    detail: str = Field(description="What happened, and what to do about it.")
    fix: dict[str, Any] | None = Field(
        None,
        description="The options that mend it, to send on top of the job's own. Null if none does, or if "
        "only you know the value.",
    )

    def __hash__(self) -> int:
        # A dictionary has no hash, and the text says the same.
        return hash((self.code, self.detail))


def printable(text: object) -> str:
    """Replace control characters, so that a user's text cannot drive a terminal or forge a line."""
    return _CONTROLS.sub("?", str(text))


def quoted(text: object, max_length: int = 80) -> str:
    """Make a user's text printable, cut it short, and put it in backticks."""
    whole = str(text)
    return f"`{printable(whole[:max_length])}{'…' if len(whole) > max_length else ''}`"


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return " Did you mean `x`?" for the closest known name, or "" if none is close."""
    folded = {each.casefold(): each for each in known}
    matches = get_close_matches(name[:80].casefold(), folded, 1)
    return "".join(f" Did you mean `{folded[match]}`?" for match in matches)


@contextmanager
def about(field: str) -> Iterator[None]:
    """Put the name of an input in front of any InputError that is raised about it."""
    try:
        yield
    except InputError as error:
        raise InputError(error.code, f"`{field}`: {error.detail}") from error
