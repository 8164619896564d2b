"""How far the refinement may move each pixel.

Left free, it would win back contrast by drawing halos beside edges, and would sink soft shadows
into black. Texture hides such changes and smooth areas show them, so the bounds widen with the
texture, and are tight in flat colour.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.dullness import dullness_shows
from gamutfusion.colour.spaces import chroma_of, lab_to_ipt
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.filters import box_mean
from gamutfusion.compute.strips import render
from gamutfusion.press.press import Press

_WINDOW = 5
# The move that is allowed, in units of IPT: this much anywhere, and this much more for each ΔE of texture.
_IN_FLAT_COLOUR, _PER_TEXTURE = 0.35, 9.0
# The fraction of its height above black that a pixel may lose; it grows with the texture's square.
_SINK_IN_FLAT_COLOUR, _SINK_PER_TEXTURE = 0.06, 8.0
# The measure would trade a patch's colour for contrast, which prints as a grey blotch. So a pixel loses at
# most this much of the fused chroma, and is never made duller than plain ICC conversion prints it.
_MAX_CHROMA_LOSS = 1.5
# Where dullness shows, the aim is this much above ICC's chroma, since the fit settles a little short of it.
_ICC_MARGIN = 2.5
# It may gain at most this fraction of the original's chroma, and this much in all. More would put an orange
# fringe around a face. With no freedom in chroma, the iCID error on uncoated paper is about 7% higher.
_MAX_CHROMA_GAIN, _MAX_EXTRA_CHROMA = 0.5, 1.2
# A steady gradient hides less than grain does, so this fraction of it does not count as texture.
_GRADIENT_DISCOUNT = 0.6


class Bounds(NamedTuple):
    min: Floats
    max: Floats


def icc_chroma(original: Lab, press: Press) -> Floats:
    """The chroma, in IPT, that each colour gets from the duller of the profile's conversions.

    Where dullness shows, it is about that of the more vivid one.
    """
    printed = [lab_to_ipt(press.colour_of(intent(original))) for intent in press.intents.values()]
    chromas, shows = list(map(chroma_of, printed)), dullness_shows(printed[0])
    return np.maximum(np.minimum(*chromas), shows * (np.maximum(*chromas) + _ICC_MARGIN))


class Leeway:
    """How far each pixel of one original may move."""

    def __init__(self, original: Lab, source: Floats, press: Press) -> None:
        """`source` is the original's target colours."""
        texture, original_chroma = _texture(original), chroma_of(source)
        from_white = distance(original, np.broadcast_to(as_floats([100, 0, 0]), original.shape))
        self._black = press.soft_gamut_ipt.darkest_grey
        self._max_move = np.minimum(_IN_FLAT_COLOUR + _PER_TEXTURE * texture, from_white)
        self._sink = _SINK_IN_FLAT_COLOUR + _SINK_PER_TEXTURE * texture**2
        self._max_chroma = original_chroma + np.minimum(_MAX_CHROMA_GAIN * original_chroma, _MAX_EXTRA_CHROMA)
        self._icc_chroma = render(lambda rows: icc_chroma(original[rows], press), texture.shape)

    def bounds(self, lightness: Floats, chroma: Floats) -> tuple[Bounds, Bounds]:
        """The bounds on lightness and on chroma around a starting picture, all in IPT."""
        max_move, undulled = self._max_move, np.minimum(chroma, self._icc_chroma)
        sink = self._sink * np.maximum(lightness - self._black, 0)
        max_chroma = np.minimum(chroma + max_move, self._max_chroma)
        min_chroma = np.maximum(chroma - np.minimum(max_move, _MAX_CHROMA_LOSS), undulled)
        return (
            Bounds(lightness - np.minimum(max_move, sink), lightness + max_move),
            Bounds(np.minimum(min_chroma, max_chroma), max_chroma),
        )


def _texture(original: Lab) -> Floats:
    """The deviation in the calmest window that holds each pixel, so that an edge alone is no texture."""
    whole, grain = np.zeros((2, *original.shape[:2]), np.float32)
    for plane in (original[..., 0] - 50, original[..., 1] / 2, original[..., 2] / 2):
        whole += _variance(plane)
        grain += _variance(plane - _GRADIENT_DISCOUNT * box_mean(plane, _WINDOW))
    # The discount smears an edge into the flat colour beside it, where `whole` is still nil.
    return np.sqrt(_window_minimum(np.minimum(whole, grain)))


def _variance(plane: Array) -> Floats:
    return np.maximum(box_mean(plane * plane, _WINDOW) - box_mean(plane, _WINDOW) ** 2, 0)


def _window_minimum(plane: Floats) -> Floats:
    """The same as SciPy's `minimum_filter`, in a fifth of its time."""
    height, width = plane.shape
    padded = np.pad(plane, _WINDOW // 2, mode="edge")
    columns = reduce(np.minimum, (padded[top : top + height] for top in range(_WINDOW)))
    return reduce(np.minimum, (columns[:, left : left + width] for left in range(_WINDOW)))
