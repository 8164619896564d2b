"""Refine a fusion at a bounded working size, and carry the result to the picture's full size."""

import numpy as np

from gamutfusion.base.progress import Progress
from gamutfusion.colour.spaces import chroma_of, ipt_to_lab, put, triple
from gamutfusion.compute.arrays import Floats, Lab, Rows
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.guided import guided_upsampler
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import render
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.refinement.ascent import ascend
from gamutfusion.press.gamut.gamut import Gamut

_WORKING_PIXELS = 520_000
# In IPT. A smaller difference is taken for shading, which the change may cross.
_EDGE = 6.0


def working_factor(shape: tuple[int, ...]) -> int:
    return factor_for(shape, _WORKING_PIXELS)


def refined(original: Lab, small: Lab, fused: Rows, gamut: Gamut, *, steps: int, progress: Progress) -> Rows:
    """`small` is the original downsampled by `working_factor`, and `fused` a fusion of it.

    What goes to full size is the change that each small pixel got: a lift in lightness and a ratio of
    chroma. Detail finer than the working size therefore keeps all the contrast that the gamut allows.
    """
    source = target_colours(small, gamut)
    improved = ascend(small, source, render(fused, small.shape), gamut, steps=steps, progress=progress)
    lift, ratio = improved[..., 0] - source[..., 0], (chroma_of(improved) + 0.05) / (chroma_of(source) + 0.05)
    change_at = guided_upsampler(
        np.dstack([lift, ratio - 1]), source, working_factor(original.shape), edge=_EDGE
    )

    def carried(rows: slice) -> Lab:
        ipt = target_colours(original[rows], gamut)
        _apply(change_at(ipt, rows.start).reshape(-1), ipt.reshape(-1))
        return ipt_to_lab(gamut.clip(ipt))

    return carried


@kernel
def _apply(change: Floats, ipt: Floats) -> None:
    for p in range(ipt.size // 3):
        lightness, red, yellow = triple(ipt, p)
        ratio = np.float32(1) + change[2 * p + 1]
        put(ipt, p, (lightness + change[2 * p], red * ratio, yellow * ratio))
