"""Tell artwork from photograph: which areas of a picture end in a hard edge.

A change of inks inside soft shading would print as a blotch, but is invisible at a hard edge.
"""

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Lab, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.strips import joined_strips

# Smaller areas are taken for a photograph's noise, unless bare paper lies beside them.
_SMALLEST_AREA = 12


def mask_of(image: Array, test: Callable[[Array], Array]) -> Array:
    return joined_strips(lambda rows: test(image[rows]), image.shape)


def standing_alone(
    mask: Array, original: Lab, *, contrast: float = 6.0, reach: int = 1, fraction: float = 2 / 3
) -> Array:
    """The connected areas of `mask` whose border is, to this `fraction`, a hard edge or bare paper.

    An edge is hard if the colour changes by `contrast` (ΔE) within `reach` pixels.
    """
    labels, count = ndimage.label(mask, np.ones((3, 3)))
    tallies = np.zeros((4, count + 1), np.int64)
    _tally_borders(labels, as_floats(original), contrast, reach, tallies)
    area, soft, hard, paper = tallies
    alone = (hard + paper >= fraction * (soft + hard + paper)) & (
        (area >= _SMALLEST_AREA) | (paper > 0) | (hard == 0)
    )
    alone[0] = False
    return alone[labels]


@kernel
def _tally_borders(labels: Array, colours: Lab, contrast: float, reach: int, tallies: Array) -> None:
    height, width = labels.shape
    for y in range(height):
        for x in range(width):
            label = labels[y, x]
            if not label:
                continue
            tallies[0, label] += 1
            for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
                i, j = y + down, x + across
                if not (0 <= i < height and 0 <= j < width) or labels[i, j]:
                    continue
                kind = 1
                for _ in range(reach):
                    step = from_white = 0.0
                    for c in range(3):
                        step += (colours[i, j, c] - colours[y, x, c]) ** 2
                        from_white += (colours[i, j, c] - (100 if c == 0 else 0)) ** 2
                    kind = max(kind, 3 if from_white < 0.01 else 2 if step > contrast**2 else 1)
                    i, j = min(max(i + down, 0), height - 1), min(max(j + across, 0), width - 1)
                tallies[kind, label] += 1
