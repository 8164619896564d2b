"""Keep dots that are too small to print off the plates, without changing the tone."""

import math

import numpy as np

from gamutfusion.compute.arrays import Device
from gamutfusion.compute.strips import each_strip
from gamutfusion.press.press import Press

# Steps along and down of the R2 sequence (Roberts 2018), which spreads thresholds evenly in any small area.
_ACROSS, _DOWN = 0.7548776662466927, 0.5698402909980532
# Each plate starts at another place in the sequence, so that their dots lie side by side.
_PLATE_OFFSETS = np.array([0, 0.5, 0.25, 0.75], np.float32)


def hold_min_dot(device: Device, press: Press, min_dot: float) -> None:
    """Make each smaller dot either none, or one of `min_dot` percent, in place.

    Cutting them all off would draw a contour in every highlight. So as many are raised as keep the mean.
    """
    full = np.iinfo(device.dtype).max
    smallest = math.ceil(min_dot * full / 100 - 1e-9)

    def hold(strip: slice) -> None:
        levels = press.channels.to_ink_levels(device[strip])
        rows, columns = np.ogrid[strip, : device.shape[1]]
        thresholds = ((columns * _ACROSS + rows * _DOWN) % 1).astype(np.float32)[..., None] + _PLATE_OFFSETS
        small = levels < smallest
        raised = small & (levels > smallest * (thresholds % 1))
        levels[small] = 0
        total = levels.sum(axis=-1, dtype=np.int32) + smallest * raised.sum(axis=-1)
        # At the ink limit there is no room to raise a dot, and under so much ink none is missed.
        levels[raised & (total <= (press.ink_limit or 100) * full / 100)[..., None]] = smallest
        device[strip] = press.channels.from_inks(levels, full)

    if smallest > 1:
        each_strip(hold, device.shape)
