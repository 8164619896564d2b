"""Find the pictures, or the PDFs, in a folder."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from gamutfusion.errors import InputError, Notice
from gamutfusion.files.formats.identify import identify
from gamutfusion.files.header import open_file
from gamutfusion.pdf.checks import check_is_pdf, check_pdf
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


@dataclass(frozen=True)
class FileKind:
    """What a command works on: its field in the API's form, and the suffixes of its press files."""

    noun: str
    field: str
    outputs: tuple[str, ...]
    # A file with one of these suffixes is always taken, and any other if `check` accepts its content.
    suffixes: set[str]
    check: Callable[[Path], object]


PICTURES = FileKind(
    "picture", "image", (".tif", ".tiff"), _PICTURE_SUFFIXES, lambda path: identify(open_file(path).data)
)
DOCUMENTS = FileKind("PDF", "document", (".pdf",), {".pdf"}, check_is_pdf)
ORDERS = FileKind(
    "file", "document", (".pdf",), {".pdf", *_PICTURE_SUFFIXES}, lambda path: check_pdf(path, None)
)


def files_in(
    folder: Path, kind: FileKind = PICTURES, *, without: Iterable[Path | None] = ()
) -> tuple[list[Path], list[JobResult]]:
    """The files of this kind at any depth, and what was left out. Hidden files and `without` are ignored."""
    found = list(_walk(folder, kind, {each.resolve() for each in without if each}))
    taken = [each for each in found if isinstance(each, Path)]
    return taken, [each for each in found if isinstance(each, JobResult)]


def folded(name: Path) -> str:
    """Normalise a name, so that two are equal if they are one file on a disk that ignores case."""
    return unicodedata.normalize("NFC", str(name)).casefold()


def _walk(folder: Path, kind: FileKind, ignored: set[Path]) -> Iterator[Path | JobResult]:
    try:
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
        folders = {path for path in entries if path.is_dir()}
    except OSError as error:
        yield failure(folder, "file_error", f"The folder cannot be read: {error.strerror}.")
        return
    for path in entries:
        if path not in folders:
            yield _taken_or_not(path, kind)
        elif path.resolve() in ignored:
            continue
        elif path.is_symlink():
            yield _skipped(path, "link_not_followed", "It is a link to a folder.")
        else:
            yield from _walk(path, kind, ignored)


def _taken_or_not(path: Path, kind: FileKind) -> Path | JobResult:
    """Keep or skip a file. One named as this kind is always kept, so that a broken one is an error."""
    if path.suffix.lower() in kind.suffixes:
        return path
    try:
        kind.check(path)
    except InputError as error:
        return _skipped(path, error.code, error.detail)
    except OSError as error:
        return failure(path, "file_error", f"The file cannot be read: {error.strerror}.")
    return path


def _skipped(path: Path, code: str, detail: str) -> JobResult:
    return JobResult(path, "skipped", error=Notice(code=code, detail=detail))
