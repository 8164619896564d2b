"""Arithmetic for kernels, with no branch or library call that would keep a loop from being vectorised.

The powers are polynomials, good to about one part in a million. numba widens a float32 that meets a Python
literal, which halves the vector speed, hence `f32` around every constant.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.compiled import inline


@inline
def log2(x: f32) -> f32:
    """For x > 0."""
    bits = f32(x).view(np.int32)
    # Split so that the mantissa lies between 1/√2 and √2, where the series converges fastest.
    exponent = np.int32((bits - 0x3F3504F3) >> 23)
    mantissa = np.int32(bits - (exponent << 23)).view(f32)
    t = (mantissa - f32(1)) / (mantissa + f32(1))
    s = t * t
    return f32(exponent) + t * (
        f32(2.8853901) + s * (f32(0.9617967) + s * (f32(0.5770780) + s * f32(0.4121986)))
    )


@inline
def exp2(x: f32) -> f32:
    x = lesser(greater(x, f32(-120)), f32(120))
    whole = np.floor(x + f32(0.5))
    t = (x - whole) * f32(0.69314718)
    tail = f32(1 / 6) + t * (f32(1 / 24) + t * (f32(1 / 120) + t * f32(1 / 720)))
    return (f32(1) + t * (f32(1) + t * (f32(0.5) + t * tail))) * np.int32((np.int32(whole) + 127) << 23).view(
        f32
    )


@inline
def power(x: f32, exponent: f32) -> f32:
    """|x| to the exponent, with the sign of x."""
    magnitude = exp2(exponent * log2(abs(x) + f32(1e-30)))
    return magnitude if x >= 0 else -magnitude


@inline
def cbrt(x: f32) -> f32:
    """The cube root, for x > 0."""
    # A third of a float's bits is near its root. Newton's steps on the root's inverse need no division.
    inverse = np.int32(f32(0x54A21D2A) - f32(f32(x).view(np.int32)) * f32(1 / 3)).view(f32)
    for _ in range(3):
        inverse *= f32(4 / 3) - f32(1 / 3) * x * inverse * inverse * inverse
    return x * inverse * inverse


@inline
def greater(x: f32, floor: f32) -> f32:
    """`max` as one instruction. NaN gives the floor."""
    return x if x > floor else floor


@inline
def lesser(x: f32, ceiling: f32) -> f32:
    """`min` as one instruction. NaN gives the ceiling."""
    return x if x < ceiling else ceiling


@inline
def cell(position: f32, nodes: int) -> tuple[int, f32]:
    """The node at or before a position on a grid axis, and the fraction beyond it. Never out of range."""
    position = lesser(greater(position, f32(0)), f32(nodes - 1))
    node = lesser(np.floor(position), f32(nodes - 2))
    # Every processor converts a vector to int32, and an unsigned index needs no test for being negative.
    return int(np.uint32(np.int32(node))), position - node


@inline
def tetrahedron(
    x: f32, y: f32, z: f32, step_x: int, step_y: int, step_z: int
) -> tuple[tuple[int, int, int, int], tuple[f32, f32, f32, f32]]:
    """Offsets and weights of the four corners around a point of the unit cube, without branches."""
    most, least = greater(x, greater(y, z)), lesser(x, lesser(y, z))
    middle = greater(lesser(x, y), lesser(greater(x, y), z))
    x_over_y, y_over_z, x_over_z = bool(x >= y), bool(y >= z), bool(x >= z)
    first = step_z + (step_x - step_z) * (x_over_y & x_over_z) + (step_y - step_z) * (y_over_z > x_over_y)
    last = step_x + (step_z - step_x) * (y_over_z & x_over_z) + (step_y - step_x) * (x_over_y > y_over_z)
    far = step_x + step_y + step_z
    return (0, first, far - last, far), (f32(1) - most, most - middle, middle - least, least)
