"""A picture with everything removed that cannot be seen from a distance."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PIL import Image

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.compute.filters import blur
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError
from gamutfusion.visibility.by_bilateral import adaptive_bilateral
from gamutfusion.visibility.by_contourlets import ContourletFilter
from gamutfusion.visibility.by_wavelets import WaveletFilter
from gamutfusion.visibility.contrast_sensitivity import Channel, ContrastSensitivity
from gamutfusion.visibility.options import Method, ViewerOptions
from gamutfusion.visibility.ybr import clamp_fraction, fraction_of, from_light, to_light
from gamutfusion.vision.sensitivity import SQUARE, Pixel

_FILTERS: dict[str, Callable[..., Callable[[Floats, Channel], Floats]]] = {
    "contourlet": ContourletFilter,
    "wavelet": WaveletFilter,
}
_CHROMA: tuple[Channel, Channel] = ("blue_yellow", "red_green")
# Finer pixels than these would only add levels in which no contrast is enough.
_MAX_PER_DEGREE = 256
# Levels are added until what is left untested is this coarse, in cycles per degree.
_UNTESTED_CYCLES = 4
_COLOUR_MIXING_DEGREES = 0.08
# Oblong pixels are repeated only until there are this many.
_MAX_REPEATED = 32_000_000


def as_seen(
    lab: Lab,
    per_degree: float,
    method: Method,
    options: ViewerOptions,
    progress: Progress = no_progress,
    pixel: Pixel = SQUARE,
) -> Lab:
    """The picture as it is seen when `per_degree` of its pixels span one degree, in the finer direction."""
    axis, ratio = int(np.argmax(pixel)), max(pixel)
    length = lab.shape[axis]
    stretched = round(length * min(ratio, _MAX_REPEATED / math.prod(lab.shape[:2])))
    if stretched <= length:
        return _as_seen(lab, per_degree / math.sqrt(ratio), method, options, progress)
    # The methods need square pixels. Repeating lines, and averaging them afterwards, loses nothing by itself.
    starts = np.round(np.linspace(0, stretched, length + 1)).astype(int)
    repeats = np.diff(starts)
    per_degree *= math.sqrt(stretched / (length * ratio))
    seen = _as_seen(lab.repeat(repeats, axis), per_degree, method, options, progress)
    return as_floats(np.add.reduceat(seen, starts[:-1], axis) / np.expand_dims(repeats, (1 - axis, 2)))


def _as_seen(lab: Lab, per_degree: float, method: Method, options: ViewerOptions, progress: Progress) -> Lab:
    # One NaN would spread over everything, and every comparison with it would then say "invisible".
    if not math.isfinite(sum(each_strip(lambda rows: float(lab[rows].sum()), lab.shape))):
        raise InputError("image_not_finite", "The picture holds NaN or infinity, so it cannot be simulated.")
    if method == "bilateral":
        return adaptive_bilateral(as_floats(lab), per_degree, lambda done: progress("smoothing", done))
    shape = lab.shape[:2]
    area = math.prod(shape) / per_degree**2
    surround, masking = options.surround or options.luminance, options.masking_model
    csf = ContrastSensitivity(
        per_degree, area, options.luminance, surround, masking if options.masking else None
    )
    light = to_light(lab)
    if per_degree <= _MAX_PER_DEGREE:
        return from_light(_visible_light(light, csf, method, progress))

    small_shape = tuple(max(round(size * _MAX_PER_DEGREE / per_degree), 1) for size in shape)
    # A triangle makes no moiré of a halftone, as a box would, and no negative light, as sharper kernels do.
    light = [_resampled(plane, small_shape, Image.Resampling.BILINEAR) for plane in light]
    light = _visible_light(light, replace(csf, per_degree=_MAX_PER_DEGREE), method, progress)
    return from_light([_resampled(plane, shape, Image.Resampling.BICUBIC) for plane in light])


def _visible_light(
    light: list[Floats], csf: ContrastSensitivity, method: Method, progress: Progress
) -> list[Floats]:
    """Remove what cannot be seen from the three Ybr planes. `light` is consumed, to free its memory."""
    levels = max(3, math.ceil(math.log2(csf.per_degree / 2 / _UNTESTED_CYCLES)))
    progress("luminance", 0.0)
    visible = _FILTERS[method](light[0].shape, csf, levels)
    seen = [np.maximum(visible(light[0], "luminance"), 0)]
    sigma = _COLOUR_MIXING_DEGREES * csf.per_degree
    mean_luminance = blur(seen[0], sigma)
    for channel in _CHROMA:
        part = light.pop(1)
        progress(channel, len(seen) / 3)
        fractions = visible(clamp_fraction(fraction_of(part, light[0]), channel), channel)
        # Averaging fractions lets a dark pixel count as much as a bright one, which would turn fine red on
        # black grey. Put back the light that this took from each neighbourhood.
        fractions += fraction_of(blur(part - fractions * seen[0], sigma), mean_luminance)
        seen.append(clamp_fraction(fractions, channel) * seen[0])
    return seen


def _resampled(plane: Floats, shape: tuple[int, ...], kernel: Image.Resampling) -> Floats:
    """Resize a plane and keep its mean, which Pillow's uneven weights at the borders would shift."""
    result = np.array(Image.fromarray(plane).resize((shape[1], shape[0]), kernel))
    if (mean := result.mean(dtype=float)) > 0:
        result *= np.float32(plane.mean(dtype=float) / mean)
    return result
