"""A path's outline, for telling letters, lines and codes from broad areas."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from skimage.measure import points_in_poly

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box, Matrix, area_of, around, scale_of

# The widest few outlines are looked at. Holes count in full once they take up this fraction of one.
_MAX_OUTLINES, _HOLLOW = 16, 0.25
# A figure of so few corners may be measured on a grid of this side.
_MAX_CORNERS, _SAMPLES = 12, 23


@dataclass(eq=False)
class Path:
    """Points as x, y, x, y and so on, in the stream's own units. A curve's control points count too."""

    points: list[float] = field(default_factory=list)
    # Where in `points` each subpath begins.
    starts: set[int] = field(default_factory=lambda: {0})
    is_curved: bool = False
    is_even_odd: bool = False
    clips: bool = False

    def extend(self, operator: str, points: list[float]) -> None:
        if operator in ("m", "re"):
            self.starts.add(len(self.points))
        if operator == "re":
            x, y, width, height = points
            points = [x, y, x + width, y, x + width, y + height, x, y + height]
        self.points += points
        self.is_curved |= operator in "cvy"
        self.clips |= operator[0] == "W"

    @cached_property
    def box(self) -> Box:
        return around(self.points)

    def boxes(self) -> list[Box]:
        """The box of each subpath."""
        starts = sorted(self.starts)
        return [
            around(self.points[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)
        ]

    def least_scale(self, matrix: Matrix) -> float:
        """How much a matrix widens the path's stroke, in the direction that it widens least."""
        a, b, c, d, _, _ = matrix
        if abs(a) == abs(d) and abs(b) == abs(c) and a * c + b * d == 0:
            return scale_of(matrix)
        points = np.reshape(self.points, (-1, 2))
        within = [index for index in range(1, len(points)) if 2 * index not in self.starts]
        steps = points[within] - points[[index - 1 for index in within]]
        # A stroke's area grows by the determinant, so it is thinnest where its length grows most.
        longer = np.hypot(*(steps @ [[a, b], [c, d]]).T) / np.hypot(*steps.T).clip(1e-9)
        return scale_of(matrix) ** 2 / float(longer.max()) if longer.any() else scale_of(matrix)

    @cached_property
    def width(self) -> float:
        """How wide the filled shape's strokes are where they are widest: twice its area over its outline.

        That is the width of a long bar or of a ring, and half the side of a square.
        """
        areas, lengths = self._areas_and_lengths()
        boxes, own = np.array(self.boxes()), 2 * np.abs(areas) / lengths
        widest, seen = 0.0, np.zeros(len(areas), bool)
        for outer in np.argsort(-np.abs(areas))[:_MAX_OUTLINES]:
            if own[outer] > widest and not seen[outer]:
                inside = ((boxes - boxes[outer]) * (1, 1, -1, -1) >= 0).all(axis=1)
                inside[outer], area = False, abs(areas[outer])
                holes = inside & (self.is_even_odd | (areas * areas[outer] < 0))
                hollow, seen = np.abs(areas[holes]).sum(), seen | inside
                # Lettering that is cut out of a panel leaves it a panel. So the long outlines of holes count
                # for next to nothing until the holes are a good part of the shape.
                length = lengths[outer] + lengths[holes].sum() * min(hollow / area / _HOLLOW, 1) ** 4
                widest = max(widest, 2 * (area - hollow) / length)
        return float(widest)

    @cached_property
    def solidity(self) -> float:
        """The fraction of its box that the largest subpath fills, less all the others."""
        areas = np.abs(self._areas_and_lengths()[0])
        return float(2 * areas.max() - areas.sum()) / max(area_of(self.box), 1e-9)

    def _areas_and_lengths(self) -> tuple[Array, Array]:
        points, starts = np.reshape(self.points, (-1, 2)), np.array(sorted(self.starts)) // 2
        following = np.arange(1, len(points) + 1)
        following[np.append(starts[1:], len(points)) - 1] = starts
        (x, y), (next_x, next_y) = points.T, points[following].T
        lengths = np.add.reduceat(np.hypot(next_x - x, next_y - y), starts)
        areas = np.add.reduceat(x * next_y - next_x * y, starts) / 2
        # The two halves of a figure that crosses itself, such as a bow tie, cancel in that sum.
        if len(starts) == 1 and len(points) <= _MAX_CORNERS and abs(areas[0]) < _HOLLOW * area_of(self.box):
            areas[0] = max(abs(areas[0]), _sampled_area(points, self.box))
        return areas, lengths.clip(1e-9)


def _sampled_area(corners: Array, box: Box) -> float:
    grid = np.arange(_SAMPLES)
    # The offsets differ, so that the samples do not all lie on a diagonal line.
    across, up = (
        box[axis] + (grid + (0.3, 0.7)[axis]) / _SAMPLES * (box[axis + 2] - box[axis]) for axis in (0, 1)
    )
    inside = points_in_poly(np.dstack(np.meshgrid(across, up)).reshape(-1, 2), corners)
    return inside.mean() * area_of(box)
