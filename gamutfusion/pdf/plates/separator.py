"""What a RIP makes of a mark: how much of each ink it has, and which plates it leaves alone."""

from collections.abc import Collection
from functools import lru_cache

from gamutfusion.colour import cms
from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.ink_names import TECHNICAL
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import PROCESS_INKS, Space
from gamutfusion.press.ink_policy import is_grey

# A press has no plate for either. `All` is on every plate, and `None` paints nothing.
ALL, NONE = "All", "None"
NON_SEPARABLE = {"Hue", "Saturation", "Color", "Luminosity"}
# By the PDF standard, these act as Normal on a spot ink.
FOR_PROCESS_ALONE = {"Difference", "Exclusion", *NON_SEPARABLE}


class Separator:
    """RGB and Lab, which only a preflight meets, go through the press's profile. Flat greys are K alone."""

    # The plates that every page has.
    process: tuple[str, ...] = PROCESS_INKS

    def __init__(self, profile: bytes, technical: Collection[str] = TECHNICAL) -> None:
        self._profile, self.technical = profile, technical

    def inks_in(self, space: Space) -> tuple[str, ...]:
        """The inks that colours in this space can have."""
        return space.inks or (("Black",) if space.family == "grey" else PROCESS_INKS)

    def takes_as_inks(self, space: Space) -> bool:
        return space.family in ("cmyk", "spot")

    def amounts(self, values: Array, space: Space, *, in_picture: bool = False) -> Array:
        """Rows of values as amounts of `inks_in` their space, from 0 to 1."""
        if self.takes_as_inks(space):
            return values
        if space.family == "grey":
            return 1 - values
        inks = _own_separation(self._profile)(lab := space.lab(values))
        if (grey := is_grey(lab, thin=False)).all() or not in_picture:
            inks[grey] = (1 - lab_to_srgb(lab[grey])[:, 1:2].clip(0, 1)) * (0, 0, 0, 1)
        return inks

    def painted(self, mark: Mark, plates: Collection[str]) -> frozenset[str]:
        """The plates that a mark changes. Unless it overprints, it clears those that it has no ink for."""
        if mark.space and set(mark.space.final.inks) == {NONE}:
            return frozenset()
        # Only what a tiling pattern's own cell sets to overprint does so.
        pattern = None if mark.is_picture or mark.kind == "shading" else mark.state.colours[mark.side].pattern
        if not mark.overprints or (pattern is not None and pattern.get("/PatternType") != 2):
            return frozenset(plates)
        if mark.overprints_by_ink and mark.values and len(mark.values) == len(PROCESS_INKS):
            return frozenset(ink for ink, amount in zip(PROCESS_INKS, mark.values, strict=True) if amount > 0)
        parts = [mark, *(part for kinds in mark.parts for part in kinds)]
        named = {ink for part in parts if part.space for ink in part.space.final.inks or PROCESS_INKS}
        return frozenset(plates if ALL in named or not named else named)

    def blend_mode(self, mode: str, ink: str) -> str:
        return "Normal" if mode in FOR_PROCESS_ALONE and ink not in self.process else mode


@lru_cache(maxsize=4)
def _own_separation(profile: bytes) -> LookupTable:
    def inks(lab: Array) -> Array:
        return cms.lab_to_device(lab, profile, cms.Intent.RELATIVE_BPC)

    return LookupTable.sample(inks, (0, -128, -128), (100, 128, 128), (51, 65, 65))
