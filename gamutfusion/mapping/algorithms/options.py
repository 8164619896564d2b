"""The options of the mapping algorithms."""

from pydantic import Field

from gamutfusion.base.options import Options


class AlgorithmOptions(Options):
    """The constants of the mapping algorithms."""

    recovery_gain: float = Field(
        default=1.0,
        ge=0,
        le=2,
        description="Fraction of the lost detail that `hpminde` and `sgck` add back; 0 for none.",
    )
    recovery_sigma_space: float = Field(
        default=0.04, ge=0.02, le=1, description="Reach of contrast recovery, as a fraction of the diagonal."
    )
    recovery_sigma_colour: float = Field(
        default=20.0,
        ge=10,
        le=200,
        description="The colour difference (ΔE) that contrast recovery takes for an edge.",
    )
    sgck_knee: float = Field(
        default=0.9, ge=0, le=1, description="Fraction of the gamut's radius that `sgck` leaves uncompressed."
    )
    multiscale_sigma_angle: float = Field(
        default=9.0,
        ge=1,
        le=30,
        description="The difference in colour direction (degrees) that `multiscale` takes for an edge.",
    )
    split_sigma: float = Field(
        default=0.01,
        ge=0.001,
        le=0.2,
        description="Blur of `frequency_split`, as a fraction of the diagonal.",
    )
    shadow_slope: float = Field(
        default=0.14,
        ge=0,
        le=1,
        description="The fraction of their contrast that the deepest shadows keep in `open_shadows` and "
        "`hue_shift`; a deep black keeps more. More opens them further, and lightens the picture.",
    )
