"""A gradient's colours, whichever of the seven types of shading it is."""

from dataclasses import dataclass

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.functions import Function, read_function
from gamutfusion.pdf.reading.meshes import Mesh, read_mesh
from gamutfusion.pdf.reading.objects import PdfObject, integer, pairs
from gamutfusion.pdf.reading.spaces import Space

# How many samples a function gets along each input, by the number of its inputs.
_SAMPLES = {1: 1024, 2: 256}


@dataclass(frozen=True)
class Shading:
    """It has a function over `domain`, or else a mesh with a colour at each vertex."""

    source: PdfObject
    space: Space
    function: Function | None = None
    domain: Array | None = None
    mesh: Mesh | None = None
    # Whether the mesh's colours were looked up in a palette, of which `space` is the base.
    from_palette: bool = False

    def values(self) -> Array:
        """Rows of values that cover its colours."""
        if self.mesh:
            return self.mesh.colours.reshape(-1, self.space.count)
        assert self.function and self.domain is not None
        return self.space.resolved(self.function(nodes_over(self.domain)[0]))[1]


def read_shading(source: PdfObject, space: Space, limits: PdfLimits) -> Shading:
    kind = integer(source, "/ShadingType")
    if kind not in range(1, 8) or space.family == "pattern":
        raise Damaged("a gradient is of an unknown type")
    if kind > 3 and "/Function" not in source:
        mesh = read_mesh(source, space.count, limits)
        base, colours = space.resolved(mesh.colours)
        return Shading(source, base, mesh=Mesh(mesh.points, colours), from_palette=base is not space)
    if space.family == "indexed":
        raise Damaged("a gradient has both a function and a palette")
    if kind > 3:
        domain = pairs(source.get("/Decode"), 3)[2:]
    else:
        domain = pairs(source.get("/Domain", [0, 1] * 2), 2 if kind == 1 else 1)
    return Shading(source, space, read_function(source.get("/Function"), limits), np.sort(domain))


def nodes_over(domain: Array, count: int | None = None) -> tuple[Array, int]:
    """Rows of inputs on an even grid, with the first input varying fastest; and how many lie along each."""
    count = count or _SAMPLES[len(domain)]
    axes = np.meshgrid(*(np.linspace(low, high, count) for low, high in domain[::-1]), indexing="ij")
    return np.column_stack([axis.ravel() for axis in axes[::-1]]), count
