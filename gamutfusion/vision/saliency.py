"""Where people are likely to look: graph-based visual saliency (GBVS; Harel, Koch and Perona 2006).

The channels are colour, intensity, orientation and contrast, as Pedersen, Liu and Farup 2013 set them.
"""

from collections.abc import Iterator

import numpy as np
import scipy  # It loads `signal` on first use, which would otherwise add half a second to every start.
from PIL import Image
from scipy import ndimage

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Floats, Rows, as_floats
from gamutfusion.compute.resample import downsample_rows

# The filters have sizes in pixels, so a picture is first brought to the size of one on a screen.
_MIN_SIDE, _MAX_SIDE = 128, 1024
_GRID, _MIN_GRID = 32, 8
_DOWNSAMPLING_TAPS = np.array([1, 5, 10, 10, 5, 1]) / 32
_CONTRAST_WIDTH = 0.05
_GABOR_RADIUS = 13
# A feature that varies by less is rounding noise, which the graph would scale up to a full map.
_FLAT = 1e-6


def saliency(picture: Rows, shape: tuple[int, ...]) -> Floats:
    """Predict a CIELAB picture's saliency, 0 to 1, on a grid whose long side is 32. Flat gives all 1."""
    small = downsample_rows(picture, (*shape[:2], 3), -(-max(shape[:2]) // _MAX_SIDE))
    planes = np.moveaxis(np.round(lab_to_srgb(small) * 255) / 255, -1, 0)
    size = max(small.shape[0], _MIN_SIDE), max(small.shape[1], _MIN_SIDE)
    rgb = np.array([resize_plane(plane, size) for plane in planes], float).clip(0, 1)
    height, width = (max(round(_GRID * side / max(shape[:2])), _MIN_GRID) for side in shape[:2])

    cells = np.indices((height, width)).reshape(2, -1)
    distances = sum(np.subtract.outer(axis, axis) ** 2 for axis in cells)
    proximity = as_floats(np.exp(-distances / (2 * (0.15 * (height + width) / 2) ** 2)))
    total = sum(
        _activation(resize_plane(feature, (height, width)), proximity) ** 1.5 for feature in _features(rgb)
    )
    if not np.any(total):
        return np.ones((height, width), np.float32)
    blurred = ndimage.gaussian_filter(_normalised(_faded(np.asarray(total), 4)), 0.02 * _GRID, mode="nearest")
    return as_floats(_normalised(blurred))


def resize_plane(plane: Array, shape: tuple[int, ...]) -> Floats:
    """Resize a plane to any shape, by bicubic interpolation."""
    return as_floats(
        np.array(Image.fromarray(as_floats(plane)).resize((shape[1], shape[0]), Image.Resampling.BICUBIC))
    )


def _features(rgb: Array) -> Iterator[Array]:
    planes = _downsampled(np.concatenate([rgb, rgb.max(axis=0, keepdims=True)]))
    for _ in range(3):
        red, green, blue, intensity = planes = _downsampled(planes)
        yield intensity
        for opposed in (red - green, blue - np.minimum(red, green)):
            yield np.abs(opposed) / np.maximum(intensity, _FLAT)
        side = 2 * (round(_CONTRAST_WIDTH * len(intensity)) // 2) + 1
        mean, squares = (ndimage.uniform_filter(each, max(side, 3)) for each in (intensity, intensity**2))
        yield squares - mean**2
        padded = np.pad(intensity, _GABOR_RADIUS, "symmetric")
        for degrees in (0, 45, 90, 135):
            energy = sum(np.abs(scipy.signal.fftconvolve(padded, taps, "valid")) for taps in _gabors(degrees))
            yield _faded(np.asarray(energy), _GABOR_RADIUS)


def _downsampled(planes: Array) -> Array:
    planes = ndimage.correlate1d(planes, _DOWNSAMPLING_TAPS, axis=1, origin=-1)[:, :-1:2]
    return ndimage.correlate1d(planes, _DOWNSAMPLING_TAPS, axis=2, origin=-1)[:, :, :-1:2]


def _gabors(degrees: float) -> Iterator[Array]:
    y, x = np.mgrid[-_GABOR_RADIUS : _GABOR_RADIUS + 1, -_GABOR_RADIUS : _GABOR_RADIUS + 1]
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    across, along = x * cosine + y * sine, y * cosine - x * sine
    for wave in (np.cos, np.sin):
        taps = wave(2 * across) * np.exp(-(across**2) / 8 - along**2 / 32)
        taps -= taps.mean()
        yield taps / np.linalg.norm(taps)


def _activation(feature: Floats, proximity: Floats) -> Array:
    """Find the Markov chain's equilibrium. Edges are symmetric, so that is each node's fraction of them."""
    if not np.ptp(feature) > _FLAT:
        return np.zeros(feature.shape)
    edges = np.einsum("ij,ij->i", np.abs(np.subtract.outer(feature.ravel(), feature.ravel())), proximity)
    return (edges / edges.sum(dtype=float)).reshape(feature.shape)


def _faded(plane: Array, border: int) -> Array:
    """Fade a plane linearly toward its edges, over `border` cells."""

    def ramp(size: int) -> Array:
        inward = np.minimum(np.arange(size), np.arange(size)[::-1]) + 1
        return np.minimum(inward / (min(border, size // 2) + 1), 1)

    return plane * np.outer(*map(ramp, plane.shape))


def _normalised(plane: Array) -> Array:
    return (plane - plane.min()) / np.ptp(plane)
