"""Gradients from unscaled 3×3 kernels, with zeros beyond the picture, as the fusion metrics define them."""

import numpy as np

from gamutfusion.compute.arrays import Floats
from gamutfusion.compute.strips import with_margin

PREWITT, SOBEL = 1, 2


def gradients(plane: Floats, rows: slice, centre: int) -> tuple[Floats, Floats]:
    """Return the rightward and upward gradients. `centre`, the middle tap, is `PREWITT` or `SOBEL`."""
    wide, inner = with_margin(rows, 1, len(plane))
    padded = np.pad(plane[wide], 1)
    across, up = padded[:, 2:] - padded[:, :-2], padded[:-2] - padded[2:]
    across = across[:-2] + centre * across[1:-1] + across[2:]
    up = up[:, :-2] + centre * up[:, 1:-1] + up[:, 2:]
    return across[inner], up[inner]
