"""Short ways to simulate, and gratings to do it on."""

import numpy as np

from gamutfusion.colour.spaces import D50, D65, adaptation, lab_to_linear, linear_to_lab
from gamutfusion.visibility.as_seen import as_seen
from gamutfusion.visibility.options import ViewerOptions

# XYZ under D65 from r·Y, (1 − r − b)·Y and b·Y: the CIE 1931 observer at 602, 526 and 470 nm.
PRIMARIES = np.array([[1.748585, 0.148702, 2.147285], [1, 1, 1], [0.001196, 0.066704, 14.153001]])
TO_XYZ = adaptation(D65, D50) @ PRIMARIES
GREY = {"luminance": 0.2, "blue_yellow": 0.07447, "red_green": 0.40813}


def seen(lab, per_degree, method="contourlet", **options):
    return as_seen(np.asarray(lab, np.float32), per_degree, method, ViewerOptions(**options))


def mean_colour(lab):
    """Of the light, as the eye mixes it from far away."""
    return linear_to_lab(lab_to_linear(lab, np.eye(3)).mean(axis=(0, 1), dtype=float), np.eye(3))


def from_ybr(luminance, blue_yellow, red_green):
    y, b, r = np.broadcast_arrays(luminance, blue_yellow, red_green)
    return linear_to_lab(np.stack([r * y, (1 - r - b) * y, b * y], axis=-1), TO_XYZ)


def channel_of(lab, channel):
    red, green, blue = np.moveaxis(lab_to_linear(lab, np.linalg.inv(TO_XYZ)), -1, 0)
    total = red + green + blue
    return {"luminance": total, "blue_yellow": blue / total, "red_green": red / total}[channel]


def wave(cycles_per_pixel, degrees=0, side=128):
    y, x = np.indices((side, side))
    angle = np.radians(degrees)
    return np.cos(2 * np.pi * cycles_per_pixel * (x * np.cos(angle) + y * np.sin(angle)) + 0.3)


def share_kept(grating, per_degree, channel="luminance", **options):
    """How much of a pattern of contrasts is left, away from the borders."""
    base = GREY[channel]
    middle = (slice(len(grating) // 4, -len(grating) // 4),) * 2
    lab = from_ybr(**GREY | {channel: base * (1 + grating)})
    left = channel_of(seen(lab, per_degree, **options), channel)[middle] / base - 1
    return (left * grating[middle]).sum() / np.square(grating[middle]).sum()
