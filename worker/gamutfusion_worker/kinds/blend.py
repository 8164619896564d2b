"""Blend two pictures of one scene, or score a blend that was made elsewhere."""

from pathlib import Path

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.blending.checks import check_blend
from gamutfusion.blending.options import BlendOptions
from gamutfusion.blending.report import BlendReport
from gamutfusion_worker.kinds.examples import SOURCE, example_file
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class BlendJobOptions(BlendOptions):
    """Options of a blend. Any may be left out."""


class BlendResult(BlendReport):
    """How much of the two pictures the blend keeps."""


def admit(job: JobInput[BlendJobOptions]) -> None:
    check_blend({field: job.file(field) for field in job.files}, job.options, job.max_pixels)


def run(job: JobInput[BlendJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    a, b, fused = job.file("a"), job.file("b"), job.optional_file("fused")
    return gamutfusion.blend(
        a, b, job.options, progress, fused=fused, folder=folder, max_pixels=job.max_pixels
    )


KIND = JobKind(
    name="blend",
    summary="Blend two pictures of one scene, and score the blend without a reference",
    description="Makes `fused.png`, unless a blend is supplied as `fused`.",
    files={
        "a": FileField("One picture of the scene."),
        "b": FileField("Another, of the same size and aligned with it."),
        "fused": FileField("A blend of the two to score. Without it, one is made.", required=False),
    },
    target="none",
    options=BlendJobOptions,
    result=BlendResult,
    admit=admit,
    run=run,
    example=Example(
        options={"method": "dwt", "window": 8},
        result={
            "scores": {"qb": 0.88, "petrovic": 0.66},
            "method": "dwt",
            "sources": {"a": SOURCE, "b": SOURCE},
        },
        artifacts={"fused.png": example_file("The blend, in sRGB.", 410_000)},
    ),
)
