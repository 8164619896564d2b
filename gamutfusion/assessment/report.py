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
    """More about one metric. Like the score, the percentiles follow the weighting."""

    unweighted: float = Field(description="The score with every pixel counting the same.")
    weighted_per_pixel: float | None = Field(
        description="The sum of weight × map over the number of pixels (Pedersen 2008, Eq. 2). Null without "
        "a weighting or a map."
    )
    percentiles: dict[str, float] | None = Field(
        description="`min`, `p1`, `p5`, `p50`, `p95`, `p99` and `max` of the map; null without a map."
    )
    worst: Place | None = Field(description="Null where the pictures do not differ.")


class BrokenLimit(BaseModel):
    name: str = Field(description="Its key in `limits`.")
    min: float | None
    max: float | None
    value: float | None = Field(description="Null if it could not be computed, which never passes.")
    worst: Place | None = Field(description="Null without a value, or where the pictures do not differ.")
    detail: str = Field(description="The same, in a sentence.")


class Checks(BaseModel):
    verdict: Literal["pass", "fail"] | None = Field(
        default=None, description="Null if no `limits` were given."
    )
    broken_limits: list[BrokenLimit] = Field(default=[], description="Why the verdict is `fail`.")
    statistics: dict[str, Statistics] = Field(
        default={}, description="For each metric in `metrics` or `limits`."
    )


class AssessmentReport(Checks):
    scores: dict[str, float] = Field(description="By metric. One that cannot be computed is left out.")
    weighting: Weighting = Field(description="The one that was applied.")
    pixels_per_degree: float = Field(description="From `distance_m` and `dpi`.")
    total_ink: float | None = Field(description="The highest on any pixel, in percent; null unless CMYK.")
    out_of_gamut: float | None = Field(
        description="Share of the reference's pixels that the target cannot print; null without a target."
    )
    source: Source = Field(description="The reference as it was read.")
    test_source: Source = Field(description="The test picture as it was read.")


class ComparedPicture(BaseModel):
    mean: float = Field(description="Its mean SSIM+ against the reference; 1 if they are the same.")
    map: str = Field(description="The name of the artifact that holds its SSIM+ map.")
    source: Source = Field(description="The picture as it was read.")


class SimilarityReport(BaseModel):
    tests: list[ComparedPicture] = Field(description="In the order sent, which is also that of `index.png`.")
    source: Source = Field(description="The reference as it was read.")
