"""The whole visibility job: read a picture, remove what cannot be seen, and measure the loss."""

import math
from dataclasses import dataclass

import numpy as np

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Result
from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Lab
from gamutfusion.compute.resample import downsample
from gamutfusion.compute.strips import joined_strips
from gamutfusion.errors import Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.maps import Map, write_maps, write_srgb
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.files.previews import preview_factor, to_bytes, to_srgb_bytes
from gamutfusion.files.reader import as_picture
from gamutfusion.visibility.as_seen import as_seen
from gamutfusion.visibility.options import DEFAULT_DPI, VisibilityOptions
from gamutfusion.visibility.report import Loss, VisibilityReport
from gamutfusion.vision.viewing import modelled_per_degree, stated_resolution

# A just noticeable difference, in ΔE*ab.
_NOTICEABLE = 2.3
# A few outliers must not leave the rest of the map black.
_SHOWN_PERCENT = 99.9
_LOSS = "What cannot be seen: the change of each pixel, in ΔE*ab. White is the top of the scale, or more."


@dataclass(frozen=True, kw_only=True)
class Simulation(Result[VisibilityReport]):
    """The result of `simulate_visibility`.

    `lab` is the picture as seen, in CIELAB at full size, and `loss` its distance from the original.
    """

    lab: Lab
    loss: Map


def simulate_visibility(
    picture: PictureLike,
    options: VisibilityOptions | None = None,
    progress: Progress = no_progress,
    *,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
) -> Simulation:
    """Remove from a picture the detail that cannot be seen from a distance (Pedersen, Liu and Farup 2013).

    Parameters
    ----------
    picture
        The path of a picture or a press file, a `Picture`, or sRGB values.
    options
        By default the picture is seen from 4 m, at the resolution that it states.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    folder
        Where to write `simulated.png` and `loss.png`. By default they are only returned.
    max_pixels
        A larger file is refused before it is decoded.

    Returns
    -------
    The picture as it is seen, a map of what was removed, and in `report.loss` how much, in ΔE*ab.

    Examples
    --------
    >>> import numpy as np
    >>> from gamutfusion import VisibilityOptions, simulate_visibility
    >>> stripes = np.tile(np.uint8([0, 255]), (64, 32))
    >>> simulate_visibility(stripes, VisibilityOptions(distance_m=4, dpi=300)).report.loss.share
    1.0
    """
    options = options or VisibilityOptions()
    notices = options.unused_by(options.method)
    progress("reading", 0.0)
    picture = as_picture("image", picture, options, notices, max_pixels=max_pixels)
    stated, pixel = stated_resolution(picture)
    dpi = options.dpi or stated
    if dpi is None:
        dpi = DEFAULT_DPI
        detail = (
            f"The picture states no resolution, so {dpi} dpi was assumed. Set `dpi` to that of the print."
        )
        notices.append(Notice(code="dpi_assumed", detail=detail))
    per_degree = modelled_per_degree(options.distance_m, dpi, notices)
    lab = as_seen(picture.lab, per_degree, options.method, options, within(progress, 0.05, 0.95), pixel)

    lost = distance(picture.lab, lab)
    preview = downsample(lost, preview_factor(lost.shape, options))
    white = max(math.ceil(np.percentile(preview, _SHOWN_PERCENT)), 1)
    report = VisibilityReport(
        dpi=dpi,
        width_m=lab.shape[1] * pixel[1] / dpi * 0.0254,
        height_m=lab.shape[0] * pixel[0] / dpi * 0.0254,
        pixels_per_degree=per_degree,
        loss=Loss(mean=lost.mean(dtype=float), max=lost.max(), share=np.mean(lost > _NOTICEABLE)),
        source=picture.source,
    )
    loss, artifacts = Map(to_bytes(preview / white), _LOSS, 0, white), []
    if folder:
        progress("writing", 0.95)
        pixels = joined_strips(lambda rows: to_srgb_bytes(lab[rows]), lab.shape)
        description = "The picture without what cannot be seen, at full size, in sRGB."
        artifacts = [
            write_srgb(folder, "simulated", pixels, description),
            *write_maps(folder, {"loss": loss}),
        ]
    return Simulation(report=report, lab=lab, loss=loss, notices=notices, artifacts=artifacts)
