"""What a kind of job declares. Its route, its OpenAPI entry and its command-line options follow from that.

The API imports every kind and must load no kernels. So a kind reaches its function as `gamutfusion.<name>`,
which is loaded only when it is called.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, Field

from gamutfusion.base.options import Options
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import MapScale, Result
from gamutfusion.errors import InputError
from gamutfusion.files.header import read_header
from gamutfusion.pdf.options import PdfLimits

KindOptions = TypeVar("KindOptions", bound=Options)

MEDIA_TYPES = {
    ".tif": "image/tiff",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".icc": "application/vnd.iccprofile",
    ".pdf": "application/pdf",
}


@dataclass(frozen=True)
class FileField:
    """A form field that takes up to `max_count` files."""

    description: str
    required: bool = True
    max_count: int = 1
    max_bytes: int | None = None


@dataclass(frozen=True)
class JobInput(Generic[KindOptions]):
    """All that a job is given. `target` is a printer profile, and `files` lacks the fields left out."""

    files: Mapping[str, Sequence[Path]]
    options: KindOptions
    target: bytes | None
    max_pixels: int
    pdf_limits: PdfLimits = field(default_factory=PdfLimits)
    # What the customer calls the first file.
    file_name: str | None = None

    def file(self, name: str) -> Path:
        return self.files[name][0]

    def optional_file(self, name: str) -> Path | None:
        return self.file(name) if name in self.files else None

    @cached_property
    def pixels(self) -> int | None:
        """The size of the job's picture. That is its first file, if it has one."""
        for first, *_ in list(self.files.values())[:1]:
            with suppress(InputError):
                header = read_header(
                    first, page=getattr(self.options, "page", None), max_pixels=self.max_pixels
                )
                return header.width * header.height
        return None


class StoredArtifact(BaseModel):
    media_type: str
    bytes: int = Field(description="The file's size in bytes.")
    description: str = Field(description="What the file shows.")
    scale: MapScale | None = Field(description="What a map's greys stand for; null for any other file.")


@dataclass(frozen=True)
class Example:
    """A job for the OpenAPI document to show. A test holds it to the kind's models."""

    options: dict[str, Any]
    result: dict[str, Any]
    artifacts: dict[str, StoredArtifact]


@dataclass(frozen=True, kw_only=True)
class JobKind(Generic[KindOptions]):
    """One kind of job: its form fields, its models, and the two functions that check and run it.

    `admit` refuses, from headers alone, a job that cannot succeed. `run` does the job, and writes its files
    into a folder. Both raise InputError.
    """

    name: str
    summary: str
    description: str
    files: Mapping[str, FileField]
    target: Literal["required", "optional", "none"]
    options: type[KindOptions]
    result: type[BaseModel]
    admit: Callable[[JobInput[KindOptions]], None]
    run: Callable[[JobInput[KindOptions], Path, Progress], Result[BaseModel]]
    example: Example

    def result_of(self, output: Result[BaseModel]) -> BaseModel:
        """The library's report, in the form that the OpenAPI document states for this kind."""
        return self.result(**dict(output.report))
