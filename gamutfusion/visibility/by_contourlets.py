"""The method of Pedersen, Liu and Farup 2013, for one channel."""

from functools import partial

import numpy as np
from scipy import fft

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.visibility.contourlets import directional_gains, directions_at, merge, pyramid_gains, split
from gamutfusion.visibility.contrast_sensitivity import Channel, ContrastSensitivity
from gamutfusion.visibility.threshold import MIN_MEAN, Masking, thresholds
from gamutfusion.visibility.tiles import Tiles

_MASKING = Masking(exponent=0.28, dynamic_range=3e-6, slope=0)


class ContourletFilter:
    """Removes what cannot be seen from planes of one shape."""

    def __init__(self, shape: tuple[int, ...], csf: ContrastSensitivity, levels: int) -> None:
        self._tiles, self._csf, self._levels = Tiles(shape), csf, levels
        counts = {directions_at(level) for level in range(levels)}
        self._wedges = {count: directional_gains(self._tiles.shape, count) for count in counts}
        # No band gets the whole of a grating. Dividing by the largest gain puts its threshold where it
        # was measured.
        *bands, low = pyramid_gains(*self._tiles.frequencies(), levels)
        gains = [band * _smooth_max(self._wedges[directions_at(j)][0]) for j, band in enumerate(bands)]
        self._max_gain = _smooth_max(np.array([*gains, low]))

    def __call__(self, plane: Floats, channel: Channel) -> Floats:
        sensitivity = self._csf.sensitivity(channel, *self._tiles.frequencies())
        # The columns of frequencies with no sensitivity at all need no transform.
        columns = max(np.count_nonzero(sensitivity.any(axis=0)), 1)
        weights = as_floats((sensitivity / self._max_gain)[:, :columns])
        bands = []
        for level in range(self._levels):
            plane, band = split(plane, level)
            bands.append(band)
        for level in reversed(range(self._levels)):
            visible = partial(self._visible, weights, *self._wedges[directions_at(level)])
            plane = merge(plane, self._tiles.map(visible, bands.pop(), plane), level)
        return plane

    def _visible(
        self, weights: Floats, analysis: Floats, synthesis: Floats, band: Floats, low: Floats
    ) -> Floats:
        spectrum, mean = fft.rfft2(band), np.maximum(low, MIN_MEAN)
        sensed = spectrum[:, : weights.shape[1]] * weights

        def inverse(columns: Array) -> Floats:
            return fft.irfft(fft.ifft(columns, axis=0, overwrite_x=True), band.shape[1])

        weighted = [inverse(sensed * wedge[:, : weights.shape[1]]) for wedge in analysis]
        threshold = thresholds(weighted, mean, _MASKING, self._csf.masking)
        kept = np.zeros_like(spectrum)
        for strength, apart, together in zip(weighted, analysis, synthesis, strict=True):
            seen = np.abs(strength) > threshold
            if seen.any():
                kept += fft.rfft2(inverse(spectrum * apart) * seen) * together
        return inverse(kept)


def _smooth_max(gains: Array) -> Array:
    """Approximate the maximum along the first axis. A true one has kinks, which would widen the filter."""
    squares = np.square(gains, dtype=float)
    weights = squares * squares * squares
    return np.sqrt((weights * squares).sum(axis=0) / weights.sum(axis=0))
