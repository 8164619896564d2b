"""Lightness and chroma as the eye takes them in, and the way back for a gradient.

Colour is blurred in linear light, as iCAM does. Both scales are then stretched so that equal steps
are about equal in CIEDE2000.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import D65, IPT_EXPONENT, LMS_TO_IPT, XYZ_TO_LMS, cube_root, put, times, triple
from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell, greater, log2, power
from gamutfusion.compute.filters import blur
from gamutfusion.metrics.icid_terms import CHROMA_RATE, lightness_slope
from gamutfusion.vision.sensitivity import ICAM_OPPONENTS

# Gaussians close to iCAM's red-green and blue-yellow filters at 40 pixels to the degree.
_BLURS = (0.68, 1.4)

_FROM_IPT = as_floats(np.linalg.inv(LMS_TO_IPT))
_TO_OPPONENTS = as_floats(ICAM_OPPONENTS @ np.linalg.inv(XYZ_TO_LMS))
_TO_XYZ = as_floats(np.linalg.inv(ICAM_OPPONENTS) / D65[:, None])
_BACK_FROM_XYZ, _BACK_FROM_OPPONENTS, _BACK_FROM_CONES = (
    as_floats(m.T) for m in (_TO_XYZ, _TO_OPPONENTS, _FROM_IPT)
)

_LIGHTNESS_SLOPE = as_floats(lightness_slope(np.arange(101) + 0.5))
# Centred, because variances are taken from it in float32.
_LIGHTNESS = as_floats(np.cumsum(_LIGHTNESS_SLOPE) - _LIGHTNESS_SLOPE - 37)
_CHROMA_RATE = f32(CHROMA_RATE)


class View:
    """A picture in IPT as it is seen. `lightness` and `chroma` are planes."""

    def __init__(self, ipt: Floats, *, blurred: bool) -> None:
        self._ipt, self._blurred = as_floats(ipt), blurred
        self._cones = np.empty_like(self._ipt)
        opponents = np.empty((3, *ipt.shape[:2]), f32)
        _to_opponents(self._ipt.reshape(-1), self._cones.reshape(-1), *opponents.reshape(3, -1))
        self._roots = np.empty_like(self._ipt)
        light, red, yellow = self._blur(opponents)
        _to_roots(light, red, yellow, self._roots.reshape(-1))
        self.lightness, self.chroma = np.empty((2, *ipt.shape[:2]), f32)
        _to_scales(self._roots.reshape(-1), self.lightness.reshape(-1), self.chroma.reshape(-1))

    def gradient_in_ipt(self, by_lightness: Floats, by_chroma: Floats) -> Floats:
        opponents, gradient = np.empty((3, *by_lightness.shape), f32), np.empty_like(self._ipt)
        _back_to_opponents(
            self._roots.reshape(-1),
            by_lightness.reshape(-1),
            by_chroma.reshape(-1),
            *opponents.reshape(3, -1),
        )
        light, red, yellow = self._blur(opponents)
        _back_to_ipt(self._ipt.reshape(-1), self._cones.reshape(-1), light, red, yellow, gradient.reshape(-1))
        return gradient

    def _blur(self, opponents: Floats) -> Floats:
        """The three planes, flattened."""
        if self._blurred:
            for plane, sigma in zip(opponents[1:], _BLURS, strict=True):
                plane[:] = blur(plane, sigma)
        return opponents.reshape(3, -1)


@kernel
def _to_opponents(ipt: Floats, cones: Floats, light: Floats, red: Floats, yellow: Floats) -> None:
    exponent = f32(1 / IPT_EXPONENT)
    for p in range(len(light)):
        u, v, w = times(_FROM_IPT, triple(ipt, p))
        linear = power(u, exponent), power(v, exponent), power(w, exponent)
        put(cones, p, linear)
        light[p], red[p], yellow[p] = times(_TO_OPPONENTS, linear)


@kernel
def _to_roots(light: Floats, red: Floats, yellow: Floats, roots: Floats) -> None:
    for p in range(len(light)):
        x, y, z = times(_TO_XYZ, (light[p], red[p], yellow[p]))
        put(roots, p, (cube_root(x), cube_root(y), cube_root(z)))


@inline
def _chroma(fx: f32, fy: f32, fz: f32) -> tuple[f32, f32, f32]:
    """Chroma, and its derivatives by fx and by fz. CIEDE2000 stretches a* by half near the grey axis."""
    a, b = f32(500) * (fx - fy), f32(200) * (fy - fz)
    vividness = (a * a + b * b) * f32(1 / 25**2)
    fading = f32(1) / (f32(1) + vividness * vividness)
    stretch = f32(1) + f32(0.5) * fading
    chroma = np.sqrt(stretch * stretch * a * a + b * b + f32(0.01))
    easing = f32(2 / 25**2) * a * a * stretch * vividness * fading * fading
    return (
        chroma,
        f32(500) * (stretch * stretch - easing) * a / chroma,
        f32(-200) * (f32(1) - easing) * b / chroma,
    )


@kernel
def _to_scales(roots: Floats, lightness: Floats, chroma: Floats) -> None:
    for p in range(len(chroma)):
        chroma[p] = log2(f32(1) + _CHROMA_RATE * _chroma(*triple(roots, p))[0]) * f32(0.693147) / _CHROMA_RATE
    for p in range(len(lightness)):
        i, beyond = cell(f32(116) * roots[3 * p + 1] - f32(16), 101)
        lightness[p] = _LIGHTNESS[i] + beyond * _LIGHTNESS_SLOPE[i]


@inline
def _root_slope(root: f32) -> f32:
    root = greater(root, f32(6 / 29))
    return f32(1 / 3) / (root * root)


@kernel
def _back_to_opponents(
    roots: Floats, by_lightness: Floats, by_chroma: Floats, light: Floats, red: Floats, yellow: Floats
) -> None:
    for p in range(len(light)):
        fx, fy, fz = triple(roots, p)
        chroma, along_x, along_z = _chroma(fx, fy, fz)
        outward = by_chroma[p] / (f32(1) + _CHROMA_RATE * chroma)
        from_mid = f32(116) * fy - f32(66)
        upward = (
            f32(116)
            * by_lightness[p]
            / (f32(1) + f32(0.015) * from_mid * from_mid / np.sqrt(f32(20) + from_mid * from_mid))
        )
        by_xyz = (
            outward * along_x * _root_slope(fx),
            (upward - outward * (along_x + along_z)) * _root_slope(fy),
            outward * along_z * _root_slope(fz),
        )
        light[p], red[p], yellow[p] = times(_BACK_FROM_XYZ, by_xyz)


@kernel
def _back_to_ipt(
    ipt: Floats, cones: Floats, light: Floats, red: Floats, yellow: Floats, gradient: Floats
) -> None:
    for p in range(len(light)):
        by, linear = times(_BACK_FROM_OPPONENTS, (light[p], red[p], yellow[p])), triple(cones, p)
        u, v, w = times(_FROM_IPT, triple(ipt, p))
        by_curved = (
            by[0] * _power_slope(u, linear[0]),
            by[1] * _power_slope(v, linear[1]),
            by[2] * _power_slope(w, linear[2]),
        )
        put(gradient, p, times(_BACK_FROM_CONES, by_curved))


@inline
def _power_slope(curved: f32, linear: f32) -> f32:
    return abs(linear) / (f32(IPT_EXPONENT) * (abs(curved) + f32(1e-9)))
