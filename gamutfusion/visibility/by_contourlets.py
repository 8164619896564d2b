"""The method of Pedersen, Liu and Farup 2013, for one channel.

Colour is filtered at full size too. Half size would be a third quicker, but would nearly double the ringing.
"""

from functools import partial

import numpy as np
from scipy import fft

from gamutfusion.compute.arrays import Array, Floats, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.visibility.contourlets import directional_gains, directions_at, merge, pyramid_gains, split
from gamutfusion.visibility.contrast_sensitivity import Channel, ContrastSensitivity
from gamutfusion.visibility.threshold import MIN_MEAN, Masking, thresholds
from gamutfusion.visibility.tiles import Tiles

_MASKING = Masking(exponent=0.28, dynamic_range=3e-6, slope=0)


class ContourletFilter:
    """Removes what cannot be seen from planes of one shape."""

    def __init__(self, shape: tuple[int, ...], csf: ContrastSensitivity, levels: int) -> None:
        self._tiles, self._csf = Tiles(shape), csf
        counts = [directions_at(level) for level in range(levels)]
        wedges = {count: directional_gains(self._tiles.shape, count) for count in set(counts)}
        self._wedges = [wedges[count] for count in counts]
        # No band gets the whole of a grating. Dividing by the largest gain puts its threshold where it
        # was measured.
        *bands, low = pyramid_gains(*self._tiles.frequencies(), levels)
        peaks = {count: _smooth_max(analysis) for count, (analysis, _) in wedges.items()}
        gains = [band * peaks[count] for band, count in zip(bands, counts, strict=True)]
        self._max_gain = _smooth_max(np.array([*gains, low]))

    def __call__(self, plane: Floats, channel: Channel) -> Floats:
        sensitivity = self._csf.sensitivity(channel, *self._tiles.frequencies())
        # The columns of frequencies with no sensitivity at all need no transform.
        columns = max(np.count_nonzero(sensitivity.any(axis=0)), 1)
        weights = as_floats((sensitivity / self._max_gain)[:, :columns])
        bands = []
        for level in range(len(self._wedges)):
            plane, band = split(plane, level)
            bands.append(band)
        for level in reversed(range(len(self._wedges))):
            visible = partial(self._visible, weights, *self._wedges[level])
            plane = merge(plane, self._tiles.map(visible, bands.pop(), plane), level)
        return plane

    def _visible(
        self, weights: Floats, analysis: Floats, synthesis: Floats, band: Floats, low: Floats
    ) -> Floats:
        spectrum, mean = fft.rfft2(band), np.maximum(low, MIN_MEAN)
        sensed = spectrum[:, : weights.shape[1]] * weights
        # No pixel of a wedge can exceed the sum of its waves. At fine levels that often settles the matter.
        amplitudes = np.abs(sensed) * np.float32(2 / band.size)
        if all(np.vdot(np.abs(wedge[:, : weights.shape[1]]), amplitudes) < mean.min() for wedge in analysis):
            return np.zeros_like(band)

        def inverse(columns: Array) -> Floats:
            return fft.irfft(fft.ifft(columns, axis=0, overwrite_x=True), band.shape[1])

        def filtered(waves: Array, gains: Floats) -> Floats:
            product = np.empty_like(waves)
            _multiply(waves.view(np.float32), gains, product.view(np.float32), False)
            return inverse(product)

        weighted = [filtered(sensed, wedge) for wedge in analysis]
        threshold = thresholds(weighted, mean, _MASKING, self._csf.masking)
        kept = np.zeros_like(spectrum)
        for strength, apart, together in zip(weighted, analysis, synthesis, strict=True):
            if _any_above(strength.reshape(-1), threshold.reshape(-1)):
                wedge = filtered(spectrum, apart)
                _keep_above(strength.reshape(-1), threshold.reshape(-1), wedge.reshape(-1))
                _multiply(fft.rfft2(wedge).view(np.float32), together, kept.view(np.float32), True)
        return inverse(kept)


@kernel
def _multiply(waves: Floats, gains: Floats, result: Floats, add: bool) -> None:
    """Multiply a spectrum, given as pairs of floats, by real gains. numpy would make those complex first."""
    for y in range(len(waves)):
        for x in range(waves.shape[1] // 2):
            real, imaginary = waves[y, 2 * x] * gains[y, x], waves[y, 2 * x + 1] * gains[y, x]
            if add:
                real, imaginary = real + result[y, 2 * x], imaginary + result[y, 2 * x + 1]
            result[y, 2 * x], result[y, 2 * x + 1] = real, imaginary


@kernel
def _any_above(strength: Floats, threshold: Floats) -> bool:
    found = False
    for i in range(len(strength)):
        found |= abs(strength[i]) > threshold[i]
    return found


@kernel
def _keep_above(strength: Floats, threshold: Floats, wedge: Floats) -> None:
    for i in range(len(wedge)):
        wedge[i] = wedge[i] if abs(strength[i]) > threshold[i] else 0


def _smooth_max(gains: Array) -> Array:
    """Approximate the maximum along the first axis. A true one has kinks, which would widen the filter."""
    squares = np.square(gains, dtype=float)
    weights = squares * squares * squares
    return np.sqrt((weights * squares).sum(axis=0) / weights.sum(axis=0))
