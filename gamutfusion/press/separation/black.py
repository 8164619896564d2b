"""Print with black ink alone: type, lines and, if asked, every grey."""

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import chroma_of, srgb_to_lab
from gamutfusion.compute.arrays import Array, Floats, Inks, Lab, Rows
from gamutfusion.compute.filters import box_mean
from gamutfusion.compute.strips import joined_strips, with_margin
from gamutfusion.press.ink_policy import black_alone, black_for, is_black, is_grey, is_pure_black
from gamutfusion.press.press import Press
from gamutfusion.press.separation.lettering import BROAD, FRINGE, carried_on, find_lettering, luma_chroma
from gamutfusion.press.separation.regions import Regions, grown, mask_of

# Equal R, G and B are neutral to rounding. Compression leaves type and its edges a little off that.
_NEUTRAL_CHROMA, _NEARLY_NEUTRAL_CHROMA = 0.15, 4.0
_DARK, _WHITE = 38.0, 99.95
_TYPE_CONTRAST = 25.0
# A noisy grey stays below this chroma once it is averaged over a window of this side. A toned one does not.
_NOISY_GREY_CHROMA, _NOISE_WINDOW = 2.0, 7
# Such an area has at least this many pixels, or is most of the picture. Smaller ones occur in photographs.
_MIN_NOISY_GREY = 10_000
# This fraction of its pixels is neutral, and of its border hard.
_NEARLY_ALL = 0.95
# On paper, the ground's own inks end where type covers this fraction of a pixel.
_KNOCKOUT = 0.1


def with_k_only(inks: Rows, original: Lab, press: Press, *, greys: bool, backdrops: bool = True) -> Rows:
    """Without `backdrops`, a black ground stays rich, as the vector black beside it is."""
    solid = _flat_black(original, backdrops=backdrops)
    tinted = grown(solid, FRINGE) & mask_of(
        original, lambda lab: _is_grey(lab, _NEARLY_NEUTRAL_CHROMA, _WHITE)
    )
    lightnesses = np.linspace(0, 100, 1001, dtype=np.float32)
    curve = lightnesses, black_for(lightnesses, press)

    def on_k(base: Rows, mask: Array) -> Rows:
        def changed(rows: slice) -> Inks:
            result, here = base(rows), mask[rows]
            result[here, :3] = 0
            result[here, 3] = np.where(solid[rows][here], 1, np.interp(original[rows][here, 0], *curve))
            return result

        return changed

    if greys:
        inks = on_k(inks, _grey_areas(original))
    return _with_lettering(on_k(inks, solid | tinted), inks, original, curve, backdrops=backdrops)


def _with_lettering(
    inks: Rows, ground_inks: Rows, original: Lab, curve: tuple[Floats, Floats], *, backdrops: bool
) -> Rows:
    """Draw lettering anew in K. A tint carries on under it, so that misregister shows no white edge."""
    found = find_lettering(original, backdrops=backdrops)
    if not found.chosen.any():
        return inks
    under = carried_on(ground_inks, found.ring, (0, 0, 0, 0))
    lumas = np.linspace(0, 1, 256, dtype=np.float32)
    blacks = np.interp(srgb_to_lab(np.outer(lumas, [1, 1, 1]))[:, 0], *curve)

    def lettered(rows: slice) -> Inks:
        wide, inner = with_margin(rows, FRINGE, len(original))
        own = found.marks.labels[wide]
        nearby = ndimage.maximum_filter(own * found.chosen[own], 2 * FRINGE + 1)
        marks = np.where(own, own, nearby)[inner]
        result, here = inks(rows), found.chosen[marks]
        marks, ground = marks[here], under(rows)[here]
        solid = found.solid_luma[marks]
        luma, ground_luma = luma_chroma(original[rows])[here, 0], found.ground(rows)[here, 0]
        shown = (luma - solid) / (ground_luma - solid).clip(0.01)
        carried = np.where(found.overprints[marks], 1, 1 - (1 - shown) / _KNOCKOUT).clip(0, 1)
        ground *= carried[:, None]
        # Where the ground's inks are left out, K takes over their share of the tone.
        shown *= carried + (1 - carried) * ground_luma
        ground[:, 3] += (1 - ground[:, 3]) * np.interp(shown, lumas, blacks)
        result[here] = ground
        return result

    return lettered


def _flat_black(original: Lab, *, backdrops: bool) -> Array:
    """Pure black shapes with hard edges, whatever lies around them, such as a caption on a photograph."""
    dark = Regions(mask_of(original, lambda lab: _is_grey(lab, 4 * _NEARLY_NEUTRAL_CHROMA, _DARK)))
    black = mask_of(original, is_pure_black)
    # Away from its smoothed edge such a shape is black throughout, and a photograph's shadow is not.
    inner = ~grown(dark.labels == 0, 1)
    mean = dark.means(
        lambda rows: {"black": black[rows], "inner": inner[rows], "shaded": inner[rows] & ~black[rows]}
    )
    hard = dark.standing_alone(original, contrast=_TYPE_CONTRAST, reach=2, fraction=0.9)
    hard &= backdrops | ~(dark.at_border() & (mean["inner"] > BROAD))
    return dark.mask(hard & (mean["black"] > 0.4) & (mean["shaded"] < 0.01))


def _grey_areas(original: Lab) -> Array:
    """Areas that are exactly neutral, and large ones that are neutral apart from noise."""
    exact = Regions(mask_of(original, lambda lab: _is_grey(lab, _NEUTRAL_CHROMA, _WHITE)))
    areas = exact.mask(exact.standing_alone(original))

    def chroma(rows: slice) -> Floats:
        wide, inner = with_margin(rows, _NOISE_WINDOW // 2, len(original))
        # Beside a colour the average is not neutral, but the pixel itself still is.
        return np.minimum(
            chroma_of(box_mean(original[wide], _NOISE_WINDOW))[inner], chroma_of(original[rows])
        )

    def is_greyish(rows: slice) -> Array:
        paper = _is_grey(original[rows], _NEUTRAL_CHROMA / 2, np.inf) & (original[rows, :, 0] >= _WHITE)
        return (chroma(rows) < 3 * _NOISY_GREY_CHROMA) & ~paper

    noisy = Regions(joined_strips(is_greyish, original.shape))
    neutral = noisy.means(lambda rows: {"neutral": chroma(rows) < _NOISY_GREY_CHROMA})["neutral"]
    large = noisy.areas >= min(_MIN_NOISY_GREY, noisy.labels.size / 2)
    chosen = large & (neutral > _NEARLY_ALL) & noisy.standing_alone(original, reach=2, fraction=_NEARLY_ALL)
    # In a grey picture, specks that lie apart in a highlight are grey too.
    if noisy.areas[chosen].sum() > _NEARLY_ALL * noisy.areas.sum():
        chosen |= noisy.areas < _MIN_NOISY_GREY / 100
    return areas | noisy.mask(chosen)


def _is_grey(lab: Lab, max_chroma: float, lightest: float) -> Array:
    return (chroma_of(lab) < max_chroma) & (lab[..., 0] < lightest)


def flat_k_only(inks: Rows, colours: Lab, press: Press, *, greys: bool) -> Rows:
    """The same rule for single colours, each of which is taken for type on paper."""
    alone, black = (
        (is_grey if greys else is_black)(colours, thin=True),
        black_alone(colours, press, thin=True),
    )
    return lambda rows: np.where(alone[rows, :, None], black[rows, :, None] * (0, 0, 0, 1), inks(rows))
