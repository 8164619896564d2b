"""The last step before the file: inks become whole numbers, with the ink limit and bare white enforced."""

import math

import numpy as np
from numpy import float32 as f32

from gamutfusion.compute.arrays import Array, Device, Inks, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import greater, lesser
from gamutfusion.press.press import Press

# A colour this close to white (ΔE) gets no ink. Beyond it, the most ink on one plate rises at this
# rate for each ΔE, about twice what a faithful print needs, so that the rule leaves no edge.
_WHITE_TOLERANCE = f32(0.05)
_INK_PER_DELTA_E = f32(0.05)
# Within this fraction of a level from no ink or a solid, dithering would only scatter stray dots.
_CLEAN_MARGIN = f32(0.5)


def quantise(inks: Inks, original: Lab, top: int, device: Device, press: Press, *, dither: bool) -> None:
    """Fill `device`, a strip of the file that starts at row `top`. `original` is the same strip's source."""
    full = np.iinfo(device.dtype).max
    max_total = 4 * full if press.ink_limit is None else math.floor(press.ink_limit * full / 100)
    levels = np.empty(inks.shape, device.dtype)
    _round(
        as_floats(inks).reshape(-1),
        as_floats(original).reshape(-1),
        top * inks.shape[1],
        f32(full),
        max_total,
        f32(dither),
        levels.reshape(-1),
    )
    device[...] = press.channels.from_inks(levels, full)


@inline
def _random_bits(position: int) -> np.uint32:
    """A hash of the pixel's position, so that the same picture always gets the same dither."""
    bits = np.uint32(np.uint32(position) * np.uint32(0x9E3779B1))
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(15))) * np.uint32(0x85EBCA6B))
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(13))) * np.uint32(0xC2B2AE35))
    return np.uint32(bits ^ (bits >> np.uint32(16)))


@inline
def _level(ink: f32, full: f32, dither: f32, random_byte: np.uint32) -> np.int32:
    exact = lesser(greater(ink, f32(0)), f32(1)) * full
    noise = dither * (f32(np.int32(random_byte & 255)) - f32(127.5)) * f32(1 / 258)
    clean = (exact < _CLEAN_MARGIN) | (exact > full - _CLEAN_MARGIN)
    return np.int32(exact + (f32(0.5) if clean else f32(0.5) + noise))


@kernel
def _round(
    inks: Inks, original: Lab, first: int, full: f32, max_total: int, dither: f32, levels: Array
) -> None:
    highest_total = np.int32(0)
    for p in range(inks.size // 4):
        lightness, a, b = original[3 * p], original[3 * p + 1], original[3 * p + 2]
        darkness = greater(f32(100) - lightness, f32(0))
        allowed = (
            greater(np.sqrt(darkness * darkness + a * a + b * b) - _WHITE_TOLERANCE, f32(0))
            * _INK_PER_DELTA_E
        )
        c, m, y, k = inks[4 * p], inks[4 * p + 1], inks[4 * p + 2], inks[4 * p + 3]
        scale = lesser(allowed / greater(greater(greater(c, m), greater(y, k)), f32(1e-6)), f32(1))
        bits = _random_bits(first + p)
        cyan, magenta = _level(c * scale, full, dither, bits), _level(m * scale, full, dither, bits >> 8)
        yellow, black = (
            _level(y * scale, full, dither, bits >> 16),
            _level(k * scale, full, dither, bits >> 24),
        )
        levels[4 * p], levels[4 * p + 1], levels[4 * p + 2], levels[4 * p + 3] = cyan, magenta, yellow, black
        highest_total = max(highest_total, np.int32(cyan + magenta + yellow + black))
    if highest_total <= max_total:
        return
    for p in range(inks.size // 4):
        colour = np.int64(levels[4 * p]) + np.int64(levels[4 * p + 1]) + np.int64(levels[4 * p + 2])
        room = max_total - np.int64(levels[4 * p + 3])
        if colour > room:
            # Share what K leaves among C, M and Y, in whole numbers that add up exactly.
            for plate in range(4 * p, 4 * p + 3):
                level = np.int64(levels[plate])
                share = (level * room + colour // 2) // max(int(colour), 1)
                colour, room = colour - level, room - share
                levels[plate] = share
