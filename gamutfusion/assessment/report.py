"""What an assessment finds. These models are also the API's typed results."""

from typing import Literal

from pydantic import BaseModel, Field

from gamutfusion.files.source_report import Source

Weighting = Literal["none", "map", "gaze", "saliency"]


class Region(BaseModel):
    """A rectangle, in pixels from the top left of the upright picture."""

    left: int
    top: int
    width: int
    height: int


class Place(BaseModel):
    """The worst part of the picture, and the worst pixel in it."""

    x: int = Field(description="The pixel's column, from 0.")
    y: int = Field(description="The pixel's row, from 0.")
    value: float = Field(description="The map's value there.")
    region: Region


class Statistics(BaseModel):
    """The distribution of one metric. Like the score, the percentiles follow the weighting."""

    unweighted: float = Field(description="The score with every pixel counting the same.")
    weighted_per_pixel: float | None = Field(
        description="The sum of weight × map over the number of pixels (Pedersen 2008, Eq. 2). Null without "
        "a weighting or a map."
    )
    percentiles: dict[str, float] | None = Field(
        description="`min`, `p1`, `p5`, `p50`, `p95`, `p99` and `max` of the map; null without a map."
    )
    worst: Place | None = Field(description="The worst place; null if the pictures do not differ.")


class BrokenLimit(BaseModel):
    name: str = Field(description="The limit's key in `limits`.")
    min: float | None
    max: float | None
    value: float | None = Field(description="The measured value; null, and so failing, if there is none.")
    worst: Place | None = Field(description="The worst place; null without a value or a difference.")
    detail: str = Field(description="A sentence that says how the limit was broken.")


class Checks(BaseModel):
    verdict: Literal["pass", "fail"] | None = Field(
        default=None, description="Whether every limit was met; null if no `limits` were given."
    )
    broken_limits: list[BrokenLimit] = Field(default=[], description="Why the verdict is `fail`.")
    statistics: dict[str, Statistics] = Field(
        default={}, description="The statistics of each metric in `metrics` or `limits`."
    )


class AssessmentReport(Checks):
    scores: dict[str, float] = Field(description="The score by each metric that could be computed.")
    weighting: Weighting = Field(description="The weighting that was applied.")
    pixels_per_degree: float = Field(description="Pixels per degree of visual angle, as modelled.")
    total_ink: float | None = Field(description="The highest total ink, in percent; null unless CMYK.")
    out_of_gamut: float | None = Field(
        description="The fraction of the reference's pixels that the target cannot print; null without one."
    )
    source: Source = Field(description="The reference as it was read.")
    test_source: Source = Field(description="The test picture as it was read.")


class ComparedPicture(BaseModel):
    mean: float = Field(description="The mean SSIM+ against the reference; 1 if they are the same.")
    map: str = Field(description="The name of the artifact that holds its SSIM+ map.")
    source: Source = Field(description="The picture as it was read.")


class SimilarityReport(BaseModel):
    tests: list[ComparedPicture] = Field(description="The test pictures, as sent and as in `index.png`.")
    source: Source = Field(description="The reference as it was read.")
