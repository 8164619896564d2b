"""Draw where on a page each kind of colour lies, with the means that draw its plates."""

from collections.abc import Collection

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import Space

# Amounts of ink, colours on a screen, and those of the screen's colours that are in a picture.
INK, SCREEN, PICTURE = "ink", "screen", "picture"


class Origins(Separator):
    """Its plates tell what share of each pixel comes from each kind."""

    process = (INK, SCREEN, PICTURE)

    def __init__(self, profile: bytes, *, grey_is_ink: bool) -> None:
        super().__init__(profile)
        self._grey_is_ink = grey_is_ink

    def is_ink(self, space: Space) -> bool:
        is_black_ink = space.family == "grey" and space.is_device and self._grey_is_ink
        return is_black_ink or space.family in ("cmyk", "spot")

    def inks_in(self, space: Space) -> tuple[str, ...]:
        return (INK,) if self.is_ink(space) else (SCREEN, PICTURE)

    def takes_as_inks(self, space: Space) -> bool:
        return False

    def amounts(self, values: Array, space: Space, *, in_picture: bool = False) -> Array:
        return np.tile([1.0] if self.is_ink(space) else [1.0, in_picture], (len(values), 1))

    def painted(self, mark: Mark, plates: Collection[str]) -> frozenset[str]:
        if not super().painted(mark, plates):
            return frozenset()
        # Through what overprints, some of what lies under it still shows.
        return frozenset(self.inks_in(mark.space.final) if mark.overprints and mark.space else plates)

    def blend_mode(self, mode: str, ink: str) -> str:
        return "Normal" if mode in ("Normal", "Compatible") else "Darken"
