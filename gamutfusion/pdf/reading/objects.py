"""Take values out of pikepdf's objects. Where one type is expected, a file may hold any other, or none."""

import codecs
from collections.abc import Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
import pikepdf
from pikepdf import Array as PdfArray
from pikepdf import Dictionary, Name, Stream

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.errors import Damaged, failing_as

# A type checker cannot know what a file holds.
PdfObject = Any

# The largest number that the PDF standard allows.
MAX_NUMBER = 3.5e38


def entry(holder: PdfObject, key: str, *kinds: type) -> PdfObject:
    """An entry that must be there, and of one of these types. By default it is a dictionary or a stream."""
    found = holder.get(key) if isinstance(holder, Dictionary | Stream) else None
    if not isinstance(found, kinds or (Dictionary, Stream)):
        raise Damaged(f"the entry `{key[1:]}` is missing or malformed")
    return found


def part(holder: PdfObject, key: str) -> PdfObject:
    """A dictionary that may be left out. As in any reader, anything else in its place counts as none."""
    return found if isinstance(found := holder.get(key), Dictionary) else Dictionary()


def number(given: PdfObject) -> float:
    if not isinstance(given, int | float | Decimal) or not abs(value := float(given)) < MAX_NUMBER:
        raise Damaged("a number is missing or too large")
    return value


def integer(holder: PdfObject, key: str) -> int:
    return int(number(entry(holder, key, int, Decimal)))


def whole(holder: PdfObject, key: str, default: int = 0) -> int:
    """A whole number that may be left out. Readers also take one that is written with a point, as `90.0`."""
    return (
        holder.get_int(key, default, coerce=True) if isinstance(holder.get(key), int | Decimal) else default
    )


def numbers(given: PdfObject, count: int | None = None) -> Array:
    """The numbers of an array: all of them, or the first `count`."""
    items = np.ravel(given).tolist() if isinstance(given, tuple | list | np.ndarray) else listed(given)
    if len(items) < (count or 1):
        raise Damaged("a list of numbers is missing or too short")
    return np.array([number(each) for each in items[:count]])


def pairs(given: PdfObject, count: int | None = None) -> Array:
    """Rows of a low and a high end: all of them, or the first `count`."""
    return numbers(given, 2 * (count or max(len(listed(given)) // 2, 1))).reshape(-1, 2)


def exact(values: Iterable[float]) -> PdfObject:
    """An array of numbers with all their digits. pikepdf would round them, and so move an edge or an end."""
    digits = (np.format_float_positional(each, trim="-" if abs(each) < 2**31 else "0") for each in values)
    return pikepdf.Object.parse(f"[{' '.join(digits)}]".encode())


def listed(given: PdfObject) -> list[PdfObject]:
    """The items of what may be an array, a single object, or absent."""
    return list(given) if isinstance(given, PdfArray) else [] if given is None else [given]


def dictionaries(given: PdfObject) -> list[PdfObject]:
    """The same, without the nulls that editors leave for what they have deleted."""
    return [each for each in listed(given) if isinstance(each, Dictionary)]


def named_items(dictionary: PdfObject) -> list[tuple[PdfObject, PdfObject]]:
    """A dictionary's entries, with names for keys. As strings, pikepdf takes back only those in UTF-8."""
    return [(_as_name(key), value) for key, value in dictionary.items()]


def _as_name(key: str) -> PdfObject:
    with suppress(TypeError):
        return Name(key)
    with failing_as("a name is malformed"):
        escaped = (b"#%02x" % byte for byte in key[1:].encode(errors="surrogateescape"))
        return pikepdf.Object.parse(b"/" + b"".join(escaped))


def key_of(given: PdfObject) -> Hashable:
    """A key that is the same wherever this object is met."""
    if not isinstance(given, pikepdf.Object):
        return given
    return given.objgen if given.is_indirect else given.unparse()


def text_of(name: PdfObject) -> str:
    """A name as people read it. Its bytes may be in any encoding."""
    # qpdf keeps a `#` that starts no escape as a zero.
    return decoded_text(bytes(name)[1:].replace(b"\0", b"#")) if isinstance(name, Name) else "?"


def in_utf8(name: PdfObject) -> PdfObject:
    """A name in the one encoding that PDF/X allows."""
    if not isinstance(name, Name) or text_of(name).encode() == bytes(name)[1:]:
        return name
    return Name(f"/{text_of(name)}")


def decoded_text(raw: bytes) -> str:
    """Text that should be UTF-8. Older programs write their system's encoding, mostly a western one."""
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return raw.removeprefix(codecs.BOM_UTF8).decode(encoding)
    return raw.decode("latin-1")


def copied(given: PdfObject, *, without: Iterable[str] = ()) -> PdfObject:
    """A new dictionary with the entries of a dictionary or a stream."""
    copy = (given.stream_dict if isinstance(given, Stream) else given).copy()
    for key in without:
        if key in copy:
            del copy[key]
    return copy
