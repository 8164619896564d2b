"""Unpack the mesh shadings, types 4 to 7, into whole triangles or patches."""

from dataclasses import dataclass

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.bits import decoded, fractions
from gamutfusion.pdf.reading.errors import Damaged, too_complex
from gamutfusion.pdf.reading.objects import PdfObject, integer, pairs
from gamutfusion.pdf.reading.streams import unpacked

# Where each of a patch's points lies on its 4×4 grid, as u and v, in the order of the stream.
PATCH_POINTS = np.array(
    [[0, 0, 0, 0, 1, 2, 3, 3, 3, 3, 2, 1, 1, 1, 2, 2], [0, 1, 2, 3, 3, 3, 3, 2, 1, 0, 0, 0, 1, 2, 2, 1]]
)
PATCH_CORNERS = np.array([[0, 0, 1, 1], [0, 1, 1, 0]])


@dataclass(frozen=True)
class Mesh:
    """Triangles, with three points and colours each; or patches, with 4×4 points and 2×2 colours.

    Points are fractions of the range that the shading's `Decode` gives them.
    """

    points: Array
    colours: Array

    @property
    def has_patches(self) -> bool:
        return self.points.ndim == 4


class _Fields:
    """The layout of a mesh's stream. Offsets are in bits."""

    def __init__(self, shading: PdfObject, components: int, limits: PdfLimits) -> None:
        self.data, self.max_records = unpacked(shading), limits.objects
        self.flag = 0 if shading.ShadingType == 5 else integer(shading, "/BitsPerFlag")
        self._coordinate, self._component = (
            integer(shading, "/BitsPerCoordinate"),
            integer(shading, "/BitsPerComponent"),
        )
        if self.flag not in (0, 2, 4, 8) or not {self._coordinate, self._component} <= set(range(1, 33)):
            raise Damaged("a mesh has impossible sizes for its numbers")
        self.point, self.colour = 2 * self._coordinate, components * self._component
        self._ranges = pairs(shading.get("/Decode"), 2 + components)[2:]

    def check_count(self, records: int) -> None:
        if records > self.max_records:
            raise too_complex(f"a mesh of more than {self.max_records:,} points", "OBJECTS")

    def flag_at(self, byte: int) -> int:
        return self.data[byte] >> 8 - self.flag & 3

    def points(self, starts: Array) -> Array:
        return fractions(self.data, starts[..., None] + self._coordinate * np.arange(2), self._coordinate)

    def colours(self, starts: Array) -> Array:
        places = starts[..., None] + self._component * np.arange(len(self._ranges))
        return decoded(fractions(self.data, places, self._component), self._ranges)


def read_mesh(shading: PdfObject, components: int, limits: PdfLimits) -> Mesh:
    fields = _Fields(shading, components, limits)
    mesh = (
        _patches(fields, 12 if shading.ShadingType == 6 else 16)
        if shading.ShadingType > 5
        else _triangles(fields, shading)
    )
    if not len(mesh.points):
        raise Damaged("a mesh is empty")
    return mesh


def _triangles(fields: _Fields, shading: PdfObject) -> Mesh:
    # Each vertex is padded to whole bytes.
    size = -(-(fields.flag + fields.point + fields.colour) // 8)
    count = len(fields.data) // size
    fields.check_count(count)
    if fields.flag:
        corners = np.array(_strips([fields.flag_at(vertex * size) for vertex in range(count)]), int).reshape(
            -1, 3
        )
    else:
        across = integer(shading, "/VerticesPerRow")
        if not 2 <= across <= count:
            raise Damaged("a mesh has rows of an impossible length")
        first = np.arange(count - count % across).reshape(-1, across)[:-1, :-1].reshape(-1, 1)
        corners = (first + np.array([0, 1, across, 1, across, across + 1])).reshape(-1, 3)
    starts = 8 * size * corners + fields.flag
    return Mesh(fields.points(starts), fields.colours(starts + fields.point))


def _strips(flags: list[int]) -> list[tuple[int, int, int]]:
    """The vertices of each triangle. A flag starts a new one, or says which edge of the last to build on."""
    triangles: list[tuple[int, int, int]] = []
    at = 0
    while at < len(flags):
        if flags[at] and triangles:
            a, b, c = triangles[-1]
            triangles.append((b if flags[at] == 1 else a, c, at))
        elif (at := at + 2) < len(flags):
            triangles.append((at - 2, at - 1, at))
        at += 1
    return triangles


def _patches(fields: _Fields, count: int) -> Mesh:
    point_starts: list[list[int]] = []
    colour_starts: list[list[int]] = []
    byte = 0
    while byte < len(fields.data):
        # A flag says which edge of the last patch this one shares, with that edge's two colours.
        edge = fields.flag_at(byte) if point_starts else 0
        points = [point_starts[-1][(3 * edge + n) % 12] for n in range(4)] if edge else []
        colours = [colour_starts[-1][(edge + n) % 4] for n in range(2)] if edge else []
        start = 8 * byte + fields.flag
        middle = start + (count - len(points)) * fields.point
        end = middle + (4 - len(colours)) * fields.colour
        if (byte := -(-end // 8)) <= len(fields.data):
            point_starts.append([*points, *range(start, middle, fields.point)])
            colour_starts.append([*colours, *range(middle, end, fields.colour)])
            fields.check_count(16 * len(point_starts))
    grids, corners = np.zeros((len(point_starts), 4, 4, 2)), np.zeros((len(point_starts), 2, 2), int)
    grids[:, *PATCH_POINTS[:, :count]] = fields.points(np.array(point_starts, int).reshape(-1, count))
    corners[:, *PATCH_CORNERS] = np.array(colour_starts, int).reshape(-1, 4)
    return Mesh(grids if count == 16 else _filled_in(grids), fields.colours(corners))


def _filled_in(edges: Array) -> Array:
    """Give Coons patches their inner points: the blends along u and along v, less that of the corners."""
    blend = np.zeros((4, 4))
    blend[:, 0], blend[:, 3] = np.linspace(1, 0, 4), np.linspace(0, 1, 4)
    along_u, along_v = np.einsum("ai,pijx->pajx", blend, edges), np.einsum("bj,pijx->pibx", blend, edges)
    return along_u + along_v - np.einsum("bj,pajx->pabx", blend, along_u)
