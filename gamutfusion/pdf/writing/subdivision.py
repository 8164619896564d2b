"""Cut a mesh into parts so small that blending their inks looks like blending the original colours."""

import math
from collections.abc import Callable

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.meshes import Mesh

# Nearly all parts must have a centre that is this near, on every channel, to its own converted colour.
TOLERANCE, _NEARLY_ALL = 0.015, 97
_MAX_CUTS, _MAX_PARTS = 32, 100_000


def converted_mesh(mesh: Mesh, convert: Callable[[Array], Array]) -> tuple[Mesh, float]:
    """The mesh in converted colours, and the error that remains. All parts are cut alike, so none cracks."""
    cuts = 1
    while True:
        parts = _subdivided(mesh, cuts)
        corners = parts.colours.reshape(len(parts.colours), -1, parts.colours.shape[-1])
        inks = convert(corners.reshape(-1, corners.shape[-1])).reshape(*corners.shape[:2], -1)
        error = np.percentile(
            np.abs(convert(corners.mean(axis=1)) - inks.mean(axis=1)).max(axis=1), _NEARLY_ALL
        )
        if error < TOLERANCE or cuts == _MAX_CUTS or 4 * len(corners) > _MAX_PARTS:
            return Mesh(parts.points, inks.reshape(*parts.colours.shape[:-1], -1)), float(error)
        cuts *= 2


def _subdivided(mesh: Mesh, cuts: int) -> Mesh:
    def cut(values: Array) -> Array:
        if not mesh.has_patches:
            return np.einsum("sac,tcx->tsax", _small_triangles(cuts), values).reshape(-1, *values.shape[1:])
        pieces = np.array([_piece(n / cuts, (n + 1) / cuts, values.shape[1] - 1) for n in range(cuts)])
        # Where a patch folds over itself, the larger v is on top, so those parts come later.
        return np.einsum("uai,vbj,pijx->pvuabx", pieces, pieces, values, optimize=True).reshape(
            -1, *values.shape[1:]
        )

    return Mesh(cut(mesh.points), cut(mesh.colours))


def _small_triangles(cuts: int) -> Array:
    """For each small triangle's corners, the weights of the whole one's."""
    upright = [((i, j), (i + 1, j), (i, j + 1)) for i in range(cuts) for j in range(cuts - i)]
    turned = [((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i in range(cuts) for j in range(cuts - i - 1)]
    corners = np.array(upright + turned) / cuts
    return np.dstack([1 - corners.sum(axis=-1), corners])


def _piece(start: float, end: float, degree: int) -> Array:
    """The matrix from a Bézier curve's control points to those of one piece of it."""
    powers, samples = np.arange(degree + 1), np.linspace(0, 1, degree + 1)[:, None]
    binomials = np.array([math.comb(degree, power) for power in powers])

    def basis(t: Array) -> Array:
        return binomials * t**powers * (1 - t) ** (degree - powers)

    return np.linalg.solve(basis(samples), basis(start + samples * (end - start)))
