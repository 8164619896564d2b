"""The channels of a press file, and how they relate to the four inks that the library works in."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gamutfusion.compute.arrays import Array, Device, Inks, as_floats


@dataclass(frozen=True)
class Channels:
    """Ask this what a target can do, instead of testing for its kind."""

    name: Literal["cmyk", "rgb", "gray"]
    # Which of C, M, Y and K the channels stand for.
    inks: slice
    # Whether the channels count light, so that bare paper has the highest value.
    additive: bool
    # The plates whose ink we set. An RGB printer has none: its driver chooses the ink.
    plates: tuple[str, ...]
    tiff_photometric: str

    @property
    def count(self) -> int:
        return self.inks.stop - self.inks.start

    @property
    def solids(self) -> Inks:
        """1 for each of C, M, Y and K that there is, and 0 for the others."""
        return self.to_inks(np.full(self.count, 0.0 if self.additive else 1.0))

    def to_inks(self, device: Array) -> Inks:
        """Convert device values between 0 and 1 to inks."""
        if self.count == 4:
            return as_floats(device)
        inks = np.zeros((*device.shape[:-1], 4), np.float32)
        inks[..., self.inks] = 1 - device if self.additive else device
        return inks

    def to_ink_levels(self, device: Device) -> Device:
        """The same for whole numbers, which keep their type."""
        if self.count == 4:
            return device
        levels = np.zeros((*device.shape[:-1], 4), device.dtype)
        levels[..., self.inks] = ~device if self.additive else device
        return levels

    def from_inks(self, inks: Array, full: int = 1) -> Array:
        """Convert inks to device values. Both run from 0 to `full`."""
        return full - inks[..., self.inks] if self.additive else inks[..., self.inks]


CMYK = Channels("cmyk", slice(0, 4), False, ("cyan", "magenta", "yellow", "black"), "separated")
RGB = Channels("rgb", slice(0, 3), True, (), "rgb")
# As in every grey file, 0 is solid ink.
GREY = Channels("gray", slice(3, 4), True, ("black",), "minisblack")

# By the device space that a profile's header names.
CHANNELS: dict[str, Channels] = {channels.name: channels for channels in (CMYK, RGB, GREY)}
