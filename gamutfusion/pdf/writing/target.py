"""What a document's colours are rewritten for: the press, a soft mask, or a plate."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import Flag, auto

import numpy as np

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.strips import joined_strips
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import Made, PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import Paint, Use, same_for_all
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.storage import Storage

# How much R, G and B count in a mask's luminosity, by the PDF standard.
_LUMINOSITY = np.array([0.30, 0.59, 0.11])


class Target(ABC):
    # The components of the device space that colours become.
    channels: int
    storage = Storage()
    # Whether the page goes to the press, or is only for PDFium to draw.
    is_delivered = True

    @property
    def key(self) -> Hashable:
        """The same for all targets that give the same results."""
        return type(self)

    def keeps(self, space: Space) -> bool:
        """Whether colours in this space stay as they are."""
        return False

    def plates_of(self, space: Space) -> tuple[str | None, ...]:
        """The plate that each ink of a spot space is on afterwards, or None if it gets none of its own."""
        return space.inks if self.keeps(space) else (None,) * len(space.inks)

    def keeps_stand_in(self, space: Space) -> bool:
        """Whether a spot ink may go on being shown in this space."""
        return True

    @abstractmethod
    def colours(self, values: Array, space: Space, use: Use) -> Array:
        """Convert rows of values."""

    def pixels(self, image: Image, paint: Paint) -> Pixels:
        return image.pixels()

    def picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        """Convert an image, to grey or to `channels`. None if its samples can stay."""
        return each_pixel(self, pixels.samples, pixels.space)

    def in_pattern(self, paint: Paint) -> Paint | None:
        """The paint of all in a pattern that a mark with this paint is filled with, if they share one."""
        return None

    def blend_mode(self, mode: str) -> str:
        return mode


class Without(Flag):
    """What a rewritten page has no trace of."""

    TRANSPARENCY = auto()
    LAYERS = auto()
    TEXT = auto()


NOTHING = Without(0)


@dataclass(frozen=True)
class Writing:
    """What the rewriting of one page passes down."""

    page: PageContext
    target: Target
    spool: Spool
    paint_of: Callable[[Mark], Paint] = same_for_all
    without: Without = NOTHING

    def shows(self, mark: Mark) -> bool:
        is_hidden = mark.state.hidden and Without.LAYERS in self.without
        return not (is_hidden or self.paint_of(mark).is_left_out)

    def once(self, key: Hashable, make: Callable[[], Made], box: Box | None = None) -> Made:
        """`key` must hold all that the result depends on, or one page's inks would depend on another's."""
        return self.page.once((self.target.key, key), make, box, self.spool.known)


class Luminosity(Target):
    """A soft mask is no colour on the page, so it is never mapped. It only loses its RGB.

    For a plate it loses its CMYK too, since PDFium would show solid K as a dark grey.
    """

    channels = 1

    def __init__(self, outer: Target) -> None:
        self._keeps_cmyk: bool = outer._keeps_cmyk if isinstance(outer, Luminosity) else outer.channels == 4

    def keeps(self, space: Space) -> bool:
        # The colourant `None` paints nothing, and so must not become a grey.
        if set(space.inks) == {"None"}:
            return True
        return space.is_device and (space.family == "grey" or (space.family == "cmyk" and self._keeps_cmyk))

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family == "spot":
            space, values = space.in_alternate(values)
        if space.family == "lab":
            values = lab_to_srgb(space.lab(values)).clip(0, 1)
        if space.family == "cmyk":
            values = (1 - values[:, :3]) * (1 - values[:, 3:])
        return values if space.family == "grey" else values @ _LUMINOSITY[:, None]


def each_pixel(target: Target, samples: Device, space: Space) -> Device:
    """Convert an image as if each pixel were a colour of its own."""

    def converted(rows: slice) -> Array:
        values = space.values(samples[rows].reshape(-1, space.count))
        return to_bytes(target.colours(values, space, Use.SHADING)).reshape(*samples[rows].shape[:2], -1)

    return joined_strips(converted, samples.shape)
