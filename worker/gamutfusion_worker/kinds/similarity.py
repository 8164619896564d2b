"""Compare reproductions with their original, pixel by pixel, by SSIM+."""

from pathlib import Path

from pydantic import BaseModel

import gamutfusion
from gamutfusion.assessment.options import SimilarityOptions
from gamutfusion.assessment.report import SimilarityReport
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.files.sizes import common_shape, numbered
from gamutfusion_worker.kinds.examples import SOURCE, example_map
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class SimilarityJobOptions(SimilarityOptions):
    """Options of a comparison. Any may be left out."""


class SimilarityResult(SimilarityReport):
    """How like the reference each test picture is."""


def admit(job: JobInput[SimilarityJobOptions]) -> None:
    pictures = {"reference": job.file("reference"), **numbered("test", job.files["test"])}
    common_shape(pictures, job.options.page, job.max_pixels)


def run(job: JobInput[SimilarityJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    reference, tests = job.file("reference"), job.files["test"]
    return gamutfusion.compare(
        reference, tests, job.options, progress, folder=folder, max_pixels=job.max_pixels
    )


KIND = JobKind(
    name="similarity",
    summary="Compare reproductions with their original by SSIM+",
    description="Makes `similarity_1.png`, `similarity_2.png` and so on, one for each test picture, and "
    "`index.png`, which shows at each pixel the one that is most like the reference.",
    files={
        "reference": FileField("The original."),
        "test": FileField("A reproduction of the same size. Repeat the field for each one.", max_count=16),
    },
    target="none",
    options=SimilarityJobOptions,
    result=SimilarityResult,
    admit=admit,
    run=run,
    example=Example(
        options={"window": 9},
        result={"tests": [{"mean": 0.93, "map": "similarity_1.png", "source": SOURCE}], "source": SOURCE},
        artifacts={"similarity_1.png": example_map("SSIM+ of test picture 1.")},
    ),
)
