"""The options of an assessment, and the limits that a conversion takes too."""

import re
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from gamutfusion.assessment.report import Defects, Shift, Weighting
from gamutfusion.base.options import Options
from gamutfusion.errors import InputError, Notice, quoted
from gamutfusion.files.options import PreviewOptions, ReadOptions, SourceName
from gamutfusion.files.picture import MAX_DPI
from gamutfusion.metrics.options import MetricOptions, SsimPlusOptions
from gamutfusion.metrics.registry import METRICS
from gamutfusion.visibility.options import DEFAULT_DPI, Method, ViewerOptions

if TYPE_CHECKING:
    MetricName = str
else:
    MetricName = Literal[tuple(METRICS)]

MapForm = Literal["grey", "heat", "float"]

PRESS_FIGURES = ("total_ink", "out_of_gamut")
# Each figure of the diagnosis can be limited by its place in the report.
DIAGNOSED = [
    f"{part}.{name}"
    for part, model in (("defects", Defects), ("shift", Shift))
    for name, field in model.model_fields.items()
    if field.annotation in (int, float)
]
# A copy of a picture may be this fraction wider, narrower, higher or lower, and still be aligned.
MAX_SIZE_DIFFERENCE = 0.1

# What `recommended` fills in. `python -m benchmarks.gate` shows what each set passes and catches.
RECOMMENDED: dict[str, dict[str, Any]] = {
    "conversion": {
        "defect_delta_e": 18.0,
        "limits": {
            "defects.count": {"max": 0},
            "shift.cast": {"max": 6},
            "shift.contrast": {"min": 0.35},
            "shift.sharpness": {"min": 0.75},
        },
    },
    "copy": {
        "limits": {
            "defects.count": {"max": 0},
            "shift.cast": {"max": 1.5},
            "shift.lightness": {"min": -1.5, "max": 1.5},
            "shift.contrast": {"min": 0.95, "max": 1.05},
            "shift.sharpness": {"min": 0.75},
            "delta_e2000": {"max": 3},
            "ssim": {"min": 0.95},
        },
    },
}


def parse_limit(name: str) -> tuple[str, float | None]:
    """Split a name like `icid.p95` into the quantity and the percentile, which is None for the score."""
    subject, dot, statistic = name.partition(".")
    shown = quoted(name, 60)
    if name in DIAGNOSED:
        return subject, None
    if figures := [f"`{each}`" for each in DIAGNOSED if subject in each.split(".")]:
        raise ValueError(f"{shown} cannot be limited, but these can: {', '.join(figures)}")
    if subject not in (*METRICS, *PRESS_FIGURES):
        close = get_close_matches(name[:60], [*METRICS, *PRESS_FIGURES, *DIAGNOSED], 1)
        hint = f" (did you mean `{close[0]}`?)" if close else ""
        raise ValueError(f"{shown}{hint} is not a metric, `total_ink` or `out_of_gamut`")
    if not dot:
        return subject, None
    if subject in PRESS_FIGURES or not METRICS[subject].has_map:
        raise ValueError(f"{shown} cannot be limited, since `{subject}` has no percentiles")
    statistic = {"min": "p0", "max": "p100"}.get(statistic, statistic)
    if not re.fullmatch(r"p(100|[0-9]{1,2}(\.[0-9]{1,4})?)", statistic):
        raise ValueError(f"{shown} must end in `.min`, `.max` or a percentile such as `.p95`")
    return subject, float(statistic[1:])


class Limit(Options):
    """A value passes if it is no less than `min` and no more than `max`.

    Parameters
    ----------
    min, max
        The lowest and the highest value that pass, in the unit of what is limited. Give one or both.

    Examples
    --------
    >>> from gamutfusion import FusionOptions, Limit
    >>> FusionOptions(limits={"delta_e2000": Limit(max=3)}).limits
    {'delta_e2000': Limit(min=None, max=3.0)}
    """

    min: float | None = Field(default=None, description="The lowest value that passes.")
    max: float | None = Field(default=None, description="The highest value that passes.")

    @model_validator(mode="after")
    def _can_pass_and_fail(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("needs `min`, `max` or both")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("has `min` above `max`")
        return self


def _checked(limits: dict[str, Limit]) -> dict[str, Limit]:
    for name, limit in limits.items():
        parse_limit(name)
        # Meant as percent, such a limit would pass everything.
        if name == "out_of_gamut" and max(limit.min or 0, limit.max or 0) > 1:
            raise ValueError("`out_of_gamut` is a share from 0 to 1, so write 5% as 0.05")
    return limits


class CheckOptions(MetricOptions):
    """The metrics to score, and the limits to check them against."""

    metrics: list[MetricName] = Field(default_factory=list, description="Further metrics to score.")
    limits: Annotated[dict[str, Limit], AfterValidator(_checked)] = Field(
        default_factory=dict,
        max_length=200,
        description='Limits that decide the verdict, as `{"delta_e2000": {"max": 3}}`. A name is a metric; a '
        "metric with `.min`, `.max` or a percentile such as `.p95`; `total_ink`, the highest in percent; "
        "`out_of_gamut`, a fraction from 0 to 1; or a figure of `defects` or `shift`, such as "
        "`defects.count` or `shift.cast`.",
    )
    recommended: Literal["conversion", "copy"] | None = Field(
        default=None,
        description="Start from our limits for a `conversion` to a press, or for a `copy` that should look "
        "the same. `conversion` also raises `defect_delta_e`. What you give replaces ours of that name.",
    )
    defect_delta_e: float = Field(
        default=12.0, ge=1, le=100, description="The error, in ΔE00, above which pixels make a defect."
    )
    defect_area: int = Field(
        default=16, ge=1, le=10**9, description="The fewest such pixels in one patch that make a defect."
    )

    def unused_constants(self, *, diagnose: bool = False, is_seen: bool = False) -> list[Notice]:
        """`is_seen` says that the job has a use of its own for the viewing distance."""
        asked = {*self.metrics, *(parse_limit(name)[0] for name in self.limits)}
        diagnose, is_seen = (
            diagnose or bool(asked & {"defects", "shift"}),
            is_seen or bool(asked & {"s_cielab", "icam"}),
        )
        return [
            *self.need("delta_lc_weight", "the metric `delta_e_lc`", "delta_e_lc" in asked),
            *self.need("icam_adaptation", "the metric `icam`", "icam" in asked),
            *self.need("distance_m", "the metric `s_cielab` or `icam`", is_seen),
            *self.need("defect_delta_e defect_area", "a limit on `defects`", diagnose),
        ]

    @model_validator(mode="before")
    @classmethod
    def _fill_from_recommended(cls, given: Any) -> Any:
        ours = RECOMMENDED.get(str(given.get("recommended"))) if isinstance(given, dict) else None
        if not ours or not isinstance(limits := given.get("limits", {}), dict):
            return given
        return ours | given | {"limits": ours["limits"] | limits}


class AssessmentOptions(CheckOptions, ViewerOptions, PreviewOptions, ReadOptions):
    """Options of an assessment.

    They are those of `POST /v1/assessment`. `AssessmentOptions.model_fields` gives each one's range and help.

    Parameters
    ----------
    metrics, limits, recommended
        What to measure, and the limits that decide `report.verdict`: yours, ours, or both.
    diagnose, defect_delta_e, defect_area
        Whether to say what is wrong, and what counts as a local defect.
    align
        Whether to bring the test picture into register, and to the reference's size.
    page, source_profile, test_profile
        How the pictures' files are read.
    distance_m, dpi, simulate
        How the pictures are seen.
    weighting, gaze_sigma, gaze_units
        Which places count more than others.
    maps, preview_size, full_size
        The forms and the size of the metrics' maps.

    Examples
    --------
    >>> from gamutfusion import AssessmentOptions, Limit
    >>> AssessmentOptions(metrics=["icid"], limits={"delta_e2000.p95": Limit(max=6)}).metrics
    ['icid']
    """

    metrics: list[MetricName] = Field(
        default_factory=lambda: list(METRICS), description="The metrics to score; by default all."
    )
    diagnose: bool = Field(
        default=True, description="Report local defects and the overall shift, and check the register."
    )
    align: bool = Field(
        default=False,
        description="Undo a shift, a slight turn, and a difference in size of up to "
        f"{MAX_SIZE_DIFFERENCE:.0%}. Only the part that both pictures show is scored.",
    )
    dpi: float | None = Field(
        default=None,
        ge=1,
        le=MAX_DPI,
        description="Pixels per inch as the pictures are seen; for oblong pixels, in the finer direction. By "
        f"default what the test picture states, or else the reference, or else {DEFAULT_DPI}. Two PDFs are "
        "drawn at it; by default at 150.",
    )
    simulate: Method | None = Field(
        default=None,
        description="Compare the pictures as seen from `distance_m`: this method of `/v1/visibility` first "
        "removes from both what cannot be seen. `contourlet` is the one to use.",
    )
    weighting: Weighting | None = Field(
        default=None,
        description="What makes some places count more: a weight map, eye-tracker fixations, or the "
        "reference's predicted saliency. By default the map or the fixations, if either is supplied.",
    )
    gaze_sigma: float | None = Field(
        default=None,
        ge=0.5,
        le=10_000,
        description="The blur of each fixation, in pixels; by default one degree.",
    )
    gaze_units: Literal["pixels", "fraction"] = Field(
        default="pixels", description="The unit of fixations' x and y, which start at the top left."
    )
    source_profile: SourceName | None = Field(
        default=None, description="The colour space that the reference is in, whatever its file says."
    )
    test_profile: Literal["target"] | SourceName | None = Field(
        default=None,
        description="The test picture's colour space. `target` reads its numbers as the target prints them.",
    )
    maps: list[MapForm] = Field(
        default=["grey"],
        description="The forms of each metric's map: `grey` makes `map_<metric>.png`, `heat` makes "
        "`heat_<metric>.png` with a legend, and `float` makes `map_<metric>.tif` of 32-bit values.",
    )


class SimilarityOptions(SsimPlusOptions, PreviewOptions, ReadOptions):
    """Options of a comparison by SSIM+.

    Parameters
    ----------
    window, c1, c2, c3
        The side of SSIM's window in pixels, and the constants of Zolliker 2011, Eqs. 1 to 5.
    page, source_profile
        How the pictures' files are read.
    preview_size, full_size
        The size of the maps.

    Examples
    --------
    >>> from gamutfusion import SimilarityOptions
    >>> SimilarityOptions(window=5).c3
    0.05
    """


def chosen_weighting(options: AssessmentOptions, supplied: Literal["map", "gaze"] | None) -> Weighting:
    """Choose the weighting. Refuse one that lacks its input, or that would ignore the input supplied."""
    weighting = options.weighting or supplied or "none"
    inputs = {"map": "a weight map (`weight_map`)", "gaze": "a table of fixations (`gaze`)"}
    if supplied and weighting != supplied:
        detail = (
            f"`weighting` is `{weighting}`, which would ignore {inputs[supplied]}. Leave one of them out."
        )
        raise InputError("conflicting_weighting", detail)
    if not supplied and weighting in inputs:
        raise InputError("missing_field", f"`weighting` is `{weighting}`, which needs {inputs[weighting]}.")
    return weighting
