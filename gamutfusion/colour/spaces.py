"""Conversions between CIELAB (D50), XYZ, IPT and sRGB. Arrays have any shape, channels last."""

from collections.abc import Callable

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cbrt, greater, lesser, power

Triple = tuple[f32, f32, f32]

D50: Array = np.array([0.9642, 1.0, 0.8249])
D65: Array = np.array([0.950456, 1.0, 1.088754])
_BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
_XYZ_TO_SRGB = np.array([[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]])
_XYZ_TO_SRGB /= (_XYZ_TO_SRGB @ D65)[:, None]  # rounded to four places, it misses white by 0.02 ΔE
XYZ_TO_LMS: Array = np.array([[0.4002, 0.7075, -0.0807], [-0.2280, 1.1500, 0.0612], [0.0, 0.0, 0.9184]])
LMS_TO_IPT: Array = 100 * np.array([[0.4, 0.4, 0.2], [4.4550, -4.8510, 0.3960], [0.8056, 0.3572, -1.1628]])
IPT_EXPONENT = 0.43


def adaptation(source_white: Array, target_white: Array) -> Array:
    """The Bradford matrix that carries XYZ from one white to another."""
    return (
        np.linalg.inv(_BRADFORD) @ np.diag(_BRADFORD @ target_white / (_BRADFORD @ source_white)) @ _BRADFORD
    )


# Kernels work on XYZ divided by the D50 white, which is what CIELAB encodes.
_TO_D65 = adaptation(D50, D65) * D50
_TO_LMS = as_floats(XYZ_TO_LMS @ _TO_D65)
_FROM_LMS = as_floats(np.linalg.inv(XYZ_TO_LMS @ _TO_D65))
_TO_IPT = as_floats(LMS_TO_IPT)
_FROM_IPT = as_floats(np.linalg.inv(LMS_TO_IPT))
_TO_RGB = as_floats(_XYZ_TO_SRGB @ _TO_D65)
_FROM_RGB = as_floats(np.linalg.inv(_XYZ_TO_SRGB @ _TO_D65))


def lab_to_ipt(lab: Lab) -> Floats:
    """IPT (Ebner and Fairchild 1998), scaled by 100 on all three axes."""
    return _converted(_lab_to_ipt, lab)


def ipt_to_lab(ipt: Floats) -> Lab:
    return _converted(_ipt_to_lab, ipt)


def linear_to_lab(linear: Array, to_xyz: Array) -> Lab:
    """Linear values to CIELAB, given their matrix to XYZ under D50 with white at Y = 1."""
    return _converted(_linear_to_lab, linear, as_floats(to_xyz / D50[:, None]))


def lab_to_linear(lab: Lab, from_xyz: Array) -> Floats:
    """CIELAB to linear values, given their matrix from XYZ under D50 with white at Y = 1."""
    return _converted(_lab_to_linear, lab, as_floats(from_xyz * D50))


def lab_to_srgb(lab: Lab) -> Floats:
    """Encoded sRGB, clipped to 0..1."""
    return _converted(_lab_to_srgb, lab)


def srgb_to_lab(srgb: Array) -> Lab:
    """Encoded sRGB from 0 to 1 to CIELAB."""
    return _converted(_srgb_to_lab, srgb)


def chroma_of(colours: Floats) -> Floats:
    """The distance from the grey axis, in CIELAB or IPT."""
    return np.sqrt(colours[..., 1] * colours[..., 1] + colours[..., 2] * colours[..., 2])


def opponents_of(colours: Floats) -> Array:
    """The two opponent axes as one complex number, whose length is chroma and whose angle is hue."""
    return as_floats(colours[..., 1:]).view(np.complex64)[..., 0]


def from_opponents(lightness: Array, opponents: Array) -> Floats:
    return np.stack([lightness, opponents.real, opponents.imag], axis=-1, dtype=f32)


def _converted(loop: Callable[..., None], colours: Array, *arguments: Floats) -> Floats:
    colours = as_floats(colours)
    result = np.empty_like(colours)
    # Flat arrays give the compiler a known stride, which it needs to vectorise.
    loop(colours.reshape(-1), result.reshape(-1), *arguments)
    return result


@inline
def triple(flat: Floats, pixel: int) -> Triple:
    """One pixel of a flattened three-channel image."""
    return flat[3 * pixel], flat[3 * pixel + 1], flat[3 * pixel + 2]


@inline
def put(flat: Floats, pixel: int, colour: Triple) -> None:
    flat[3 * pixel], flat[3 * pixel + 1], flat[3 * pixel + 2] = colour


@inline
def times(m: Floats, v: Triple) -> Triple:
    return (
        m[0, 0] * v[0] + m[0, 1] * v[1] + m[0, 2] * v[2],
        m[1, 0] * v[0] + m[1, 1] * v[1] + m[1, 2] * v[2],
        m[2, 0] * v[0] + m[2, 1] * v[1] + m[2, 2] * v[2],
    )


@inline
def _cube(f: f32) -> f32:
    return f * f * f if f > f32(6 / 29) else (f - f32(4 / 29)) * f32(108 / 841)


@inline
def cube_root(t: f32) -> f32:
    root = cbrt(t)
    return root if t > f32(216 / 24389) else t * f32(841 / 108) + f32(4 / 29)


@inline
def _decode_lab(lab: Triple) -> Triple:
    fy = (lab[0] + f32(16)) * f32(1 / 116)
    return _cube(fy + lab[1] * f32(1 / 500)), _cube(fy), _cube(fy - lab[2] * f32(1 / 200))


@inline
def _encode_lab(xyz: Triple) -> Triple:
    fx, fy, fz = cube_root(xyz[0]), cube_root(xyz[1]), cube_root(xyz[2])
    return f32(116) * fy - f32(16), f32(500) * (fx - fy), f32(200) * (fy - fz)


@inline
def _powers(v: Triple, exponent: f32) -> Triple:
    return power(v[0], exponent), power(v[1], exponent), power(v[2], exponent)


@inline
def _encode_srgb(linear: f32) -> f32:
    linear = lesser(greater(linear, f32(0)), f32(1))
    curved = f32(1.055) * power(linear, f32(1 / 2.4)) - f32(0.055)
    return curved if linear > f32(0.0031308) else f32(12.92) * linear


@inline
def _decode_srgb(encoded: f32) -> f32:
    curved = power((encoded + f32(0.055)) * f32(1 / 1.055), f32(2.4))
    return curved if encoded > f32(0.04045) else encoded * f32(1 / 12.92)


@inline
def cones_of(lab: Triple) -> Triple:
    """The linear LMS that IPT starts from."""
    return times(_TO_LMS, _decode_lab(lab))


@inline
def lab_of_cones(cones: Triple) -> Triple:
    return _encode_lab(times(_FROM_LMS, cones))


@inline
def ipt_of(curved_cones: Triple) -> Triple:
    return times(_TO_IPT, curved_cones)


@kernel
def _lab_to_ipt(lab: Floats, ipt: Floats) -> None:
    for i in range(lab.size // 3):
        put(ipt, i, ipt_of(_powers(cones_of(triple(lab, i)), f32(IPT_EXPONENT))))


@kernel
def _ipt_to_lab(ipt: Floats, lab: Floats) -> None:
    for i in range(ipt.size // 3):
        lms = _powers(times(_FROM_IPT, triple(ipt, i)), f32(1 / IPT_EXPONENT))
        put(lab, i, lab_of_cones(lms))


@kernel
def _linear_to_lab(linear: Floats, lab: Floats, matrix: Floats) -> None:
    for i in range(linear.size // 3):
        put(lab, i, _encode_lab(times(matrix, triple(linear, i))))


@kernel
def _lab_to_linear(lab: Floats, linear: Floats, matrix: Floats) -> None:
    for i in range(lab.size // 3):
        put(linear, i, times(matrix, _decode_lab(triple(lab, i))))


@kernel
def _lab_to_srgb(lab: Floats, srgb: Floats) -> None:
    for i in range(lab.size // 3):
        r, g, b = times(_TO_RGB, _decode_lab(triple(lab, i)))
        put(srgb, i, (_encode_srgb(r), _encode_srgb(g), _encode_srgb(b)))


@kernel
def _srgb_to_lab(srgb: Floats, lab: Floats) -> None:
    for i in range(srgb.size // 3):
        r, g, b = triple(srgb, i)
        put(lab, i, _encode_lab(times(_FROM_RGB, (_decode_srgb(r), _decode_srgb(g), _decode_srgb(b)))))
