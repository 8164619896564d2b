"""Show a metric's map: in grey with a stated scale, or as a heat map with a legend."""

import math
from collections.abc import Sequence

import numpy as np
import tifffile
from PIL import Image, ImageDraw, ImageFont

from gamutfusion.assessment.options import MapForm
from gamutfusion.base.result import Artifact
from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.files.maps import Map, new_file, write_maps, write_srgb
from gamutfusion.files.picture import FilePath
from gamutfusion.files.previews import to_bytes
from gamutfusion.metrics.registry import METRICS

# Lightness rises all the way, so the order survives colour blindness and a grey print.
_STOPS = [(8, 8, 32), (72, 24, 120), (176, 48, 104), (240, 120, 40), (250, 200, 60), (255, 255, 220)]
_HEAT = np.array(
    [
        np.interp(np.arange(256), np.linspace(0, 255, len(_STOPS)), channel)
        for channel in np.transpose(_STOPS)
    ],
    np.uint8,
).T
# A few outliers must not leave the rest of a heat map black.
_SHOWN_PERCENT = 99.9
_LEGEND_WIDTH, _TICKS = 480, 5


def write_metric_map(folder: FilePath, name: str, values: Floats, forms: Sequence[MapForm]) -> list[Artifact]:
    """Write one metric's map in each of these forms. The weights, named "attention", are always grey."""
    if name == "attention":
        return write_maps(folder, {name: Map(to_bytes(values), "How much each place counts.")})
    made = write_maps(folder, {f"map_{name}": grey_map(name, values)}) if "grey" in forms else []
    if "heat" in forms:
        description = f"Where `{name}` is bad, with a legend."
        made.append(write_srgb(folder, f"heat_{name}", heat_map(name, values), description))
    if "float" in forms:
        path = new_file(folder, f"map_{name}.tif")
        tifffile.imwrite(path, values, photometric="minisblack", metadata=None)
        made.append(Artifact(path, f"The local values of `{name}`, as 32-bit floats."))
    return made


def grey_map(name: str, values: Floats) -> Map:
    """Encode a metric's map in grey, on a scale that covers every value."""
    if METRICS[name].better == "higher":
        black, white = (0.0 if values.min() >= 0 else -1.0), 1.0
    else:
        black, white = 0.0, _round_up(float(values.max()))
    return Map(to_bytes((values - black) / (white - black)), f"The local values of `{name}`.", black, white)


def heat_map(name: str, values: Floats) -> Array:
    """Draw a map in 8-bit sRGB, brighter where it is worse, above a legend. A small map is upsampled."""
    perfect, sign = (1, -1) if METRICS[name].better == "higher" else (0, 1)
    losses = sign * (values - perfect)
    span = _round_up(float(np.percentile(losses, _SHOWN_PERCENT) or losses.max()))
    zoom = -(-_LEGEND_WIDTH // max(values.shape))
    heat = _HEAT[to_bytes(losses / span).repeat(zoom, 0).repeat(zoom, 1)]

    labels = [f"{perfect + sign * span * tick / _TICKS:g}" for tick in range(_TICKS + 1)]
    if losses.max() > span:
        labels[-1] += " or more" if sign > 0 else " or less"
    legend = _legend(f"{name}: brighter is worse", labels, max(heat.shape[1], _LEGEND_WIDTH))
    heat = np.pad(heat, ((0, 0), (0, legend.shape[1] - heat.shape[1]), (0, 0)), constant_values=255)
    return np.concatenate([heat, legend])


def _round_up(value: float) -> float:
    """Round up to a number that gives five round ticks. Zero, or mere rounding noise, gives 1."""
    if value < 1e-5:
        return 1.0
    steps = (float(f"{step}e{math.floor(math.log10(value))}") for step in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10))
    return next(step for step in steps if step >= value)


def _legend(title: str, labels: list[str], width: int) -> Array:
    em = max(13, width // 60)
    legend = Image.new("RGB", (width, 6 * em), "white")
    bar = _HEAT[np.linspace(0, 255, width - 2 * em).round().astype(int)]
    legend.paste(Image.fromarray(np.tile(bar, (3 * em // 2, 1, 1))), (em, 2 * em + em // 4))
    draw, font = ImageDraw.Draw(legend), ImageFont.load_default(em)
    draw.text((em, em // 2), title, "black", font)
    for tick, label in enumerate(labels):
        x = em + (len(bar) - 1) * tick / _TICKS
        draw.line([(x, 3.75 * em), (x, 4.1 * em)], "black", max(1, em // 12))
        draw.text((x, 4.25 * em), label, "black", font, {0: "la", _TICKS: "ra"}.get(tick, "ma"))
    return np.asarray(legend)
