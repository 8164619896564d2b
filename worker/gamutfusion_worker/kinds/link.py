"""Make an ICC device link."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.conversion.checks import check_link
from gamutfusion.conversion.options import LinkOptions
from gamutfusion.conversion.report import LinkReport
from gamutfusion.press.profile import MAX_PROFILE_BYTES
from gamutfusion_worker.kinds.examples import example_file
from gamutfusion_worker.kinds.kind import MEDIA_TYPES, Example, FileField, JobInput, JobKind


class LinkJobOptions(LinkOptions):
    """Options of a device link. Any may be left out."""


class LinkResult(LinkReport):
    """What the link takes and gives."""


def _arguments(job: JobInput[LinkJobOptions]) -> dict[str, Any]:
    return {
        "images": job.files.get("image", ()),
        "profile": job.target,
        "options": job.options,
        "source_profile": job.optional_file("source_profile_file"),
        "max_pixels": job.max_pixels,
    }


def admit(job: JobInput[LinkJobOptions]) -> None:
    check_link(**_arguments(job))


def run(job: JobInput[LinkJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.make_device_link(folder / "link.icc", **_arguments(job), progress=progress)


KIND = JobKind(
    name="link",
    summary="Write the colour map as an ICC device link, for a RIP to apply",
    description="Makes `link.icc`. Without pictures, it converts as the preset `consistent` does.",
    files={
        "image": FileField(
            "A sample picture to fit the link to. Repeat the field for more.", required=False, max_count=100
        ),
        "source_profile_file": FileField(
            "The RGB or CMYK profile that the link converts from.",
            required=False,
            max_bytes=MAX_PROFILE_BYTES,
        ),
    },
    target="required",
    options=LinkJobOptions,
    result=LinkResult,
    admit=admit,
    run=run,
    example=Example(
        options={"ink_limit": 300, "ink_saving": 0.5},
        result={
            "source_name": "sRGB",
            "source_space": "rgb",
            "target_space": "cmyk",
            "grid_points": 65,
            "images": 0,
            "max_ink": 299.2,
        },
        artifacts={"link.icc": example_file("The device link.", 2_222_000, MEDIA_TYPES[".icc"])},
    ),
)
