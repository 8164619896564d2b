"""The connected areas of a mask, and measures of each.

Rules that change inks take an area whole or leave it, and only where it ends in a hard edge. There the change
is invisible, whereas inside soft shading it would print as a blotch.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.strips import in_parallel, joined_strips, strips

# Smaller areas are taken for a photograph's noise, unless bare paper lies beside them.
_SMALLEST_AREA = 12


def mask_of(image: Array, test: Callable[[Array], Array]) -> Array:
    return joined_strips(lambda rows: test(image[rows]), image.shape)


def grown(mask: Array, reach: int) -> Array:
    """The pixels that have one of the mask's within `reach` rows and columns."""
    mask = mask.copy()
    for view in (mask, mask.T) * reach:
        view[1:] |= view[:-1]
        view[:-1] |= view[1:]
    return mask


class Regions:
    """Each measure has one value for each area, after a first one that stands for what is not in the mask."""

    def __init__(self, mask: Array) -> None:
        self.labels, count = ndimage.label(mask, np.ones((3, 3)))
        self.areas = np.zeros(count + 1)
        for rows in strips(mask.shape):
            _add(self.labels[rows], as_floats(mask[rows]), self.areas)

    def mask(self, chosen: Array) -> Array:
        """The pixels of the chosen areas."""
        return np.append(False, chosen[1:])[self.labels]

    def means(self, features: Callable[[slice], dict[str, Array]]) -> dict[str, Array]:
        """The mean over each area of each of the planes that `features` gives for a strip."""
        sums: dict[str, Array] = defaultdict(lambda: np.zeros_like(self.areas))
        parts = strips(self.labels.shape)
        for rows, planes in zip(parts, in_parallel(features, parts), strict=True):
            for name, plane in planes.items():
                _add(self.labels[rows], as_floats(plane), sums[name])
        return {name: total / self.areas.clip(1) for name, total in sums.items()}

    def at_border(self) -> Array:
        border = np.concatenate([self.labels[[0, -1]].ravel(), self.labels[:, [0, -1]].ravel()])
        return np.bincount(border, border > 0, len(self.areas)) > 0

    def standing_alone(
        self, original: Lab, *, contrast: float = 6.0, reach: int = 1, fraction: float = 2 / 3
    ) -> Array:
        """Whether each area's border is, to this `fraction`, a hard edge or bare paper.

        An edge is hard if the colour changes by `contrast` (ΔE) within `reach` pixels.
        """
        tallies = np.zeros((3, len(self.areas)), np.int64)
        _tally_borders(self.labels, as_floats(original), contrast, reach, tallies)
        soft, hard, paper = tallies
        return (hard + paper >= fraction * (soft + hard + paper)) & (
            (self.areas >= _SMALLEST_AREA) | (paper > 0) | (hard == 0)
        )


def artwork_in(mask: Array, original: Lab) -> Array:
    """Those areas of a mask that end in a hard edge or in paper."""
    regions = Regions(mask)
    return regions.mask(regions.standing_alone(original, reach=2))


@kernel
def _add(labels: Array, plane: Floats, sums: Array) -> None:
    for y in range(len(labels)):
        for x in range(labels.shape[1]):
            if labels[y, x]:
                sums[labels[y, x]] += plane[y, x]


@kernel
def _tally_borders(labels: Array, colours: Lab, contrast: float, reach: int, tallies: Array) -> None:
    height, width = labels.shape
    for y in range(height):
        for x in range(width):
            label = labels[y, x]
            if not label:
                continue
            for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
                i, j = y + down, x + across
                if not (0 <= i < height and 0 <= j < width) or labels[i, j]:
                    continue
                kind = 0
                for _ in range(reach):
                    step = from_white = 0.0
                    for c in range(3):
                        step += (colours[i, j, c] - colours[y, x, c]) ** 2
                        from_white += (colours[i, j, c] - (100 if c == 0 else 0)) ** 2
                    kind = max(kind, 2 if from_white < 0.01 else 1 if step > contrast**2 else 0)
                    i, j = min(max(i + down, 0), height - 1), min(max(j + across, 0), width - 1)
                tallies[kind, label] += 1
