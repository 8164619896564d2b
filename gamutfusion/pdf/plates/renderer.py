"""Make a page's plates, as a RIP would."""

import itertools
import math
import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pikepdf

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.ink_names import is_among
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.on_plates import OnPlates, Separated
from gamutfusion.pdf.plates.one_page import document_of
from gamutfusion.pdf.plates.pdfium import Manner, NotDrawn, Pdfium, Source
from gamutfusion.pdf.plates.separator import ALL, FOR_PROCESS_ALONE, NON_SEPARABLE, NONE, Separator
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import failing_as
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import LEFT_OUT, Paint, Use
from gamutfusion.pdf.writing.rewriter import rewritten_page
from gamutfusion.pdf.writing.spool import PassingSpool
from gamutfusion.pdf.writing.target import Writing

_MAX_INKS = 64
# Pictures are downsampled to no fewer pixels per inch than this, or than the page is drawn with.
_PICTURE_PPI = 150
# Plates are measured at this resolution, in ppi, but with at least so many pixels on the long side, and with
# at most so many samples of all the inks together.
_MEASURED_PPI, _MIN_SIDE, _MAX_SAMPLES = 100, 400, 64_000_000


class Plates(NamedTuple):
    """By ink, the amounts from 0 to 255 on a grid's window. An ink that the page does not use is left out."""

    grid: Grid
    amounts: dict[str, Array]
    # For each spot ink, a colour space whose stand-in says how it looks.
    spots: dict[str, Space]
    # Those of them that only mark a cut, a crease or a varnish.
    technical: frozenset[str]

    @property
    def printed(self) -> dict[str, Array]:
        """The amounts of the inks that are seen, and that count toward a total."""
        return {ink: amounts for ink, amounts in self.amounts.items() if ink not in self.technical}

    def within(self, box: Box) -> "Plates":
        rows, columns = part = self.grid.part(box)
        left, top = self.grid.window[0] + columns.start, self.grid.window[1] + rows.start
        grid = self.grid._replace(window=(left, top, columns.stop - columns.start, rows.stop - rows.start))
        return self._replace(grid=grid, amounts={ink: each[part] for ink, each in self.amounts.items()})

    def of(self, ink: str) -> Array:
        return self.amounts[ink] if ink in self.amounts else np.zeros(self.grid.shape, np.uint8)


class Renderer:
    """What the drawing of all a document's pages shares."""

    def __init__(self, document: Document, pdfium: Pdfium) -> None:
        self.pdfium, self.spool = pdfium, PassingSpool(document.pdf, pdfium.folder)
        self._names = itertools.count()

    def saved(self, pdf: pikepdf.Pdf) -> Path:
        """PDFium gets a copy, since it repairs a faulty file in its own way, and might count other pages."""
        path = self.pdfium.folder / f"{os.getpid()}-{next(self._names)}.pdf"
        with failing_as("part of it cannot be copied"):
            pdf.save(
                path,
                compress_streams=False,
                stream_decode_level=pikepdf.StreamDecodeLevel.none,
                fix_metadata_version=False,
            )
        return path

    def source(self, writing: Writing, visible: Box, *, has_blends: bool) -> Source:
        """A rewritten page as a file to draw. Its caller removes that."""
        with document_of(writing.page, rewritten_page(writing), visible, has_blends=has_blends) as pdf:
            return Source(self.saved(pdf), 0, writing.page.number)


@contextmanager
def rendering(document: Document, beside: Path | None = None) -> Iterator[Renderer]:
    """It has a scratch folder: in `beside`, or else where the system keeps them."""
    with (
        TemporaryDirectory(prefix=".gamutfusion-", dir=beside) as folder,
        closing(Pdfium(Path(folder).absolute(), document.limits)) as pdfium,
    ):
        yield Renderer(document, pdfium)


class PagePlates:
    """One page's plates, to be drawn at any size up to about `long_side` pixels. Close it afterwards."""

    def __init__(
        self,
        page: PageContext,
        separator: Separator,
        renderer: Renderer,
        long_side: int = 0,
        sheet: Sheet | None = None,
        shows: Callable[[Mark], bool] = lambda _: True,
    ) -> None:
        self._shows = shows
        self._marks = marks = [mark for mark in page.marks if mark.prints and mark.box and shows(mark)]
        self._page, self._separator, self._renderer = page.silenced(), separator, renderer
        self.sheet, self._files = sheet or Sheet.of(page), list[Path]()
        self._ppi = max(_PICTURE_PPI, 72 * long_side / self.sheet.long_side)
        # One mark stands for all that have its colour and act alike.
        self._kinds = list({_kind_of(mark): mark for mark in marks}.values())
        self._pictures = [mark for mark in marks if mark.is_picture]
        self._blend_modes = {mode for mark in self._kinds for mode in mark.state.blend_modes}
        spaces = [mark.space.final for mark in self._kinds if mark.space]
        # A space that has an ink alone says best how it looks.
        self._spots: dict[str, Space] = {}
        for space in spaces:
            for ink in separator.inks_in(space):
                if ink not in (*separator.process, ALL, NONE) and (
                    ink not in self._spots or space.count == 1
                ):
                    self._spots[ink] = space
        self.inks = (*separator.process, *self._spots)

    def draw(self, grid: Grid, manner: Manner) -> Plates:
        """It raises NotDrawn if the page is past a limit."""
        technical = frozenset(ink for ink in self._spots if is_among(ink, self._separator.technical))
        plates = Plates(grid, {}, self._spots, technical)
        for inks, source in self._sources:
            is_grey = len(inks) == 1 and self._is_plain and manner == "sharp"
            pixels = self._renderer.pdfium.draw(source, grid, manner, is_grey=is_grey)
            plates.amounts.update({ink: ~pixels[..., channel] for channel, ink in enumerate(inks)})
        return plates

    @cached_property
    def measured(self) -> Plates:
        """The plates as they are measured and compared."""
        grid = Grid.of(self.sheet.visible, max(self.sheet.long_side * _MEASURED_PPI / 72, _MIN_SIDE))
        excess = len(self.inks) * grid.size[0] * grid.size[1] / _MAX_SAMPLES
        return self.draw(grid if excess <= 1 else Grid.of(grid.box, max(grid.size) / excess**0.5), "sharp")

    @property
    def inexact(self) -> list[Mark]:
        """The marks whose transparency PDFium draws otherwise than the standard says."""
        return list(filter(_is_inexact, self._marks))

    def close(self) -> None:
        while self._files:
            self._files.pop().unlink()
        self._renderer.spool.make_room()

    @cached_property
    def _is_plain(self) -> bool:
        """Whether it has only flat, opaque colours. For those, PDFium's quicker drawing in grey is right."""
        return all(mark.values and not (mark.parts or mark.is_transparent) for mark in self._kinds)

    @cached_property
    def _sources(self) -> list[tuple[tuple[str, ...], Source]]:
        self._renderer.pdfium.seconds_for(self._page.number)
        if len(self.inks) > _MAX_INKS:
            raise NotDrawn(f"it has more than {_MAX_INKS} inks")
        separated: Separated = {}
        return [(inks, self._source(inks, separated)) for inks in self._in_threes()]

    def _in_threes(self) -> list[tuple[str, ...]]:
        """The inks in use. Those are drawn together that every mark paints or leaves alone together."""
        painted = {self._separator.painted(mark, self.inks) for mark in self._kinds if mark.overprints}
        # These modes can make one ink out of others, or out of none.
        is_mixed, process = bool(self._blend_modes & FOR_PROCESS_ALONE), self._separator.process
        used = {ink for mark in self._kinds for ink in self._inks_of(mark)} | set(process * is_mixed)
        groups = defaultdict[Hashable, list[str]](list)
        for ink in (each for each in self.inks if each in used or ALL in used):
            key: Hashable = (is_mixed and ink in process, *(ink in each for each in painted))
            if self._blend_modes & NON_SEPARABLE and ink in process:
                # These blend C, M and Y as one colour. In grey, they give K the standard's own rule.
                key = ink == "Black"
            groups[key].append(ink)
        return [
            tuple(inks[first : first + 3]) for inks in groups.values() for first in range(0, len(inks), 3)
        ]

    def _inks_of(self, mark: Mark) -> tuple[str, ...]:
        if mark.has_unlisted_parts or not mark.space:
            return (ALL,) * mark.has_unlisted_parts
        inks = self._separator.inks_in(mark.space.final)
        if not (mark.values and self._separator.takes_as_inks(mark.space)):
            return inks
        return tuple(ink for ink, amount in zip(inks, mark.values, strict=True) if amount > 0)

    @cached_property
    def _reductions(self) -> dict[Hashable, int]:
        factors: dict[Hashable, int] = {}
        for mark in self._pictures:
            image, ppi = mark.subject, min(mark.resolutions)
            factor = 1 if mark.is_repeated or ppi == math.inf else int(ppi / self._ppi + 0.01)
            factors[image.key] = max(
                min(factor, factors.get(image.key, factor), image.width, image.height), 1
            )
        return factors

    def _source(self, inks: tuple[str, ...], separated: Separated) -> Source:
        shown = Paint(Use.AREA)

        def paint_of(mark: Mark) -> Paint:
            if not self._shows(mark):
                return LEFT_OUT
            painted, paint = self._separator.painted(mark, self.inks), shown
            if not painted.issuperset(inks):
                # In an isolated group, a mark hides what is under the group even on plates that it spares.
                is_left_out = painted.isdisjoint(inks) and not (painted and mark.state.isolated)
                paint = Paint(Use.AREA, is_left_out=is_left_out, darkens=not is_left_out)
            return (
                paint._replace(reduction=self._reductions.get(mark.colour_key, 1))
                if mark.is_picture
                else paint
            )

        writing = Writing(
            self._page, OnPlates(inks, self._separator, separated), self._renderer.spool, paint_of
        )
        source = self._renderer.source(writing, self.sheet.visible, has_blends=bool(self._blend_modes))
        self._files.append(source.path)
        return source


def _is_inexact(mark: Mark) -> bool:
    state = mark.state
    if state.in_grey and mark.family != "grey" and (mark.values or ())[:3] != (0, 0, 0):
        return True
    is_faded = state.outer_alpha < 1 or state.outer_masked or state.outer_blend_modes
    blends_through = state.blend_mode != "Normal" and is_faded and not state.isolated
    return bool(blends_through) or (state.knocks_out and (state.is_transparent or mark.overprints))


def _kind_of(mark: Mark) -> Hashable:
    state = mark.state
    overprint = mark.overprints and (state.overprint_mode, *map(id, mark.parts))
    return (
        mark.colour_key,
        overprint,
        state.blend_modes,
        mark.is_transparent,
        len(mark.parts),
        mark.has_unlisted_parts,
    )
