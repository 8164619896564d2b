"""What a page paints: drawings, which are made of steps, and the marks that those leave."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.content import Content
from gamutfusion.pdf.reading.graphics import FILL, State
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.spaces import Family, Space

Kind = Literal["fill", "stroke", "text", "image", "shading", "group", "font", "placeholder", "postscript"]


class Mark(NamedTuple):
    """One thing on a page.

    The last four kinds paint nothing. A group has a space that it blends in, a `font` is one that the
    resources list, a `placeholder` stands for content in another file, and readers pass over `postscript`.
    """

    kind: Kind
    space: Space | None
    state: State
    box: Box | None
    # A flat colour's values. An image has them only if it is a stencil.
    values: tuple[float, ...] | None = None
    # The image, font or shading.
    subject: PdfObject = None
    # The size of type, or the thickness of a stroke or of a filled rectangle, in points.
    size: float | None = None
    # Which of the state's two colours it is painted with.
    side: int = FILL
    # Whether it only shapes a soft mask, and so puts no ink on the page.
    in_mask: bool = False

    @property
    def overprints(self) -> bool:
        return self.state.overprint[self.side]

    @property
    def family(self) -> Family | None:
        return self.space.final.family if self.space else None

    @property
    def prints(self) -> bool:
        return not self.in_mask and self.kind in ("fill", "stroke", "text", "image", "shading")

    @property
    def is_transparent(self) -> bool:
        state, has_mask = self.state, self.kind == "image" and self.subject.is_masked
        return has_mask or state.masked or state.alpha[self.side] < 1 or state.blend_mode != "Normal"

    @property
    def is_picture(self) -> bool:
        return self.kind == "image" and not self.subject.is_stencil


class Step(NamedTuple):
    """An instruction, the state after it, and the marks that it paints itself or the form that it draws."""

    operator: str
    instruction: PdfObject
    state: State
    marks: Sequence[Mark] = ()
    form: "Drawing | None" = None


@dataclass
class Drawing:
    """A page, form, pattern's cell or glyph, as it is drawn in one place. `key` is the same in all places."""

    source: PdfObject
    key: Hashable
    content: Content
    start: State
    # The space that it blends in, if it names one.
    blending: Space | None
    inherits: bool = False
    steps: list[Step] = field(default_factory=list)
    # Every mark in the order of painting, with those of its forms, patterns, glyphs and masks.
    marks: list[Mark] = field(default_factory=list)
