"""A source with transparency, in its two forms: flattened onto the paper, or as colours beside an alpha."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gamutfusion.colour.rgb_spaces import RgbSpace
from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.files.formats.samples import full_scale


@dataclass(frozen=True)
class Cutout:
    """Upright samples and their alpha, both of uint8 or both of uint16. Encoded values mix, as in editors."""

    samples: Array
    alpha: Array
    # The samples of bare paper, and those that the colours have been mixed with already, if any.
    paper: Sequence[int]
    matte: Sequence[int] | None = None
    space: bytes | RgbSpace | None = None

    def opacity(self, rows: slice) -> Floats:
        return as_floats(self.alpha[rows] / np.float32(full_scale(self.alpha)))

    def flattened(self) -> Array:
        if self.matte is None:
            return self._mixed(lambda plane, opacity, c: plane * opacity + self.paper[c] * (1 - opacity))
        to_paper = np.subtract(self.paper, self.matte).tolist()
        return self._mixed(lambda plane, opacity, c: plane + to_paper[c] * (1 - opacity))

    def straight(self) -> Array:
        """Each pixel's own colour, as if it were opaque."""
        if (matte := self.matte) is None:
            return self._mixed(lambda plane, opacity, c: plane)
        return self._mixed(lambda plane, opacity, c: matte[c] + (plane - matte[c]) / opacity.clip(1e-6))

    def _mixed(self, mix: Callable[[Floats, Floats, int], Array]) -> Array:
        result = np.empty(self.samples.shape, self.samples.dtype)

        def fill(rows: slice) -> None:
            opacity = self.opacity(rows)
            for channel, bare in enumerate(self.paper):
                mixed = mix(self.samples[rows, :, channel].astype(np.float32), opacity, channel)
                # Hidden pixels may hold anything. As paper, they cannot steer a conversion.
                result[rows, :, channel] = np.where(opacity, np.rint(mixed.clip(0, full_scale(result))), bare)

        each_strip(fill, result.shape)
        return result
