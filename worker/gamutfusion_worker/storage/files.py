"""Where uploads, artifacts and stored profiles are kept. Keys look like `jobs/ID/inputs/image-0`."""

import errno
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO, Protocol


class StorageUnavailable(Exception):
    """The storage cannot be reached, or refuses the service."""


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


class Storage(Protocol):
    """All that the service asks of a file store. A missing key raises FileNotFoundError."""

    def put(self, key: str, file: Path, *, durable: bool = False) -> None:
        """Take over a scratch file. Readers see all of it or none; a durable one survives a power cut."""

    def open(self, key: str) -> BinaryIO:
        """Open the file as a seekable stream."""

    def fetch(self, key: str, scratch: Path) -> Path:
        """A local path to read the file from, which lasts as long as the `scratch` folder."""

    def names(self, prefix: str) -> list[str]:
        """List the names that lie directly under `prefix`."""

    def delete(self, prefix: str) -> None:
        """Remove everything under `prefix`, if there is anything."""


class FolderStorage:
    """Files in a folder that the API and the workers share. They are moved in, never copied."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def put(self, key: str, file: Path, *, durable: bool = False) -> None:
        path = self._root / key
        with _folder_errors():
            path.parent.mkdir(parents=True, exist_ok=True)
            if durable:
                _flush(file)
            file.replace(path)
            if durable:
                for folder in Path(key).parents:
                    _flush(self._root / folder)

    def open(self, key: str) -> BinaryIO:
        with _folder_errors():
            return (self._root / key).open("rb")

    def fetch(self, key: str, scratch: Path) -> Path:
        with _folder_errors():
            path = (self._root / key).resolve(strict=True)
        # Otherwise it would pass for a damaged picture.
        if not os.access(path, os.R_OK):
            raise StorageUnavailable(f"This user may not read {path}.")
        return path

    def names(self, prefix: str) -> list[str]:
        return sorted(path.name for path in (self._root / prefix).glob("*"))

    def delete(self, prefix: str) -> None:
        # Another process may be deleting the same files, so only the outcome counts.
        shutil.rmtree(self._root / prefix, ignore_errors=True)
        with _folder_errors():
            if (self._root / prefix).exists():
                raise StorageUnavailable(f"Files remain in {self._root / prefix}.")


@contextmanager
def _folder_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, FileNotFoundError) or is_disk_full(error):
            raise
        raise StorageUnavailable(str(error)) from error


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class Scratch:
    """Local folders for files in the making. They lie beside the storage, so that `put` is a rename."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._in_use: set[str] = set()

    @contextmanager
    def folder(self, owner: str) -> Iterator[Path]:
        self._root.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=f"{owner}-", dir=self._root, ignore_cleanup_errors=True) as name:
            self._in_use.add(name)
            try:
                yield Path(name)
            finally:
                self._in_use.discard(name)

    def show_in_use(self) -> None:
        """Keep this process's folders from looking idle, however slowly they are filled."""
        for name in self._in_use.copy():
            with suppress(OSError):
                os.utime(name)

    def owners(self) -> set[str]:
        return {folder.name.rpartition("-")[0] for folder in self._root.glob("*-*")}

    def sweep(self, owner: str = "*", *, idle_seconds: float | None = None) -> None:
        """Remove what a killed process left behind; or of that, only what has lain idle for so long."""
        for folder in self._root.glob(f"{owner}-*"):
            with suppress(OSError):
                if idle_seconds is None or time.time() - _last_change(folder) > idle_seconds:
                    shutil.rmtree(folder)


def _last_change(folder: Path) -> float:
    return max(path.stat().st_mtime for path in (folder, *folder.rglob("*")))
