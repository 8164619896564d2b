"""A gamut in CIELAB or IPT, and the two ways to clip to it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import put, triple
from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import BATCH, inline, kernel
from gamutfusion.compute.fastmath import cell, greater, lesser
from gamutfusion.compute.strips import in_parallel
from gamutfusion.press.gamut.surface import (
    elevation_directions,
    elevation_of,
    excess,
    find_outside,
    hue_directions,
    hue_of,
    interpolate,
    rays,
    surface_of_mesh,
)

# Closer to the gamut than this (ΔE), nobody sees that a colour was moved.
VISIBLY_OUTSIDE = 1.0

_HUE_STRIDE, _TABLE_ELEVATIONS, _TABLE_DEPTHS = 2, 129, 25


@dataclass(frozen=True)
class Gamut:
    """Every colour between the point (`centre`, 0, 0) and a surface (see `surface.py`).

    `clipping_table` makes clipping a look-up. For a colour outside, by hue, elevation and 1 / excess, it
    holds how far in elevation the nearest point of the surface lies from the point straight inward.
    """

    centre: float
    surface: Floats
    clipping_table: Floats

    @classmethod
    def of_surface(cls, centre: float, surface: Floats) -> "Gamut":
        return cls(centre, surface, clipping_table_of(surface))

    @classmethod
    def of_mesh(cls, triangles: Array) -> "Gamut":
        """Raises ValueError unless the triangles enclose the middle of their lightness range."""
        centre = float(triangles[..., 0].min() + triangles[..., 0].max()) / 2
        surface = surface_of_mesh(triangles, centre)
        if not np.isfinite(surface).all():
            raise ValueError("the colours do not enclose a mid grey")
        return cls.of_surface(centre, surface)

    @cached_property
    def outlines(self) -> Floats:
        return outlines_of(self.surface, self.centre)

    def lacks(self, colours: Array) -> Array:
        """Whether each colour lies visibly outside."""
        return distance(colours, self.clip(colours)) > VISIBLY_OUTSIDE

    def points(self) -> Floats:
        """The colours at the nodes of the surface's table."""
        return as_floats(rays() / self.surface[..., None] + (self.centre, 0, 0))

    @cached_property
    def cusps(self) -> Floats:
        """The most vivid colour at each hue of the surface's table."""
        vivid = self.outlines[np.arange(len(self.outlines)), self.outlines[..., 1].argmax(axis=1)]
        return as_floats(np.column_stack([vivid[:, 0], hue_directions() * vivid[:, 1:]]))

    @property
    def darkest_grey(self) -> float:
        return float(self.outlines[0, -1, 0])

    @cached_property
    def lightness_range(self) -> tuple[float, float]:
        return float(self.outlines[..., 0].min()), float(self.outlines[..., 0].max())

    def clip(self, colours: Array) -> Floats:
        """Move each colour outside to the nearest point of the surface that has its hue (HPMinDE)."""
        colours = as_floats(colours)
        clipped = np.empty_like(colours)
        _clip(colours.reshape(-1), f32(self.centre), self.surface, self.clipping_table, clipped.reshape(-1))
        return clipped

    def fraction_inside(self, colours: Array) -> Floats:
        """How much of the line from the centre to each colour lies in the gamut: 1 for a colour inside."""
        colours = as_floats(colours)
        fractions = np.empty(colours.shape[:-1], f32)
        _fraction_inside(colours.reshape(-1), f32(self.centre), self.surface, fractions.reshape(-1))
        return fractions


def outlines_of(surface: Floats, centre: float) -> Floats:
    """For each hue of a surface's table, the (L, C) polygon from white to black."""
    return as_floats(elevation_directions() / surface[..., None] + (centre, 0))


def clipping_table_of(
    surface: Floats, chroma_weight: Callable[[Array, Array], Array] | None = None
) -> Floats:
    """The clipping table of a surface.

    `chroma_weight` says how much a loss of chroma counts beside a change of lightness, given a colour's
    lightness above its hue's cusp and its chroma. Without it they count the same.
    """
    depths = np.linspace(0, 1, _TABLE_DEPTHS).clip(0.02)

    def at_hue(outline: Floats) -> Floats:
        points = outline[:: (len(outline) - 1) // (_TABLE_ELEVATIONS - 1), None, :] / depths[:, None]
        above_cusp, chroma = points[..., 0] - outline[outline[:, 1].argmax(), 0], points[..., 1]
        weights = chroma_weight(above_cusp, chroma) if chroma_weight else np.ones_like(chroma)
        weighted = as_floats(np.dstack([points, weights**2]))
        nearest = np.empty(points.shape[:2], f32)
        _nearest_elevations(as_floats(outline.T), weighted.reshape(-1), nearest.reshape(-1))
        return nearest - np.linspace(0, 2, _TABLE_ELEVATIONS, dtype=f32)[:, None]

    return np.stack(list(in_parallel(at_hue, outlines_of(surface[::_HUE_STRIDE], 0))))


@inline
def _foot(outline: Floats, k: int, rise: f32, chroma: f32, weight: f32) -> tuple[f32, f32]:
    """The point of edge k that is nearest to a colour, when squared chroma counts `weight` times."""
    up, out = outline[0, k + 1] - outline[0, k], outline[1, k + 1] - outline[1, k]
    along = ((rise - outline[0, k]) * up + weight * (chroma - outline[1, k]) * out) / (
        up * up + weight * out * out
    )
    along = lesser(greater(along, f32(0)), f32(1))
    return outline[0, k] + along * up, outline[1, k] + along * out


@kernel
def _nearest_elevations(outline: Floats, points: Floats, nearest: Floats) -> None:
    distances = np.empty(outline.shape[1] - 1, f32)
    # Positive floats order like their bits, and the least integer is found with vector instructions.
    bits = distances.view(np.int32)
    for p in range(len(nearest)):
        rise, chroma, weight = triple(points, p)
        for k in range(len(distances)):
            foot = _foot(outline, k, rise, chroma, weight)
            distances[k] = (foot[0] - rise) * (foot[0] - rise) + weight * (foot[1] - chroma) * (
                foot[1] - chroma
            )
        least = 1 << 62
        for k in range(len(bits)):
            least = min(least, int(bits[k]) << 16 | k)
        nearest[p] = elevation_of(*_foot(outline, least & 0xFFFF, rise, chroma, weight))


@inline
def _shift_at_hue(clipping_table: Floats, i: int, j: int, down: f32, k: int, inward: f32) -> f32:
    upper = clipping_table[i, j, k] + inward * (clipping_table[i, j, k + 1] - clipping_table[i, j, k])
    lower = clipping_table[i, j + 1, k] + inward * (
        clipping_table[i, j + 1, k + 1] - clipping_table[i, j + 1, k]
    )
    return upper + down * (lower - upper)


@inline
def _elevation_shift(clipping_table: Floats, hue: f32, elevation: f32, depth: f32) -> f32:
    hues, elevations, depths = clipping_table.shape
    i, along = cell(hue * f32(hues - 1) / f32(4), hues)
    j, down = cell(elevation * f32(elevations - 1) / f32(2), elevations)
    k, inward = cell(depth * f32(depths - 1), depths)
    near = _shift_at_hue(clipping_table, i, j, down, k, inward)
    return near + along * (_shift_at_hue(clipping_table, i + 1, j, down, k, inward) - near)


@inline
def _on_surface(surface: Floats, hue: f32, elevation: f32, chroma: f32) -> tuple[f32, f32]:
    """The surface's rise in this direction, and its chroma as a multiple of the colour's `chroma`."""
    distance, upward = f32(1) / interpolate(surface, hue, elevation), f32(1) - elevation
    return distance * upward, distance * (f32(1) - abs(upward)) / greater(chroma, f32(1e-6))


@kernel
def _clip(colours: Floats, centre: f32, surface: Floats, clipping_table: Floats, clipped: Floats) -> None:
    chromas, hues, elevations, spans = np.empty((4, BATCH), f32)
    for start in range(0, colours.size, 3 * BATCH):
        batch, result = colours[start : start + 3 * BATCH], clipped[start : start + 3 * BATCH]
        for i in range(batch.size):
            result[i] = batch[i]
        for p in range(batch.size // 3):
            lightness, a, b = triple(batch, p)
            chromas[p] = chroma = np.sqrt(a * a + b * b)
            hues[p], elevations[p] = hue_of(a, b), elevation_of(lightness - centre, chroma)
            spans[p] = abs(lightness - centre) + chroma
        outside, excesses = find_outside(surface, hues, elevations, spans[: batch.size // 3])
        # Several short loops keep the processor much busier than one long one.
        for q in outside:
            shift = _elevation_shift(clipping_table, hues[q], elevations[q], f32(1) / excesses[q])
            elevations[q] = lesser(greater(elevations[q] + shift, f32(0)), f32(2))
        for q in outside:
            rise, kept = _on_surface(surface, hues[q], elevations[q], chromas[q])
            # Beside a tinted black the nearest point has more chroma than the colour. Rounding noise
            # in a grey would then pick a hue, so chroma may at most double.
            if kept > 2:
                rise, kept = _on_surface(
                    surface, hues[q], elevation_of(rise, f32(2) * chromas[q]), chromas[q]
                )
            put(result, q, (centre + rise, batch[3 * q + 1] * kept, batch[3 * q + 2] * kept))


@kernel
def _fraction_inside(colours: Floats, centre: f32, surface: Floats, fractions: Floats) -> None:
    for p in range(len(fractions)):
        lightness, a, b = triple(colours, p)
        fractions[p] = f32(1) / greater(excess(surface, lightness - centre, a, b), f32(1))
