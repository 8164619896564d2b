"""Read a multipart form strictly, writing its files to disk as they arrive.

Flask's own parser takes a broken form for an empty one, and keeps the first of a repeated field.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from flask import Request
from gunicorn.http.errors import ParseException
from werkzeug.exceptions import ClientDisconnected, HTTPException, RequestEntityTooLarge
from werkzeug.sansio import multipart

from gamutfusion.errors import InputError, printable, quoted, suggestion
from gamutfusion_worker.kinds.kind import FileField

_CHUNK_BYTES = 1 << 18
_MAX_TEXT_BYTES = 1 << 16
_MAX_NAME = 255
_MAX_PARTS = 200
_DISCARD_SECONDS = 10

_Part = multipart.Field | multipart.File


@dataclass(frozen=True)
class TextField:
    """A form field that takes text. `schema` is its type: a string, or a model that is sent as JSON."""

    description: str
    example: Any = None
    schema: Any = str
    choices: Sequence[str] = ()
    # Otherwise the spaces around it are dropped.
    is_verbatim: bool = False


@dataclass(frozen=True)
class Form:
    files: Mapping[str, FileField]
    texts: Mapping[str, TextField] = field(default_factory=dict)


@dataclass(frozen=True)
class FilledForm:
    """The files and texts of one request. Fields that were not given are absent."""

    files: dict[str, list[Path]] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    # What the client calls the first file of each field, without any folder.
    names: dict[str, str] = field(default_factory=dict)


def read_form(request: Request, form: Form, folder: Path) -> FilledForm:
    if request.mimetype != "multipart/form-data":
        raise InputError(
            "unsupported_media_type",
            f"Send multipart/form-data, with the fields {_names(form)}. With curl, give each with -F.",
        )
    filled, events = FilledForm(), _events(request)
    for number, part in enumerate(events):
        assert isinstance(part, _Part)
        if part.name in form.files:
            _take_file(part, _content(events), form.files[part.name], folder / str(number), filled)
        elif part.name in form.texts:
            _take_text(part, _content(events), form, filled)
        else:
            name = part.name or ""
            hint = suggestion(name, [*form.files, *form.texts])
            raise InputError(
                "unknown_field", f"There is no field {quoted(name)}.{hint} The fields are {_names(form)}."
            )
    for name, wanted in form.files.items():
        if wanted.required and name not in filled.files:
            raise InputError("missing_field", f"`{name}` is missing. Send it as a file: -F {name}=@FILE.")
    return filled


def discard_body(request: Request) -> None:
    """Read the rest of the request. Many clients would otherwise see a broken pipe, and not our answer."""
    deadline = time.monotonic() + _DISCARD_SECONDS
    with suppress(HTTPException, OSError):
        while time.monotonic() < deadline and _next_bytes(request):
            pass


def _next_bytes(request: Request) -> bytes:
    try:
        return request.stream.read(_CHUNK_BYTES)
    except (ClientDisconnected, ParseException):
        raise ClientDisconnected(
            "The body broke off, stood still for too long, or has a faulty chunk."
        ) from None


def _names(form: Form) -> str:
    return ", ".join(f"`{name}`" for name in [*form.files, *form.texts])


def _events(request: Request) -> Iterator[_Part | multipart.Data]:
    """The head of each part, followed by its content in pieces."""
    with _decoding():
        boundary = request.mimetype_params["boundary"].encode("ascii")
    decoder = multipart.MultipartDecoder(boundary, 4 * _CHUNK_BYTES, max_parts=_MAX_PARTS)
    while True:
        with _decoding():
            event = decoder.next_event()
        if isinstance(event, multipart.Epilogue):
            return
        if isinstance(event, _Part | multipart.Data):
            yield event
        elif isinstance(event, multipart.NeedData):
            data = _next_bytes(request)
            with _decoding():
                decoder.receive_data(data or None)


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        yield
    # The decoder says "too large" when it has looked far enough for a boundary.
    except (KeyError, ValueError, RequestEntityTooLarge):
        raise InputError(
            "malformed_request",
            f"The multipart body is cut off, has more than {_MAX_PARTS} parts, or does not match the "
            "boundary in `Content-Type`. Let your HTTP library write both.",
        ) from None


def _content(events: Iterator[_Part | multipart.Data]) -> Iterator[bytes]:
    for event in events:
        assert isinstance(event, multipart.Data)
        yield event.data
        if not event.more_data:
            return


def _take_file(
    part: _Part, content: Iterator[bytes], wanted: FileField, path: Path, into: FilledForm
) -> None:
    name, size = part.name, 0
    with path.open("wb") as file:
        for data in content:
            size += len(data)
            if wanted.max_bytes and size > wanted.max_bytes:
                raise _too_large(name, wanted.max_bytes)
            file.write(data)
    # Generated clients send files without a name, so the lack of one does not prove that this is text.
    if not (isinstance(part, multipart.File) and part.filename):
        # This is how browsers send a field that was left blank.
        if not size:
            return
        if _is_a_line_of_text(path):
            raise InputError(
                "file_expected", f"`{name}` must be a file, not text. With curl: -F {name}=@FILE."
            )
    into.files.setdefault(name, []).append(path)
    if isinstance(part, multipart.File) and part.filename:
        into.names.setdefault(name, printable(PureWindowsPath(part.filename).name)[:_MAX_NAME])
    if len(into.files[name]) > wanted.max_count:
        allowed = "one file" if wanted.max_count == 1 else f"at most {wanted.max_count} files"
        raise InputError("repeated_field", f"`{name}` is given too often. It takes {allowed}.")


def _take_text(part: _Part, content: Iterator[bytes], form: Form, into: FilledForm) -> None:
    name, text = part.name, b""
    if isinstance(part, multipart.File) and f"{name}_file" in form.files:
        raise InputError("text_expected", f"`{name}` takes a name or an id. Send a file as `{name}_file`.")
    for data in content:
        text += data
        if len(text) > _MAX_TEXT_BYTES:
            raise _too_large(name, _MAX_TEXT_BYTES)
    if not text.strip():
        return
    if name in into.texts:
        raise InputError("repeated_field", f"`{name}` is given twice. Give it once.")
    try:
        into.texts[name] = text.decode("utf-8-sig")
        if not form.texts[str(name)].is_verbatim:
            into.texts[name] = into.texts[name].strip()
    except UnicodeDecodeError:
        raise InputError("text_expected", f"`{name}` must be text, in UTF-8.") from None


def _is_a_line_of_text(path: Path) -> bool:
    with path.open(encoding="utf-8", errors="surrogateescape") as file:
        return file.read(1024).isprintable()


def _too_large(name: str, limit: int) -> InputError:
    return InputError("field_too_large", f"`{name}` has more than {limit:,} bytes, which is its limit.")
