"""How far the refinement may move each pixel.

Left free, it would win back contrast by drawing halos beside edges, and would sink soft shadows
into black. Texture hides such changes and smooth areas show them, so the bounds widen with the
texture, and are tight in flat colour.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.filters import box_mean

_WINDOW = 5
# The move that is allowed, in units of IPT: this much anywhere, and this much more for each ΔE of texture.
_IN_FLAT_COLOUR, _PER_TEXTURE = 0.35, 9.0
# The fraction of its height above black that a pixel may lose; it grows with the texture's square.
_SINK_IN_FLAT_COLOUR, _SINK_PER_TEXTURE = 0.05, 3.0
# The measure would trade a patch's whole colour for contrast, which prints as a grey blotch.
# These are fractions of the fused picture's chroma and of the original's.
_MIN_CHROMA_KEPT, _MAX_CHROMA_GAIN = 0.7, 1.2
# A steady gradient hides less than grain does, so this fraction of it does not count as texture.
_GRADIENT_DISCOUNT = 0.6


class Bounds(NamedTuple):
    min: Floats
    max: Floats


def bounds_of(
    original: Lab, original_chroma: Floats, lightness: Floats, chroma: Floats, *, black: float
) -> tuple[Bounds, Bounds]:
    """The ranges around a starting lightness and chroma, all in IPT."""
    texture = _texture(original)
    from_white = distance(original, np.broadcast_to(as_floats([100, 0, 0]), original.shape))
    max_move = np.minimum(_IN_FLAT_COLOUR + _PER_TEXTURE * texture, from_white)
    sink = (_SINK_IN_FLAT_COLOUR + _SINK_PER_TEXTURE * texture**2) * np.maximum(lightness - black, 0)
    max_chroma = np.minimum(chroma + max_move, _MAX_CHROMA_GAIN * original_chroma)
    return (
        Bounds(lightness - np.minimum(max_move, sink), lightness + max_move),
        Bounds(np.minimum(np.maximum(chroma - max_move, _MIN_CHROMA_KEPT * chroma), max_chroma), max_chroma),
    )


def _texture(original: Lab) -> Floats:
    """The deviation in the calmest window that holds each pixel, so that an edge alone is no texture."""
    whole, grain = np.zeros((2, *original.shape[:2]), np.float32)
    for plane in (original[..., 0] - 50, original[..., 1] / 2, original[..., 2] / 2):
        whole += _variance(plane)
        grain += _variance(plane - _GRADIENT_DISCOUNT * box_mean(plane, _WINDOW))
    # The discount smears an edge into the flat colour beside it, where `whole` is still nil.
    return np.sqrt(ndimage.minimum_filter(np.minimum(whole, grain), _WINDOW))


def _variance(plane: Array) -> Floats:
    return np.maximum(box_mean(plane * plane, _WINDOW) - box_mean(plane, _WINDOW) ** 2, 0)
