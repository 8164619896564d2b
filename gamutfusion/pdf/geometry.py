"""Matrices and boxes, as plain tuples, since a page may need millions."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gamutfusion.compute.arrays import Array

Matrix = tuple[float, float, float, float, float, float]
# Left, bottom, right and top.
Box = tuple[float, float, float, float]

POINTS_PER_MM = 72 / 25.4
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
UNIT_SQUARE: Box = (0, 0, 1, 1)


def matrix_of(numbers: Iterable[float]) -> Matrix:
    a, b, c, d, e, f = map(float, numbers)
    return a, b, c, d, e, f


def box_of(corners: Iterable[float]) -> Box:
    x, y, other_x, other_y = map(float, corners)
    return min(x, other_x), min(y, other_y), max(x, other_x), max(y, other_y)


def then(first: Matrix, second: Matrix) -> Matrix:
    """The matrix that applies `first`, and then `second`."""
    (a, b, c, d, e, f), (g, h, i, j, k, m) = first, second
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def around(coordinates: Sequence[float]) -> Box:
    """The box around points that are given as x, y, x, y and so on."""
    across, up = coordinates[::2], coordinates[1::2]
    return min(across), min(up), max(across), max(up)


def placed(box: Box, matrix: Matrix) -> Box:
    (a, b, c, d, e, f), (left, bottom, right, top) = matrix, box
    across = a * left + c * bottom, a * left + c * top, a * right + c * bottom, a * right + c * top
    up = b * left + d * bottom, b * left + d * top, b * right + d * bottom, b * right + d * top
    return min(across) + e, min(up) + f, max(across) + e, max(up) + f


def rounded(box: Box) -> Box:
    return round(box[0], 2), round(box[1], 2), round(box[2], 2), round(box[3], 2)


def union(one: Box, other: Box) -> Box:
    return around(one + other)


def intersection(one: Box | None, other: Box | None) -> Box | None:
    if one is None or other is None:
        return None
    box = max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])
    return box if box[0] <= box[2] and box[1] <= box[3] else None


def touching(boxes: Array, box: Any, gap: float) -> Array:
    """Which rows of boxes overlap this one, or come within `gap` of it."""
    return ((boxes[:, :2] - gap <= box[2:]) & (boxes[:, 2:] + gap >= box[:2])).all(axis=1)


def grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def area_of(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def margin(outer: Box, inner: Box) -> float:
    """The least distance by which `outer` reaches past `inner`. It is negative if it does not enclose it."""
    return min(inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3])


def margins(outers: Array, inner: Any) -> Array:
    """The same for rows of outer boxes."""
    return np.minimum(inner[:2] - outers[:, :2], outers[:, 2:] - inner[2:]).min(axis=1)


def short_side(box: Box) -> float:
    return min(box[2] - box[0], box[3] - box[1])


def scale_of(matrix: Matrix) -> float:
    """How much a matrix enlarges lengths, on average."""
    return math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
