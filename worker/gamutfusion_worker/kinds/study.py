"""Analyse people's choices between pairs of pictures."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.studies.checks import read_study
from gamutfusion.studies.options import StudyOptions
from gamutfusion.studies.report import StudyReport
from gamutfusion_worker.kinds.examples import example_file
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind

_MAX_BYTES = 4 << 20


def _arguments(job: JobInput[StudyOptions]) -> dict[str, Any]:
    return {"options": job.options, **{field: job.optional_file(field) for field in KIND.files}}


def admit(job: JobInput[StudyOptions]) -> None:
    read_study(**_arguments(job))


def run(job: JobInput[StudyOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.analyse_study(**_arguments(job), progress=progress, folder=folder)


_EXAMPLE_RATE = {"value": 0.75, "low": 0.506, "high": 0.904, "count": 20}

KIND: JobKind[StudyOptions] = JobKind(
    name="study",
    summary="Find what people prefer from their choices between pairs, and which metric predicts it",
    description="Makes `plot.png`; with scales by image, `mixture.png`; and with `scores`, `regression.png`. "
    "What a small study cannot support is null, with a warning.",
    files={
        "choices": FileField(
            "CSV with the columns image, a, b and choice. A choice is `a`, `b` or `tie`.",
            max_bytes=_MAX_BYTES,
        ),
        "scores": FileField(
            "CSV with the columns image and stimulus, and one for each metric.",
            required=False,
            max_bytes=_MAX_BYTES,
        ),
        "levels": FileField(
            "For a conjoint analysis: CSV with the column stimulus, and one for each parameter.",
            required=False,
            max_bytes=_MAX_BYTES,
        ),
    },
    target="none",
    options=StudyOptions,
    result=StudyReport,
    admit=admit,
    run=run,
    example=Example(
        options={"individualise": False},
        result={
            "model": "thurstone",
            "counts": {"choices": 20, "ties": 0, "images": 5, "stimuli": 2},
            "scale": {"fusion": {"value": 0.32, "error": 0.15}, "icc": {"value": -0.32, "error": 0.15}},
            "part_worths": None,
            "win_rates": {
                "fusion": _EXAMPLE_RATE,
                "icc": {"value": 0.25, "low": 0.096, "high": 0.494, "count": 20},
            },
            "folds": 10,
            "hit_rate": _EXAMPLE_RATE,
            "individualised": None,
            "image_scales": {},
            "metrics": {},
            "delta_e_lc": None,
        },
        artifacts={"plot.png": example_file("The scale and hit rates.", 24_000)},
    ),
)
