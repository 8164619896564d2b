"""Show which detail of a picture can be seen from a distance."""

from pathlib import Path

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.files.sizes import common_shape
from gamutfusion.visibility.options import VisibilityOptions
from gamutfusion.visibility.report import VisibilityReport
from gamutfusion_worker.kinds.examples import SOURCE, example_file, example_map
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class VisibilityJobOptions(VisibilityOptions):
    """Options of a simulation. Any may be left out."""


class VisibilityResult(VisibilityReport):
    """How the picture is seen, and how much of it is lost."""


def admit(job: JobInput[VisibilityJobOptions]) -> None:
    common_shape({"image": job.file("image")}, job.options.page, job.max_pixels)


def run(job: JobInput[VisibilityJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    image = job.file("image")
    return gamutfusion.simulate_visibility(
        image, job.options, progress, folder=folder, max_pixels=job.max_pixels
    )


KIND = JobKind(
    name="visibility",
    summary="Show which detail of a picture can be seen from a distance",
    description="Makes `simulated.png`, which lacks what cannot be seen from `distance_m`, and `loss.png`, a "
    "map of what was removed.",
    files={"image": FileField("The picture, or a press file.")},
    target="none",
    options=VisibilityJobOptions,
    result=VisibilityResult,
    admit=admit,
    run=run,
    example=Example(
        options={"distance_m": 4, "dpi": 100},
        result={
            "dpi": 100,
            "width_m": 0.13,
            "height_m": 0.13,
            "pixels_per_degree": 274.9,
            "loss": {"mean": 3.4, "max": 71.2, "share": 0.41},
            "source": SOURCE,
        },
        artifacts={
            "simulated.png": example_file("The picture as it is seen.", 350_000),
            "loss.png": example_map("What cannot be seen: the change of each pixel, in ΔE*ab."),
        },
    ),
)
