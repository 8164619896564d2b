"""Ybr (Pedersen and Farup 2012): luminance, and the fractions of it that a blue and a red primary give.

The primaries are the monochromatic lights of 470, 526 and 602 nm with which colour sensitivity was measured.
"""

import numpy as np

from gamutfusion.colour.spaces import D50, D65, adaptation, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Floats, Lab, as_floats
from gamutfusion.compute.strips import each_strip, render

# From XYZ to Y, b·Y and r·Y, for the CIE 1931 observer.
_FROM_D65 = np.array([[0, 1, 0], [0.002890, -0.005138, 0.070581], [0.621435, -0.086527, -0.088170]])
_FROM_D50 = _FROM_D65 @ adaptation(D50, D65)
# A trace of white light, which gives black the fractions of white and keeps its noise from having a colour.
_VEILING_GLARE = as_floats(0.002 * _FROM_D65 @ D65)
_BOUNDS = {"blue_yellow": (-0.005, 2.0), "red_green": (-0.2, 2.0)}


def to_light(lab: Lab) -> list[Floats]:
    """The planes Y, b·Y and r·Y, with white at Y = 1. Unlike the fractions, they mix as light does."""
    planes = [np.empty(lab.shape[:2], np.float32) for _ in range(3)]

    def fill(rows: slice) -> None:
        light = lab_to_linear(lab[rows], _FROM_D50) + _VEILING_GLARE
        for channel, plane in enumerate(planes):
            plane[rows] = light[..., channel]

    each_strip(fill, lab.shape)
    return planes


def from_light(planes: list[Floats]) -> Lab:
    def strip(rows: slice) -> Lab:
        light = np.stack([plane[rows] for plane in planes], axis=-1) - _VEILING_GLARE
        # Filters overshoot, and less light than none is black.
        return linear_to_lab(light * (light[..., :1] > 0), np.linalg.inv(_FROM_D50))

    return render(strip, (*planes[0].shape, 3))


def fraction_of(part: Floats, luminance: Floats) -> Floats:
    """Divide a plane by the luminance, which gives b from b·Y, or r from r·Y."""
    return part / np.maximum(luminance, _VEILING_GLARE[0])


def clamp_fraction(fractions: Floats, channel: str) -> Floats:
    """Clamp b or r in place to real colours. Filters overshoot, and a Lab file may hold a vivid black."""
    return fractions.clip(*_BOUNDS[channel], out=fractions)
