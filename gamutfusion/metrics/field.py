"""What a metric is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass

from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.metrics.options import BlendMetricOptions, MetricOptions
from gamutfusion.vision.sensitivity import SQUARE, Pixel


@dataclass(frozen=True)
class Pair:
    """An original and its reproduction in CIELAB, and how they are looked at."""

    reference: Lab
    test: Rows
    pixels_per_degree: float
    options: MetricOptions
    pixel: Pixel = SQUARE

    @property
    def shape(self) -> tuple[int, int]:
        return self.reference.shape[0], self.reference.shape[1]

    def lightness(self, rows: slice) -> tuple[Floats, Floats]:
        return as_floats(self.reference[rows, :, 0]), as_floats(self.test(rows)[..., 0])


@dataclass(frozen=True)
class BlendInput:
    """What a blend metric is given: two sources and their blend, as grey levels from 0 to 255."""

    a: Floats
    b: Floats
    fused: Floats
    options: BlendMetricOptions


@dataclass(frozen=True)
class Field:
    """A metric's local values on a grid of `shape` cells, computed a strip at a time.

    `values` may give several planes, stacked in front. The first is the map, and `score` gets the mean
    of each. A cell is `step` pixels square, and the grid leaves out `margin` cells above and to the left.
    The map is 0 where the pictures agree and rises, or for a `similarity` is 1 and falls.
    """

    values: Rows
    shape: tuple[int, int]
    margin: tuple[int, int] = (0, 0)
    step: int = 1
    similarity: bool = False
    score: Callable[[Array], float] = lambda means: means[0]
    # The minimum strip height, for a wide filter, which would spend thin strips on their margins.
    min_rows: int = 1


@dataclass(frozen=True)
class Windows:
    """Every window of one size that lies wholly inside a picture."""

    size: tuple[int, int]
    shape: tuple[int, int]

    @classmethod
    def inside(cls, shape: tuple[int, ...], side: int) -> "Windows":
        """Lay square windows over a picture of this shape. They shrink to fit a smaller picture."""
        height, width = min(side, shape[0]), min(side, shape[1])
        return cls((height, width), (shape[0] - height + 1, shape[1] - width + 1))

    @property
    def margin(self) -> tuple[int, int]:
        return (self.size[0] - 1) // 2, (self.size[1] - 1) // 2

    def covered(self, rows: slice) -> slice:
        """The picture's rows that these rows of windows lie on."""
        return slice(rows.start, rows.stop + self.size[0] - 1)
