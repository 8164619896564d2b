"""Find the pictures in a folder."""

import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

from gamutfusion.errors import InputError, Notice
from gamutfusion.files.formats.identify import identify
from gamutfusion.files.header import open_file
from gamutfusion_service.cli.batch.tasks import JobResult, failure

_PICTURE_SUFFIXES = {
    ".jpg",
    ".jpeg",
    ".png",
    ".tif",
    ".tiff",
    ".webp",
    ".avif",
    ".heic",
    ".heif",
    ".gif",
    ".bmp",
    ".psd",
    ".psb",
}


def pictures_in(folder: Path, *, without: Iterable[Path | None]) -> tuple[list[Path], list[JobResult]]:
    """The pictures at any depth, and what was left out. Hidden files and `without` are ignored."""
    found = list(_walk(folder, {each.resolve() for each in without if each}))
    pictures = [each for each in found if isinstance(each, Path)]
    return pictures, [each for each in found if isinstance(each, JobResult)]


def folded(name: Path) -> str:
    """Normalise a name, so that two are equal if they are one file on a disk that ignores case."""
    return unicodedata.normalize("NFC", str(name)).casefold()


def _walk(folder: Path, ignored: set[Path]) -> Iterator[Path | JobResult]:
    try:
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
        folders = {path for path in entries if path.is_dir()}
    except OSError as error:
        yield failure(folder, "file_error", f"The folder cannot be read: {error.strerror}.")
        return
    for path in entries:
        if path not in folders:
            yield _picture_or_not(path)
        elif path.resolve() in ignored:
            continue
        elif path.is_symlink():
            yield _skipped(path, "link_not_followed", "It is a link to a folder.")
        else:
            yield from _walk(path, ignored)


def _picture_or_not(path: Path) -> Path | JobResult:
    """Keep or skip a file. One named as a picture is always kept, so that a broken one is an error."""
    if path.suffix.lower() in _PICTURE_SUFFIXES:
        return path
    try:
        identify(open_file(path).data)
    except InputError as error:
        return _skipped(path, error.code, error.detail)
    except OSError as error:
        return failure(path, "file_error", f"The file cannot be read: {error.strerror}.")
    return path


def _skipped(path: Path, code: str, detail: str) -> JobResult:
    return JobResult(path, "skipped", error=Notice(code=code, detail=detail))
