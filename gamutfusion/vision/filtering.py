"""Blur a picture as the eye does, in opponent channels, with mirrored borders.

A symmetric filter with mirrored borders is a product in the cosine transform, so the cost hardly
grows with the filter's reach.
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
    """`from_xyz` leads from XYZ under D65 to three opponent channels.

    `gains` gives a plane for each, from the frequencies down and across in cycles per pixel.
    `reach` is how many pixels away the filter still looks.
    """

    from_xyz: Array
    gains: Callable[[Array, Array], list[Array]]
    reach: int

    @property
    def min_rows(self) -> int:
        return 4 * self.reach

    def viewer(self, height: int, *, d65: bool = False) -> Callable[[Rows, slice], Lab]:
        """A function that gives rows of a picture as seen: in the working frame, or CIELAB under D65."""
        to_opponent = self.from_xyz @ _TO_D65
        back = np.linalg.inv(to_opponent)
        if d65:
            back = np.diag(D50 / D65) @ _TO_D65 @ back

        @cache
        def gains(shape: tuple[int, int]) -> Floats:
            return as_floats(self.gains(*(np.arange(size) / (2 * size) for size in shape)))

        def seen(picture: Rows, rows: slice) -> Lab:
            wide, inner = with_margin(rows, self.reach, height)
            opponent = lab_to_linear(picture(wide), to_opponent)
            padding = [(0, self._padding(size)) for size in opponent.shape[:2]]
            for channel in range(3):
                plane = np.pad(opponent[..., channel], padding, "symmetric")
                spectrum = fft.dctn(plane, overwrite_x=True)
                spectrum *= gains(plane.shape)[channel]
                opponent[inner, :, channel] = fft.idctn(spectrum, overwrite_x=True)[
                    inner, : opponent.shape[1]
                ]
            return linear_to_lab(opponent[inner], back)

        return seen

    def _padding(self, size: int) -> int:
        """Up to a length that transforms fast, and far enough that the new border is out of reach."""
        if size < self.min_rows or fft.next_fast_len(size, real=True) == size:
            return 0
        return fft.next_fast_len(size + self.reach, real=True) - size
