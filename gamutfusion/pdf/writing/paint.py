"""A mark's paint context: all that decides its inks, apart from its own colour."""

from enum import Enum, auto
from typing import NamedTuple

from gamutfusion.pdf.geometry import short_side
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.writing.tiles import Tile

# A filled shape that is narrower than this, in points, may be a letter or a bar of a barcode.
_SMALL_SHAPE = 24


class Use(Enum):
    """What colours are for, which decides whether a grey among them prints with black ink alone."""

    TYPE = auto()  # and lines, and other small marks
    AREA = auto()
    BESIDE_PICTURE = auto()  # an area whose grey a picture has too
    OVERPRINT = auto()  # CMYK whose empty plates let other objects through
    PLAIN_SHADING = auto()  # all of it grey, or of one ink
    SHADING = auto()


class Paint(NamedTuple):
    use: Use
    # For a picture: the tiles that it is converted with, and the colours of the page's fills that it has too.
    tiles: tuple[Tile, ...] = ()
    shared: tuple[tuple[float, ...], ...] = ()


def paint_alone(mark: Mark) -> Paint:
    """The context that follows from the mark itself, with no regard to what lies around it."""
    space = mark.state.colours[mark.side].space
    if space.family == "cmyk" and mark.overprints and mark.state.overprint_mode:
        return Paint(Use.OVERPRINT)
    is_small = mark.kind != "fill" or (mark.box and short_side(mark.box) < _SMALL_SHAPE)
    return Paint(Use.TYPE if is_small else Use.AREA)
