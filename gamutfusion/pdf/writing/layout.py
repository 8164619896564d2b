"""Give each mark its paint context, from what else its own page holds. No other page has a say."""

from collections import Counter
from contextlib import suppress
from functools import cached_property

import numpy as np

from gamutfusion.compute.arrays import Lab
from gamutfusion.pdf.geometry import short_side
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.paint import Paint, Use, paint_alone
from gamutfusion.pdf.writing.pictures import FlatAreas
from gamutfusion.pdf.writing.tiles import Tile, joined, mosaics

# Pictures are matched to the colours of this many of the largest areas. Thinner ones, in points, are lines.
_MAX_FLAT_COLOURS, _MIN_SIDE, _WHITE = 256, 2, 98
_SCREEN = ("grey", "rgb", "lab")


class Layout:
    def __init__(self, page: PageContext) -> None:
        self._page, self._marks = page, [mark for mark in page.marks if mark.space and not mark.in_mask]
        self._pictures = {mark.subject.key: mark.subject for mark in self._marks if mark.is_picture}
        self._tiles = mosaics(self._marks, page.document.max_pixels)
        self._shared = {key: self._shared_with(image) for key, image in self._pictures.items()}
        self._greys = [
            each for shared in self._shared.values() for each in shared if np.hypot(each[1], each[2]) < 2
        ]

    def paint_of(self, mark: Mark) -> Paint:
        if mark.is_picture:
            key = mark.subject.key
            return Paint(Use.AREA, self._tiles.get(key, ()), self._shared.get(key, ()))
        paint = paint_alone(mark)
        if paint.use is Use.AREA and self._greys and mark.values and mark.family in _SCREEN:
            assert mark.space
            if np.linalg.norm(self._greys - mark.space.lab(np.array([mark.values])), axis=1).min() <= 1:
                return Paint(Use.BESIDE_PICTURE)
        return paint

    @cached_property
    def _fills(self) -> Lab:
        areas: Counter = Counter()
        for _, space, _, box, values, *_ in (mark for mark in self._marks if mark.kind == "fill"):
            if box and short_side(box) > _MIN_SIDE and values and space and space.final.family in _SCREEN:
                areas[space, values] += round((box[2] - box[0]) * (box[3] - box[1]))
        largest = (
            space.lab(np.array([values])) for (space, values), _ in areas.most_common(_MAX_FLAT_COLOURS)
        )
        colours = np.vstack([np.empty((0, 3), np.float32), *largest])
        return colours[colours[:, 0] < _WHITE]

    def _shared_with(self, image: Image) -> tuple[tuple[float, ...], ...]:
        tiles = self._tiles.get(image.key) or (Tile(image.key, 0, 0, image),)
        if image.space.final.family in ("rgb", "lab", "cmyk") and len(self._fills):
            # An image that cannot be read is reported when it is converted.
            with suppress(Damaged):
                flats = self._page.once(("flat areas", tiles), lambda: FlatAreas(joined(tiles)[0]))
                return tuple(sorted(map(tuple, flats.among(self._fills).tolist())))
        return ()
