"""A picture as the rest of the library sees it, whatever file it came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike

import numpy as np

from gamutfusion.colour.rgb_spaces import SRGB
from gamutfusion.compute.arrays import Array, Device, Image, Lab, as_floats
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.cutout import Cutout
from gamutfusion.files.source_report import SourceReport

# Photoshop's own limit.
MAX_DPI = 30_000

FilePath = str | PathLike[str]

# Sharpening and noise carry L* somewhat past black and white, and ProPhoto's a* and b* come near 200.
_MIN_LIGHTNESS, _MAX_LIGHTNESS, _MAX_OPPONENT = -50, 150, 400
# The maximum a* or b* of a black picture, and how far arithmetic may carry float RGB past its range.
_NEUTRAL, _ROUNDING = 0.01, 1e-3
_FOR_RGB = "For RGB values, use `Picture.from_srgb`."


@dataclass(frozen=True)
class Metadata:
    """What travels from the source into the press files."""

    # Pixels per inch across and down the upright picture.
    dpi: tuple[float, float] | None = None
    creator: str | None = None
    copyright: str | None = None
    # An XMP packet and an IPTC-IIM block, cut down to rights, credits and captions.
    xmp: bytes | None = None
    iptc: bytes | None = None
    # Photoshop image resources: the saved paths, and the name of the one that clips.
    paths: bytes | None = None


@dataclass(frozen=True)
class Separation:
    """A CMYK source's own uint8 or uint16 numbers, upright, with 0 for no ink. A page's spot inks follow."""

    values: Device
    profile: bytes


class _WholeLab:
    """The field `Picture.lab`. It may be given a lazy image, which becomes an array only if it is read."""

    def __set__(self, picture: "Picture", colours: Image) -> None:
        vars(picture)["lab"] = colours

    def __get__(self, picture: "Picture | None", owner: type) -> Lab:
        if picture is None:
            raise AttributeError("lab")  # This tells the dataclass that the field has no default.
        return np.asanyarray(picture.colours)


@dataclass(frozen=True)
class Picture:
    """A picture in CIELAB. Get one from `read_picture` or `Picture.from_srgb`, or give the values yourself.

    Parameters
    ----------
    lab
        Floats of shape (height, width, 3): CIELAB under D50, with the source's white at (100, 0, 0).
    source, metadata, notices
        How its file was read, what travels on into the press file, and any warnings from reading it.
    separation
        A CMYK source's own numbers.
    bit_depth
        The bits of each sample that it was made from. Above 8, the press file has 16 by default.
    cutout
        A transparent source as it was before it was flattened, for the option `transparency`.

    Examples
    --------
    >>> import numpy as np
    >>> from gamutfusion import Picture
    >>> Picture(np.full((2, 3, 3), (50.0, 20.0, -30.0))).lab.shape
    (2, 3, 3)
    """

    lab: _WholeLab = _WholeLab()
    source: SourceReport | None = None
    metadata: Metadata = Metadata()
    notices: Sequence[Notice] = ()
    separation: Separation | None = None
    bit_depth: int | None = None
    cutout: Cutout | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.colours, LazyImage):
            _check_lab_type(vars(self)["lab"])
        if self.bit_depth is None and self.source:
            object.__setattr__(self, "bit_depth", self.source.bit_depth)
        # Values that we converted ourselves are known to be CIELAB, however odd they look.
        if self.bit_depth is None:
            _check_lab_range(self.lab)

    @property
    def colours(self) -> Image:
        """`lab` for the library's own steps that read it in strips, and so need not hold all of it."""
        return vars(self)["lab"]

    @classmethod
    def from_srgb(cls, array: Array) -> "Picture":
        """Make a picture from sRGB values.

        Parameters
        ----------
        array
            uint8, uint16, or floats from 0 to 1, of shape (height, width, 3), or (height, width) for grey.

        Returns
        -------
        The picture that `read_picture` gives for a file of these pixels. Floats count as 16-bit.

        Examples
        --------
        >>> import numpy as np
        >>> from gamutfusion import Picture
        >>> red = Picture.from_srgb(np.full((4, 4, 3), (255, 0, 0), np.uint8))
        >>> red.lab[0, 0].round().tolist()
        [54.0, 81.0, 70.0]
        """
        # Imported here, since the API's process uses this module and must load no kernels.
        from gamutfusion.files.to_lab import to_lab

        is_grey = isinstance(array, np.ndarray) and array.ndim == 2
        pixels = np.repeat(array[..., None], 3, axis=2) if is_grey else array
        _check_shape(pixels, "sRGB")
        if pixels.dtype.kind == "f":
            if not -_ROUNDING <= pixels.min() <= pixels.max() <= 1 + _ROUNDING:
                raise _invalid(f"Float sRGB runs from 0 to 1, not from {pixels.min():g} to {pixels.max():g}.")
            pixels = np.rint(as_floats(pixels).clip(0, 1) * 65535).astype(np.uint16)
        if pixels.dtype not in (np.uint8, np.uint16):
            raise _invalid(f"sRGB must be uint8, uint16 or floats, and this array holds {pixels.dtype}.")
        return cls(to_lab(pixels, SRGB), bit_depth=8 * pixels.itemsize)


# What the public functions take for a picture: one that was read, sRGB values, or a file.
PictureLike = Picture | Array | FilePath


def _invalid(detail: str) -> InputError:
    return InputError("array_invalid", detail)


def _check_shape(array: Array, space: str) -> None:
    if not isinstance(array, np.ndarray):
        raise _invalid(f"{space} must be a NumPy array, not a {type(array).__name__}.")
    if array.ndim != 3 or array.shape[2] != 3 or not array.size:
        raise _invalid(f"{space} must have the shape (height, width, 3), and this array has {array.shape}.")


def _check_lab_type(lab: Lab) -> None:
    _check_shape(lab, "CIELAB")
    if lab.dtype.kind != "f":
        raise _invalid(f"CIELAB must be floats, and this array holds {lab.dtype}. {_FOR_RGB}")


def _check_lab_range(lab: Lab) -> None:
    """Refuse floats that can only be something else, such as RGB. Each job deals with NaN itself."""
    ends = np.array([[plane.min(), plane.max()] for plane in np.moveaxis(lab, -1, 0)])
    (darkest, lightest), opponents = ends[0], ends[1:]
    if not np.isfinite(ends).all():
        return
    if darkest < _MIN_LIGHTNESS or lightest > _MAX_LIGHTNESS or np.abs(opponents).max() > _MAX_OPPONENT:
        detail = f"L* runs from {darkest:g} to {lightest:g}, and a* and b* reach {np.abs(opponents).max():g}"
        raise _invalid(f"These values are not CIELAB: {detail}. {_FOR_RGB}")
    if ends.min() >= 0 and ends.max() <= 1 and opponents.max() > _NEUTRAL:
        raise _invalid(f"All these values lie between 0 and 1, so they are RGB and not CIELAB. {_FOR_RGB}")
