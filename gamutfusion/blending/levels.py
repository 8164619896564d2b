"""Make and score blends. Pictures are sRGB of uint8 or uint16: (rows, columns), or with three channels."""

import numpy as np

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.blending.methods import METHODS
from gamutfusion.blending.options import DEFAULT_METHOD, BlendOptions
from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.strips import render
from gamutfusion.files.sizes import check_sizes
from gamutfusion.metrics.field import BlendInput
from gamutfusion.metrics.registry import BLEND_METRICS, implementation

# ITU-R BT.601, in thousandths, so that a grey pixel keeps its level exactly.
_LUMA = np.array([299.0, 587.0, 114.0])


def blend_levels(a: Array, b: Array, options: BlendOptions | None = None) -> Array:
    """Blend two sRGB arrays. The result has colour if either has, and the greater of their bit depths."""
    options = options or BlendOptions()
    check_sizes({"a": a.shape, "b": b.shape})
    blender = METHODS[options.method or DEFAULT_METHOD](_grey(a), _grey(b), options.levels)
    a, b = np.broadcast_arrays(np.atleast_3d(a), np.atleast_3d(b))
    fused = np.empty(a.shape, np.result_type(a, b))
    for channel in range(a.shape[2]):
        levels = blender(_grey(a[..., channel]), _grey(b[..., channel]))
        fused[..., channel] = np.rint(levels.clip(0, 255) * _steps(fused))
    return fused if a.shape[2] == 3 else fused[..., 0]


def score_blend(
    a: Array, b: Array, fused: Array, options: BlendOptions | None = None, progress: Progress = no_progress
) -> dict[str, float]:
    """Score a blend of `a` and `b` by every blend metric, on the pictures' grey levels."""
    check_sizes({"a": a.shape, "b": b.shape, "fused": fused.shape})
    inputs = BlendInput(_grey(a), _grey(b), _grey(fused), options or BlendOptions())
    scores = {}
    for done, name in enumerate(BLEND_METRICS):
        progress(name, done / len(BLEND_METRICS))
        scores[name] = implementation(name)(inputs)
    return scores


def _steps(pixels: Array) -> int:
    """Count the levels of this type in one 8-bit level: 1 for uint8, 257 for uint16."""
    return np.iinfo(pixels.dtype).max // 255


def _grey(pixels: Array) -> Floats:
    def strip(rows: slice) -> Floats:
        return as_floats((pixels[rows] @ _LUMA / 1000 if pixels.ndim == 3 else pixels[rows]) / _steps(pixels))

    return render(strip, pixels.shape[:2])
