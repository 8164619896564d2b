"""A CIELAB image held in half the memory, for when several are needed at once."""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import greater, lesser
from gamutfusion.compute.strips import each_strip

# Steps of 1/200 ΔE reach ±163, which is beyond any ink.
_STEPS_PER_UNIT, _MOST = f32(200), f32(32767)


def packed(image: Rows, shape: tuple[int, ...]) -> Rows:
    """Compute a printable image once, and keep it to be read again."""
    stored = np.empty(shape, np.int16)
    each_strip(lambda rows: _pack(as_floats(image(rows)).reshape(-1), stored[rows].reshape(-1)), shape)

    def unpacked(rows: slice) -> Lab:
        lab = np.empty(stored[rows].shape, f32)
        _unpack(stored[rows].reshape(-1), lab.reshape(-1))
        return lab

    return unpacked


@kernel
def _pack(values: Floats, stored: Array) -> None:
    for i in range(len(values)):
        stored[i] = np.int32(np.floor(lesser(greater(values[i] * _STEPS_PER_UNIT, -_MOST), _MOST) + f32(0.5)))


@kernel
def _unpack(stored: Array, values: Floats) -> None:
    for i in range(len(values)):
        values[i] = f32(stored[i]) / _STEPS_PER_UNIT
