"""How much ink a press file asks for, as a job reports it."""

from pydantic import BaseModel, Field


class PlateReport(BaseModel):
    mean: float = Field(description="Mean coverage, in percent.")
    max: float = Field(description="Highest coverage, in percent.")


class InkReport(BaseModel):
    """Measured on every pixel of the delivered values. An RGB printer's driver sets its own ink."""

    limit: float = Field(description="The total ink limit that was applied, in percent.")
    max: float = Field(description="The highest total ink on any pixel, in percent.")
    mean: float = Field(description="Mean total ink, in percent.")
    plates: dict[str, PlateReport] = Field(description="Coverage of `cyan`, `magenta`, `yellow` and `black`.")
