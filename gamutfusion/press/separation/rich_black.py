"""Notice black artwork that has landed on four plates. Every conversion does this, so it looks at samples."""

import math

import numpy as np

from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array, Device, Image
from gamutfusion.compute.lazy import rearranged
from gamutfusion.compute.strips import in_parallel, joined_strips
from gamutfusion.press.separation.lettering import find_lettering

# Black is rich with this much coloured ink under it, and it is artwork if it has this many pixels.
_RICH, _MIN_PIXELS = 0.5, 40
# A source's black counts from this much K.
_SOLID = 0.8
# Every so many rows are searched for the edges of type, which are counted in square tiles.
_ROW_STEP, _TILE = 4, 64
# A picture with more pixels than this has taller type, so half as many rows are enough.
_LARGE_PIXELS = 4_000_000
# Such an edge falls by this much (L*) within three pixels, from a calm ground to below this L* and chroma.
_EDGE_FALL, _CALM, _DARK, _DARK_CHROMA = 35, 5, 50, 30
# The tiles that have most are examined properly, with this margin.
_EXAMINED, _MARGIN = 4, 48
# A photograph may show a sign, or one black shape. So a tile is artwork only if nearly all its marks are
# lettering on paper; or if it has this many black letters, on a drawn ground or as most of its marks.
_NEARLY_ALL, _MIN_LETTERS, _MOST = 0.95, 4, 0.6
# A scan's dark rim is no artwork, so this many pixels are left off each side.
_RIM = 3


def loses_k_only(source: Device, device: Device) -> bool:
    """Whether a CMYK source's K-only solids have been given coloured ink."""
    source, device = source[::_ROW_STEP], device[::_ROW_STEP]
    dark = source[..., 3] > _SOLID * np.iinfo(source.dtype).max
    k_only = ~source[dark][:, :3].any(axis=-1)
    return bool(_is_rich(device[dark][k_only]).sum() * _ROW_STEP >= _MIN_PIXELS)


def has_rich_lettering(original: Image, device: Device | None = None) -> bool:
    """Whether black lettering has coloured ink in `device`, or without that, would get it."""
    inside = np.s_[_RIM:-_RIM, _RIM:-_RIM]
    if min(original.shape[:2]) <= 2 * _RIM:
        return False
    original = rearranged(original, lambda each: each[inside])

    def examine(tile: tuple[slice, slice]) -> bool:
        found = find_lettering(original[tile])
        areas, chosen, letters = found.marks.areas, found.chosen, found.chosen & found.black
        fraction = areas / max(areas.sum(), 1)
        artwork = (
            fraction[chosen & (found.drawn | ~found.on_tint)].sum() >= _NEARLY_ALL
            or (letters & found.drawn).sum() >= _MIN_LETTERS
            or (letters.sum() >= _MIN_LETTERS and fraction[chosen].sum() >= _MOST)
        )
        marked = found.marks.mask(chosen)
        rich = (
            marked & (original[tile][..., 0] < _DARK)
            if device is None
            else _is_rich(device[inside][tile][marked])
        )
        return bool(artwork and rich.sum() >= _MIN_PIXELS)

    return any(list(in_parallel(examine, _likeliest_tiles(original))))


def _is_rich(values: Device) -> Array:
    return values[:, :3].sum(axis=-1, dtype=np.int32) > _RICH * np.iinfo(values.dtype).max


def _likeliest_tiles(original: Image) -> list[tuple[slice, slice]]:
    """Where there are most edges of the kind that type has, with calm ground beside them."""
    edges = _edges(original) + _edges(rearranged(original, lambda each: each.swapaxes(0, 1))).T
    best = [
        np.unravel_index(at, edges.shape) for at in np.argsort(-edges, axis=None, kind="stable")[:_EXAMINED]
    ]

    def around(index: np.intp) -> slice:
        return slice(max(int(index) * _TILE - _MARGIN, 0), (int(index) + 1) * _TILE + _MARGIN)

    return [(around(row), around(column)) for row, column in best if edges[row, column] > 0]


def _edges(original: Image) -> Array:
    """For each tile, the edges along its sampled rows, weighted by how much of it is calm and not dark."""
    step = _ROW_STEP * (2 if math.prod(original.shape[:2]) > _LARGE_PIXELS else 1)
    sample = rearranged(original, lambda each: each[::step])

    def evidence(rows: slice) -> Array:
        colours = sample[rows]
        lightness = np.pad(colours[..., 0], ((0, 0), (4, 0)), mode="edge")
        here, before = lightness[:, 4:], lightness[:, 1:-3]
        calm = np.abs(before - lightness[:, :-4]) < _CALM
        edge = calm & (before - here > _EDGE_FALL) & (here < _DARK)
        edge[edge] = chroma_of(colours[edge]) < _DARK_CHROMA
        starts = np.arange(0, here.shape[1], _TILE)
        return np.dstack(
            [
                np.add.reduceat(each, starts, axis=1, dtype=np.int32)
                for each in (edge, calm & (before > _DARK))
            ]
        )

    counts = joined_strips(evidence, sample.shape)
    edges, calm = np.add.reduceat(counts, np.arange(0, len(counts), _TILE // step)).transpose(2, 0, 1)
    return np.sqrt(edges) * calm.astype(float) ** 2
