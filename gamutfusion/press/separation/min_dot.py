"""Keep dots that are too small to print off the plates, without changing the tone."""

import math

import numpy as np

from gamutfusion.compute.arrays import Device

# Steps along and down of the R2 sequence (Roberts 2018), which spreads thresholds evenly in any small area.
_ACROSS, _DOWN = 0.7548776662466927, 0.5698402909980532
# Each plate starts at another place in the sequence, so that their dots lie side by side.
_PLATE_OFFSETS = np.array([0, 0.5, 0.25, 0.75], np.float32)


def hold_min_dot(device: Device, top: int, *, min_dot: float, ink_limit: float | None) -> None:
    """Change a strip that starts at row `top`: each smaller dot becomes none, or one of `min_dot` percent.

    Cutting them all off would draw a contour in every highlight. So as many are raised as keep the mean.
    """
    full = np.iinfo(device.dtype).max
    smallest = math.ceil(min_dot * full / 100 - 1e-9)
    if smallest <= 1:
        return
    rows, columns = np.ogrid[top : top + len(device), : device.shape[1]]
    thresholds = ((columns * _ACROSS + rows * _DOWN) % 1).astype(np.float32)[..., None] + _PLATE_OFFSETS
    small = device < smallest
    raised = small & (device > smallest * (thresholds % 1))
    device[small] = 0
    total = device.sum(axis=-1, dtype=np.int32) + smallest * raised.sum(axis=-1)
    # At the ink limit there is no room to raise a dot, and under so much ink none is missed.
    device[raised & (total <= (ink_limit or 400) * full / 100)[..., None]] = smallest
