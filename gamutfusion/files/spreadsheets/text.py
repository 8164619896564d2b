"""From a table's bytes to its text."""

import codecs
from contextlib import suppress

from gamutfusion.errors import InputError, Notice, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def as_unicode(data: bytes, encoding: str | None) -> bytes:
    """Convert a table from a stated encoding to UTF-8. One that is Unicode already is left alone."""
    if not encoding or data.startswith(_WORKBOOKS) or _unicode_encoding(data):
        return data
    with suppress(UnicodeDecodeError):
        return data.decode().encode()
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        detail = (
            f"Row {_row_at(data, error.start)} is not {encoding}. Correct `encoding`, or save it as UTF-8."
        )
        raise InputError("table_unreadable", detail) from None


def _row_at(data: bytes, position: int) -> int:
    return len((data[:position] + b".").splitlines())


def decode(data: bytes, notices: list[Notice]) -> str:
    """Decode Unicode in any of its encodings, or failing that Windows-1252, with a notice."""
    if data.startswith(_WORKBOOKS):
        raise InputError("table_unreadable", "This is a workbook or an archive. Save the sheet as CSV.")
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            detail = f"The file is not sound {encoding.upper()} at byte {error.start}. Save it again as CSV."
            raise InputError("table_unreadable", detail) from None
        _refuse_mixed(data, error.start)
        # Latin-1 fills the five gaps of Windows-1252, so that different names stay different.
        text = data.decode("latin-1").translate(_WINDOWS_1252)
        detail = (
            "The table is not Unicode, and was read as Windows-1252. If names look wrong, "
            "set `encoding` or save it as UTF-8."
        )
        notices.append(Notice(code="table_encoding_assumed", detail=detail))
    # DOS ends a file with Ctrl-Z, and joined files hold a byte-order mark each.
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\0" in text:
        raise InputError("table_unreadable", "The file is not text. Send a table saved as CSV.")
    return text


_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}


def _refuse_mixed(data: bytes, first_bad: int) -> None:
    """Refuse UTF-8 with stray bytes, since any one reading of it would spell a name in two ways."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if sum(not character.isascii() for character in text) - bad >= 2 * bad:
        detail = (
            f"The table looks like UTF-8, but row {_row_at(data, first_bad)} holds a byte that is not. "
            "Retype that row, or set `encoding` if the table is in another."
        )
        raise InputError("table_unreadable", detail)


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero beside each digit and separator.
    start = data[:2000].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def shown(text: str) -> str:
    """Quote a cell briefly, for a message that may name several."""
    return quoted(text, 40)
