"""Contrast sensitivity: the reciprocal of the minimum contrast at which a grating can be seen."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.visibility.options import MaskingModel

Channel = Literal["luminance", "blue_yellow", "red_green"]

_BARTEN_CONSTANT = 3700
# A print is taken to fill this many square degrees, at this luminance, and its finest detail to have this
# contrast. A usual halftone screen holds no more than the last number of pixels per inch.
_FIELD, _PRINT_LUMINANCE, _FINE_CONTRAST, _SCREEN_PPI = 400, 80, 0.04, 300
# Johnson and Fairchild 2001: each term is α·exp(−β·u^γ).
_CHROMA_TERMS = {
    "red_green": ((109.14130, 0.00038, 3.42436), (93.59711, 0.00367, 2.16771)),
    "blue_yellow": ((7.032845, 0.000004, 4.258205), (40.690950, 0.103909, 1.648658)),
}


def chroma_sensitivity(channel: Channel, cycles: Array) -> Array:
    """Return the sensitivity of a chromatic channel, at frequencies in cycles per degree."""
    return np.sum([a * np.exp(-b * cycles**c) for a, b, c in _CHROMA_TERMS[channel]], axis=0)


def resolution_needed(distance_m: float) -> float:
    """The pixels per inch that hold all the detail of a photograph that can be seen from this distance."""
    cycles = np.arange(5, 60, 0.1)
    eye = ContrastSensitivity(
        per_degree=0, area=_FIELD, luminance=_PRINT_LUMINANCE, surround=_PRINT_LUMINANCE
    )
    finest = cycles[eye.barten(cycles) * _FINE_CONTRAST >= 1].max()
    ppi = 2 * finest / (distance_m / 0.0254 * math.tan(math.radians(1)))
    return float(min(math.ceil(ppi), _SCREEN_PPI))


@dataclass(frozen=True)
class ContrastSensitivity:
    """The contrast sensitivity function for a picture of `area` square degrees. Luminances are in cd/m²."""

    per_degree: float
    area: float
    luminance: float
    surround: float
    masking: MaskingModel | None = "normalised"

    def barten(self, cycles: Array, angle: Array | float = 0.0) -> Array:
        """Return the luminance sensitivity of Barten 2003 (Pedersen 2013, Eqs. 2 and 3).

        `cycles` is in cycles per degree, and above 0. `angle` is in radians.
        """
        squared, field = cycles**2, 1 + 144 / self.area
        optics = np.exp(-0.0016 * squared * (1 + 100 / self.luminance) ** 0.08)
        integration = field + 0.64 * (1 + 3 * np.sin(2 * angle) ** 2) * squared
        noise = 63 / self.luminance**0.83 - 1 / np.expm1(-0.02 * squared)
        alike, unlike = (math.log(field**0.25 * ratio) for ratio in (1, self.surround / self.luminance))
        surround = math.exp((alike**2 - unlike**2) / (2 * math.log(32) ** 2))
        return _BARTEN_CONSTANT * surround * optics / np.sqrt(integration * noise)

    def sensitivity(self, channel: Channel, down: Array, across: Array) -> Array:
        """Return a channel's sensitivity, at vertical and horizontal frequencies in radians per pixel."""
        cycles = np.hypot(down, across) * self.per_degree / (2 * math.pi)
        if channel == "luminance":
            # Held at its peak below it, or a step back would reveal something that was removed.
            candidates = np.geomspace(0.1, 30, 500)
            peak = candidates[self.barten(candidates).argmax()]
            values = self.barten(np.maximum(cycles, peak), np.arctan2(down, across))
        else:
            values = chroma_sensitivity(channel, cycles)
        # Exactly 0 rather than nearly, since denormal numbers are slow.
        return np.where(values > 1e-6, values, 0)
