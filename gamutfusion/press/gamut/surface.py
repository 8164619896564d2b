"""A gamut's surface, tabulated by direction from a centre on the grey axis.

Directions are diamond angles, which order like true angles but need no trigonometry: hue runs from
0 to 4 around the grey axis, and elevation from 0 (toward white) to 2 (toward black). The table
holds 1 / (|ΔL| + C) of the surface. Interpolating that linearly gives straight edges between nodes.
"""

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell

# The last hue repeats the first.
HUES, ELEVATIONS = 385, 513
_TINY = f32(1e-12)


def hue_directions(count: int = HUES) -> Array:
    """Unit (a, b) of evenly spaced diamond hues."""
    hue = np.linspace(0, 4, count)
    direction = np.stack([np.abs(hue - 2) - 1, np.abs((hue + 3) % 4 - 2) - 1], axis=-1)
    return direction / np.linalg.norm(direction, axis=-1, keepdims=True)


def elevation_directions(count: int = ELEVATIONS) -> Array:
    """(ΔL, C) of evenly spaced elevations, with |ΔL| + C = 1."""
    rise = np.linspace(1, -1, count)
    return np.stack([rise, 1 - np.abs(rise)], axis=-1)


def rays() -> Array:
    """(ΔL, a, b) toward every node of the table."""
    rise, chroma = elevation_directions().T
    across = hue_directions()[:, None, :] * chroma[:, None]
    return np.dstack([np.broadcast_to(rise, across.shape[:2]), across])


def surface_of_mesh(triangles: Array, centre: float) -> Floats:
    """The outermost crossing of each ray with triangles given as (n, 3 corners, 3). Infinite if none."""
    reach = np.zeros((HUES - 1, ELEVATIONS))
    _trace(triangles.astype(np.float64) - (centre, 0, 0), rays(), reach)
    with np.errstate(divide="ignore"):
        return as_floats(1 / np.vstack([reach, reach[:1]]))


def surface_of_outlines(outlines: Array, centres: Array) -> Floats:
    """The same table from one (L, C) polygon for each hue, white to black, seen from a centre of its own."""
    offsets = outlines.astype(np.float64)
    offsets[..., 0] -= centres[:, None]
    reach = np.full((len(outlines), ELEVATIONS), 1e-6)
    _trace_outlines(offsets, reach)
    return as_floats(1 / reach)


def triangles_of(sheet: Array) -> Array:
    """Cut grids of points, (..., rows, columns, 3), into triangles."""
    a, b = sheet[..., :-1, :-1, :], sheet[..., 1:, :-1, :]
    c, d = sheet[..., :-1, 1:, :], sheet[..., 1:, 1:, :]
    return np.stack([np.stack([a, b, d], axis=-2), np.stack([a, c, d], axis=-2)]).reshape(-1, 3, 3)


@inline
def hue_of(a: f32, b: f32) -> f32:
    along = a / (abs(a) + abs(b) + _TINY)
    return f32(1) - along if b >= 0 else f32(3) + along


@inline
def elevation_of(rise: f32, chroma: f32) -> f32:
    return f32(1) - rise / (abs(rise) + chroma + _TINY)


@inline
def _place(hue: f32, elevation: f32) -> tuple[np.uint32, f32, f32]:
    """The node before a direction, counted through the whole table, and the fractions beyond it."""
    i, along = cell(hue * f32((HUES - 1) / 4), HUES)
    j, down = cell(elevation * f32((ELEVATIONS - 1) / 2), ELEVATIONS)
    return np.uint32(i * ELEVATIONS + j), along, down


@inline
def _value_at(table: Floats, node: np.uint32, along: f32, down: f32) -> f32:
    values, beside = table.flat, node + ELEVATIONS
    near = values[node] + down * (values[node + 1] - values[node])
    far = values[beside] + down * (values[beside + 1] - values[beside])
    return near + along * (far - near)


@inline
def interpolate(table: Floats, hue: f32, elevation: f32) -> f32:
    return _value_at(table, *_place(hue, elevation))


@kernel
def find_outside(table: Floats, hues: Floats, elevations: Floats, spans: Floats) -> tuple[Array, Floats]:
    """The indices of the colours that lie outside, and every colour's `excess`. A span is |ΔL| + C."""
    nodes, outside = np.empty((2, len(spans)), np.uint32)
    alongs, downs, excesses = np.empty((3, len(spans)), f32)
    for p in range(len(spans)):
        nodes[p], alongs[p], downs[p] = _place(hues[p], elevations[p])
    for p in range(len(spans)):
        excesses[p] = spans[p] * _value_at(table, nodes[p], alongs[p], downs[p])
    count = np.uint64(0)
    for p in range(len(spans)):
        outside[count] = p
        count += np.uint64(excesses[p] > 1)
    return outside[:count], excesses


@inline
def excess(table: Floats, rise: f32, a: f32, b: f32) -> f32:
    """A colour's distance from the centre over the surface's in that direction: above 1 is outside."""
    chroma = np.sqrt(a * a + b * b)
    return (abs(rise) + chroma) * interpolate(table, hue_of(a, b), elevation_of(rise, chroma))


@inline
def _cross(u: Array, v: Array) -> tuple[float, float, float]:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


@inline
def _dot(u: tuple[float, float, float], v: Array) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@inline
def _nodes_covering(corners: Array) -> tuple[int, int, int, int]:
    """Ranges of hue (which may wrap) and elevation whose rays may meet a triangle."""
    first = hue_of(corners[0, 1], corners[0, 2])
    least = most = 0.0
    top, bottom = 2.0, 0.0
    for k in range(3):
        rise, a, b = corners[k, 0], corners[k, 1], corners[k, 2]
        turn = float(hue_of(a, b) - first + 2) % 4 - 2
        least, most = min(least, turn), max(most, turn)
        elevation = float(elevation_of(rise, np.sqrt(a * a + b * b)))
        top, bottom = min(top, elevation), max(bottom, elevation)
    # An edge bows toward the pole, and the more so the more hues it spans.
    margin = (most - least) ** 2 / 4
    if most - least > 1.5:
        least, most, margin = 0.0, 4.0, min(top, 2 - bottom) + margin / 4
    per_hue, per_elevation = (HUES - 1) / 4, (ELEVATIONS - 1) / 2
    return (
        int((first + least + 4) * per_hue) - 1,
        int((first + most + 4) * per_hue) + 2,
        max(int((top - margin) * per_elevation) - 1, 0),
        min(int((bottom + margin) * per_elevation) + 2, ELEVATIONS),
    )


@kernel
def _trace(triangles: Array, directions: Array, reach: Array) -> None:
    for corners in triangles:
        p, q, r = corners[0], corners[1], corners[2]
        facing_p, facing_q, facing_r = _cross(q, r), _cross(r, p), _cross(p, q)
        volume = _dot(facing_p, p)
        if abs(volume) < 1e-7:
            continue
        first_hue, last_hue, top, bottom = _nodes_covering(corners)
        for hue in range(first_hue, last_hue):
            i = hue % (HUES - 1)
            for j in range(top, bottom):
                ray = directions[i, j]
                u, v, w = (
                    _dot(facing_p, ray) / volume,
                    _dot(facing_q, ray) / volume,
                    _dot(facing_r, ray) / volume,
                )
                total = u + v + w
                if total > 0 and min(u, v, w) > -1e-3 * total:
                    reach[i, j] = max(reach[i, j], 1 / total)


@kernel
def _trace_outlines(outlines: Array, reach: Array) -> None:
    per_elevation = (ELEVATIONS - 1) / 2
    for i in range(len(outlines)):
        for k in range(outlines.shape[1] - 1):
            rise, chroma = outlines[i, k, 0], outlines[i, k, 1]
            next_rise, next_chroma = outlines[i, k + 1, 0], outlines[i, k + 1, 1]
            start = elevation_of(rise, chroma) * per_elevation
            end = elevation_of(next_rise, next_chroma) * per_elevation
            area = rise * next_chroma - chroma * next_rise
            for j in range(int(np.ceil(min(start, end) - 1e-4)), int(max(start, end) + 1e-4) + 1):
                up = 1 - j / per_elevation
                facing = up * (next_chroma - chroma) - (1 - abs(up)) * (next_rise - rise)
                # An edge that lies along the ray is met by its neighbours' ends.
                if abs(facing) > 1e-6:
                    reach[i, j] = max(reach[i, j], area / facing)
