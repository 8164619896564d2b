"""How a converted picture is stored: without loss or as JPEG, and with how many pixels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import simplejpeg  # type: ignore[import-untyped]
from PIL import Image as Pillow
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Device

# A picture is a photograph if this fraction of its pixels differs from the next by less than these levels.
_SHADED, _SMALL_STEP, _SAMPLED_ROWS = 0.05, 24, 64
_MAX_JPEG_SIDE, _BLOCK = 65_500, 8
# Where JPEG passes the limit, the colours give way by this many more levels than that, this many times.
_SPARE_LEVELS, _TRIES = 2, 10
# The quality is raised to these, which keep colour at its full resolution, until this fraction of the blocks
# is at most so many levels over.
_HIGHER_QUALITIES, _MOST_BLOCKS, _MAX_RINGING = (91, 96), 0.98, 25


class Storage(NamedTuple):
    """With a `quality`, photographs become JPEG. `is_old` keeps to what PDF 1.3 has."""

    quality: int | None = None
    ink_limit: float = 400
    is_old: bool = False


def is_photograph(samples: Device) -> bool:
    """Artwork has flat colours and hard edges, which JPEG and downsampling would both spoil."""
    rows = samples[:: max(len(samples) // _SAMPLED_ROWS, 1)].astype(np.int32) >> 8 * (samples.itemsize - 1)
    steps = np.abs(np.diff(rows, axis=1)).max(axis=-1, initial=0)
    shaded, hard = (
        np.count_nonzero((steps > 0) & (steps < _SMALL_STEP)),
        np.count_nonzero(steps >= _SMALL_STEP),
    )
    return min(samples.shape[:2]) >= _BLOCK and bool(shaded > max(_SHADED * steps.size, hard / 2))


def downsampled(samples: Device, factor: float) -> Device:
    """Each pixel is the mean of those that it covers, rounded down. So no total of ink can rise."""
    size = max(round(samples.shape[1] / factor), 1), max(round(samples.shape[0] / factor), 1)

    def planes() -> Iterator[Array]:
        for plane in np.moveaxis(samples, -1, 0):
            means = Pillow.fromarray(plane.astype(np.float32)).resize(size, Pillow.Resampling.BOX)
            yield (np.asarray(means) + 0.01).astype(samples.dtype)

    return np.dstack(list(planes()))


def as_jpeg(samples: Device, quality: int, ink_limit: float) -> bytes | None:
    """Grey or CMYK bytes as JPEG, whose decoded ink is within the limit. None if that cannot be had."""
    if max(samples.shape) > _MAX_JPEG_SIDE:
        return None
    if samples.shape[2] == 1:
        return simplejpeg.encode_jpeg(np.ascontiguousarray(samples), quality, "GRAY", "Gray")
    most = int(ink_limit * 255 / 100)
    # Sharp, heavy colour rings far past the limit. Making room for that would dull it, so it gets more bytes.
    for each in (quality, *(higher for higher in _HIGHER_QUALITIES if higher > quality)):
        data, excess = _tried(inks := np.array(samples, order="C"), each, most)
        if np.quantile(_by_block(excess), _MOST_BLOCKS) <= _MAX_RINGING:
            break
    for attempt in range(1, _TRIES + 1):
        if excess.max() <= 0:
            return data
        _give_way(inks, _by_block(excess), most, _SPARE_LEVELS * attempt)
        data, excess = _tried(inks, each, most)
    return None


def _tried(inks: Device, quality: int, most: int) -> tuple[bytes, Array]:
    """The JPEG, and by how many levels each pixel is over. Readers enlarge its colour in one of two ways."""
    data = simplejpeg.encode_jpeg(inks, quality, "CMYK", "444" if quality >= _HIGHER_QUALITIES[0] else "420")
    decoded = (simplejpeg.decode_jpeg(data, "CMYK", fastupsample=fast) for fast in (False, True))
    return data, np.maximum(*map(_totals, decoded)) - most


def _totals(inks: Device) -> Array:
    return inks[..., 0].astype(np.int16) + inks[..., 1] + inks[..., 2] + inks[..., 3]


def _by_block(excess: Array) -> Array:
    padded = np.pad(excess, [(0, -side % _BLOCK) for side in excess.shape])
    rows = padded.reshape(-1, _BLOCK, padded.shape[1]).max(axis=1)
    return rows.reshape(len(rows), -1, _BLOCK).max(axis=2)


def _give_way(inks: Device, blocks: Array, most: int, spare: int) -> None:
    """Take cyan, magenta and yellow from around each block that is over, so softly that none shows."""
    blocks = ndimage.maximum_filter(np.where(blocks > 0, blocks + spare, 0), 3).astype(np.float32)
    smooth = Pillow.fromarray(blocks).resize(
        (_BLOCK * blocks.shape[1], _BLOCK * len(blocks)), Pillow.Resampling.BILINEAR
    )
    cut = np.asarray(smooth)[: len(inks), : inks.shape[1]]
    # A colour that is lighter by a whole ink has no part in the excess, and stays as it is.
    cut = cut * ((_totals(inks) - most) / np.float32(255) + 1).clip(0, 1)
    colours = inks[chosen := cut > 0.5][:, :3].astype(np.float32)
    inks[chosen, :3] = np.rint(colours * (1 - cut[chosen] / colours.sum(axis=1).clip(1)).clip(0)[:, None])
