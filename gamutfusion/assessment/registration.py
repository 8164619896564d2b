"""Find how the test picture lies on the reference, by scikit-image's cross-correlation of tiles."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from skimage.registration import phase_cross_correlation

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.resample import downsample

# Below this many pixels, a displacement counts as none.
_TOLERANCE = 0.3
_TILES, _TILE_SIDE, _MIN_SIDE = 4, 96, 24
# The search starts on a copy with at most this long side, and each next one is this many times as large.
_COARSE_SIDE, _LEVEL_RATIO = 320, 3
_MAX_ROUNDS, _UPSAMPLING = 4, 40
# Two tiles show the same thing if their detail correlates this well, and nothing if it is fainter in L*.
_MIN_CORRELATION, _MIN_DETAIL = 0.6, 0.02
# The fraction of the tiles with detail that must agree with a transform.
_QUORUM = 0.5


class _Estimate(NamedTuple):
    """A transform, the fraction of tiles that agree with it, and their median residual in pixels."""

    transform: Array
    agreeing: float
    scatter: float


def find_transform(reference: Floats, test: Floats) -> Array | None:
    """Return the affine matrix that takes a (row, column, 1) of `reference` to its place in `test`.

    Both are planes of lightness. The result is None if they share too little detail to tell.
    """
    if min(*reference.shape, *test.shape) < _MIN_SIDE:
        return None
    if reference.shape == test.shape:
        # Most pairs are in register, which one look at the tiles shows.
        _, shifts, tried = _tile_shifts(reference, test, np.eye(3))
        if np.sum(np.hypot(*shifts.T) < _TOLERANCE) >= _QUORUM * tried > 0:
            return np.eye(3)

    factor = max(min(math.ceil(max(reference.shape) / _COARSE_SIDE), min(reference.shape) // _TILE_SIDE), 1)
    small, small_test = downsample(reference, factor), downsample(test, factor)
    # A picture of another size was either trimmed or resized.
    scales = dict.fromkeys([(1.0, 1.0), tuple(np.divide(test.shape, reference.shape))])
    starts = [_shifted_to_fit(small, small_test, scaling(scale)) for scale in scales]
    best = max(
        (_refined(small, small_test, start, factor) for start in starts), key=lambda each: each.agreeing
    )
    if best.agreeing < _QUORUM:
        return None
    while factor > 1:
        factor = max(factor // _LEVEL_RATIO, 1)
        start = scaling(1 / factor) @ best.transform @ scaling(factor)
        finer = _refined(downsample(reference, factor), downsample(test, factor), start, factor)
        # A soft picture may have nothing but its own noise at the finest levels.
        if finer.agreeing >= _QUORUM:
            best = finer
    return _simplest(best, reference.shape, test.shape)


def scaling(scale: float | tuple[float, ...] | Array) -> Array:
    """Return the matrix that enlarges a picture about its top left corner, which is at (−½, −½)."""
    down, across = np.broadcast_to(scale, 2)
    return np.array([[down, 0, (down - 1) / 2], [0, across, (across - 1) / 2], [0, 0, 1]])


def largest_move(change: Array, shape: tuple[int, ...]) -> float:
    """Return how far apart two transforms put any pixel, given the difference of their matrices."""
    corners = np.array(list(product((0, shape[0] - 1), (0, shape[1] - 1), [1])))
    return float(np.linalg.norm(corners @ change.T, axis=1).max())


def move_of_centre(transform: Array, shape: tuple[int, ...]) -> Array:
    """Return how far down and across a transform moves the picture's centre."""
    return (transform - np.eye(3))[:2] @ ((shape[0] - 1) / 2, (shape[1] - 1) / 2, 1)


def _translation(shift: Array) -> Array:
    return np.array([[1, 0, shift[0]], [0, 1, shift[1]], [0, 0, 1]], float)


def _simplest(found: _Estimate, shape: tuple[int, ...], test_shape: tuple[int, ...]) -> Array:
    """Prefer a plain move or resize that is as good. A move by whole pixels needs no interpolation."""
    shift = move_of_centre(found.transform, shape)
    # Heavy blur or compression scatters the tiles, and a fit to that is no evidence of a displacement.
    tolerance = max(_TOLERANCE, 5 * found.scatter)
    for plain in scaling(np.divide(test_shape, shape)), _translation(shift.round()), _translation(shift):
        if largest_move(found.transform - plain, shape) < tolerance:
            return plain
    return found.transform


def _detail(plane: Floats, transform: Array, shape: tuple[int, ...]) -> Floats:
    """Sample a tile without its broad shading, which a conversion changes, and fade it toward its edges."""
    # Without its prefilter, the spline smooths alike at any fraction of a pixel.
    tile = ndimage.affine_transform(plane, transform, output_shape=shape, mode="nearest", prefilter=False)
    return (tile - ndimage.gaussian_filter(tile, 3)) * np.outer(*map(np.hanning, shape))


def _shift_between(one: Floats, other: Floats) -> tuple[Array, float]:
    """Return where the content of `one` lies in `other`, and how well the two then correlate."""
    if not other.std() > 1e-4:
        return np.zeros(2), 0.0
    shift, error, _ = phase_cross_correlation(other, one, upsample_factor=_UPSAMPLING, normalization=None)
    return shift, math.sqrt(max(1 - error**2, 0))


def _shifted_to_fit(reference: Floats, test: Floats, start: Array) -> Array:
    one, other = _detail(reference, np.eye(3), reference.shape), _detail(test, start, reference.shape)
    return start @ _translation(_shift_between(one, other)[0]) if one.std() > 1e-4 else start


def _tile_shifts(reference: Floats, test: Floats, transform: Array) -> tuple[Array, Array, int]:
    """Return the centres and the remaining shifts of the tiles that match, and how many tiles have detail."""
    shape = np.clip(np.array(reference.shape) // 3, _MIN_SIDE, _TILE_SIDE)
    corners = product(*(np.unique(np.linspace(0, room, _TILES).round()) for room in reference.shape - shape))
    matches, tried = [], 0
    for corner in map(np.array, corners):
        one = _detail(reference, _translation(corner), tuple(shape))
        if one.std() > _MIN_DETAIL:
            tried += 1
            shift, alike = _shift_between(one, _detail(test, transform @ _translation(corner), tuple(shape)))
            if alike > _MIN_CORRELATION:
                matches.append([corner + (shape - 1) / 2, shift])
    centres, shifts = np.reshape(matches, (-1, 2, 2)).swapaxes(0, 1)
    return centres, shifts, tried


def _refined(reference: Floats, test: Floats, transform: Array, factor: int) -> _Estimate:
    """Improve a transform between two planes that were downsampled by `factor`."""
    for _ in range(_MAX_ROUNDS):
        centres, shifts, tried = _tile_shifts(reference, test, transform)
        if not len(centres):
            return _Estimate(transform, 0, math.inf)
        correction, misses = _fitted(centres, shifts)
        transform = transform @ (np.eye(3) + correction)
        if largest_move(correction, reference.shape) < _TOLERANCE / 6:
            break
    at_full_size = scaling(factor) @ transform @ scaling(1 / factor)
    return _Estimate(at_full_size, np.sum(misses < 1) / tried, factor * float(np.median(misses)))


def _fitted(centres: Array, shifts: Array) -> tuple[Array, Array]:
    """Fit an affine field to the shifts, with little weight on outliers. Also return each one's residual."""
    middle = centres.mean(axis=0)
    x = np.column_stack([centres - middle, np.ones(len(centres))])
    misses = np.hypot(*(shifts - np.median(shifts, axis=0)).T)
    for _ in range(10):
        weighted = x.T / (1 + (misses / max(np.median(misses), 0.05)) ** 2)
        # The ridge keeps a slope at 0 if the tiles lie in one line.
        field = np.linalg.solve(weighted @ x + np.diag([1, 1, 0]), weighted @ shifts)
        misses = np.hypot(*(shifts - x @ field).T)
    return np.vstack([field.T, np.zeros(3)]) @ _translation(-middle), misses
