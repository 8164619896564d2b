"""The pixels that a page is drawn on."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box

# PDFium moves any point that lies more than 50,000 pixels away, which changes the slope of its lines.
MAX_SIDE = 44_000
_CLOSE = 15


class Grid(NamedTuple):
    """The visible page, unrotated and in points, cut into `size` pixels across and down."""

    box: Box
    size: tuple[int, int]
    # The pixels that are drawn: left, top, width and height.
    window: tuple[int, int, int, int]

    @classmethod
    def of(cls, box: Box, long_side: float) -> "Grid":
        sides = box[2] - box[0], box[3] - box[1]
        width, height = (max(math.ceil(round(long_side) * side / max(sides) - 0.01), 1) for side in sides)
        return cls(box, (width, height), (0, 0, width, height))

    @property
    def scales(self) -> tuple[float, float]:
        """Pixels per point, across and down."""
        return self.size[0] / (self.box[2] - self.box[0]), self.size[1] / (self.box[3] - self.box[1])

    @property
    def shape(self) -> tuple[int, int]:
        return self.window[3], self.window[2]

    @property
    def shown(self) -> Box:
        """The box of the window."""
        return self.box_of(slice(0, self.window[3]), slice(0, self.window[2]))

    def part(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns of the window whose middles lie in a box."""
        (across, down), (left, top, width, height) = self.scales, self.window

        def between(first: float, last: float, count: int) -> slice:
            return slice(*(min(max(round(end), 0), count) for end in (first, last)))

        rows = between((self.box[3] - box[3]) * down - top, (self.box[3] - box[1]) * down - top, height)
        return rows, between(
            (box[0] - self.box[0]) * across - left, (box[2] - self.box[0]) * across - left, width
        )

    def touched(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns of the window that hold any part of a box."""
        across, down = (0.499 / each for each in self.scales)
        return self.part((box[0] - across, box[1] - down, box[2] + across, box[3] + down))

    def box_of(self, rows: slice, columns: slice) -> Box:
        (across, down), (left, top, _, _) = self.scales, self.window
        start, end = (self.box[0] + (left + each) / across for each in (columns.start, columns.stop))
        upper, lower = (self.box[3] - (top + each) / down for each in (rows.start, rows.stop))
        return start, lower, end, upper

    def around(self, chosen: Array) -> Box:
        """The box around some of the window's pixels."""
        rows, columns = (np.flatnonzero(chosen.any(axis=axis)).tolist() for axis in (1, 0))
        return self.box_of(slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1))

    def patches(self, chosen: Array) -> list[Box]:
        """The box around each patch of them. Specks that lie close together are one."""
        labels, _ = ndimage.label(ndimage.maximum_filter(chosen, _CLOSE))
        return [self.box_of(*part) for part in ndimage.find_objects(labels * chosen)]

    def closer(self, box: Box, factor: int = 1) -> "Grid":
        """A window on a box alone, with this many times the pixels each way."""
        size = self.size[0] * factor, self.size[1] * factor
        rows, columns = Grid(self.box, size, (0, 0, *size)).part(box)
        window = (
            columns.start,
            rows.start,
            max(columns.stop - columns.start, 1),
            max(rows.stop - rows.start, 1),
        )
        return Grid(self.box, size, window)
