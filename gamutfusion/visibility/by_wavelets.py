"""The earlier method of Pedersen and Farup 2012, for one channel.

Each band of a decimated wavelet transform is brought back to full size, and thresholded there.
"""

from functools import partial

import numpy as np
import pywt
from scipy import fft

from gamutfusion.compute.arrays import Floats, as_floats
from gamutfusion.compute.strips import in_parallel
from gamutfusion.visibility.contrast_sensitivity import Channel, ContrastSensitivity
from gamutfusion.visibility.threshold import MIN_MEAN, Masking, thresholds
from gamutfusion.visibility.tiles import Tiles

_WAVELET = pywt.Wavelet("bior4.4")
_MASKING = Masking(exponent=0.2, dynamic_range=1e-4, slope=0.62)


class WaveletFilter:
    """Removes what cannot be seen from planes of one shape."""

    def __init__(self, shape: tuple[int, ...], csf: ContrastSensitivity, levels: int) -> None:
        self._tiles, self._csf, self._levels = Tiles(shape), csf, levels

    def __call__(self, plane: Floats, channel: Channel) -> Floats:
        down, across = self._tiles.frequencies()
        # This method takes contrast sensitivity to be the same in every direction.
        sensitivity = self._csf.sensitivity(channel, np.hypot(down, across), np.zeros(1))
        visible = partial(self._visible, as_floats(sensitivity))
        shapes, details = [], []
        for _ in range(self._levels):
            shapes.append(plane.shape)
            plane, three = pywt.dwt2(plane, _WAVELET)
            details.append(three)
        plane = _full_size(shapes, ("aa", plane))
        while details:
            named = zip(("da", "ad", "dd"), details.pop(), strict=True)
            plane = self._tiles.map(visible, plane, *in_parallel(partial(_full_size, shapes), named))
            shapes.pop()
        return plane

    def _visible(self, weights: Floats, low: Floats, *bands: Floats) -> Floats:
        weighted = [fft.irfft2(fft.rfft2(band) * weights, low.shape) for band in bands]
        threshold = thresholds(weighted, np.maximum(low, MIN_MEAN), _MASKING, self._csf.masking)
        for band, strength in zip(bands, weighted, strict=True):
            low += band * (np.abs(strength) > threshold)
        return low


def _full_size(shapes: list[tuple[int, ...]], band: tuple[str, Floats]) -> Floats:
    """Reconstruct one band at full size. It is named as in PyWavelets; `shapes` are the finer levels'."""
    name, plane = band
    for height, width in reversed(shapes):
        name, plane = "aa", pywt.idwtn({name: plane}, _WAVELET)[:height, :width]
    return plane
