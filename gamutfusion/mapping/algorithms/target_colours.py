"""The colours that a mapping aims at: the original in IPT, with two changes to what cannot be printed.

In plain IPT the first 8-bit level above black is ten times as large a step as in CIELAB. Lifted into
the gamut that would print as noise, so the deepest shadows are eased. And a screen's yellow is greener
than any ink's. At its own hue it would print as a dull olive, so it is turned toward the ink.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import IPT_EXPONENT, Triple, cones_of, ipt_of, put, triple
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import greater, lesser, power
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.gamut.surface import HUES, excess, hue_of

# About where CIELAB's own straight segment ends.
_HIGHEST_TOE = 0.008
# How much greener than the ink (in the hues of `surface.py`) a colour is turned most, and not at all.
_YELLOWS, _GREENS = f32(0.15), f32(0.33)
# How far outside the gamut it must lie to be turned all the way, and the fraction of the way that is.
_FAR_OUTSIDE, _MAX_TURN = f32(0.15), f32(0.85)


def target_colours(lab: Lab, gamut: Gamut) -> Floats:
    """Printable colours are their plain IPT."""
    toe = min(_HIGHEST_TOE, max(gamut.darkest_grey / 100, 0.01) ** (1 / IPT_EXPONENT))
    lab = as_floats(lab)
    ipt = np.empty_like(lab)
    _eased_ipt(lab.reshape(-1), f32(toe), f32(toe**IPT_EXPONENT), ipt.reshape(-1))
    _turn_yellows(ipt.reshape(-1), f32(gamut.centre), gamut.surface, _ink_yellow(gamut))
    return ipt


def _ink_yellow(gamut: Gamut) -> f32:
    """The hue whose most vivid colour is the lightest, among the yellows."""
    hues = np.linspace(0, 4, HUES, dtype=f32)
    return hues[np.argmax(gamut.cusps[:, 0] * (np.abs(hues - 1) < 0.25))]


@inline
def _eased(cone: f32, curved: f32, toe: f32, curved_toe: f32) -> f32:
    return curved if cone > toe else curved_toe * (f32(1) + f32(IPT_EXPONENT) * (cone / toe - f32(1)))


@inline
def _chroma(ipt: Triple) -> f32:
    return np.sqrt(ipt[1] * ipt[1] + ipt[2] * ipt[2])


@kernel
def _eased_ipt(lab: Floats, toe: f32, curved_toe: f32, ipt: Floats) -> None:
    for p in range(lab.size // 3):
        long, medium, short = cones_of(triple(lab, p))
        u, v, w = (
            power(long, f32(IPT_EXPONENT)),
            power(medium, f32(IPT_EXPONENT)),
            power(short, f32(IPT_EXPONENT)),
        )
        true = ipt_of((u, v, w))
        eased = ipt_of(
            (
                _eased(long, u, toe, curved_toe),
                _eased(medium, v, toe, curved_toe),
                _eased(short, w, toe, curved_toe),
            )
        )
        kept = lesser(_chroma(eased) / (_chroma(true) + f32(1e-9)), f32(1))
        put(ipt, p, (eased[0], true[1] * kept, true[2] * kept))


@kernel
def _turn_yellows(ipt: Floats, centre: f32, surface: Floats, ink_yellow: f32) -> None:
    for p in range(ipt.size // 3):
        lightness, red, yellow = triple(ipt, p)
        if lightness <= centre or yellow <= 0:
            continue
        hue = hue_of(red, yellow)
        if not 0 < hue - ink_yellow < _GREENS:
            continue
        outside = lesser(
            greater(excess(surface, lightness - centre, red, yellow) - f32(1), f32(0)) / _FAR_OUTSIDE, f32(1)
        )
        light = lesser((lightness - centre) * f32(0.1), f32(1))
        turn = lesser(hue - ink_yellow, _YELLOWS * (ink_yellow + _GREENS - hue) / (_GREENS - _YELLOWS))
        across = f32(1) - (hue - _MAX_TURN * outside * light * turn)
        up = f32(1) - abs(across)
        scale = np.sqrt((red * red + yellow * yellow) / (across * across + up * up))
        put(ipt, p, (lightness, across * scale, up * scale))
