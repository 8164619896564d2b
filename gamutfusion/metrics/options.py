"""The constants of the metrics, with their ranges, defaults and help."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from gamutfusion.base.options import Options, constant

# SSIM's stabilising constants for a lightness from 0 to 100, and the side of SSIM+'s window.
SSIM_C1, SSIM_C2, SSIM_PLUS_WINDOW = 1.0, 9.0, 9


class MetricOptions(Options):
    """The constants of the metrics that compare with a reference."""

    distance_m: float = Field(
        default=0.5, ge=0.05, le=100, description="The viewing distance in metres, for `s_cielab` and `icam`."
    )
    delta_lc_weight: float = constant(120.0, 0, 10_000, "The weight of `delta_lc` in `delta_e_lc`.")
    icam_adaptation: Literal["none", "local"] = Field(
        default="none",
        description="With `local`, the viewer of `icam` adapts to each picture's own surroundings, which "
        "forgives most of a broad cast. With `none`, the viewer stays adapted to the paper's white.",
    )


class BlendMetricOptions(Options):
    """The constants of the metrics that score a blend of two pictures."""

    window: int = Field(
        default=8, ge=2, le=1024, description="Side of the window of `qb` and Piella's metrics."
    )
    edge_share: float | None = Field(
        default=None,
        ge=0,
        le=1,
        description="α in `piella_qe` = Qw^(1−α) · Qw(edges)^α. By default both exponents are 1.",
    )
    edge_orientation: Literal["plain", "folded"] = Field(
        default="plain", description="With `folded`, `petrovic` takes edges at +89° and −89° to be alike."
    )


def _odd(window: int) -> int:
    if window % 2 == 0:
        raise ValueError("must be odd, so that the window has a centre pixel")
    return window


class SsimPlusOptions(Options):
    """The constants of SSIM+ (Zolliker 2011, Eqs. 1 to 5)."""

    window: Annotated[int, AfterValidator(_odd)] = constant(
        SSIM_PLUS_WINDOW, 3, 63, "Side of the SSIM window in pixels; odd."
    )
    c1: float = constant(SSIM_C1, 0.01, 1000, "The stabilising constant of SSIM's lightness term.")
    c2: float = constant(
        SSIM_C2, 0.1, 1000, "The stabilising constant of SSIM's contrast and structure term."
    )
    c3: float = constant(0.05, 0, 10, "Weight of the squared hue difference in IPT.")
