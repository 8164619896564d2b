"""The target that turns a page into pictures of its plates.

PDFium knows nothing of inks. But opacity and blending act on each ink as they do on a channel of RGB, once
the amounts are inverted. So a page whose red, green and blue are three of its plates draws those plates.
"""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.compute.strips import joined_strips
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.plates.separator import ALL, Separator
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.target import Target

# A page's images, each decoded once for all its plates. Their samples are amounts of their space's inks.
Separated = dict[Hashable, Pixels]


class OnPlates(Target):
    """One, two or three inks. One alone is drawn in grey."""

    is_delivered = False

    def __init__(self, inks: tuple[str, ...], separator: Separator, separated: Separated) -> None:
        self._inks, self._separator, self._separated = inks, separator, separated
        self.channels = 1 if len(inks) == 1 else 3

    @property
    def key(self) -> Hashable:
        return self._separator, self._inks

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        return 1 - self._own(self._separator.amounts(values, space), space)

    def pixels(self, image: Image, paint: Paint) -> Pixels:
        if image.key not in self._separated:
            pixels = image.pixels()
            self._separated[image.key] = replace(
                pixels, samples=self._amounts(pixels, paint.reduction), shown=None
            )
        return self._separated[image.key]

    def picture(self, pixels: Pixels, paint: Paint) -> Device:
        return ~self._own(pixels.samples, pixels.space)

    def blend_mode(self, mode: str) -> str:
        return self._separator.blend_mode(mode, self._inks[0])

    def _amounts(self, pixels: Pixels, reduction: int) -> Device:
        samples, space = pixels.samples, pixels.space
        if reduction > 1:
            means = downsample_rows(
                lambda rows: pixels.samples[rows].astype(np.float32), samples.shape, reduction
            )
            # Rounding up could lift a total over the limit.
            samples = np.add(means, 0.01, out=means).astype(samples.dtype)
        if samples.dtype == np.uint8 and self._separator.takes_as_inks(space):
            return samples

        def separated(rows: slice) -> Array:
            values = space.values(samples[rows].reshape(-1, space.count))
            amounts = self._separator.amounts(values, space, in_picture=True)
            return to_bytes(amounts).reshape(*samples[rows].shape[:2], -1)

        return joined_strips(separated, samples.shape)

    def _own(self, amounts: Array, space: Space) -> Array:
        """These plates' amounts, from those of a space's inks."""
        given, own = (
            self._separator.inks_in(space),
            np.zeros((*amounts.shape[:-1], self.channels), amounts.dtype),
        )
        for channel, ink in enumerate(self._inks):
            if ink in given or ALL in given:
                own[..., channel] = amounts[..., given.index(ink if ink in given else ALL)]
        return own
