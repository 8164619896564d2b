"""A large image that keeps its file's samples, and works out its floats only for the part that is read.

As floats, 8-bit RGB takes four times the memory. Most steps need only one strip at a time.
"""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from gamutfusion.compute.arrays import Array, Floats, Image
from gamutfusion.compute.strips import render

_PALETTE_LEVELS = 16


class LazyImage:
    """Three channels, which `convert` makes from the samples of each pixel alone."""

    def __init__(self, samples: Array, convert: Callable[[Array], Floats]) -> None:
        self.shape: tuple[int, ...] = (*samples.shape[:2], 3)
        # One attribute, so that no thread sees the one replaced without the other.
        self.source: tuple[Array, Callable[[Array], Floats] | None] = samples, convert
        self._recent = threading.local()

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, part: slice | tuple[slice, ...]) -> Floats:
        samples, convert = self.source
        if convert is None:
            return samples[part]
        if not isinstance(part, slice) or part.step:
            return convert(np.ascontiguousarray(samples[part]))
        # The steps of one pass each ask for the same strip, or for its inner rows.
        start, stop, _ = part.indices(len(self))
        top, strip = getattr(self._recent, "strip", (0, None))
        if strip is None or start < top or stop > top + len(strip):
            self._recent.strip = top, strip = start, convert(samples[part])
        return strip[start - top : stop - top]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        """The whole image. It is kept from then on, in place of the samples."""
        samples, convert = self.source
        if convert:
            self.source = render(lambda rows: convert(samples[rows]), self.shape), None
        return np.array(self.source[0], dtype, copy=copy)

    def __reduce__(self) -> Any:
        return np.asarray, (np.asarray(self),)

    def palette(self) -> Floats:
        """The colours of a lattice through all the samples that it could hold, or else all its own."""
        samples, convert = self.source
        if convert is None:
            return samples
        levels = np.linspace(0, np.iinfo(samples.dtype).max, _PALETTE_LEVELS).astype(samples.dtype)
        lattice = np.stack(np.meshgrid(*[levels] * samples.shape[2]), axis=-1)
        return convert(lattice.reshape(1, -1, samples.shape[2]))

    def then(self, change: Callable[[Floats], Floats]) -> "LazyImage":
        """This image with a change to each pixel."""
        samples, convert = self.source
        return LazyImage(samples, (lambda part: change(convert(part))) if convert else change)

    def rearranged(self, view: Callable[[Array], Array]) -> Image:
        samples, convert = self.source
        if convert is None:
            return view(samples)
        return LazyImage(view(samples), lambda part: convert(np.ascontiguousarray(part)))


def rearranged(image: Image, view: Callable[[Array], Array]) -> Image:
    """Crop, sample or turn an image by a function that does so to an array, without reading any of it."""
    return image.rearranged(view) if isinstance(image, LazyImage) else view(np.asarray(image))
