"""Keep the refinement from drawing colour texture that the original does not have.

Near a weak black, a pixel can get darker only by getting greyer. The measure of appearance gladly pays that
price, and hair then prints in orange and grey blotches.
"""

import numpy as np

from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.filters import blur

# Colour texture is what a Gaussian of this deviation takes from P and T. The same one averages its strength.
_SIGMA = 2.0
# It may be this much stronger than the original's. Beyond that, each squared unit costs half of the second.
_SLACK, _COST = 0.4, 0.45


class Mottle:
    """The cost of mottle in copies of one original, all in IPT."""

    def __init__(self, original: Floats) -> None:
        self._allowed = _texture(original)[1] + _SLACK

    def gradient(self, copy: Floats) -> Floats:
        """About the change in the cost for a change in each pixel's P and T."""
        texture, strength = _texture(copy)
        return texture * (_COST * np.maximum(1 - self._allowed / strength, 0))[..., None]


def _texture(ipt: Floats) -> tuple[Floats, Floats]:
    """Each pixel's colour texture, and the strength of it all around."""
    opponents = as_floats(ipt[..., 1:])
    texture = opponents - blur(opponents, _SIGMA)
    return texture, np.sqrt(blur(texture[..., 0] ** 2 + texture[..., 1] ** 2, _SIGMA) + 1e-6)
