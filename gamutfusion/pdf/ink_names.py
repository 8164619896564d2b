"""What the name of a spot ink says. Designers and their programs spell one ink in many ways."""

import re
from collections.abc import Collection
from functools import lru_cache

# Inks that tell a machine where to cut, crease or varnish, in English and German.
TECHNICAL = (
    *(
        "CutContour",
        "PerfCutContour",
        "Cut",
        "Cutter",
        "Cutline",
        "Thru-cut",
        "Kiss Cut",
        "Die Cut",
        "Dieline",
    ),
    *("Crease", "Fold", "Score", "Perforation", "Varnish", "Spot Varnish", "Spot UV"),
    *("Stanze", "Stanzkontur", "Rillung", "Lack"),
)
# After an ink's number, a swatch book names the paper and its own edition, such as C for coated or CVU.
_BOOK = re.compile(r"(?<=\d)(?:cv[cu]?|[cum])$")


@lru_cache(maxsize=1024)
def plain_name(ink: str) -> str:
    """The same for all spellings of an ink."""
    letters = re.sub(r"[\s_®™.-]+", "", ink.casefold())
    return _BOOK.sub("", re.sub(r"^pms", "pantone", letters))


def is_among(ink: str, names: Collection[str]) -> bool:
    return plain_name(ink) in map(plain_name, names)
