"""What a document's colours are rewritten for: the press, a soft mask, or the proof."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.compute.strips import joined_strips
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import Made, PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import Paint, Use, same_for_all
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.press.press import Press

# How much R, G and B count in a mask's luminosity, by the PDF standard.
_LUMINOSITY = np.array([0.30, 0.59, 0.11])


class Target(Protocol):
    # The components of the device space that colours become. Only a target with four has spot inks too.
    channels: int

    def keeps(self, space: Space) -> bool:
        """Whether colours in this space stay as they are."""

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        """Convert rows of values."""

    def picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        """Convert an image, to grey or to `channels`. None if its samples can stay."""


@dataclass(frozen=True)
class Writing:
    """What the rewriting of one page passes down."""

    page: PageContext
    target: Target
    spool: Spool
    paint_of: Callable[[Mark], Paint] = same_for_all

    def once(self, key: Hashable, make: Callable[[], Made], box: Box | None = None) -> Made:
        """`key` must hold all that the result depends on, or one page's inks would depend on another's."""
        return self.page.once((type(self.target), key), make, box)


class Luminosity:
    """A soft mask is no colour on the page, so it is never mapped. It only loses its RGB."""

    channels = 1

    def keeps(self, space: Space) -> bool:
        return space.is_device and space.family != "rgb"

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family == "spot":
            space, values = space.in_alternate(values)
        if space.family == "lab":
            values = lab_to_srgb(space.lab(values)).clip(0, 1)
        if space.family == "cmyk":
            values = (1 - values[:, :3]) * (1 - values[:, 3:])
        return values if space.family == "grey" else values @ _LUMINOSITY[:, None]

    def picture(self, pixels: Pixels, paint: Paint) -> Device:
        return each_pixel(self, pixels.samples, pixels.space)


class AsPrinted:
    """The colours that a converted document prints, in sRGB, with images of no more than `size` pixels."""

    channels = 3

    def __init__(self, press: Press, size: int) -> None:
        self._press, self._size = press, size

    def keeps(self, space: Space) -> bool:
        return set(space.inks) == {"None"}

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family == "spot":
            space, values = space.in_alternate(values)
        if space.family == "grey":
            values = (1 - values) * (0, 0, 0, 1)
        return lab_to_srgb(self._press.colour_of(values) if values.shape[1] == 4 else space.lab(values)).clip(
            0, 1
        )

    def picture(self, pixels: Pixels, paint: Paint) -> Device:
        samples = pixels.samples
        if (factor := max(samples.shape[:2]) // self._size) > 1:
            means = downsample_rows(
                lambda rows: pixels.samples[rows].astype(np.float32), samples.shape, factor
            )
            samples = np.rint(means).astype(samples.dtype)
        return each_pixel(self, samples, pixels.space)


def each_pixel(target: Target, samples: Device, space: Space) -> Device:
    """Convert an image as if each pixel were a colour of its own."""

    def converted(rows: slice) -> Array:
        values = space.values(samples[rows].reshape(-1, space.count))
        return to_bytes(target.colours(values, space, Use.SHADING)).reshape(*samples[rows].shape[:2], -1)

    return joined_strips(converted, samples.shape)
