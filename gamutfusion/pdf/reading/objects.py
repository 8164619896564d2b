"""Small helpers for pikepdf's objects, and the two ways in which reading them fails."""

import re
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pikepdf

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError
from gamutfusion.files.formats.raster import PARSE_ERRORS

# Where one type of object is expected, a file may hold any other. A type checker cannot help with that.
PdfObject = Any

# How reading fails on objects that make no sense.
READ_ERRORS = (*PARSE_ERRORS, AttributeError, pikepdf.PikepdfError)


def damaged(why: object) -> InputError:
    return InputError("pdf_damaged", f"This PDF is damaged ({why}). Send it again, or export a fresh copy.")


def too_complex(what: str, setting: str) -> InputError:
    detail = f"This PDF has {what}. Simplify or split it, or have GAMUTFUSION_MAX_PDF_{setting} raised."
    return InputError("pdf_too_complex", detail)


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Report a failure to read this place as damage to the file."""
    try:
        yield
    except InputError:
        raise
    except READ_ERRORS as error:
        # A full disk is our fault, not the file's.
        if isinstance(error, OSError) and error.errno:
            raise
        raise damaged(f"{place}: {cause_of(error)}") from error


def cause_of(error: Exception) -> str:
    """Our own ValueErrors are written for users. Other messages hold paths and Python's own terms."""
    if type(error) is ValueError and str(error).startswith(("a ", "an ", "the ", "its ")):
        return str(error)[:200]
    return "part of it is missing or malformed"


def key_of(given: PdfObject) -> Hashable:
    """A key that is the same wherever this object is met."""
    if not isinstance(given, pikepdf.Object):
        return given
    return given.objgen if given.is_indirect else given.unparse()


def numbers(given: Iterable[PdfObject]) -> Array:
    found = np.array([float(each) for each in given])
    if not np.isfinite(found).all():
        raise ValueError("a number is too large")
    return found


def listed(given: PdfObject) -> list[PdfObject]:
    """The items of what may be an array, a single object, or absent."""
    return list(given) if isinstance(given, pikepdf.Array) else [] if given is None else [given]


def text_of(name: PdfObject) -> str:
    """A name as people read it. Its bytes may be in any encoding."""
    escaped = name.unparse()[1:] if isinstance(name, pikepdf.Name) else b"?"
    raw = re.sub(rb"#([0-9a-fA-F]{2})", lambda match: bytes.fromhex(match[1].decode()), escaped)
    return raw.decode(errors="replace")


def copied(given: PdfObject, *, without: Iterable[str] = ()) -> PdfObject:
    """A new dictionary with the entries of a dictionary or a stream."""
    copy = (given.stream_dict if isinstance(given, pikepdf.Stream) else given).copy()
    for key in without:
        if key in copy:
            del copy[key]
    return copy
