"""A mark's paint context: all that decides its inks, apart from its own colour."""

from enum import Enum, auto
from typing import NamedTuple

from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.writing.tiles import Tile


class Use(Enum):
    """What colours are for, which decides what becomes of the greys among them."""

    THIN = auto()  # type, lines and codes: greys and near-blacks are K alone
    AREA = auto()  # greys are K alone
    FULL_COLOUR = auto()  # an area with the inks that its colour has in a picture, even if it is grey
    INTO_BLACK = auto()  # a picture or gradient whose black must meet a rich black
    OVERPRINT = auto()  # CMYK whose empty plates let other objects through
    PLAIN_SHADING = auto()  # all of it grey, or of one ink
    SHADING = auto()
    # These two take no notice of the colour.
    SOLID_BLACK = auto()
    REGISTRATION = auto()
    # These are for a drawing of where some marks lie. They count wholly, half, or not at all; or, in a
    # picture with a mask, only where that lets something show through.
    COUNTED = auto()
    HALF_COUNTED = auto()
    NOT_COUNTED = auto()
    COUNTED_AT_EDGE = auto()


class Paint(NamedTuple):
    use: Use
    # Whether we make it overprint, or knock out. None leaves that as it is.
    overprints: bool | None = None
    # For a picture: the tiles that it is converted with, and the colours of the page's fills that it has too.
    tiles: tuple[Tile, ...] = ()
    shared: tuple[tuple[float, ...], ...] = ()
    # Text that is left out becomes invisible, and can still be searched.
    is_left_out: bool = False
    # Whether it only adds ink, which stands in for overprint where the plates are not the document's own.
    darkens: bool = False
    # The factor by which a picture is reduced for drawing, and that by which a photograph is for good.
    reduction: int = 1
    downsampling: float | None = None
    # An opaque colour in sRGB that takes the place of a flat colour and its transparency.
    colour: tuple[float, ...] | None = None


LEFT_OUT = Paint(Use.AREA, is_left_out=True)


def same_for_all(mark: Mark) -> Paint:
    """For a soft mask, which has no black ink to decide on."""
    return Paint(Use.AREA)
