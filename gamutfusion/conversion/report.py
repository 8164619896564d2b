"""What a conversion finds. These models are also the API's typed results."""

from typing import Literal

from pydantic import BaseModel, Field

from gamutfusion.assessment.report import Checks
from gamutfusion.files.source_report import Source
from gamutfusion.mapping.fusion.report import CandidateReport
from gamutfusion.press.report import InkReport


class UnprintableColour(BaseModel):
    """A group of like colours that the press cannot print."""

    share: float = Field(description="The fraction of the picture that has these colours.")
    original: str = Field(description="Their mean colour, as sRGB hex.")
    printed: str = Field(description="The mean colour that they print as, as sRGB hex.")
    delta_e2000: float = Field(description="The difference between those two.")


class PrintReport(Checks):
    scores: dict[str, float] = Field(description="The delivered values against the original, by metric.")
    baseline: dict[str, dict[str, float]] = Field(
        description="The same scores for plain ICC conversion: `icc_perceptual` and `icc_relative_bpc`."
    )
    ink: InkReport | None = Field(description="Ink coverage; null for an RGB printer.")
    out_of_gamut: float = Field(description="Share of the original's pixels that the press cannot print.")
    unprintable: list[UnprintableColour] = Field(
        default=[], description="Up to five groups of those pixels, the largest first."
    )
    source: Source = Field(description="The picture as it was read.")


class ConversionReport(PrintReport):
    candidates: dict[str, CandidateReport] = Field(description="Each candidate, in the order of `index.png`.")


class PrintedColour(BaseModel):
    """How one colour prints."""

    colour: str = Field(description="The colour as it was given.")
    inks: list[float] = Field(
        description="In percent: C, M, Y and K; K alone for one ink; or an RGB printer's R, G and B values."
    )
    printed: str = Field(description="How it looks in print, as sRGB hex, with the paper as white.")
    delta_e2000: float = Field(description="The difference between the colour and its print.")
    in_gamut: bool = Field(description="Whether the press can print a colour that looks the same.")


class ColoursReport(BaseModel):
    colours: list[PrintedColour] = Field(description="One for each colour, in the order given.")


class LinkReport(BaseModel):
    source_name: str = Field(description="The colour space that the link converts from.")
    source_space: Literal["rgb", "cmyk"] = Field(description="The channels that the link takes.")
    target_space: Literal["cmyk", "rgb", "gray"] = Field(description="The channels that the link gives.")
    grid_points: int = Field(description="The nodes of its table along each input channel.")
    images: int = Field(description="How many sample pictures it was fitted to.")
    max_ink: float | None = Field(description="The highest total ink that it gives; null for an RGB printer.")
