"""Keep what was derived from a profile on disk, shared by every process that uses the cache folder."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from gamutfusion import __version__
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.machine import cache_folder
from gamutfusion.press.gamut.gamut import Gamut

log = logging.getLogger(__name__)

# No release uses another's entries. Between releases, raise this whenever the derivation changes.
_VERSION = 21
_MAX_ENTRIES = 64
_PART_TYPES = {"Gamut": Gamut, "LookupTable": LookupTable}
_UNREADABLE = (OSError, ValueError, KeyError, EOFError, BadZipFile)

Parts = dict[str, Any]


def cached_parts(key: str, derive: Callable[[], Parts]) -> Parts:
    """Named gamuts and tables, derived by one process while any other that wants them waits."""
    folder = cache_folder() / "presses"
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{key}-{__version__}-v{_VERSION}.npz"
    # An entry appears whole, so it can be read without the lock, whose library is slow to import.
    with suppress(*_UNREADABLE):
        return _load(path)
    from filelock import FileLock

    with FileLock(path.with_suffix(".lock")):
        with suppress(*_UNREADABLE):
            return _load(path)
        log.info("Working out this profile's gamut and inks. That takes some seconds, and is done only once")
        parts = derive()
        try:
            _save(path, parts)
            _drop_least_used(folder)
        except OSError as error:
            log.warning("The profile's tables could not be cached: %s", error)
        return parts


def _load(path: Path) -> Parts:
    grouped: dict[tuple[str, str], dict[str, Any]] = {}
    with path.open("rb") as file, np.load(file) as stored:
        for label, values in stored.items():
            name, kind, field = label.split(".")
            grouped.setdefault((name, kind), {})[field] = values if values.ndim > 1 else values.tolist()
    path.touch()
    return {name: _PART_TYPES[kind](**values) for (name, kind), values in grouped.items()}


def _save(path: Path, parts: Parts) -> None:
    arrays = {
        f"{name}.{type(part).__name__}.{field.name}": getattr(part, field.name)
        for name, part in parts.items()
        for field in fields(part)
    }
    unfinished = path.with_suffix(".part")
    try:
        with unfinished.open("wb") as file:
            np.savez(file, **arrays)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def _drop_least_used(folder: Path) -> None:
    entries = sorted(folder.glob("*.npz"), key=lambda entry: entry.stat().st_mtime, reverse=True)
    for entry in entries[_MAX_ENTRIES:]:
        entry.unlink(missing_ok=True)
        entry.with_suffix(".lock").unlink(missing_ok=True)
