"""Gradients and the Laplacian, from unscaled 3×3 kernels."""

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.strips import with_margin

PREWITT, SOBEL = 1, 2


def gradients(plane: Floats, rows: slice, centre: int) -> tuple[Floats, Floats]:
    """Return the rightward and upward gradients. `centre`, the middle tap, is `PREWITT` or `SOBEL`.

    There are zeros beyond the picture, as the fusion metrics define it.
    """
    wide, inner = with_margin(rows, 1, len(plane))
    padded = np.pad(plane[wide], 1)
    across, up = padded[:, 2:] - padded[:, :-2], padded[:-2] - padded[2:]
    across = across[:-2] + centre * across[1:-1] + across[2:]
    up = up[:, :-2] + centre * up[:, 1:-1] + up[:, 2:]
    return across[inner], up[inner]


def laplacian(plane: Floats) -> Floats:
    """Return the Laplacian of every pixel but those on the border."""
    return plane[:-2, 1:-1] + plane[2:, 1:-1] + plane[1:-1, :-2] + plane[1:-1, 2:] - 4 * plane[1:-1, 1:-1]
