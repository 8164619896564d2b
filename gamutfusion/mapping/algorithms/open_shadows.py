"""Clip along lines of constant hue in IPT, after lifting the shadows just enough to keep them open."""

from collections.abc import Callable

from gamutfusion.colour.dullness import dullness_shows
from gamutfusion.colour.spaces import from_opponents, ipt_to_lab, opponents_of
from gamutfusion.compute.arrays import Floats, Lab
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.algorithms.tone import shadow_curve
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.press import Press

# A colour loses this fraction of its chroma for each unit that it is lifted, as it would under flare. At full
# chroma it would have to be lifted much further to fit, and dark faces would lose their modelling. Greens and
# blues are spared, or navy would print as grey.
_FADING = 0.012


def fit(sample: Lab, press: Press, options: AlgorithmOptions) -> Callable[[Lab], Lab]:
    gamut = press.soft_gamut_ipt
    lifted = shadow_lift(sample, gamut, options)
    return lambda colours: ipt_to_lab(gamut.clip(lifted(colours)))


def shadow_lift(sample: Lab, gamut: Gamut, options: AlgorithmOptions) -> Callable[[Lab], Floats]:
    """A function from colours to their target colours in IPT, with the shadows lifted."""
    curve = shadow_curve(target_colours(sample, gamut), gamut, slope=options.shadow_slope)

    def lifted(colours: Lab) -> Floats:
        ipt = target_colours(colours, gamut)
        lightness = curve(ipt[..., 0])
        fading = _FADING * (1 - dullness_shows(ipt))
        return from_opponents(lightness, opponents_of(ipt) * (1 - fading * (lightness - ipt[..., 0])))

    return lifted
