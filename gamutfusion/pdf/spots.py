"""What becomes of each spot ink: it is kept, merged with another, or made of process inks."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Lab
from gamutfusion.errors import printable, quoted
from gamutfusion.pdf.ink_names import is_among, plain_name
from gamutfusion.pdf.options import DocumentOptions, PdfOptions
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS, Space
from gamutfusion.pdf.rules import is_technical

RESERVED = (*PROCESS_INKS, "All", "None")
# Programs define one ink by various recipes, whose colours lie within this distance.
SAME_INK = 15


def stays_spot(plates: Sequence[str | None]) -> bool:
    """Whether each of a space's inks still has a plate to itself."""
    printing = [name for name in plates if name != "None"]
    return None not in printing and len(set(printing)) == len(printing)


def spots_among(plates: Sequence[str | None]) -> list[str]:
    return list(dict.fromkeys(name for name in plates if name and name not in RESERVED))


class Spots:
    """The first spelling of an ink is the one that stays. With `one_ink`, even cyan is converted."""

    def __init__(self, options: DocumentOptions, *, one_ink: bool = False) -> None:
        self._technical, self._one_ink = options.technical_spots, one_ink
        self._kept = options.keep_spots if isinstance(options, PdfOptions) else []
        self._converts = one_ink or (isinstance(options, PdfOptions) and options.spots == "convert")
        self._names: dict[str, str | None] = {}
        self._spellings = defaultdict[str, list[tuple[str, Lab]]](list)

    def names_in(self, space: Space) -> tuple[str | None, ...]:
        """The plate of each of a space's inks, or None for one that is converted."""
        for index, ink in enumerate(space.inks):
            if ink not in self._names:
                self._names[ink] = self._name_for(space, index)
        return tuple(self._names[ink] for ink in space.inks)

    def count_met(self) -> int:
        return len(self._names)

    def is_technical(self, mark: Mark) -> bool:
        return is_technical(mark, self._technical)

    def _name_for(self, space: Space, index: int) -> str | None:
        ink = space.inks[index]
        if ink in RESERVED:
            return None if self._one_ink and ink not in ("Black", "None") else ink
        # A cutter looks for its exact name.
        if is_among(ink, self._technical):
            return ink
        if self._converts and not is_among(ink, self._kept):
            return None
        # An ink whose definition cannot be read is reported when it is written.
        with suppress(Damaged):
            solid, spellings = space.lab(np.eye(space.count)[[index]]), self._spellings[plain_name(ink)]
            for other, colour in spellings:
                if distance(solid, colour)[0] <= SAME_INK:
                    return other
            spellings.append((ink, solid))
        return ink

    def report(self, page: PageContext, *, is_converting: bool) -> None:
        for mark in page.marks:
            if mark.prints and mark.space and (space := mark.space.final).inks:
                for ink, name in zip(space.inks, self.names_in(space), strict=True):
                    if ink not in RESERVED:
                        self._report(page, mark, ink, name, is_converting=is_converting)

    def _report(
        self, page: PageContext, mark: Mark, ink: str, name: str | None, *, is_converting: bool
    ) -> None:
        called, report = (
            f"The spot colour {quoted(ink)}",
            partial(page.report, box=mark.box, name=printable(ink)),
        )
        if name is None:
            report("spot_converted", f"{called} now prints in the press's own ink.")
        elif is_among(ink, self._technical):
            report(
                "technical_spot", f"{called} marks a cut, a crease or a varnish, and does not count as ink."
            )
            if self.is_technical(mark) and not mark.overprints and is_converting:
                detail = f"{called} now overprints, so that it leaves no white in the artwork under it."
                report("technical_spot_knocks_out", detail, severity="info", fixed=True)
            elif self.is_technical(mark) and not mark.overprints:
                detail = f"{called} does not overprint, and would leave white in the artwork under it."
                report("technical_spot_knocks_out", detail)
        elif name == ink or not is_converting:
            report("spot_colour", f"{called} needs a plate of its own.")
        if name not in (ink, None):
            detail = f"{called} looks like the same ink as {quoted(name or '')}"
            if is_converting:
                report("spots_merged", f"{detail}, and now prints on its plate.")
            else:
                report("spots_alike", f"{detail}, but would get a plate of its own.")
