"""Find what should print with black ink alone: type, lines and, if asked, every grey."""

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array, Floats, Inks, Lab, Rows, as_floats
from gamutfusion.press.press import Press
from gamutfusion.press.separation.regions import mask_of, standing_alone

# Equal R, G and B are neutral to rounding. Compression leaves type and its edges a little off that.
_NEUTRAL_CHROMA, _NEARLY_NEUTRAL_CHROMA = 0.15, 4.0
_BLACK, _PALE, _WHITE = 5.0, 90.0, 99.95
# Layout programs export 100% K to RGB as #231F20.
_EXPORTED_BLACK, _EXPORT_TOLERANCE = as_floats([12.3, 2.2, 0.1]), 2.5
_TYPE_CONTRAST = 25.0
# Smoothed type is grey for two pixels around its black core, and small type has no core at all.
_FRINGE = 5


def with_k_only(inks: Rows, original: Lab, press: Press, *, greys: bool) -> Rows:
    solid = standing_alone(
        mask_of(original, _is_black), original, contrast=_TYPE_CONTRAST, reach=2, fraction=0.9
    )
    grey = mask_of(original, lambda lab: _is_grey(lab, _NEARLY_NEUTRAL_CHROMA, _WHITE))
    tinted = grey & ndimage.maximum_filter(solid | _thin_greys_on_paper(original), _FRINGE)
    if greys:
        areas = standing_alone(
            mask_of(original, lambda lab: _is_grey(lab, _NEUTRAL_CHROMA, _WHITE)), original
        )
        tinted |= areas
    lightnesses, coverages = _k_curve(press)

    def k_only(rows: slice) -> Inks:
        result, here = inks(rows), tinted[rows]
        result[here, :3] = 0
        result[here, 3] = np.interp(original[rows][here, 0], lightnesses, coverages)
        result[solid[rows]] = (0, 0, 0, 1)
        return result

    return k_only


def _is_grey(lab: Lab, max_chroma: float, lightest: float) -> Array:
    return (chroma_of(lab) < max_chroma) & (lab[..., 0] < lightest)


def _is_black(lab: Lab) -> Array:
    exported = (np.linalg.norm(lab - _EXPORTED_BLACK, axis=-1) < _EXPORT_TOLERANCE) & (lab[..., 1] > 1)
    return _is_grey(lab, _NEARLY_NEUTRAL_CHROMA, _BLACK) | exported


def _thin_greys_on_paper(original: Lab) -> Array:
    """Neutral strokes narrower than the fringe, with nothing but greys and paper around them."""
    strokes = mask_of(original, lambda lab: _is_grey(lab, _NEARLY_NEUTRAL_CHROMA, _PALE))
    inked = mask_of(original, lambda lab: lab[..., 0] < _PALE)
    broad = ndimage.maximum_filter(ndimage.minimum_filter(inked, _FRINGE), _FRINGE + 2)
    return strokes & ~broad & ~ndimage.maximum_filter(inked & ~strokes, 3)


def _k_curve(press: Press) -> tuple[Floats, Floats]:
    """The source lightness that each amount of K stands for: white for none, and black for a solid."""
    coverages = np.linspace(1, 0, 101, dtype=np.float32)
    printed = np.maximum.accumulate(press.colour_of(np.outer(coverages, [0, 0, 0, 1]))[:, 0])
    return as_floats(np.interp(printed, printed[[0, -1]], (0.5, 100))), coverages
