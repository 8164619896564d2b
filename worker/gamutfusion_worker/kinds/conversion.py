"""What the two kinds that make a press file, fusion and mapping, have in common."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.conversion.checks import check_conversion
from gamutfusion.press.profile import MAX_PROFILE_BYTES
from gamutfusion_worker.kinds.kind import FileField, JobInput

PRINT_FILES = {
    "image": FileField("The picture to convert. Its content decides the format, not its name."),
    "source_profile_file": FileField(
        "An ICC profile that describes the picture's colours, in place of whatever the picture says.",
        required=False,
        max_bytes=MAX_PROFILE_BYTES,
    ),
}


def _arguments(job: JobInput[Any]) -> dict[str, Any]:
    return {
        "image": job.file("image"),
        "profile": job.target,
        "options": job.options,
        "source_profile": job.optional_file("source_profile_file"),
        "candidates": job.files.get("candidate", ()),
        "max_pixels": job.max_pixels,
    }


def admit(job: JobInput[Any]) -> None:
    check_conversion(**_arguments(job))


def run(job: JobInput[Any], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.convert(
        **_arguments(job), output=folder / "print.tif", folder=folder, progress=progress
    )
