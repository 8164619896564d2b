"""Change an image's size by a whole factor. A small pixel stands for a square block of large ones."""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.fastmath import cell
from gamutfusion.compute.strips import in_parallel, strips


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
    counts = np.outer(heights, widths)
    return sums / (counts if sums.ndim == 2 else counts[..., None])


def downsample_rows(image: Rows, shape: tuple[int, ...], factor: int) -> Floats:
    """The mean of each block of an image of this shape."""

    def means(rows: slice) -> Floats:
        strip = image(rows)
        return strip if factor == 1 else block_means(block_sums(strip, factor), strip.shape, factor)

    return np.concatenate(list(in_parallel(means, strips(shape, multiple=factor))))


def downsample(image: Floats, factor: int) -> Floats:
    """`reduce` for an image that is in memory. At a factor of 1 it is not copied."""
    return image if factor == 1 else downsample_rows(image.__getitem__, image.shape, factor)


def upsample(small: Array, shape: tuple[int, ...], factor: int, *, start: int = 0) -> Rows:
    """Bilinear interpolation back to the size in `shape`. The first block began at row and column `start`."""
    if factor == 1:
        return small.__getitem__
    # A repeated last row and column give even a one-pixel image a cell to interpolate in.
    padded = as_floats(np.pad(np.atleast_3d(small), ((0, 1), (0, 1), (0, 0)), mode="edge"))

    def rows_of(rows: slice) -> Floats:
        strip = np.empty((rows.stop - rows.start, shape[1], *small.shape[2:]), f32)
        _interpolate(padded, factor, rows.start - start, -start, shape[1], strip.reshape(len(strip), -1))
        return strip

    return rows_of


@kernel
def _add_blocks(rows: Floats, factor: int, skipped: int, channels: int, sums: Floats) -> None:
    height, length = rows.shape
    width = length // channels
    line = np.empty(length, f32)
    for block in range(len(sums)):
        line[:] = 0
        for y in range(max(block * factor - skipped, 0), min((block + 1) * factor - skipped, height)):
            row = rows[y]
            for i in range(length):
                line[i] += row[i]
        for column in range(sums.shape[1] // channels):
            for c in range(channels):
                total = f32(0)
                for x in range(column * factor, min((column + 1) * factor, width)):
                    total += line[x * channels + c]
                sums[block, column * channels + c] = total


@kernel
def _interpolate(small: Floats, factor: int, top: int, left: int, width: int, strip: Floats) -> None:
    small_height, small_width, channels = small.shape
    # Each small row is widened once; the rows between two of them are then a plain vector blend.
    upper, lower = np.empty(width * channels, f32), np.empty(width * channels, f32)
    columns, fractions = np.empty(width, np.uint32), np.empty(width, f32)
    for x in range(width):
        columns[x], fractions[x] = cell(f32((left + x + 0.5) / factor - 0.5), small_width)
    widened = -2
    for y in range(len(strip)):
        i, down = cell(f32((top + y + 0.5) / factor - 0.5), small_height)
        for source in range(max(i, widened + 1), i + 2):
            upper, lower = lower, upper
            row = small[source]
            for x in range(width):
                j, across = columns[x], fractions[x]
                for c in range(channels):
                    lower[x * channels + c] = row[j, c] + across * (row[j + 1, c] - row[j, c])
            widened = source
        line = strip[y]
        for k in range(len(line)):
            line[k] = upper[k] + down * (lower[k] - upper[k])
