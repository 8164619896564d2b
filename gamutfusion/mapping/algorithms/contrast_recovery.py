"""Contrast recovery (Zolliker and Simon 2007): add back the detail that a pointwise mapping lost."""

from collections.abc import Callable

from gamutfusion.compute.arrays import Floats, Lab, Rows
from gamutfusion.compute.bilateral import bilateral
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.gamut.gamut import Gamut


def with_contrast_recovery(
    colours: Rows, pointwise: Callable[[Floats], Floats], gamut: Gamut, guide: Lab, options: AlgorithmOptions
) -> Rows:
    """clip(M + r·(D − bilateral(D))), where M is `pointwise` of the colours and D what it took away.

    `colours` is the picture in the space of `gamut`, and `guide` the same picture in CIELAB.
    """
    gain = options.recovery_gain
    if gain == 0:
        return lambda rows: gamut.clip(pointwise(colours(rows)))

    def loss(rows: slice) -> Floats:
        original = colours(rows)
        return original - pointwise(original)

    broad_loss = bilateral(
        loss, guide, sigma_space=options.recovery_sigma_space, sigma_colour=options.recovery_sigma_colour
    )

    def recovered(rows: slice) -> Floats:
        wanted = colours(rows) - broad_loss(rows)
        # At full gain M + D is the original, so the mapping itself is not needed again.
        return gamut.clip(wanted if gain == 1 else gain * wanted + (1 - gain) * pointwise(colours(rows)))

    return recovered
