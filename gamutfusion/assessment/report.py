"""What an assessment finds. These models are also the API's typed results."""

from typing import Literal

from pydantic import BaseModel, Field

from gamutfusion.files.source_report import Source

Weighting = Literal["none", "map", "gaze", "saliency"]

_DIAGNOSED = "Null unless `diagnose` is on, or a limit needs it."


class Region(BaseModel):
    """A rectangle, in pixels from the top left of the upright picture."""

    left: int
    top: int
    width: int
    height: int

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.top + self.height), slice(self.left, self.left + self.width)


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
    min: float | None = Field(description="The lowest value that would pass.")
    max: float | None = Field(description="The highest value that would pass.")
    value: float | None = Field(description="The measured value; null, and so failing, if there is none.")
    worst: Place | None = Field(description="The worst place; null without a value or a difference.")
    detail: str = Field(description="A sentence that says how the limit was broken.")


class Defect(BaseModel):
    """A patch of pixels whose colour the overall shift does not explain, or an area of banding."""

    kind: Literal["patch", "banding"] = Field(
        default="patch", description="`banding` is steps where the original has a smooth gradient."
    )
    box: Region
    area: int = Field(description="The number of its pixels.")
    delta_e: float = Field(description="Their mean error, or for banding the mean step, in ΔE00.")
    worst: Place = Field(description="Its worst pixel, with the error or the step there in ΔE00.")


class Defects(BaseModel):
    """Holes, streaks, stains, banding and missing plates. Each figure can be limited, as `defects.count`."""

    count: int = Field(description="The number of patches, banded areas and missing plates.")
    area: int = Field(description="The number of pixels in all the patches and banded areas.")
    delta_e: float = Field(description="The highest `delta_e` of any of them; 0 if there is none.")
    found: list[Defect] = Field(description="At most 50 of them, by area × error from the highest down.")
    missing_plates: list[str] = Field(
        default=[], description="The plates that an assessment's CMYK test picture needs, but that are empty."
    )


class Shift(BaseModel):
    """How the reproduction differs, apart from local faults. Each figure can be limited, as `shift.cast`."""

    lightness: float = Field(description="The mean change of L*. Positive is lighter.")
    contrast: float = Field(description="The spread of L* over the original's. Below 1 is flatter.")
    chroma: float = Field(description="The mean change of C*. Negative is duller.")
    a: float = Field(description="The change of a* in greys. Positive is redder, and negative is greener.")
    b: float = Field(description="The change of b* in greys. Positive is yellower, and negative is bluer.")
    cast: float = Field(description="The size of the cast, which is the length of (`a`, `b`).")
    sharpness: float = Field(
        description="The strength of the finest detail, over what the change of tone would leave. Below 1 is "
        "blurred, and above 1 is sharpened or noisy."
    )
    summary: str = Field(description="The same in a few words.")


class Registration(BaseModel):
    """How the test picture lies on the reference."""

    x: float = Field(description="How many pixels further right the reference's centre is in the test.")
    y: float = Field(description="How many pixels further down it is.")
    scale_x: float = Field(description="How many times as wide things are in the test picture.")
    scale_y: float = Field(description="How many times as high they are.")
    rotation: float = Field(description="How far the test picture is turned clockwise, in degrees.")
    largest: float = Field(description="The largest displacement of any point, in pixels.")
    aligned: bool = Field(description="Whether all this was undone before scoring.")
    region: Region = Field(description="The part of the reference that was scored.")


class Checks(BaseModel):
    verdict: Literal["pass", "fail"] | None = Field(
        default=None,
        description="Whether every limit was met; null if no `limits` were given. A defect may have been "
        "found all the same: `outcome` tells.",
    )
    outcome: Literal["ready", "needs_approval", "rejected"] | None = Field(
        default=None,
        description="`rejected` if the verdict is `fail`; else `needs_approval` if a defect was found; else "
        "`ready`, or null if no `limits` were given.",
    )
    broken_limits: list[BrokenLimit] = Field(default=[], description="Why the verdict is `fail`.")
    statistics: dict[str, Statistics] = Field(
        default={}, description="The statistics of each metric in `metrics` or `limits`."
    )
    defects: Defects | None = Field(default=None, description=f"Local faults. {_DIAGNOSED}")
    shift: Shift | None = Field(default=None, description=f"The overall cast and tone. {_DIAGNOSED}")


class AssessmentReport(Checks):
    scores: dict[str, float] = Field(description="The score by each metric that could be computed.")
    weighting: Weighting = Field(description="The weighting that was applied.")
    pixels_per_degree: float = Field(description="Pixels per degree of visual angle, as modelled.")
    total_ink: float | None = Field(description="The highest total ink, in percent; null unless CMYK.")
    out_of_gamut: float | None = Field(
        description="The fraction of the reference's pixels that the target cannot print; null without one."
    )
    registration: Registration | None = Field(
        default=None,
        description="Null if there is too little detail to tell, or `diagnose` and `align` are off.",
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
