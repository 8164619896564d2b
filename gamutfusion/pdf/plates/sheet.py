"""Where a page's boxes lie, in points, and which way up it is shown."""

from typing import NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box, intersection, placed, short_side, union
from gamutfusion.pdf.reading.document import media_box, page_box, to_points
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import whole
from gamutfusion.pdf.reading.pages import PageContext

# Readers keep about seven digits, so they lose a side below this fraction of the page's largest coordinate.
_PRECISION = 1e-6
# In points: less than any press can print, and the most that the standard allows.
_MIN_SIDE, _MAX_SIDE = 0.01, 14_400 * 75_000


class Sheet(NamedTuple):
    """Each box lies within the one before it."""

    visible: Box
    bleed: Box
    trim: Box
    # Clockwise, in degrees.
    rotation: int

    @classmethod
    def of(cls, context: PageContext) -> "Sheet":
        page = context.source
        visible = page_box(page, "/CropBox") if "/CropBox" in page else media_box(page)
        furthest, unit = max(map(abs, media_box(page))), to_points(page)[0]
        if not visible or short_side(visible) <= max(_PRECISION * furthest, _MIN_SIDE / unit):
            raise Damaged("it has no size")
        if furthest * unit > _MAX_SIDE:
            raise Damaged("it is larger than a PDF's page can be")
        bleed = _within(page_box(page, "/BleedBox"), visible)
        trim = _within(stated, visible) if (stated := context.document.trim_box(page)) else bleed
        visible, bleed, trim = (placed(box, to_points(page)) for box in (visible, union(bleed, trim), trim))
        return cls(visible, bleed, trim, int(whole(page, "/Rotate") / 90) % 4 * 90)

    @staticmethod
    def stated_bleed(context: PageContext) -> Box:
        """The bleed box as the page gives it, or else the trim, even where the crop box cuts them off."""
        page = context.source
        box = page_box(page, "/BleedBox") or context.document.trim_box(page) or page_box(page, "/CropBox")
        return placed(box or media_box(page), to_points(page))

    @property
    def long_side(self) -> float:
        return max(self.visible[2] - self.visible[0], self.visible[3] - self.visible[1])

    def as_shown(self, pixels: Array) -> Array:
        return np.rot90(pixels, -self.rotation // 90)


def _within(box: Box | None, outer: Box) -> Box:
    inner = intersection(box, outer)
    return inner if inner and short_side(inner) > _PRECISION * short_side(outer) else outer
