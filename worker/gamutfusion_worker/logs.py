"""One log format for every process, on standard error: JSON lines, or text on a terminal."""

import io
import json
import logging
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from tempfile import TemporaryFile
from typing import IO, Any

from gamutfusion_worker.settings import Settings

_FIELDS: ContextVar[dict[str, Any]] = ContextVar("log_fields")
_MAX_STRAY_BYTES = 4000


@contextmanager
def log_fields(**fields: Any) -> Iterator[None]:
    """Put these fields on every line that this thread logs within."""
    token = _FIELDS.set(_FIELDS.get({}) | fields)
    try:
        yield
    finally:
        _FIELDS.reset(token)


def add_log_fields(**fields: Any) -> None:
    """Add to the fields of the enclosing `log_fields`."""
    _FIELDS.get({}).update(fields)


def _fields() -> Mapping[str, Any]:
    return {name: value for name, value in _FIELDS.get({}).items() if value is not None}


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.getMessage(),
            **_fields(),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class _Text(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        fields = "".join(f" {name}={value}" for name, value in _fields().items())
        return f"{self.formatTime(record)} {record.levelname} [{record.process}] {record.message}{fields}"


@contextmanager
def stray_output_logged() -> Iterator[None]:
    """Make log lines of what libraries and child processes write past `logging`. It needs `own_stream`."""
    # A pipe would fill up while native code holds the interpreter, and stop the job for good.
    with _nameless_file() as stray:
        usual = {number: os.dup(number) for number in (1, 2)}
        try:
            for number in usual:
                os.dup2(stray.fileno(), number)
            yield
        finally:
            for number, copy in usual.items():
                os.dup2(copy, number)
                os.close(copy)
            stray.seek(max(stray.seek(0, os.SEEK_END) - _MAX_STRAY_BYTES, 0))
            if text := stray.read().decode(errors="replace").strip():
                logging.getLogger(__name__).warning("A library wrote: %r", text)


def _nameless_file() -> IO[bytes]:
    """In memory where that is possible, so that a full or read-only disk does not stop a job here."""
    return os.fdopen(os.memfd_create("stray"), "r+b") if sys.platform == "linux" else TemporaryFile()


def set_up_logging(settings: Settings, *, own_stream: bool = False) -> None:
    """With `own_stream`, the log keeps its place when standard error is led elsewhere."""
    as_text = settings.log_format == "text" if settings.log_format else sys.stderr.isatty()
    handler = logging.StreamHandler()
    if own_stream:
        # With no buffer there is no lock, which a signal or a fork could find taken.
        raw = io.FileIO(os.dup(2), "w")
        handler.setStream(io.TextIOWrapper(raw, "utf-8", "backslashreplace", write_through=True))
    handler.setFormatter(_Text() if as_text else _Json())
    logging.basicConfig(handlers=[handler], force=True)
    logging.captureWarnings(True)
    # Libraries stay at warnings: at lower levels, the compiler alone writes megabytes.
    for name in ("gamutfusion", "gamutfusion_worker", "gamutfusion_service"):
        logging.getLogger(name).setLevel(settings.log_level.upper())
