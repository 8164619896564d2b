"""Refuse pictures that cannot be compared pixel by pixel."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from gamutfusion.errors import InputError, about
from gamutfusion.files.header import read_header
from gamutfusion.files.picture import Picture, PictureLike

# A job holds all its pictures in memory, so together they may have only this many times the pixel limit.
_PIXEL_LIMITS = 3


def numbered(label: str, pictures: Sequence[PictureLike]) -> dict[str, PictureLike]:
    """Label the pictures of one field. Where there are several, messages tell them apart by number."""
    return {label if len(pictures) == 1 else f"{label} #{n}": each for n, each in enumerate(pictures, 1)}


def common_shape(pictures: Mapping[str, PictureLike], page: int | None, max_pixels: int) -> tuple[int, ...]:
    """Return the (rows, columns) that all the pictures share, or refuse them. Only headers are read."""
    shapes: dict[str, tuple[int, ...]] = {}
    pixels_to_read = 0
    for label, picture in pictures.items():
        with about(label):
            if isinstance(picture, str | PathLike):
                header = read_header(Path(picture), page=page, max_pixels=max_pixels)
                shapes[label] = header.height, header.width
                pixels_to_read += header.height * header.width
            else:
                shapes[label] = (
                    picture.colours if isinstance(picture, Picture) else np.atleast_2d(picture)
                ).shape
    check_sizes(shapes)
    if pixels_to_read > _PIXEL_LIMITS * max_pixels:
        raise InputError(
            "image_too_large",
            f"Together the pictures have more than {_PIXEL_LIMITS * max_pixels:,} pixels. "
            "Send fewer in each job.",
        )
    return shapes[label][:2]


def check_sizes(shapes: Mapping[str, tuple[int, ...]]) -> None:
    """Refuse any of the named shapes whose rows and columns differ from the first one's."""
    (first, (height, width, *_)), *others = shapes.items()
    for name, shape in others:
        if shape[:2] != (height, width):
            raise InputError(
                "size_mismatch",
                f"`{name}` is {shape[1]}×{shape[0]} pixels and `{first}` is {width}×{height}. "
                "Send pictures of one size.",
            )


def check_proportions(weights: tuple[int, ...], picture: tuple[int, ...]) -> None:
    """Refuse a weight map whose aspect ratio is not the picture's, to within a pixel. Any size will do."""
    if abs(weights[0] * picture[1] - weights[1] * picture[0]) > max(*weights[:2], *picture[:2]):
        raise InputError(
            "size_mismatch",
            f"The weight map is {weights[1]}×{weights[0]} pixels and the pictures are "
            f"{picture[1]}×{picture[0]}. Send a map of the same proportions.",
        )
