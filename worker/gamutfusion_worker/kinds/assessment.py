"""Score a reproduction against its original, and say whether it passes."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

import gamutfusion
from gamutfusion.assessment.checks import check_assessment
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.assessment.report import AssessmentReport
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion_worker.kinds.examples import SOURCE, example_map
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind


class AssessmentJobOptions(AssessmentOptions):
    """Options of an assessment. Any may be left out."""


class AssessmentResult(AssessmentReport):
    """How close the test picture is to the reference, and whether it is within the limits."""


def _arguments(job: JobInput[AssessmentJobOptions]) -> dict[str, Any]:
    files = {field: job.optional_file(field) for field in KIND.files}
    return {**files, "options": job.options, "press": job.target, "max_pixels": job.max_pixels}


def admit(job: JobInput[AssessmentJobOptions]) -> None:
    check_assessment(**_arguments(job))


def run(job: JobInput[AssessmentJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.assess(**_arguments(job), progress=progress, folder=folder, pdf_limits=job.pdf_limits)


_WORST = {"x": 301, "y": 88, "value": 21.7, "region": {"left": 288, "top": 80, "width": 16, "height": 16}}

KIND: JobKind[AssessmentJobOptions] = JobKind(
    name="assessment",
    summary="Score a reproduction against its original, and check it against limits",
    description="Makes `map_<metric>.png` for each metric that has a map, and with a weighting "
    "`attention.png`. A target gives the out-of-gamut fraction, and is the profile of CMYK that has none. "
    "A picture that breaks its limits still makes a job that succeeds: read `result.outcome`. "
    "`result.defects`, `result.shift` and `result.registration` say what is wrong.",
    files={
        "reference": FileField("The original: a picture, or a PDF of which `page` is drawn."),
        "test": FileField(
            "The reproduction, in RGB or CMYK, or a PDF. It has the same size, unless `align` is set."
        ),
        "gaze": FileField(
            "Eye-tracker fixations, as CSV with the columns observer, x, y and duration. A picture sent here "
            "is taken as `weight_map`.",
            required=False,
            max_bytes=4 << 20,
        ),
        "weight_map": FileField(
            "A grey picture of the same proportions: white counts fully, and black not at all.",
            required=False,
        ),
    },
    target="optional",
    options=AssessmentJobOptions,
    result=AssessmentResult,
    admit=admit,
    run=run,
    example=Example(
        options={"metrics": ["delta_e2000"], "limits": {"delta_e2000": {"max": 3}}},
        result={
            "verdict": "fail",
            "outcome": "rejected",
            "broken_limits": [
                {
                    "name": "delta_e2000",
                    "min": None,
                    "max": 3,
                    "value": 3.4,
                    "worst": _WORST,
                    "detail": "`delta_e2000` is 3.4, above the limit of 3. It is worst near x = 301, y = 88.",
                }
            ],
            "statistics": {
                "delta_e2000": {
                    "unweighted": 3.4,
                    "weighted_per_pixel": None,
                    "percentiles": {"min": 0, "p1": 0.1, "p5": 0.3, "p50": 2, "p95": 9, "p99": 14, "max": 23},
                    "worst": _WORST,
                }
            },
            "defects": {
                "count": 1,
                "area": 256,
                "delta_e": 18.2,
                "found": [
                    {"kind": "patch", "box": _WORST["region"], "area": 256, "delta_e": 18.2, "worst": _WORST}
                ],
                "missing_plates": [],
            },
            "shift": {
                "lightness": -2.6,
                "contrast": 0.98,
                "chroma": 1.1,
                "a": 0.2,
                "b": 3.1,
                "cast": 3.1,
                "sharpness": 1.0,
                "summary": "Yellow cast of 3.1, darker by 2.6 L*.",
            },
            "registration": None,
            "scores": {"delta_e2000": 3.4},
            "weighting": "none",
            "pixels_per_degree": 103.1,
            "total_ink": None,
            "out_of_gamut": 0.33,
            "source": SOURCE,
            "test_source": SOURCE,
        },
        artifacts={"map_delta_e2000.png": example_map("The local values of `delta_e2000`.")},
    ),
)
