"""The options of a separation."""

from typing import Any, Literal

from pydantic import Field

from gamutfusion.base.options import Options


class CmykOptions(Options):
    """The ink options that every job for a CMYK press takes."""

    ink_limit: float | None = Field(
        default=None,
        ge=120,
        le=400,
        description="The most total ink on any pixel or colour, in percent. CMYK only; by default "
        "the profile's own.",
    )
    ink_saving: float = Field(
        default=0,
        ge=0,
        le=1,
        description="Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only.",
    )
    clean_yellow: bool = Field(
        default=False, description="Print pure yellow and its tints with yellow ink alone. CMYK only."
    )


class PressOptions(CmykOptions):
    """The ink options that depend on a colour alone, which device links and single colours take too."""

    greyscale: bool = Field(
        default=False,
        description="Print with the target's black ink alone: one channel, with a grey profile for that ink.",
    )


class InkOptions(PressOptions):
    """How printable colours become device values."""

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
    clean_white: float = Field(
        default=0,
        ge=0,
        le=15,
        description="A background within this ΔE of white gets no ink; 3 suits most product shots and scans. "
        "Highlights inside the subject keep their shading.",
    )
    min_dot: float = Field(
        default=0,
        ge=0,
        le=20,
        description="No plate holds a dot between 0 and this, in percent. Lighter tones are kept by "
        "scattering dots of this size. Not for RGB printers.",
    )
    keep_pure_inks: bool = Field(
        default=False,
        description="For a CMYK source in another profile: keep the numbers of K-only areas, of solid "
        "K, and of solids of one or two inks. CMYK only.",
    )

    @classmethod
    def taken_from(cls, options: CmykOptions, **others: Any) -> "InkOptions":
        """The ink options that another job's options hold."""
        return InkOptions(**options.model_dump(include=set(InkOptions.model_fields)) | others)
