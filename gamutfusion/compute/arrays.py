"""Names for the arrays that pass between modules. Images are (rows, columns, channels)."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float32]
Array: TypeAlias = NDArray[Any]

# CIELAB under D50, relative to the medium: paper white is (100, 0, 0).
Lab: TypeAlias = Floats

# Coverage from 0 to 1 of C, M, Y and K. An RGB printer's inks are 1 − R, 1 − G, 1 − B and no K,
# so that one separation serves both kinds.
Inks: TypeAlias = Floats

# What a press file holds: 8- or 16-bit CMYK or RGB.
Device: TypeAlias = NDArray[Any]

# An image that is computed on demand, a strip of rows at a time.
Rows: TypeAlias = Callable[[slice], Floats]


class Image(Protocol):
    """Floats that are only ever read in slices: an array, or a `LazyImage` that is too large to be one."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __len__(self) -> int: ...

    def __getitem__(self, part: slice | tuple[slice, ...], /) -> Floats: ...


def as_floats(values: Any) -> Floats:
    """The one array type that kernels are compiled for. Copies only where it must."""
    array = np.asarray(values, np.float32, order="C")
    return array if array.flags.behaved else array.copy()
