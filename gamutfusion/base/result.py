"""What every job returns: a report, warnings, and the files that it wrote."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import BaseModel, Field

from gamutfusion.errors import Notice

Report = TypeVar("Report", bound=BaseModel, covariant=True)


class MapScale(BaseModel):
    """How to read a grey map: its values run evenly from `black` to `white`."""

    black: float = Field(description="The value that a pixel of 0 stands for.")
    white: float = Field(description="The value that a pixel of 255 stands for.")


@dataclass(frozen=True)
class Artifact:
    """A file that a job wrote. Only a grey map has a `scale`."""

    path: Path
    description: str
    scale: MapScale | None = None


@dataclass(frozen=True, kw_only=True)
class Result(Generic[Report]):
    """The result of a job: its figures in `report`, its warnings in `notices`, its files in `artifacts`."""

    report: Report
    notices: list[Notice] = field(default_factory=list)
    artifacts: list[Artifact] = field(default_factory=list)
