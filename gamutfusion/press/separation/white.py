"""Take the ink off a background that is nearly white, and leave the subject's own highlights alone."""

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.filters import box_mean
from gamutfusion.compute.strips import with_margin
from gamutfusion.press.separation.regions import Regions, mask_of

# The ink returns between the tolerance and this multiple of it, so that a soft shadow gets no contour.
_FADE_END = 2
# Noise is averaged over a window of this side, so that it leaves no stray dots.
_WINDOW = 5
# A background has at least this fraction of its pixels within the tolerance.
_MIN_WHITE = 0.1
# It reaches the picture's border or, inside a frame, covers this fraction of the picture.
_MIN_FRAMED = 0.25
# A hole in the subject shows the background: it has the same colour, and no shading, to within this ΔE.
_SAME = 0.5


def ink_kept(original: Lab, tolerance: float) -> Rows:
    """The fraction of its ink that each pixel keeps, with a channel axis: 0 in the background."""

    def smoothed(rows: slice) -> Floats:
        wide, inner = with_margin(rows, _WINDOW // 2, len(original))
        own = _from_white(original[wide])
        pale = as_floats(own < _FADE_END * tolerance)
        # The subject's pixels are left out of the mean, so that the background is clean up to its edge.
        return (box_mean(own * pale, _WINDOW) / box_mean(pale, _WINDOW).clip(1e-3))[inner]

    def features(rows: slice) -> dict[str, Array]:
        distance = smoothed(rows)
        return {"white": distance <= tolerance, "mean": distance, "square": distance**2}

    pale = Regions(mask_of(original, lambda lab: _from_white(lab) < _FADE_END * tolerance))
    white, mean, square = pale.means(features).values()
    background = (white >= _MIN_WHITE) & (pale.at_border() | (pale.areas > _MIN_FRAMED * pale.labels.size))
    if background.any():
        level = mean[np.argmax(pale.areas * background)]
        background |= (np.abs(mean - level) < _SAME) & (square - mean**2 < _SAME**2)
    cleaned = pale.mask(background)

    def kept(rows: slice) -> Floats:
        distance = smoothed(rows).clip(max(tolerance, 1e-6))
        # The tones from the tolerance to the fade's end are stretched to reach down to bare paper.
        fraction = (1 - tolerance / distance) * _FADE_END / (_FADE_END - 1)
        return as_floats(np.where(cleaned[rows], fraction, 1)[..., None])

    return kept


def _from_white(lab: Lab) -> Floats:
    return np.sqrt((100 - lab[..., 0]).clip(0) ** 2 + lab[..., 1] ** 2 + lab[..., 2] ** 2)
