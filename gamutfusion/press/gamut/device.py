"""The ink combinations on which a device's gamut surface lies."""

from itertools import combinations, product

import numpy as np

from gamutfusion.colour.channels import Channels
from gamutfusion.compute.arrays import Array, Inks, as_floats

_STEPS = 41


def cube_faces(channels: int) -> Array:
    """Grids over every two-dimensional face of the unit cube: (faces, steps, steps, channels)."""
    square = np.stack(np.meshgrid(*[np.linspace(0, 1, _STEPS)] * 2, indexing="ij"), axis=-1)
    faces = []
    for free in combinations(range(channels), 2):
        fixed = [channel for channel in range(channels) if channel not in free]
        for levels in product((0, 1), repeat=channels - 2):
            face = np.empty((_STEPS, _STEPS, channels))
            face[..., free], face[..., fixed] = square, levels
            faces.append(face)
    return np.array(faces)


def extreme_inks(channels: Channels, ink_limit: float | None) -> Inks:
    """Grids over the faces of the printable inks: the cube's, and those that the limit cuts into it.

    Every point is printable, so a surface traced from them never overshoots. `ink_limit` is in
    percent, or None if there is none.
    """
    if ink_limit is None:
        unused = (channels.inks.start, 4 - channels.inks.stop)
        return as_floats(np.pad(cube_faces(channels.count), [(0, 0), (0, 0), (0, 0), unused]))
    limit = ink_limit / 100
    three = cube_faces(3)
    filling = (limit - three.sum(axis=-1)).clip(0, 1)
    cut = [np.insert(three, [channel], filling[..., None], axis=-1) for channel in (2, 3)]
    return within_limit(np.concatenate([cube_faces(4), *cut]), limit)


def within_limit(inks: Array, limit: float) -> Inks:
    """Scale down C, M and Y where the total is over `limit` (1 is 100%). K stays: it darkens most."""
    inks = inks.clip(0, 1)
    colour = inks[..., :3].sum(axis=-1, keepdims=True)
    inks[..., :3] *= np.minimum(1, (limit - inks[..., 3:]) / np.maximum(colour, 1e-9))
    return as_floats(inks)
