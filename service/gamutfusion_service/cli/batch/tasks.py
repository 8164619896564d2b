"""What a command is to do with each file, and what came of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from gamutfusion.errors import Notice


@dataclass(frozen=True)
class Task:
    """One job. `picture` is the file that it goes by, and `files` has the fields of the API's form."""

    picture: Path
    files: Mapping[str, Sequence[Path]]
    output: Path | None = None
    previews: Path | None = None


@dataclass(frozen=True)
class JobResult:
    """What came of one file, with fields named as in the API's jobs. If it was skipped, `error` says why."""

    picture: Path
    status: Literal["succeeded", "failed", "skipped"]
    files: Mapping[str, Sequence[Path]] = field(default_factory=dict)
    result: dict[str, Any] | None = None
    artifacts: Mapping[str, Path] = field(default_factory=dict)
    warnings: Sequence[Notice] = ()
    error: Notice | None = None

    @property
    def verdict(self) -> str | None:
        return self.result["verdict"] if self.result else None


# Some files' fate is known before any job runs.
Plan = list[Task | JobResult]


def failure(picture: Path, code: str, detail: str) -> JobResult:
    return JobResult(picture, "failed", error=Notice(code=code, detail=detail))
