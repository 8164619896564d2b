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


class Paint(NamedTuple):
    use: Use
    # Whether we make it overprint.
    overprints: bool = False
    # For a picture: the tiles that it is converted with, and the colours of the page's fills that it has too.
    tiles: tuple[Tile, ...] = ()
    shared: tuple[tuple[float, ...], ...] = ()
    # For plates: whether the mark leaves them alone, whether it only adds ink to them, and by what factor a
    # picture is downsampled.
    is_left_out: bool = False
    darkens: bool = False
    reduction: int = 1


def same_for_all(mark: Mark) -> Paint:
    """For a soft mask, which has no black ink to decide on."""
    return Paint(Use.AREA)
