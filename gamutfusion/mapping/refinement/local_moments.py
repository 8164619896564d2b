"""Local moments of a plane against its original, and the gradient of any score that is made from them."""

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.filters import convolve


class LocalMoments:
    """Holds the original's local `mean` and `variance`."""

    def __init__(self, original: Floats, taps: Array) -> None:
        self._original, self._taps = as_floats(original), taps
        self.mean = self.average(original)
        self.variance = np.maximum(self.average(original * original) - self.mean * self.mean, 0)

    def average(self, plane: Floats) -> Floats:
        return convolve(plane, self._taps)

    def moments(self, copy: Floats) -> list[Floats]:
        """The local means of the copy, of its square, and of its product with the original."""
        return [self.average(plane) for plane in (copy, copy * copy, copy * self._original)]

    def gradient(self, copy: Floats, partials: list[Floats]) -> Floats:
        """From a score's derivatives by those three moments, its derivative by each pixel of the copy."""
        gradient, by_square, by_product = map(self.average, partials)
        _chain(*(plane.reshape(-1) for plane in (self._original, copy, by_square, by_product, gradient)))
        return gradient


@kernel
def _chain(original: Floats, copy: Floats, by_square: Floats, by_product: Floats, gradient: Floats) -> None:
    for p in range(len(gradient)):
        gradient[p] += np.float32(2) * copy[p] * by_square[p] + original[p] * by_product[p]
