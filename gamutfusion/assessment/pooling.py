"""Pool a metric's local values in one pass over its strips: means, percentiles, worst place and preview.

Everything is tallied as loss, which is 0 where the pictures agree.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy import float32 as f32

from gamutfusion.assessment.report import Place, Region
from gamutfusion.compute.arrays import Array, Floats, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.resample import block_means, block_sums, downsample_rows, downsampled_shape
from gamutfusion.compute.strips import in_parallel, strips
from gamutfusion.metrics.field import Field

# A loss's bin is the top of its float32 bits: 1024 bins to each doubling, from 2⁻²⁰ to 2²⁰.
_DROPPED_BITS, _FIRST_BIN, _BINS = 13, (127 - 20) << 10, 40 << 10
# The worst place is looked for in about this many regions along the long side.
_REGIONS, _MIN_REGION_SIDE = 32, 8


class _Strip(NamedTuple):
    """The partial sums from one strip of the map."""

    sums: Array  # the unweighted and the weighted sum of each plane
    bin_weights: Array
    bin_maxima: Floats
    regions: Array  # each region's weighted loss, its highest loss, and that cell's row and column
    min_loss: float
    preview: Floats | None


@dataclass(frozen=True)
class Pooled:
    """The summary of one metric's map. `score` is NaN if the map holds a NaN, or if no weight falls on it."""

    score: float
    unweighted: float
    weighted_per_pixel: float
    preview: Floats | None
    _field: Field
    _picture: tuple[int, ...]
    _losses: Array
    _cumulative_weights: Array
    _min_loss: float
    _regions: Array

    def percentile(self, percent: float) -> float:
        """Return a percentile of the map, from its histogram.

        It errs only toward worse, by at most 0.1% of its distance from a perfect value.
        """
        fraction = 1 - percent / 100 if self._field.similarity else percent / 100
        if fraction in (0, 1):
            return self._value(self._losses[-1] if fraction else self._min_loss)
        return self._value(self._losses[np.searchsorted(self._cumulative_weights, fraction - 1e-12)])

    def worst(self, *, single_pixel: bool = False) -> Place | None:
        """Find the region with the highest mean loss, or with `single_pixel` the one with the worst pixel."""
        field = self._field
        edges = _region_edges(field.shape)
        losses = self._regions[1] if single_pixel else self._regions[0] / np.outer(*map(np.diff, edges))
        if not losses.max() > 0:
            return None
        region = np.unravel_index(losses.argmax(), losses.shape)
        _, loss, *cell = self._regions[:, region[0], region[1]]

        def pixel(axis: int, cells: float) -> int:
            return int(min((cells + field.margin[axis]) * field.step, self._picture[axis]))

        (top, bottom), (left, right) = (
            [pixel(axis, edge) for edge in edges[axis][region[axis] :][:2]] for axis in (0, 1)
        )
        return Place(
            x=min(pixel(1, cell[1] + 0.5), right - 1),
            y=min(pixel(0, cell[0] + 0.5), bottom - 1),
            value=self._value(loss),
            region=Region(left=left, top=top, width=right - left, height=bottom - top),
        )

    def _value(self, loss: float) -> float:
        return float(1 - loss if self._field.similarity else loss)


def pool(
    field: Field, picture: tuple[int, ...], weights: Rows | None = None, preview_factor: int | None = None
) -> Pooled:
    """Summarise a field, for a picture of the shape `picture`.

    `weights` has that shape too. With `preview_factor`, the map is also kept, downsampled by that factor.
    """
    block = max(1, (preview_factor or 1) // field.step)
    down, across = _region_edges(field.shape)
    region_of_row = np.repeat(np.arange(len(down) - 1), np.diff(down))
    weights_of = _weights_on(field, picture, weights)

    def tally(rows: slice) -> _Strip:
        planes = as_floats(field.values(rows)).reshape(-1, rows.stop - rows.start, field.shape[1])
        weight = weights_of(rows)
        plain = planes.sum(axis=2).sum(axis=1, dtype=float)
        weighted = (planes * weight).sum(axis=2).sum(axis=1, dtype=float) if weights else plain
        bins = np.zeros(_BINS), np.zeros(_BINS, f32)
        regions = np.zeros((4, len(down) - 1, len(across) - 1))
        losses = np.maximum(1 - planes[0] if field.similarity else planes[0], 0)
        min_loss = _tally(
            losses, losses.view(np.int32), weight, rows.start, region_of_row, across, *bins, regions
        )
        small = block_means(block_sums(planes[0], block), losses.shape, block) if preview_factor else None
        return _Strip(np.array([plain, weighted]), *bins, regions, min_loss, small)

    parts = list(in_parallel(tally, strips(field.shape, multiple=-(-field.min_rows // block) * block)))
    plain, weighted = sum(part.sums for part in parts)  # type: ignore[misc]
    bin_weights = np.sum([part.bin_weights for part in parts], axis=0)
    filled = np.flatnonzero(bin_weights)
    cells, weight = np.prod(field.shape), bin_weights.sum()
    previews = [part.preview for part in parts if part.preview is not None]
    with np.errstate(invalid="ignore", divide="ignore"):
        return Pooled(
            float(field.score(weighted / weight)),
            float(field.score(plain / cells)),
            float(weighted[0] / cells),
            _aligned(np.concatenate(previews), block, field, picture, preview_factor)
            if preview_factor
            else None,
            field,
            picture,
            np.max([part.bin_maxima[filled] for part in parts], axis=0),
            np.cumsum(bin_weights[filled]) / weight,
            min(part.min_loss for part in parts),
            _merged(np.array([part.regions for part in parts])),
        )


def _region_edges(shape: tuple[int, int]) -> list[Array]:
    side = max(max(shape) / _REGIONS, _MIN_REGION_SIDE)
    return [np.linspace(0, size, max(round(size / side), 1) + 1).astype(np.int64) for size in shape]


def _weights_on(field: Field, picture: tuple[int, ...], weights: Rows | None) -> Rows:
    """Resample the weights to the field's cells. Without weights, one row of ones stands for all rows."""
    if weights is None:
        ones = np.ones((1, field.shape[1]), f32)
        return lambda rows: ones
    cells = weights if field.step == 1 else downsample_rows(weights, picture[:2], field.step).__getitem__
    return cropped(cells, field.margin, field.shape[1])


def cropped(plane: Rows, origin: tuple[int, int], width: int) -> Rows:
    """Return the part of a plane that starts at this row and column."""
    top, left = origin
    return lambda rows: as_floats(plane(slice(rows.start + top, rows.stop + top))[:, left : left + width])


def _merged(regions: Array) -> Array:
    """Combine the strips' regions: add up their losses, and keep the worst cell of each."""
    merged = np.take_along_axis(regions, regions[:, 1:2].argmax(axis=0, keepdims=True), 0)[0]
    merged[0] = regions[:, 0].sum(axis=0)
    return merged


def _aligned(small: Floats, block: int, field: Field, picture: tuple[int, ...], factor: int) -> Floats:
    """Lay the map over the picture's preview, repeating its edge where it has no value."""
    for axis, size in enumerate(downsampled_shape(picture[:2], factor)):
        cells = (np.arange(size) + 0.5) * factor / field.step - field.margin[axis]
        small = small.take((cells // block).astype(int), axis, mode="clip")
    return small


@kernel
def _tally(
    losses: Floats,
    bits: Array,
    weights: Floats,
    top: int,
    region_of_row: Array,
    edges: Array,
    bin_weights: Array,
    bin_maxima: Floats,
    regions: Array,
) -> float:
    """Add a strip to the histogram and the regions, and return its minimum loss. Zero weights are skipped."""
    min_loss = f32(np.inf)
    for y in range(len(losses)):
        i = region_of_row[top + y]
        for j in range(len(edges) - 1):
            part = slice(edges[j], edges[j + 1])
            loss, pattern, weight = losses[y, part], bits[y, part], weights[y % len(weights), part]
            total, highest = f32(0), f32(regions[1, i, j])
            for x in range(len(loss)):
                if weight[x] > 0:
                    index = np.uint64(min(max((pattern[x] >> _DROPPED_BITS) - _FIRST_BIN, 0), _BINS - 1))
                    bin_weights[index] += weight[x]
                    bin_maxima[index] = max(bin_maxima[index], loss[x])
                    total += weight[x] * loss[x]
                    min_loss = min(min_loss, loss[x])
                    if loss[x] > highest:
                        highest = loss[x]
                        regions[1, i, j], regions[2, i, j], regions[3, i, j] = highest, top + y, edges[j] + x
            regions[0, i, j] += total
    return float(min_loss)
