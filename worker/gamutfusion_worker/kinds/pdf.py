"""Make a PDF ready for the press."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

import gamutfusion
from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.pdf.checks import check_pdf
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.report import PdfReport
from gamutfusion_worker.kinds.examples import example_file
from gamutfusion_worker.kinds.kind import Example, FileField, JobInput, JobKind

_A4 = [0.0, 0.0, 595.28, 841.89]


class PdfJobOptions(PdfOptions):
    """Options of converting a PDF. Any may be left out."""


class PdfResult(PdfReport):
    """Whether the PDF is ready for the press, and what to know about each page."""


def admit(job: JobInput[Any]) -> None:
    check_pdf(job.file("document"), job.target, job.max_pixels)


def arguments(job: JobInput[Any]) -> dict[str, Any]:
    return {
        "document": job.file("document"),
        "profile": job.target,
        "options": job.options,
        "max_pixels": job.max_pixels,
        "limits": job.pdf_limits,
        "name": job.file_name or "Your file",
    }


def run(job: JobInput[PdfJobOptions], folder: Path, progress: Progress) -> Result[BaseModel]:
    return gamutfusion.convert_pdf(
        **arguments(job), output=folder / "print.pdf", folder=folder, progress=progress
    )


KIND = JobKind(
    name="pdf",
    summary="Finish an order: make a PDF or a picture ready for the press",
    description="Fits the file to the product, converts its colour, flattens and adds bleed where that is "
    "needed, and checks the result. Makes `print.pdf`, `proof_<page>.png` from the plates of each page, and "
    "with `report` a `report.pdf` for the customer. Read `outcome` and `findings` before printing.",
    files={"document": FileField("The PDF or the picture to convert.")},
    target="required",
    options=PdfJobOptions,
    result=PdfResult,
    admit=admit,
    run=run,
    example=Example(
        options={"trim_size": "A4", "ink_limit": 300},
        result={
            "verdict": "pass",
            "outcome": "ready",
            "pdfx": True,
            "pdf_standard": "x4",
            "pages": 1,
            "ink_limit": 300,
            "page_geometry": [{"box": _A4, "rotation": 0, "trim": _A4, "bleed": _A4}],
            "page_facts": [
                {
                    "trim_mm": [210.0, 297.0],
                    "bleed_mm": [0.0, 0.0, 0.0, 0.0],
                    "inks": ["Cyan", "Magenta", "Yellow", "Black", "Gold"],
                    "ink_colours": ["#009fe3", "#e6007e", "#ffed00", "#1d1d1b", "#b79a5b"],
                    "coverage": [12.4, 9.8, 10.1, 7.5, 2.6],
                    "max_ink": 298.4,
                    "is_colour": True,
                }
            ],
            "findings": [
                {
                    "code": "spot_colour",
                    "severity": "info",
                    "detail": "The spot colour `Gold` needs a plate of its own.",
                    "page": 1,
                    "box": [56.7, 700.0, 212.6, 785.2],
                    "name": "Gold",
                }
            ],
        },
        artifacts={
            "print.pdf": example_file("The press-ready PDF.", 3_400_000, "application/pdf"),
            "proof_1.png": example_file("How page 1 will look in print, in sRGB.", 310_000),
        },
    ),
)
