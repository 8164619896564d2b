"""Say what is wrong with a PDF for print."""

from pathlib import Path

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.options import PreflightOptions
from gamutfusion.pdf.report import PreflightReport
from gamutfusion_worker.kinds import pdf
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class PreflightJobOptions(PreflightOptions):
    """The thresholds of a preflight. Any may be left out."""


class PreflightResult(PreflightReport):
    """Whether the PDF can be printed as it is, and what is wrong with each page."""


def admit(job: JobInput[PreflightJobOptions]) -> None:
    check_pdf(job.file("document"), job.target, job.max_pixels, takes_picture=bool(job.options.trim_size))


def run(job: JobInput[PreflightJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.preflight_pdf(**pdf.arguments(job), folder=folder, progress=progress)


KIND = JobKind(
    name="preflight",
    summary="Check a PDF for print",
    description="Changes nothing. A CMYK target adds its ink limit and its gamut. With `original_preview` "
    "or `plates`, it makes those pictures of each page.",
    files={"document": FileField("The PDF to check, or with `trim_size` a picture.")},
    target="optional",
    options=PreflightJobOptions,
    result=PreflightResult,
    admit=admit,
    run=run,
    example=Example(
        options={"min_resolution": 200},
        result={
            "verdict": "fail",
            "outcome": "rejected",
            "pages": 4,
            "findings": [
                {
                    "code": "low_resolution",
                    "severity": "error",
                    "detail": "An image has 96 pixels per inch as it is placed, and needs 200.",
                    "page": 3,
                    "box": [72.0, 400.0, 523.3, 700.8],
                    "value": 96.0,
                    "limit": 200.0,
                    "unit": "ppi",
                }
            ],
        },
        artifacts={},
    ),
)
