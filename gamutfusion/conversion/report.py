"""What a conversion finds. These models are also the API's typed results."""

from pydantic import Field

from gamutfusion.assessment.report import Checks
from gamutfusion.files.source_report import Source
from gamutfusion.mapping.fusion.report import CandidateReport
from gamutfusion.press.report import InkReport


class PrintReport(Checks):
    scores: dict[str, float] = Field(description="The delivered values against the original, by metric.")
    baseline: dict[str, dict[str, float]] = Field(
        description="The same scores for plain ICC conversion: `icc_perceptual` and `icc_relative_bpc`."
    )
    ink: InkReport | None = Field(description="Ink coverage; null for an RGB printer.")
    out_of_gamut: float = Field(description="Share of the original's pixels that the press cannot print.")
    source: Source = Field(description="The picture as it was read.")


class ConversionReport(PrintReport):
    candidates: dict[str, CandidateReport] = Field(description="Each candidate, in the order of `index.png`.")
