"""The options of a separation."""

from typing import Literal

from pydantic import Field

from gamutfusion.base.options import Options


class InkOptions(Options):
    """How printable colours become device values."""

    ink_limit: float | None = Field(
        default=None,
        ge=120,
        le=400,
        description="The most total ink on any pixel, in percent. CMYK only; by default the profile's own.",
    )
    bit_depth: Literal[8, 16] | None = Field(
        default=None,
        description="Bits for each channel of the press file; by default 16 if the source has more than 8.",
    )
    dither: bool = Field(
        default=True,
        description="Round at random, so that smooth shading does not band. White and solids stay clean.",
    )
    k_only: Literal["none", "black", "greys"] = Field(
        default="none",
        description="Print with black ink alone: `black` for black type and lines, `greys` for all neutral "
        "artwork and grey pictures too. Colour photographs keep their rich black. CMYK only.",
    )
    clean_yellow: bool = Field(
        default=False, description="Print pure yellow and its tints with yellow ink alone. CMYK only."
    )
    keep_pure_inks: bool = Field(
        default=False,
        description="For a CMYK source in another profile: keep the numbers of K-only areas, of solid "
        "K, and of solids of one or two inks. CMYK only.",
    )
