"""Work through an image in horizontal strips, on several threads.

Kernels release the interpreter lock, so plain threads run them in parallel. A strip's temporaries
stay small whatever the picture's size, and the cut into strips depends on the picture alone, so
the number of threads never changes a result.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Rows
from gamutfusion.compute.pending import Pending

Item = TypeVar("Item")
Output = TypeVar("Output")

_STRIP_ROWS = 96
_SMALLEST_STRIP_PIXELS, _LARGEST_STRIP_PIXELS = 1 << 15, 1 << 18


def in_parallel(work: Callable[[Item], Output], items: Iterable[Item]) -> Iterator[Output]:
    """`map` on this thread and the shared ones, in order. Nothing is done until it is consumed."""
    unfinished = deque(Pending(partial(work, item)) for item in items)
    try:
        while unfinished:
            yield unfinished.popleft().result()
    finally:
        # After an error, this drops the work that has not begun.
        unfinished.clear()


def strips(shape: tuple[int, ...], *, multiple: int = 1) -> list[slice]:
    """Row ranges that cover an image of this shape, each starting at a multiple of `multiple`."""
    height, width = shape[:2]
    rows = min(_STRIP_ROWS, -(-height // 8), max(_LARGEST_STRIP_PIXELS // width, 16))
    rows = max(rows, -(-_SMALLEST_STRIP_PIXELS // width))
    rows += -rows % multiple
    return [slice(top, min(top + rows, height)) for top in range(0, height, rows)]


def each_strip(work: Callable[[slice], Output], shape: tuple[int, ...]) -> list[Output]:
    """What `work` returns for each strip, from the top down."""
    return list(in_parallel(work, strips(shape)))


def joined_strips(work: Callable[[slice], Array], shape: tuple[int, ...]) -> Array:
    """The strips that `work` returns as one array, of whatever type they have."""
    return np.concatenate(each_strip(work, shape))


def with_margin(rows: slice, margin: int, height: int) -> tuple[slice, slice]:
    """`rows` widened for a filter that reaches `margin` rows, and where `rows` lies in the wider strip."""
    top = max(rows.start - margin, 0)
    return slice(top, min(rows.stop + margin, height)), slice(rows.start - top, rows.stop - top)


def render(image: Rows, shape: tuple[int, ...]) -> Floats:
    """Compute a whole image of this shape."""
    whole = np.empty(shape, np.float32)
    each_strip(lambda rows: whole.__setitem__(rows, image(rows)), shape)
    return whole
