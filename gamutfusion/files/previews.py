"""Downsampled 8-bit pictures of full-size fields, collected as the strips go by."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows
from gamutfusion.compute.resample import block_means, block_sums, downsampled_shape
from gamutfusion.compute.strips import each_strip, in_parallel, joined_strips, strips
from gamutfusion.files.maps import Map
from gamutfusion.files.options import PreviewOptions
from gamutfusion.files.picture import Picture

# A picture counts as grey if no a* or b* reaches this.
_GREY_CHROMA = 0.05


def to_bytes(values: Array) -> Array:
    """Quantise values from 0 to 1 to uint8, clipping any outside that range."""
    return (values * np.float32(255) + np.float32(0.5)).clip(0, 255).astype(np.uint8)


def to_srgb_bytes(lab: Lab) -> Array:
    return to_bytes(lab_to_srgb(lab))


def to_hex(colour: Lab) -> str:
    return "#" + to_srgb_bytes(colour).tobytes().hex()


def srgb_levels(picture: Picture) -> Array:
    """The picture as sRGB of its own depth, uint8 or uint16. A grey one gets no channel axis."""
    lab, sample = picture.lab, np.uint16 if (picture.bit_depth or 8) > 8 else np.uint8
    grey = all(each_strip(lambda rows: np.abs(lab[rows, :, 1:]).max() < _GREY_CHROMA, lab.shape))

    def levels(rows: slice) -> Array:
        srgb = lab_to_srgb(lab[rows])
        return np.rint((srgb[..., 1] if grey else srgb) * np.iinfo(sample).max).astype(sample)

    return joined_strips(levels, lab.shape)


def preview_factor(shape: tuple[int, ...], options: PreviewOptions) -> int:
    """Return the whole factor by which a picture of this shape is downsampled for its previews."""
    return 1 if options.full_size else -(-max(shape[:2]) // options.preview_size)


def resize_map(grey: Map, shape: tuple[int, ...]) -> Map:
    if grey.pixels.shape == shape[:2]:
        return grey
    filtering = Image.Resampling.NEAREST if grey.labels else Image.Resampling.BILINEAR
    return replace(
        grey, pixels=np.asarray(Image.fromarray(grey.pixels).resize((shape[1], shape[0]), filtering))
    )


class Preview:
    """Accumulates a field's downsampled picture and its mean. Give it each strip once, from any thread."""

    def __init__(
        self, shape: tuple[int, ...], options: PreviewOptions, encode: Callable[[Floats], Array] = to_bytes
    ) -> None:
        self._shape, self._encode = shape, encode
        self._factor = preview_factor(shape, options)
        # At full size nothing is left to average, and bytes take a quarter of the memory.
        self._store = np.zeros(
            downsampled_shape(shape, self._factor), np.uint8 if self._factor == 1 else np.float32
        )
        self._totals: dict[int, float] = {}
        self._lock = threading.Lock()

    def add(self, rows: slice, values: Array) -> None:
        if self._factor == 1:
            self._store[rows] = self._encode(values)
        else:
            values = block_sums(values, self._factor, rows.start)
            with self._lock:
                self._store[rows.start // self._factor :][: len(values)] += values
        self._totals[rows.start] = float(values.sum(dtype=np.float64))

    @property
    def mean(self) -> float:
        return sum(total for _, total in sorted(self._totals.items())) / float(np.prod(self._shape))

    def pixels(self) -> Array:
        if self._factor == 1:
            return self._store

        def encoded(rows: slice) -> Array:
            shape = min(rows.stop * self._factor, self._shape[0]) - rows.start * self._factor, self._shape[1]
            return self._encode(block_means(self._store[rows], shape, self._factor))

        return joined_strips(encoded, self._store.shape)


class LabelPreview:
    """Downsamples a field of labels, which cannot be averaged, by taking one pixel from each block."""

    def __init__(self, shape: tuple[int, ...], options: PreviewOptions) -> None:
        self._factor = preview_factor(shape, options)
        self.labels = np.zeros(downsampled_shape(shape[:2], self._factor), np.int32)

    def sample(self, rows: slice, strip: Array) -> Array:
        """Pick out the pixels of a strip whose labels `add` needs."""
        return strip[-rows.start % self._factor :: self._factor, :: self._factor]

    def add(self, rows: slice, sampled_labels: Array) -> None:
        self.labels[-(-rows.start // self._factor) :][: len(sampled_labels)] = sampled_labels


class Recorded:
    """A field of named channels that keeps a preview and the mean of each.

    The previews are collected from the strips that callers read anyway, which saves computing the field
    twice. Strips may be read in any order, again, or not at all: what is missing is computed when asked for.
    """

    def __init__(
        self, field: Rows, shape: tuple[int, ...], names: Sequence[str], options: PreviewOptions
    ) -> None:
        self._field = field
        self._previews = {name: Preview(shape[:2], options) for name in names}
        self._unrecorded = {(rows.start, rows.stop): rows for rows in strips(shape)}

    def __call__(self, rows: slice) -> Floats:
        values = self._field(rows)
        # Only one thread can take a strip out, so none is counted twice.
        if self._unrecorded.pop((rows.start, rows.stop), None):
            self._record(rows, values)
        return values

    def _record(self, rows: slice, values: Floats) -> None:
        for channel, preview in enumerate(self._previews.values()):
            preview.add(rows, values[..., channel])

    def _record_the_rest(self) -> None:
        list(in_parallel(lambda rows: self(rows).shape, list(self._unrecorded.values())))

    def mean(self, name: str) -> float:
        self._record_the_rest()
        return self._previews[name].mean

    def map(self, name: str, quantity: str) -> Map:
        self._record_the_rest()
        return Map(self._previews[name].pixels(), f"{quantity} of {name}.")


class RecordedSimilarities(Recorded):
    """A recorded field that also keeps which channel is the most similar at each pixel."""

    def __init__(
        self, field: Rows, shape: tuple[int, ...], names: Sequence[str], options: PreviewOptions
    ) -> None:
        super().__init__(field, shape, names, options)
        self._winners = LabelPreview(shape, options)

    def _record(self, rows: slice, values: Floats) -> None:
        super()._record(rows, values)
        self._winners.add(rows, self._winners.sample(rows, values).argmax(axis=-1))

    def index_map(self) -> Map:
        self._record_the_rest()
        last = max(len(self._previews) - 1, 1)
        levels = to_bytes(np.arange(len(self._previews)) / last)
        legend = ", ".join(f"{level} is {name}" for level, name in zip(levels, self._previews, strict=True))
        meaning = f"The most similar at each pixel. Grey level {legend}."
        return Map(levels[self._winners.labels], meaning, 0, last, labels=True)
