"""The options of the mapping algorithms."""

from gamutfusion.base.options import Options, constant

_SHADOW_SLOPE = (
    "The fraction of their contrast that the deepest shadows keep in `open_shadows`, `fitted` and "
    "`hue_shift`; a deep black keeps more. More opens them further, and lightens the picture."
)


class AlgorithmOptions(Options):
    """The constants of the mapping algorithms."""

    recovery_gain: float = constant(
        1.0, 0, 2, "Fraction of the lost detail that `hpminde` and `sgck` add back; 0 for none."
    )
    recovery_sigma_space: float = constant(
        0.04, 0.02, 1, "Reach of contrast recovery, as a fraction of the diagonal."
    )
    recovery_sigma_colour: float = constant(
        20.0, 10, 200, "The colour difference (ΔE) that contrast recovery takes for an edge."
    )
    sgck_knee: float = constant(0.9, 0, 1, "Fraction of the gamut's radius that `sgck` leaves uncompressed.")
    multiscale_sigma_angle: float = constant(
        9.0, 1, 30, "The difference in colour direction (degrees) that `multiscale` takes for an edge."
    )
    split_sigma: float = constant(
        0.01, 0.001, 0.2, "Blur of `frequency_split`, as a fraction of the diagonal."
    )
    shadow_slope: float = constant(0.14, 0, 1, _SHADOW_SLOPE)
