"""What a page paints: drawings, which are made of steps, and the marks that those leave."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box, grown, placed, scale_of, short_side
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.content import Content
from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.graphics import FILL, State
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.shadings import read_shading
from gamutfusion.pdf.reading.spaces import Family, Space

Kind = (
    Literal["fill", "stroke", "text", "image", "shading"]
    | Literal["clip", "invisible", "group", "font", "placeholder", "postscript"]
)
PAINTING = ("fill", "stroke", "text", "image", "shading")


class Mark(NamedTuple):
    """One thing on a page.

    The last six kinds paint nothing. A `clip` is text that only clips, and `invisible` text does not even
    that. A group has a space that it blends in, a `font` is one that is selected, a `placeholder` stands for
    content in another file, and readers pass over `postscript`.
    """

    kind: Kind
    space: Space | None
    state: State
    box: Box | None
    # A flat colour's values. An image has them only if it is a stencil.
    values: tuple[float, ...] | None = None
    # The image, font, shading or path.
    subject: PdfObject = None
    # The size of type, or the thickness of a stroke or of a filled rectangle, in points.
    size: float | None = None
    # Which of the state's two colours it is painted with.
    side: int = FILL
    # The codes of a text.
    text: bytes = b""
    # Whether it only shapes a soft mask, and so puts no ink on the page.
    in_mask: bool = False
    # The marks of the pattern that it is painted with, and of glyphs that have colours of their own.
    parts: Sequence[Sequence["Mark"]] = ()
    # Whether those have too many kinds of mark to be listed again after it.
    has_unlisted_parts: bool = False

    @property
    def is_repeated(self) -> bool:
        return self.state.repeats

    @property
    def with_parts(self) -> list["Mark"]:
        """The mark, and what prints of its pattern and its glyphs."""
        return [self, *(part for kinds in self.parts for part in kinds if part.prints)]

    @property
    def colour_key(self) -> Hashable:
        """The same for all marks of one flat colour, one gradient or one picture."""
        if self.values or not self.space:
            return self.space, self.values
        return self.subject.key if self.kind == "image" else (key_of(self.subject), self.space)

    def is_finer_than(self, points: float) -> bool:
        """Whether a line, or the strokes of a filled shape, are narrower than this. Type and stencils are."""
        if self.kind == "stroke":
            return self.state.line_width * scale_of(self.state.matrix) < points
        if self.kind != "fill" or not self.box or short_side(self.box) < points:
            return True
        return self.subject.width * scale_of(self.state.matrix) < points

    @property
    def reach(self) -> Box | None:
        """A box that surely holds it. Accents stick out of a text's own box, and widths may be unknown."""
        if self.kind != "text" or not self.box:
            return self.box
        left, bottom, right, top = self.box
        return grown(
            self.box, (self.size or 0) / 5 if self.subject.is_measured else right - left + top - bottom
        )

    @property
    def outlines(self) -> list[Box]:
        """The box of each part of a path, before any clipping. One path may hold the marks of all corners."""
        edge = abs(self.state.line_width) / 2 if self.kind == "stroke" else 0
        return [placed(grown(each, edge), self.state.matrix) for each in self.subject.boxes()]

    def colours(self, limits: PdfLimits) -> tuple[Space, Array]:
        """A flat colour's values, or rows of those that cover a gradient, with the space that they are in."""
        assert self.space
        if self.values:
            return self.space.resolved(np.array([self.values]))
        shading = read_shading(self.subject, self.space, limits)
        return shading.space, shading.values()

    @property
    def overprints(self) -> bool:
        return self.state.overprint[self.side]

    @property
    def overprints_by_ink(self) -> bool:
        """Whether it leaves alone the plates that it has no ink for. Only untagged CMYK can."""
        if not (self.state.overprint_mode and self.overprints and self.space and self.family == "cmyk"):
            return False
        return self.space.final.is_device or self.space.final.is_default

    @property
    def family(self) -> Family | None:
        return self.space.final.family if self.space else None

    @property
    def prints(self) -> bool:
        return not (self.in_mask or self.state.hidden) and self.kind in PAINTING

    @property
    def is_transparent(self) -> bool:
        state, has_mask = self.state, self.kind == "image" and self.subject.is_masked
        return has_mask or state.masked or state.outer_masked or self.alpha < 1 or state.blends

    @property
    def alpha(self) -> float:
        """Its opacity, with that of the groups around it."""
        return self.state.alpha[self.side] * self.state.outer_alpha

    @property
    def resolutions(self) -> tuple[float, ...]:
        """An image's pixels per inch as it is placed, across and down."""
        a, b, c, d, _, _ = self.state.matrix
        sides = (self.subject.width, math.hypot(a, b)), (self.subject.height, math.hypot(c, d))
        return tuple(72 * count / points if points else math.inf for count, points in sides)

    @property
    def is_picture(self) -> bool:
        return self.kind == "image" and not self.subject.is_stencil


class Step(NamedTuple):
    """The state after an instruction, and the marks that it paints itself or the form that it draws."""

    state: State
    marks: Sequence[Mark] = ()
    form: "Drawing | None" = None


@dataclass(frozen=True)
class Drawing:
    """A page, form, pattern's cell or glyph, as it is drawn in one place. `key` is the same in all places."""

    source: PdfObject
    key: Hashable
    content: Content
    start: State
    # The space that it blends in, if it names one.
    blending: Space | None
    # By the index of the instruction, for those that paint or name a resource.
    steps: dict[int, Step] = field(default_factory=dict)
    # Every mark in the order of painting, with those of its forms, patterns, glyphs and masks.
    marks: list[Mark] = field(default_factory=list)

    @cached_property
    def codes_shown(self) -> dict[Font, bytes]:
        """For each font that sets any text here, the distinct bytes of what is not invisible."""
        found = defaultdict[Font, set[int]](set)
        for mark in self.marks:
            if mark.kind in ("text", "clip", "invisible"):
                found[mark.subject].update(mark.text)
        return {font: bytes(codes) for font, codes in found.items()}
