"""The plain distance between colours."""

import numpy as np

from gamutfusion.colour.spaces import triple
from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import kernel


def distance(one: Array, other: Array) -> Floats:
    """Euclidean, for each pair of colours. In CIELAB this is ΔE*ab."""
    if one.shape != other.shape:
        raise ValueError(f"shapes differ: {one.shape} and {other.shape}")
    result = np.empty(one.shape[:-1], np.float32)
    _distance(as_floats(one).reshape(-1), as_floats(other).reshape(-1), result.reshape(-1))
    return result


@kernel
def _distance(one: Floats, other: Floats, result: Floats) -> None:
    for p in range(len(result)):
        u, v = triple(one, p), triple(other, p)
        x, y, z = u[0] - v[0], u[1] - v[1], u[2] - v[2]
        result[p] = np.sqrt(x * x + y * y + z * z)
