"""The whole blend job: read two pictures, blend them, and score the blend."""

from dataclasses import dataclass

from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Result
from gamutfusion.blending.checks import check_blend
from gamutfusion.blending.levels import blend_levels, score_blend
from gamutfusion.blending.options import DEFAULT_METHOD, BlendOptions
from gamutfusion.blending.report import BlendReport
from gamutfusion.compute.arrays import Array
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.maps import write_srgb
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.files.previews import srgb_levels
from gamutfusion.files.reader import as_picture


@dataclass(frozen=True, kw_only=True)
class Blend(Result[BlendReport]):
    """The result of `blend`. `pixels` is sRGB, as uint8 or uint16; a grey blend has no channel axis."""

    pixels: Array


def blend(
    a: PictureLike,
    b: PictureLike,
    options: BlendOptions | None = None,
    progress: Progress = no_progress,
    *,
    fused: PictureLike | None = None,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
) -> Blend:
    """Blend two pictures of one scene, and score how much of them the blend keeps (Cvejic et al. 2006).

    Parameters
    ----------
    a, b
        Aligned pictures of one size: paths, `Picture`s or sRGB values.
    options
        By default they are blended by wavelets.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    fused
        A blend that was made elsewhere, to score instead of making one.
    folder
        Where to write `fused.png`. By default the blend is only returned.
    max_pixels
        A larger file is refused before it is decoded.

    Returns
    -------
    The blend's `pixels`, and in `report.scores` its score by each metric.

    Examples
    --------
    >>> import numpy as np
    >>> from gamutfusion import BlendOptions, blend
    >>> dark, light = np.full((16, 16), 40, np.uint8), np.full((16, 16), 200, np.uint8)
    >>> int(blend(dark, light, BlendOptions(method="average")).pixels[0, 0])
    120
    """
    options = options or BlendOptions()
    given = {"a": a, "b": b} if fused is None else {"a": a, "b": b, "fused": fused}
    check_blend(given, options, max_pixels)
    has_levels = fused is None and options.method not in ("average", "pca")
    notices = options.need("levels", "the `method` `ratio` or `dwt`", has_levels)
    sources, levels = {}, {}
    progress("reading", 0.0)
    for label, each in given.items():
        picture = as_picture(label, each, options, notices, max_pixels=max_pixels)
        sources[label], levels[label] = picture.source, srgb_levels(picture)
        del picture  # Its CIELAB is four times the size of its levels.

    method, artifacts = None, []
    if fused is None:
        progress("blending", 0.2)
        method = options.method or DEFAULT_METHOD
        levels["fused"] = blend_levels(levels["a"], levels["b"], options)
        if folder:
            artifacts.append(write_srgb(folder, "fused", levels["fused"], "The blend, in sRGB."))
    scores = score_blend(**levels, options=options, progress=within(progress, 0.5, 1))
    report = BlendReport(scores=scores, method=method, sources=sources)
    return Blend(report=report, pixels=levels["fused"], notices=notices, artifacts=artifacts)
