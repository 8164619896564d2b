"""The ways in which reading a PDF fails. Any exception that has no name here is a fault in our code."""

from collections.abc import Iterator
from contextlib import contextmanager

import pikepdf

from gamutfusion.errors import InputError


class Damaged(Exception):
    """Part of the file makes no sense. It is raised where that is read, and tells the customer which part."""


def too_complex(what: str, setting: str | None = None) -> InputError:
    advice = (
        f"Simplify or split it, or have GAMUTFUSION_MAX_PDF_{setting} raised" if setting else "Simplify it"
    )
    return InputError("pdf_too_complex", f"This PDF has {what}. {advice}.")


def draws_itself() -> InputError:
    return InputError("pdf_too_complex", "This PDF has a form, pattern, mask or font that draws itself.")


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Refuse the file for any damage that is found in this place."""
    try:
        yield
    except Damaged as error:
        detail = f"This PDF is damaged ({place}: {error}). Send it again, or export a fresh copy."
        raise InputError("pdf_damaged", detail) from error


@contextmanager
def failing_as(cause: str, *errors: type[Exception]) -> Iterator[None]:
    """For one call of a library that bad data makes fail: with these errors, or with pikepdf's own."""
    errors += (pikepdf.PikepdfError,)
    try:
        yield
    except errors as error:
        raise Damaged(cause) from error
