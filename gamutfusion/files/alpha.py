"""A press file's alpha: written beside the device values, or mixed into them where it cannot be."""

import numpy as np

from gamutfusion.colour.channels import Channels
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.strips import each_strip, with_margin
from gamutfusion.files.cutout import Cutout
from gamutfusion.files.formats.samples import full_scale

# Some programs resample colour and alpha apart. So that they find no paper to make a pale fringe of, the
# colours run on under this many hidden pixels.
_BLEED = 3


def on_paper(device: Device, alpha: Array | None, channels: Channels) -> Device:
    """The values that print where the file is placed on a blank page."""
    if alpha is None:
        return device
    return Cutout(
        device, alpha, channels.from_inks(np.zeros(4, int), full_scale(device)).tolist()
    ).flattened()


def with_alpha(device: Device, alpha: Array | None) -> Array:
    """The device values, not premultiplied, with any alpha as a last channel."""
    if alpha is None:
        return device
    result = np.empty((*alpha.shape, device.shape[2] + 1), device.dtype)

    def fill(rows: slice) -> None:
        wide, inner = with_margin(rows, _BLEED, len(device))
        result[rows, :, :-1], result[rows, :, -1] = _bled(device[wide], alpha[wide] > 0)[inner], alpha[rows]

    each_strip(fill, device.shape)
    return result


def _bled(device: Device, filled: Array) -> Device:
    if filled.all() or not filled.any():
        return device
    device = device.copy()
    turned = device.swapaxes(0, 1), filled.T
    # Down, up, right and left: each view has the next direction as its rows.
    views = [
        (values[::step], known[::step]) for values, known in ((device, filled), turned) for step in (1, -1)
    ]
    for values, known in views * _BLEED:
        taken = known[:-1] & ~known[1:]
        values[1:][taken] = values[:-1][taken]
        known[1:] |= taken
    return device
