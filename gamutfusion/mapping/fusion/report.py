"""What each candidate contributed to a fusion, as a job reports it."""

from pydantic import BaseModel, Field


class CandidateReport(BaseModel):
    score: float = Field(description="Mean similarity of this candidate to the original, before separation.")
    share: float = Field(description="Its mean weight in the fused picture; the shares add up to 1.")
