"""Tell how single colours will print."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.conversion.checks import HEX_COLOUR, MAX_COLOURS, check_colours
from gamutfusion.conversion.options import ColourOptions
from gamutfusion.conversion.report import ColoursReport
from gamutfusion.press.profile import MAX_PROFILE_BYTES
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class ColoursJobOptions(ColourOptions):
    """The colours, and the options of printing them. All but `colours` may be left out."""

    # The default lets a stored preset leave the colours to each request.
    colours: list[str] = Field(
        default=[],
        description=f"From 1 to {MAX_COLOURS} colours in hex, such as `#e4002b`.",
        json_schema_extra={"items": {"type": "string", "pattern": HEX_COLOUR}, "maxItems": MAX_COLOURS},
    )


class ColoursResult(ColoursReport):
    """How each colour prints."""


def _arguments(job: JobInput[ColoursJobOptions]) -> dict[str, Any]:
    return {
        "colours": job.options.colours,
        "profile": job.target,
        "options": job.options,
        "source_profile": job.optional_file("source_profile_file"),
    }


def admit(job: JobInput[ColoursJobOptions]) -> None:
    check_colours(**_arguments(job))


def run(job: JobInput[ColoursJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.map_colours(**_arguments(job))


KIND = JobKind(
    name="colours",
    summary="Tell how brand or swatch colours will print",
    description="Gives each colour the inks that a fusion with the preset `consistent` gives it in a "
    "picture. Makes no files.",
    files={
        "source_profile_file": FileField(
            "The ICC profile of the RGB space that the colours are in.",
            required=False,
            max_bytes=MAX_PROFILE_BYTES,
        )
    },
    target="required",
    options=ColoursJobOptions,
    result=ColoursResult,
    admit=admit,
    run=run,
    example=Example(
        options={"colours": ["#00b140"]},
        result={
            "colours": [
                {
                    "colour": "#00b140",
                    "inks": [77.65, 0.0, 94.12, 1.18],
                    "printed": "#32a848",
                    "delta_e2000": 3.19,
                    "in_gamut": False,
                }
            ]
        },
        artifacts={},
    ),
)
