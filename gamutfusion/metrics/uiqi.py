"""The universal quality index (Wang and Bovik 2002) of L*: SSIM without its constants."""

from gamutfusion.compute.arrays import Floats
from gamutfusion.metrics.field import Field, Pair, Windows
from gamutfusion.metrics.moments import window_moments


def uiqi(pair: Pair, side: int = 8, c1: float = 0, c2: float = 0) -> Field:
    windows = Windows.inside(pair.shape, side)

    def values(rows: slice) -> Floats:
        x, y = pair.lightness(windows.covered(rows))
        return window_moments(x, y, windows.size, peak=100).similarity(c1, c2)

    return Field(values, windows.shape, windows.margin, similarity=True)
