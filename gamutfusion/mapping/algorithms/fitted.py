"""Compress lightness and chroma by as much as this picture's colours overshoot the gamut, hue by hue."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import chroma_of, ipt_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.algorithms.tone import shadow_curve
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.press import Press

_SECTORS = 36
_KNEE = 0.6
_MIN_PIXELS = 30


def fit(sample: Lab, press: Press, options: AlgorithmOptions) -> Callable[[Lab], Lab]:
    gamut = press.soft_gamut_ipt
    sample = target_colours(sample, gamut)
    curve = shadow_curve(sample, gamut, slope=options.shadow_slope)
    knees, slopes = _chroma_curves(sample, gamut)

    def mapped(colours: Lab) -> Lab:
        ipt = target_colours(colours, gamut)
        chroma, sector = _polar(ipt)
        knee, slope = (
            np.interp(sector, np.arange(_SECTORS + 1), table).astype(np.float32) for table in (knees, slopes)
        )
        ipt[..., 0] = curve(ipt[..., 0])
        ipt[..., 1:] *= (1 - (1 - slope) * np.maximum(1 - knee / (chroma + 1e-6), 0))[..., None]
        return ipt_to_lab(gamut.clip(ipt))

    return mapped


def _polar(ipt: Floats) -> tuple[Floats, Array]:
    """Chroma, and hue from 0 to the number of sectors."""
    return chroma_of(ipt), (np.arctan2(ipt[..., 2], ipt[..., 1]) + np.pi) * (_SECTORS / (2 * np.pi))


def _chroma_curves(sample: Floats, gamut: Gamut) -> tuple[Array, Array]:
    """For each hue, a knee and the slope above it that brings the most vivid colours to the cusp."""
    chroma, hue = _polar(sample)
    cusp_chroma, cusp_hue = _polar(gamut.cusps)
    cusps = np.interp(np.arange(_SECTORS), cusp_hue, cusp_chroma, period=_SECTORS)
    sectors = np.rint(hue).astype(int) % _SECTORS
    members = [chroma[sectors == sector] for sector in range(_SECTORS)]
    vivid = np.array([np.percentile(each, 99) if len(each) >= _MIN_PIXELS else 0 for each in members])
    slopes = (1 - _KNEE) / (np.maximum(vivid / cusps, 1) - _KNEE)
    # Neighbouring hues must be treated alike, or a sweep through them would ripple.
    slopes = ndimage.gaussian_filter1d(ndimage.minimum_filter1d(slopes, 3, mode="wrap"), 1.5, mode="wrap")
    return np.append(_KNEE * cusps, _KNEE * cusps[0]), np.append(slopes, slopes[0])
