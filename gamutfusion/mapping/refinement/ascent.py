"""Projected gradient ascent with Nesterov momentum on the appearance measure.

Only lightness and chroma move, in IPT, so every pixel keeps the hue that the fusion gave it.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.base.progress import Progress
from gamutfusion.colour.spaces import chroma_of, lab_to_ipt, put, triple
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import greater, lesser
from gamutfusion.compute.pending import Pending
from gamutfusion.compute.strips import each_strip, render
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.refinement.appearance import DETAIL_WEIGHT, BroadScales
from gamutfusion.mapping.refinement.bounds import Leeway
from gamutfusion.mapping.refinement.fine import FineSimilarity
from gamutfusion.press.gamut.surface import elevation_of, find_outside, hue_of, interpolate
from gamutfusion.press.press import Press

# Momentum builds up as step / (step + 3), which is Nesterov's schedule. With more than this it overshoots.
_MAX_MOMENTUM = 0.85
# Keeps steps short in strong texture, where the measure's curvature nearly vanishes.
_MIN_CURVATURE = 0.15
# The surface's slope is taken over this much elevation on either side, which hides its facets.
_FACET = f32(0.02)
# The measure is keen on chroma near grey and dull where it is high, as CIEDE2000 is. So a step in chroma,
# beside one in lightness, is this long at grey, grows at this rate with chroma, and has this limit.
_CHROMA_STEP_AT_GREY, _CHROMA_STEP_GROWTH, _MAX_CHROMA_STEP = 0.5, 0.07, 6
# Once chroma is at its lower bound, it moves only this readily beside lightness.
_BOUNDED_CHROMA_STEP = f32(0.05)
_DETAIL_WEIGHT = f32(DETAIL_WEIGHT)


class Ascent:
    """All that depends on the original alone is worked out here, so it need not wait for the fusion."""

    def __init__(self, original: Lab, press: Press) -> None:
        self._gamut, ipt = press.soft_gamut_ipt, lab_to_ipt(original)
        self.source = target_colours(original, self._gamut)
        # Steps alternate between two grids of blocks, or the result would learn one grid and show it.
        self._broad = [BroadScales(ipt, staggered=staggered) for staggered in (False, True)]
        self._fine = FineSimilarity(self.source[..., 0])
        curvature = render(self._broad[0].curvature(), ipt.shape[:2]) + DETAIL_WEIGHT * self._fine.curvature()
        self._lightness_step = 1 / (curvature + _MIN_CURVATURE)
        self._leeway = Leeway(original, self.source, press)

    def improved(self, fused: Lab, steps: int, progress: Progress) -> Floats:
        """The fusion after this many steps, in IPT."""
        surface, centre, current = self._gamut.surface, f32(self._gamut.centre), lab_to_ipt(fused)
        ahead, rules = current.copy(), self._rules(current)

        def take_step(scales: BroadScales, momentum: f32) -> None:
            fine = Pending(lambda: self._fine.gradient(ahead[..., 0]))
            uphill, detail = scales.gradient(ahead), fine.result()

            def advance(rows: slice) -> None:
                _advance(
                    surface,
                    centre,
                    momentum,
                    uphill(rows),
                    detail[rows],
                    rules[rows],
                    current[rows],
                    ahead[rows],
                )

            each_strip(advance, fused.shape)

        for step in range(steps):
            if step % 10 == 0:
                progress("refinement", step / steps)
            take_step(self._broad[step % 2], f32(min(_MAX_MOMENTUM, step / (step + 3))))
        return render(lambda rows: self._gamut.clip(current[rows]), fused.shape)

    def _rules(self, start: Floats) -> Floats:
        """Eight lines for each row: hue as a unit vector, then step and bounds of lightness and of chroma."""
        chroma, upward = chroma_of(start), self._lightness_step
        lightness_range, chroma_range = self._leeway.bounds(as_floats(start[..., 0]), chroma)
        hue = [start[..., axis] / (chroma + 1e-9) for axis in (1, 2)]
        outward = upward * np.minimum(
            _CHROMA_STEP_AT_GREY * (1 + _CHROMA_STEP_GROWTH * chroma) ** 2, _MAX_CHROMA_STEP
        )
        return as_floats(np.stack([*hue, upward, *lightness_range, outward, *chroma_range], axis=1))


@inline
def _pulled_inside(
    surface: Floats, hue: f32, rise: f32, chroma: f32, upward: f32, outward: f32
) -> tuple[f32, f32]:
    """A Newton step back to the surface, along each axis in proportion to that axis's step size."""
    elevation, span = elevation_of(rise, chroma), abs(rise) + chroma
    inverse = interpolate(surface, hue, elevation)
    if span * inverse <= 1:
        return rise, chroma
    above, below = greater(elevation - _FACET, f32(0)), lesser(elevation + _FACET, f32(2))
    turn = (interpolate(surface, hue, below) - interpolate(surface, hue, above)) / ((below - above) * span)
    by_rise = (inverse if rise > 0 else -inverse) - turn * chroma
    by_chroma = greater(inverse + turn * rise, f32(0))
    length = (span * inverse - f32(1)) / (upward * by_rise * by_rise + outward * by_chroma * by_chroma)
    return rise - length * upward * by_rise, greater(chroma - length * outward * by_chroma, f32(0))


@kernel
def _advance(
    surface: Floats,
    centre: f32,
    momentum: f32,
    broad: Floats,
    detail: Floats,
    rules: Floats,
    current: Floats,
    ahead: Floats,
) -> None:
    width = detail.shape[1]
    rises, chromas = np.empty(width, f32), np.empty(width, f32)
    hues, elevations, spans = np.empty(width, f32), np.empty(width, f32), np.empty(width, f32)
    for y in range(len(detail)):
        # Unpacking `rules[y]` would hide from the compiler that its lines are contiguous.
        u, v = rules[y, 0], rules[y, 1]
        upward, darkest, lightest = rules[y, 2], rules[y, 3], rules[y, 4]
        outward, dullest, most_vivid = rules[y, 5], rules[y, 6], rules[y, 7]
        gradients, kept, tried = broad[y].ravel(), current[y].ravel(), ahead[y].ravel()
        for x in range(width):
            now, uphill = triple(tried, x), triple(gradients, x)
            rises[x] = now[0] + upward[x] * (uphill[0] + _DETAIL_WEIGHT * detail[y, x]) - centre
            along, across = now[1] + outward[x] * uphill[1], now[2] + outward[x] * uphill[2]
            chromas[x] = greater(u[x] * along + v[x] * across, f32(0))
        for x in range(width):
            chroma = greater(chromas[x], dullest[x])
            hues[x], elevations[x], spans[x] = (
                hue_of(u[x], v[x]),
                elevation_of(rises[x], chroma),
                abs(rises[x]) + chroma,
            )
        outside, _ = find_outside(surface, hues, elevations, spans)
        for q in outside:
            rises[q], chromas[q] = _pulled_inside(
                surface, hues[q], rises[q], chromas[q], upward[q], outward[q]
            )
        for q in outside:
            if chromas[q] < dullest[q]:
                # Chroma has given all that it may, so lightness must do the rest.
                rises[q], chromas[q] = _pulled_inside(
                    surface, hues[q], rises[q], dullest[q], f32(1), _BOUNDED_CHROMA_STEP
                )
        for x in range(width):
            chroma = lesser(greater(chromas[x], dullest[x]), most_vivid[x])
            put(
                tried,
                x,
                (lesser(greater(centre + rises[x], darkest[x]), lightest[x]), u[x] * chroma, v[x] * chroma),
            )
        for i in range(len(tried)):
            kept[i], tried[i] = tried[i], tried[i] + momentum * (tried[i] - kept[i])
