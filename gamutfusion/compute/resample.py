"""Change an image's size by a whole factor. A small pixel stands for a square block of large ones."""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, Image, Rows, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell
from gamutfusion.compute.strips import in_parallel, strips

# So small an image is downsampled sooner than it could be cut into strips for several threads.
_MAX_UNSHARED_PIXELS = 1 << 19


def factor_for(shape: tuple[int, ...], max_pixels: int) -> int:
    """The least factor that brings an image down to about this many pixels."""
    return math.ceil(math.sqrt(shape[0] * shape[1] / max_pixels))


def downsampled_shape(shape: tuple[int, ...], factor: int) -> tuple[int, ...]:
    return (-(-shape[0] // factor), -(-shape[1] // factor), *shape[2:])


def block_sums(strip: Array, factor: int, top: int = 0) -> Floats:
    """Sums over the blocks that a strip touches, when its first row is row `top` of the image."""
    height, width = strip.shape[:2]
    sums = np.zeros(downsampled_shape((top % factor + height, *strip.shape[1:]), factor), f32)
    rows = as_floats(strip).reshape(height, -1)
    _add_blocks(rows, factor, top % factor, rows.shape[1] // width, sums.reshape(len(sums), -1))
    return sums


def block_means(sums: Floats, shape: tuple[int, ...], factor: int) -> Floats:
    """Divide sums by the size of their blocks, which are smaller at the right and bottom edges."""
    heights, widths = (
        np.minimum(factor, size - np.arange(0, size, factor)).astype(f32) for size in shape[:2]
    )
    means = sums.reshape(len(sums), -1) / widths.repeat(sums[0, 0].size)
    means /= heights[:, None]
    return means.reshape(sums.shape)


def downsample_rows(image: Rows, shape: tuple[int, ...], factor: int) -> Floats:
    """The mean of each block of an image of this shape."""

    def means(rows: slice) -> Floats:
        strip = image(rows)
        return strip if factor == 1 else block_means(block_sums(strip, factor), strip.shape, factor)

    return np.concatenate(list(in_parallel(means, strips(shape, multiple=factor))))


def downsample(image: Image, factor: int) -> Floats:
    """`downsample_rows` for an image that can be sliced. At a factor of 1 it is not copied."""
    if factor == 1:
        return np.asarray(image)
    if math.prod(image.shape[:2]) <= _MAX_UNSHARED_PIXELS:
        return block_means(block_sums(image[:], factor), image.shape, factor)
    return downsample_rows(image.__getitem__, image.shape, factor)


def upsample(small: Array, shape: tuple[int, ...], factor: int, *, start: int = 0) -> Rows:
    """Bilinear interpolation back to the size in `shape`. The first block began at row and column `start`."""
    if factor == 1:
        return small.__getitem__
    # A repeated last row and column give even a one-pixel image a cell to interpolate in.
    padded = as_floats(np.pad(np.atleast_3d(small), ((0, 1), (0, 1), (0, 0)), mode="edge"))
    lines, channels = padded.reshape(len(padded), -1), padded.shape[2]

    def rows_of(rows: slice) -> Floats:
        strip = np.empty((rows.stop - rows.start, shape[1], *small.shape[2:]), f32)
        _interpolate(lines, factor, rows.start - start, -start, channels, strip.reshape(len(strip), -1))
        return strip

    return rows_of


@inline
def _add(total: Floats, values: Floats) -> None:
    for i in range(len(values)):
        total[i] += values[i]


@kernel
def _add_blocks(rows: Floats, factor: int, skipped: int, channels: int, sums: Floats) -> None:
    height, length = rows.shape
    columns, windows = np.empty(length, f32), np.empty(length, f32)
    firsts = np.empty(sums.shape[1], np.uint32)
    for i in range(len(firsts)):
        firsts[i] = i // channels * channels * factor + i % channels
    for block in range(len(sums)):
        columns[:], windows[:] = 0, 0
        for y in range(max(block * factor - skipped, 0), min((block + 1) * factor - skipped, height)):
            _add(columns, rows[y])
        # With vector instructions it is quicker to sum a window at every pixel, and then pick the blocks'.
        for x in range(factor):
            _add(windows, columns[x * channels :])
        for i in range(len(firsts)):
            sums[block, i] = windows[firsts[i]]


@kernel
def _interpolate(small: Floats, factor: int, top: int, left: int, channels: int, strip: Floats) -> None:
    length = strip.shape[1]
    # Each small row is widened once; the rows between two of them are then a plain vector blend.
    upper, lower = np.empty(length, f32), np.empty(length, f32)
    columns, fractions = np.empty(length, np.uint32), np.empty(length, f32)
    for x in range(length // channels):
        j, across = cell(f32((left + x + 0.5) / factor - 0.5), small.shape[1] // channels)
        for c in range(channels):
            columns[x * channels + c], fractions[x * channels + c] = j * channels + c, across
    widened = -2
    for y in range(len(strip)):
        i, down = cell(f32((top + y + 0.5) / factor - 0.5), len(small))
        for source in range(max(i, widened + 1), i + 2):
            upper, lower = lower, upper
            row, next_pixels = small[source], small[source, channels:]
            for k in range(length):
                lower[k] = row[columns[k]] + fractions[k] * (next_pixels[columns[k]] - row[columns[k]])
            widened = source
        line = strip[y]
        for k in range(length):
            line[k] = upper[k] + down * (lower[k] - upper[k])
