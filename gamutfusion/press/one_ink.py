"""Printing with black ink alone: a grey profile for a press's K, and the tables of a grey profile."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.icc import IccProfile
from gamutfusion.colour.icc_writer import grey_profile
from gamutfusion.colour.spaces import lab_to_linear
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.press.gamut.gamut import Gamut

_STEPS = 256


@dataclass(frozen=True)
class GreyAxis(Gamut):
    """The gamut of one ink. It has no surface, so it can only clip."""

    darkest: float

    @property
    def darkest_grey(self) -> float:
        return self.darkest

    def clip(self, colours: Array) -> Floats:
        return as_floats(colours[..., :1].clip(self.darkest, 100) * as_floats([1, 0, 0]))


@lru_cache(maxsize=4)
def black_ink_profile(cmyk_profile: bytes) -> bytes:
    """A grey profile with the tones that this press's K really prints, dot gain included."""
    ramp = np.outer(np.linspace(1, 0, _STEPS), [0, 0, 0, 1])
    luminances = np.maximum.accumulate(lab_to_linear(cms.device_to_lab(ramp, cmyk_profile), np.eye(3))[:, 1])
    paper = lab_to_linear(cms.device_to_lab(ramp[-1], cmyk_profile, cms.Intent.ABSOLUTE), np.eye(3))
    name = f"Black ink of {IccProfile.parse(cmyk_profile).description()}"
    return grey_profile(name, luminances / luminances[-1], paper.tolist())


def one_ink_parts(colour_of: LookupTable) -> dict[str, Gamut | LookupTable]:
    """A press's gamuts and separation, from its table of colours."""
    coverages = np.linspace(1, 0, 4 * _STEPS)
    tones = np.maximum.accumulate(colour_of(np.outer(coverages, [0, 0, 0, 1]))[:, 0])
    darkest, empty = float(tones[0]), np.empty(0, np.float32)
    inks_for = LookupTable.sample(
        lambda lab: np.interp(lab[..., :1], tones, coverages) * (0, 0, 0, 1),
        (darkest, -1, -1),
        (100, 1, 1),
        (4 * _STEPS, 2, 2),
    )
    axis = GreyAxis((darkest + 100) / 2, empty, empty, darkest)
    return dict.fromkeys(("gamut", "gamut_ipt", "soft_gamut_ipt"), axis) | dict.fromkeys(
        ("inks_for", "calm_inks_for"), inks_for
    )
