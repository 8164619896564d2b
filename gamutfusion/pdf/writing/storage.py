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
_MAX_JPEG_SIDE, _BLOCK = 65_500, 16
# Where JPEG passes the limit, the colours give way by this many more levels than that, this many times.
_SPARE_LEVELS, _TRIES = 2, 8
# From this quality, colour keeps its full resolution.
_UNSAMPLED_FROM = 91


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
    inks, most = np.array(samples, order="C"), int(ink_limit * 255 / 100)
    sampling = "444" if quality >= _UNSAMPLED_FROM else "420"
    for attempt in range(1, _TRIES + 1):
        data = simplejpeg.encode_jpeg(inks, quality, "CMYK", sampling)
        # Readers differ in how they enlarge the colour, so both usual ways must hold.
        decoded = (simplejpeg.decode_jpeg(data, "CMYK", fastupsample=fast) for fast in (False, True))
        excess = np.maximum(*map(_totals, decoded)) - most
        if excess.max() <= 0:
            return data
        _give_way(inks, excess, _SPARE_LEVELS * attempt)
    return None


def _totals(inks: Device) -> Array:
    return inks[..., 0].astype(np.int16) + inks[..., 1] + inks[..., 2] + inks[..., 3]


def _give_way(inks: Device, excess: Array, spare: int) -> None:
    """Take cyan, magenta and yellow from around each block that is over, so softly that none shows."""
    height, width = excess.shape
    padded = np.pad(excess, ((0, -height % _BLOCK), (0, -width % _BLOCK)))
    blocks = padded.reshape(-1, _BLOCK, padded.shape[1]).max(axis=1)
    blocks = blocks.reshape(len(blocks), -1, _BLOCK).max(axis=2)
    blocks = ndimage.maximum_filter(np.where(blocks > 0, blocks + spare, 0), 3).astype(np.float32)
    cut = np.asarray(Pillow.fromarray(blocks).resize(padded.shape[::-1], Pillow.Resampling.BILINEAR))[
        :height, :width
    ]
    colours = inks[chosen := cut > 0.5][:, :3].astype(np.float32)
    total = colours.sum(axis=1, keepdims=True)
    # Light colours beside the shadow are far from the limit, and keep their ink.
    heavy = ((total + inks[chosen][:, 3:]) / (_totals(inks) - excess.clip(0))[excess > 0].min().clip(1)).clip(
        0, 1
    ) ** 4
    inks[chosen, :3] = np.rint(colours * (1 - heavy * cut[chosen][:, None] / total.clip(1)).clip(0))
