"""Refine a fusion at a bounded working size, and carry the result to the picture's full size."""

import math

import numpy as np

from gamutfusion.base.progress import Progress
from gamutfusion.colour.spaces import from_opponents, ipt_to_lab, opponents_of, put, triple
from gamutfusion.compute.arrays import Floats, Image, Lab, Rows
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.guided import guided_upsampler
from gamutfusion.compute.strips import render
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.refinement.ascent import Ascent
from gamutfusion.press.press import Press

_WORKING_PIXELS = 250_000
# Up to this many times that, single pixels are seen, so the picture is refined at its own size.
_WHOLE_UP_TO = 4.7
# In IPT. A smaller difference is taken for shading, which the change may cross.
_EDGE = 6.0
# A grey has no hue to turn, so the ratio goes to 1 where the squared chroma is below this.
_GREY = 0.01


def working_factor(shape: tuple[int, ...]) -> int:
    """The factor that brings a picture nearest to the working size."""
    multiple = shape[0] * shape[1] / _WORKING_PIXELS
    return 1 if multiple < _WHOLE_UP_TO else round(math.sqrt(multiple))


def refined(
    original: Image, ascent: Ascent, fused: Lab, press: Press, *, steps: int, progress: Progress
) -> Rows:
    """Refine `fused`, a fusion of the original downsampled by `working_factor`, for which `ascent` was made.

    What goes to full size is the change that each small pixel got: a lift in lightness, and a complex ratio
    that scales chroma and turns hue. Finer detail therefore keeps all the contrast that the gamut allows.
    """
    gamut, source, improved = press.soft_gamut_ipt, ascent.source, ascent.improved(fused, steps, progress)
    change = render(lambda rows: _change(source[rows], improved[rows]), source.shape)
    change_at = guided_upsampler(change, source, working_factor(original.shape), edge=_EDGE)

    def carried(rows: slice) -> Lab:
        ipt = target_colours(original[rows], gamut)
        _apply(change_at(ipt, rows.start).reshape(-1), ipt.reshape(-1))
        return ipt_to_lab(gamut.clip(ipt))

    return carried


def _change(source: Floats, improved: Floats) -> Floats:
    before, after = opponents_of(source), opponents_of(improved)
    ratio = (after * before.conj() + _GREY) / (np.abs(before) ** 2 + _GREY)
    return from_opponents(improved[..., 0] - source[..., 0], ratio - 1)


@kernel
def _apply(change: Floats, ipt: Floats) -> None:
    for p in range(ipt.size // 3):
        lightness, red, yellow = triple(ipt, p)
        lift, along, across = triple(change, p)
        along += np.float32(1)
        put(ipt, p, (lightness + lift, red * along - yellow * across, yellow * along + red * across))
