"""How much ink a press file asks for, as a job reports it."""

from pydantic import BaseModel, Field


class PlateReport(BaseModel):
    mean: float = Field(description="Mean coverage, in percent.")
    max: float = Field(description="Highest coverage, in percent.")


class InkSaved(BaseModel):
    """What `ink_saving` saved, against the same print without it."""

    percent: float = Field(description="The ink saved, as a percentage of all the ink there was.")
    plates: dict[str, float] = Field(
        description="How far each plate's mean coverage fell, in percentage points. Black's is negative."
    )


class InkReport(BaseModel):
    """Measured on every pixel of the delivered values. An RGB printer's driver sets its own ink."""

    limit: float = Field(description="The total ink limit that was applied, in percent.")
    max: float = Field(description="The highest total ink on any pixel, in percent.")
    mean: float = Field(description="Mean total ink, in percent.")
    plates: dict[str, PlateReport] = Field(
        description="Coverage of `cyan`, `magenta`, `yellow` and `black`; for one ink, of `black` alone."
    )
    saved: InkSaved | None = Field(default=None, description="Null unless `ink_saving` is set.")
