"""What a simulation finds. These models are also the API's typed results."""

from pydantic import BaseModel, Field

from gamutfusion.files.source_report import Source


class Loss(BaseModel):
    """How far the simulated picture is from the original, in ΔE*ab."""

    mean: float = Field(description="The mean change of a pixel.")
    max: float = Field(description="The largest change of a pixel.")
    share: float = Field(description="The fraction of the pixels that changed by more than 2.3.")


class VisibilityReport(BaseModel):
    dpi: float = Field(description="The resolution that was used; for oblong pixels, the finer one.")
    width_m: float = Field(description="The picture's width at that resolution, in metres.")
    height_m: float = Field(description="The picture's height at that resolution, in metres.")
    pixels_per_degree: float = Field(description="Pixels per degree of visual angle, as modelled.")
    loss: Loss = Field(description="How far the simulated picture is from the original, in ΔE*ab.")
    source: Source = Field(description="The picture as it was read.")
