"""Turn whole-range integer samples into CIELAB, with the source's white exactly at (100, 0, 0).

That white is the device's, except in a scanner's or camera's profile, where it is the medium's.

Curves are exact, with one entry for each possible sample. A matrix follows them where the space has
one, and otherwise a table sampled from LittleCMS.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from gamutfusion.colour.cms import colour_space, device_to_lab
from gamutfusion.colour.icc import IccProfile
from gamutfusion.colour.rgb_spaces import RgbSpace
from gamutfusion.colour.spaces import D50, adaptation, lab_to_linear, linear_to_lab
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, Image, Lab, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.lazy import LazyImage

Converter = Callable[[Array], Lab]

# The nodes along each axis of the table, by the number of channels.
_NODES = {3: 65, 4: 33}
_SHAPER_STEPS = 4096
# Up to this size a picture's CIELAB is held whole. Above it, converting for each pass is no slower than
# filling so much fresh memory.
_MAX_HELD_PIXELS = 4_000_000
# Beyond the imaginary primaries of the widest working spaces.
_MAX_LAB = 700
_IDENTITY = np.eye(3)
_PAPER = np.array([100, 0, 0])
_D65 = np.array([0.9505, 1, 1.089])


def to_lab(pixels: Array, space: bytes | RgbSpace | None) -> Lab:
    """Convert uint8 or uint16 pixels in this colour space, which is None for Lab samples."""
    return np.asarray(lab_image(pixels, space))


def lab_image(pixels: Array, space: bytes | RgbSpace | None) -> Image:
    """The same, for pixels that will not change. A large picture is converted only as it is read."""
    image = LazyImage(pixels, converter(space, pixels.shape[2], np.iinfo(pixels.dtype).max + 1))
    return image if pixels[..., 0].size > _MAX_HELD_PIXELS else np.asarray(image)


@lru_cache(maxsize=4)
def converter(space: bytes | RgbSpace | None, channels: int, levels: int) -> Converter:
    """Build a function that converts strips of (rows, columns, channels) to CIELAB.

    Each sample has `levels` possible values. `space` is None for Lab samples.

    Raises ValueError for a profile that gives no sensible colours.
    """
    ramp = np.linspace(0, 1, levels)
    if space is None:
        opponent = np.arange(levels) * 256 / levels - 128
        curves = as_floats([100 * ramp, opponent, opponent])
        return lambda pixels: _looked_up(pixels, curves)
    if isinstance(space, RgbSpace):
        convert = _by_matrix(np.broadcast_to(space.curve(ramp), (3, levels)), space.to_xyz())
    elif colour_space(space) == "gray":
        lab = device_to_lab(ramp[:, None], space)
        measured = _has_own_white(space, lab[-1])
        return _by_first_channel(_clipped(_checked(lab)) if measured else _relative(lab, lab[-1], lab[0]))
    elif (matrix := IccProfile.parse(space).matrix()) is not None:
        if abs(np.linalg.det(matrix)) < 1e-3:
            raise ValueError("its primaries span no colours")
        # LittleCMS evaluates the curves, whatever their type; the matrix is then taken off again.
        lab = device_to_lab(_neutral(ramp), space)
        linear = lab_to_linear(lab, np.linalg.inv(matrix)).T
        convert = _by_matrix(linear, matrix, measured=_has_own_white(space, lab[-1]))
    else:
        convert = _by_table(space, ramp)
    if channels == 1:
        greys = _neutral(np.arange(levels, dtype=np.min_scalar_type(levels - 1)))
        return _by_first_channel(convert(greys[None])[0])
    return convert


def _has_own_white(profile: bytes, device_white: Array) -> bool:
    """Whether this is an input profile whose medium's white is not the device's, so must not be scaled."""
    rounded = np.linalg.norm(device_white - _PAPER) < 0.5
    unadapted = np.allclose(lab_to_linear(device_white, _IDENTITY), _D65, atol=0.005)
    return profile[12:16] == b"scnr" and 50 < device_white[0] < _MAX_LAB and not (rounded or unadapted)


def _clipped(lab: Lab) -> Lab:
    """Clip, in place, what is lighter than the medium's white."""
    above = lab[..., 0] > 100
    if above.any():
        light = lab[above]
        limited = linear_to_lab(np.minimum(lab_to_linear(light, _IDENTITY), D50), _IDENTITY)
        # The tint fades over one unit of lightness, so that a highlight gets no edge.
        light += (limited - light) * np.minimum(light[:, :1] - 100, 1)
        light[:, 0] = 100
        lab[above] = light
    return lab


def _neutral(ramp: Array) -> Array:
    return np.repeat(ramp[:, None], 3, axis=1)


def _by_first_channel(lab: Lab) -> Converter:
    return lambda pixels: lab.take(pixels[..., 0], axis=0)


def _by_matrix(linear: Array, to_xyz: Array, *, measured: bool = False) -> Converter:
    if not np.isfinite(linear).all() or (linear[:, -1] <= np.abs(linear[:, 0]) + 1e-3).any():
        raise ValueError("its curves do not rise")
    curves = as_floats(linear.clip(0) if measured else (linear / linear[:, -1:]).clip(0, 1))
    if measured:
        _checked(linear_to_lab(np.array(list(np.ndindex(2, 2, 2))) * curves[:, -1], to_xyz))
        return lambda pixels: _clipped(linear_to_lab(_looked_up(pixels, curves), to_xyz))
    white = to_xyz.sum(axis=1)
    if not (white > 0.3 * D50).all() or not (white < 3 * D50).all():
        raise ValueError("its primaries do not add up to white")
    # Old profiles leave their primaries unadapted, and all round them.
    adapted = adaptation(white, D50) @ to_xyz
    _checked(linear_to_lab(np.array(list(np.ndindex(2, 2, 2))), adapted))
    return lambda pixels: linear_to_lab(_looked_up(pixels, curves), adapted)


def _by_table(profile: bytes, ramp: Array) -> Converter:
    cmyk = colour_space(profile) == "cmyk"
    channels = 4 if cmyk else 3
    black, white = device_to_lab(np.array([[1] * 4, [0] * 4] if cmyk else [[0] * 3, [1] * 3]), profile)
    measured = _has_own_white(profile, white) and black[0] < 50
    if not measured:
        _check_range(white, black)
    device = np.linspace(0, 1, _SHAPER_STEPS)
    position = device if cmyk else _even_spacing(device, profile)

    def colours(nodes: Array) -> Lab:
        lab = device_to_lab(np.interp(nodes, position, device), profile)
        return _checked(lab) if measured else _relative(lab, white, black)

    table = LookupTable.sample(colours, [0] * channels, [1] * channels, [_NODES[channels]] * channels)
    curves = as_floats([np.interp(ramp, device, position)] * channels)
    if measured:
        return lambda pixels: _clipped(table(_looked_up(pixels, curves)))
    return lambda pixels: table(_looked_up(pixels, curves))


def _even_spacing(device: Array, profile: bytes) -> Array:
    """Build the shaper curve from device values to the table's axes: denser where lightness changes fast."""
    steps = np.abs(np.diff(device_to_lab(_neutral(device), profile)[:, 0].astype(float), prepend=np.nan))
    travelled = np.nancumsum(steps)
    return 0.75 * travelled / travelled[-1] + 0.25 * device


def _check_range(white: Array, black: Array) -> None:
    if not (50 < white[0] < 130 and black[0] < white[0] - 10 and np.hypot(*white[1:]) < 50):
        raise ValueError("its white is not white, or its black is not dark")


def _relative(lab: Lab, white: Array, black: Array) -> Lab:
    """Scale XYZ so that `white`, which a profile may miss by a little, is the paper's."""
    _check_range(white, black)
    scale = np.diag(D50 / lab_to_linear(white, _IDENTITY))
    return _checked(linear_to_lab(lab_to_linear(lab, _IDENTITY), scale))


def _checked(lab: Lab) -> Lab:
    if not (np.abs(lab) < _MAX_LAB).all():
        raise ValueError("it gives impossible colours")
    return lab


def _looked_up(pixels: Array, curves: Floats) -> Floats:
    result = np.empty(pixels.shape, np.float32)
    _look_up(pixels, tuple(curves), result)
    return result


@kernel
def _look_up(pixels: Array, curves: tuple[Floats, ...], result: Floats) -> None:
    # A tuple's length is known when compiling, so the innermost loop is unrolled.
    for y in range(pixels.shape[0]):
        for x in range(pixels.shape[1]):
            for channel in range(len(curves)):
                result[y, x, channel] = curves[channel][pixels[y, x, channel]]
