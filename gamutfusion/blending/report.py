"""What a blend finds. This model is also the API's typed result."""

from pydantic import BaseModel, Field

from gamutfusion.files.source_report import Source


class BlendReport(BaseModel):
    scores: dict[str, float] = Field(description="The blend's score by each metric.")
    method: str | None = Field(description="How `fused.png` was made; null if the blend was supplied.")
    sources: dict[str, Source] = Field(description="Each picture as it was read, by field.")
