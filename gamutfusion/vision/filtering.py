"""Filter a picture by a contrast sensitivity function (CSF), in opponent channels, with mirrored borders.

A symmetric filter with mirrored borders is a product in the cosine transform, so the cost hardly
grows with the filter's radius.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import fft

from gamutfusion.colour.spaces import D50, D65, adaptation, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.strips import with_margin

_TO_D65 = adaptation(D50, D65)


@dataclass(frozen=True)
class CsfFilter:
    """A contrast sensitivity filter. `from_xyz` converts XYZ under D65 to its three opponent channels.

    `gains` gives a plane for each, from the frequencies down and across in cycles per pixel.
    `radius` is the filter's radius in pixels.
    """

    from_xyz: Array
    gains: Callable[[Array, Array], list[Array]]
    radius: int

    @property
    def min_rows(self) -> int:
        return 4 * self.radius

    def strip_filter(self, height: int, *, d65: bool = False) -> Callable[[Rows, slice], Lab]:
        """Return a function that filters some rows of a picture, to CIELAB under D50, or else D65."""
        to_opponent = self.from_xyz @ _TO_D65
        back = np.linalg.inv(to_opponent)
        if d65:
            back = np.diag(D50 / D65) @ _TO_D65 @ back

        @cache
        def gains(shape: tuple[int, int]) -> Floats:
            return as_floats(self.gains(*(np.arange(size) / (2 * size) for size in shape)))

        def filtered(picture: Rows, rows: slice) -> Lab:
            wide, inner = with_margin(rows, self.radius, height)
            opponent = lab_to_linear(picture(wide), to_opponent)
            padding = [(0, self._padding(size)) for size in opponent.shape[:2]]
            for channel in range(3):
                plane = np.pad(opponent[..., channel], padding, "symmetric")
                spectrum = fft.dctn(plane, overwrite_x=True)
                spectrum *= gains(plane.shape)[channel]
                plane = fft.idctn(spectrum, overwrite_x=True)
                opponent[inner, :, channel] = plane[inner, : opponent.shape[1]]
            return linear_to_lab(opponent[inner], back)

        return filtered

    def _padding(self, size: int) -> int:
        """Choose padding that gives a fast transform length, and puts the new border beyond the radius."""
        if size < self.min_rows or fft.next_fast_len(size, real=True) == size:
            return 0
        return fft.next_fast_len(size + self.radius, real=True) - size
