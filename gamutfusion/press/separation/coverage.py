"""How much ink a press file asks for."""

import numpy as np

from gamutfusion.colour.channels import Channels
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.strips import each_strip, in_parallel, joined_strips, strips
from gamutfusion.files.alpha import on_paper
from gamutfusion.files.maps import Map
from gamutfusion.press.press import Press
from gamutfusion.press.report import InkReport, PlateReport


def ink_report(device: Device, press: Press, alpha: Array | None = None) -> InkReport:
    """With an `alpha`, the means are of what reaches the paper, and the peaks still of the file's values."""
    tallies = _tallies(device, press.channels)
    printed = tallies if alpha is None else _tallies(on_paper(device, alpha, press.channels), press.channels)
    full = np.iinfo(device.dtype).max
    means = 100 * printed[:, :4].sum(axis=0) / (full * device.shape[0] * device.shape[1])
    peaks = 100 * tallies[:, 4:].max(axis=0) / full
    return InkReport(
        limit=press.ink_limit or 100,
        max=peaks[4],
        mean=means.sum(),
        plates={
            name: PlateReport(mean=means[plate], max=peaks[plate])
            for plate, name in enumerate(press.channels.plates, press.channels.inks.start)
        },
    )


def ink_map(device: Device, channels: Channels, step: int) -> Map:
    """The total ink of every `step`th pixel. It is not averaged, which would hide heavy lines."""
    sample = device[::step, ::step]
    per_level = 4 * (np.iinfo(device.dtype).max // 255)

    def levels(rows: slice) -> Array:
        inks = channels.to_ink_levels(sample[rows])
        total = inks[..., 0].astype(np.uint32) + inks[..., 1] + inks[..., 2] + inks[..., 3]
        return ((total + per_level // 2) // per_level).astype(np.uint8)

    pixels = joined_strips(levels, sample.shape)
    return Map(pixels, "Total ink, in percent. A reduced map shows one pixel of each block.", 0, 400)


def plate_maps(device: Device, channels: Channels, step: int) -> dict[str, Map]:
    """Each channel as on film. A block shows its pixel with the most ink, so that no heavy place is lost."""
    per_level = np.iinfo(device.dtype).max // 255

    def levels(rows: slice) -> Array:
        inks = _heaviest(channels.to_ink_levels(device[rows])[..., channels.inks], step)
        # Rounding down keeps the sum of 16-bit inks within the limit.
        return ~(inks // per_level).astype(np.uint8)

    plates = np.concatenate(list(in_parallel(levels, strips(device.shape, multiple=step))))
    meanings = [f"The {name} plate, in percent." for name in channels.plates] or [
        f"How far the {name} channel is from white, in percent." for name in ("red", "green", "blue")
    ]
    return {f"plate_{n}": Map(plates[..., n - 1], meaning, 100, 0) for n, meaning in enumerate(meanings, 1)}


def _heaviest(inks: Array, step: int) -> Array:
    """Of each square of `step` pixels a side, the pixel with the highest sum."""
    if step == 1:
        return inks
    height, width, count = inks.shape
    padded = np.pad(inks, ((0, -height % step), (0, -width % step), (0, 0)), "edge")
    rows, columns = len(padded) // step, padded.shape[1] // step
    blocks = padded.reshape(rows, step, columns, step, count).swapaxes(1, 2).reshape(rows, columns, -1, count)
    totals = sum(blocks[..., ink].astype(np.uint32) for ink in range(count))
    return np.take_along_axis(blocks, np.argmax(totals, axis=2)[..., None, None], axis=2)[:, :, 0]


def _tallies(device: Device, channels: Channels) -> Array:
    return np.array(
        each_strip(
            lambda rows: _tally(
                np.require(channels.to_ink_levels(device[rows]), None, ["C", "W"]).reshape(-1)
            ),
            device.shape,
        )
    )


@kernel
def _tally(levels: Array) -> tuple[np.int64, ...]:
    """The sum of each plate, the peak of each, and the peak of their total."""
    sum_c = sum_m = sum_y = sum_k = top_c = top_m = top_y = top_k = top = np.int64(0)
    for p in range(len(levels) // 4):
        c, m = np.int64(levels[4 * p]), np.int64(levels[4 * p + 1])
        y, k = np.int64(levels[4 * p + 2]), np.int64(levels[4 * p + 3])
        sum_c, sum_m, sum_y, sum_k = sum_c + c, sum_m + m, sum_y + y, sum_k + k
        top_c, top_m, top_y, top_k = max(top_c, c), max(top_m, m), max(top_y, y), max(top_k, k)
        top = max(top, c + m + y + k)
    return sum_c, sum_m, sum_y, sum_k, top_c, top_m, top_y, top_k, top
