"""Draw a page as a screen shows it, with our own reading of its colour spaces."""

from collections.abc import Collection

import numpy as np

from gamutfusion.colour.rgb_spaces import SRGB
from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.plates.renderer import Plates
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import Space

_CHANNELS = ("red", "green", "blue")


class OnScreen(Separator):
    """Its three plates are the light that each channel of sRGB lacks."""

    process = _CHANNELS

    def inks_in(self, space: Space) -> tuple[str, ...]:
        return _CHANNELS

    def takes_as_inks(self, space: Space) -> bool:
        return False

    def amounts(self, values: Array, space: Space, *, in_picture: bool = False) -> Array:
        if space.profile is SRGB:
            return np.broadcast_to(1 - values, (len(values), 3))
        return 1 - lab_to_srgb(space.lab(values)).clip(0, 1)

    def painted(self, mark: Mark, plates: Collection[str]) -> frozenset[str]:
        """A screen has no overprint."""
        return frozenset(plates if super().painted(mark, plates) else ())


def srgb_of(plates: Plates) -> Array:
    return np.dstack([~plates.of(channel) for channel in _CHANNELS])
