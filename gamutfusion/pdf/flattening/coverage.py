"""Draw how much some of a page's marks count for in each pixel."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gamutfusion.compute.arrays import Array, Device
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.pdfium import Manner
from gamutfusion.pdf.plates.renderer import Renderer
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import LEFT_OUT, Paint, Use
from gamutfusion.pdf.writing.target import Target, Without, Writing

_GREYS = {Use.COUNTED: 0.0, Use.HALF_COUNTED: 0.5}
# A masked picture counts wholly where at least this fraction of its ground shows through.
_SHOWS_THROUGH = 0.15


class _InGrey(Target):
    """What counts is black, and all else is white. Opacity and masks then do the rest."""

    channels = 1
    is_delivered = False

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        return np.full((len(values), 1), _GREYS.get(use, 1.0))

    def pixels(self, image: Image, paint: Paint) -> Pixels:
        """A picture is decoded only if its mask is part of its samples."""
        is_needed = "/SMask" not in image.stream and (image.is_masked or "/Mask" in image.stream)
        pixels = image.pixels() if is_needed else Pixels(np.zeros((1, 1, 1), np.uint8), image.space.final)
        greys = self.colours(np.zeros(1), pixels.space, paint.use)
        if paint.use is Use.COUNTED_AT_EDGE:
            alpha = image.opacity((image.height, image.width), needed=True)
            if (alpha := pixels.alpha if alpha is None else alpha) is not None:
                full = np.iinfo(alpha.dtype).max
                greys = to_bytes(1 - np.linspace(1 / _SHOWS_THROUGH, 0, full + 1).clip(0, 1))[alpha]
                return replace(pixels, samples=greys[..., None])
        return replace(pixels, samples=to_bytes(greys)[..., None])

    def picture(self, pixels: Pixels, paint: Paint) -> Device:
        return pixels.samples

    def in_pattern(self, paint: Paint) -> Paint:
        return paint

    def blend_mode(self, mode: str) -> str:
        return "Normal"


class Coverage:
    """`use_of` gives each mark one of the uses for counting, or None to leave it out. Close it afterwards."""

    def __init__(
        self, page: PageContext, renderer: Renderer, visible: Box, use_of: Callable[[Mark], Use | None]
    ) -> None:
        def paint_of(mark: Mark) -> Paint:
            return Paint(use) if (use := use_of(mark)) else LEFT_OUT

        writing = Writing(page.silenced(), _InGrey(), renderer.spool, paint_of, Without.LAYERS)
        self._renderer, self._source = renderer, renderer.source(writing, visible, has_blends=False)

    def draw(self, grid: Grid, manner: Manner) -> Array:
        """From 0 to 255."""
        return ~self._renderer.pdfium.draw(self._source, grid, manner)[..., 0]

    def close(self) -> None:
        self._source.path.unlink()
