"""Bring decoded samples to the one form of a `Raster`, over the whole range of their type."""

from collections.abc import Sequence

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.formats.raster import ColourModel, Raster, Transparency, unsupported

CHANNEL_COUNTS: dict[ColourModel, int] = {"grey": 1, "rgb": 3, "lab": 3, "cmyk": 4}
# Resampling and sharpening overshoot a little; that is not worth a warning.
_OVERSHOOT = 0.01


def full_scale(samples: Array) -> int:
    return int(np.iinfo(samples.dtype).max)


def with_channels(pixels: Array) -> Array:
    """Give a grey picture a channel axis. Any other is returned as it is."""
    return pixels[..., None] if pixels.ndim == 2 else pixels


def stretched(samples: Array, white: int, black: int = 0) -> Array:
    """Rescale integers from `black`..`white` to the full range of uint8 if that is exact, else of uint16."""
    if samples.dtype in (np.uint8, np.uint16) and (black, white) == (0, full_scale(samples)):
        return samples
    kind = np.uint8 if black == 0 and 255 % white == 0 else np.uint16
    result = samples if samples.dtype == kind and samples.flags.writeable else np.empty(samples.shape, kind)

    def stretch(rows: slice) -> None:
        fraction = (samples[rows].astype(np.float32) - black) / np.float32(white - black)
        result[rows] = np.rint(fraction.clip(0, 1) * full_scale(result))

    each_strip(stretch, samples.shape)
    return result


def from_floats(samples: Array, notices: list[Notice]) -> Array:
    """Quantise floats from 0 to 1 to uint16, which even with a linear curve is within 0.01 L*."""
    result = np.empty(samples.shape, np.uint16)

    def quantise(rows: slice) -> tuple[int, int]:
        strip = samples[rows]
        if not np.isfinite(strip).all():
            raise InputError(
                "image_damaged", "The picture holds NaN or infinite values. Replace them, and send it again."
            )
        result[rows] = np.rint(strip.clip(0, 1).astype(np.float32) * 65535)
        return int(((strip < -_OVERSHOOT) | (strip > 1 + _OVERSHOOT)).sum()), int((strip > 2).sum())

    outside, far_outside = np.sum(each_strip(quantise, samples.shape), axis=0) / samples.size
    if far_outside > 0.25:
        raise unsupported(
            f"a floating-point picture whose values reach {samples.max():.4g}, where 1 is white",
            "Scale or tone-map it to the range from 0 to 1.",
        )
    if outside:
        notices.append(
            Notice(
                code="values_clipped",
                detail=f"{100 * outside:.2g}% of the floating-point values lay outside 0 to 1 and were "
                "clipped. Tone-map the picture first to keep its highlights.",
            )
        )
    return result


def paper(model: ColourModel, top: int) -> Sequence[int]:
    """Return the samples of unprinted paper, where `top` is the largest sample value."""
    middle = (top + 1) // 2
    return {"grey": [top], "rgb": [top] * 3, "lab": [top, middle, middle], "cmyk": [0] * 4}[model]


def transparency_of(alpha: Array, matte: Sequence[int] | None = None) -> Transparency | None:
    """Many files have an alpha channel that hides nothing. They count as opaque."""
    return Transparency(alpha, matte) if alpha.min() < full_scale(alpha) else None


def grey_or_rgb(pixels: Array, bit_depth: int, *, premultiplied: bool = False) -> Raster:
    """Make a raster from one to four channels: grey or RGB, each perhaps with alpha."""
    pixels = with_channels(pixels)
    model: ColourModel = "grey" if pixels.shape[2] < 3 else "rgb"
    channels = CHANNEL_COUNTS[model]
    if pixels.shape[2] == channels:
        return Raster(pixels, model, bit_depth)
    matte = [0] * channels if premultiplied else None
    return Raster(pixels[..., :channels], model, bit_depth, transparency_of(pixels[..., -1], matte))


def ignored_channels(count: int) -> Notice:
    return Notice(
        code="channels_ignored",
        detail=f"The file has {count} extra channel{'s' * (count > 1)} not marked as transparency, such as a "
        "spot colour or a saved selection. Only the colour channels are printed; merge in what should print.",
    )


def unused_range(raster: Raster) -> list[Notice]:
    """Warn of a 16-bit picture that uses 12 bits or fewer, as scientific cameras write without saying so."""
    pixels = raster.pixels
    if raster.bit_depth != 16 or raster.model not in ("grey", "rgb") or pixels[::16, ::16].max() >= 4096:
        return []
    if not 0 < (highest := pixels.max()) < 4096:
        return []
    detail = (
        f"The highest value in this 16-bit picture is {highest} of 65535, so it prints very dark. If it "
        "holds 12-bit or 8-bit data, scale that to the whole range."
    )
    return [Notice(code="range_unused", detail=detail)]


def upright(pixels: Array, orientation: int) -> Array:
    """A view of the pixels with an EXIF orientation applied."""
    if orientation > 4:
        pixels = pixels.swapaxes(0, 1)
    return pixels[:: -1 if orientation in (3, 4, 7, 8) else 1, :: -1 if orientation in (2, 3, 6, 7) else 1]
