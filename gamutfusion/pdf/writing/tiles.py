"""Find pictures that a producer cut into strips or tiles. Converted one by one, they would show seams."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import LAB

# Pieces may miss or overlap each other by this many pixels, and their pixels differ in size by this fraction.
_MAX_GAP, _MAX_MISMATCH = 2.5, 0.03
# Equal strips of one picture may be one object. An image that is drawn more often than this is wallpaper.
_MAX_REPEATS = 200


@dataclass(frozen=True)
class Tile:
    """An image, and the place of its first pixel in the joined picture."""

    key: Hashable
    left: int
    top: int
    image: Image = field(compare=False)

    @property
    def place(self) -> tuple[slice, slice]:
        return slice(self.top, self.top + self.image.height), slice(self.left, self.left + self.image.width)


def mosaics(marks: Sequence[Mark], max_pixels: int) -> dict[Hashable, tuple[Tile, ...]]:
    """The groups of RGB images that share an edge and have pixels of one size, by each image's key."""
    placed, uses = [], Counter[Hashable]()
    for mark in marks:
        if mark.is_picture and mark.family in ("rgb", "lab"):
            uses[mark.subject.key] += 1
            placed += [mark] * (uses[mark.subject.key] <= _MAX_REPEATS)
    images = [mark.subject for mark in placed]
    sizes = np.array([(image.width, image.height) for image in images]).reshape(-1, 2)
    matrices = np.array([mark.state.matrix for mark in placed]).reshape(-1, 3, 2)
    # An image's first row is at its top.
    origins = matrices[:, 1] + matrices[:, 2]
    steps = matrices[:, :2] / (sizes * (1, -1))[..., None]
    free = np.abs(np.linalg.det(steps)) > 1e-12
    found: dict[Hashable, tuple[Tile, ...]] = {}
    for first in range(len(images)):
        if not free[first]:
            continue
        free[first], members = False, [(first, np.zeros(2, int))]
        for index, corner in members:
            others = np.flatnonzero(free)
            to_pixels = np.linalg.inv(steps[index])
            offsets = (origins[others] - origins[index]) @ to_pixels
            touching = _touch(offsets, sizes[others], sizes[index])
            for other, offset in zip(others[touching], offsets[touching], strict=True):
                mismatch = np.abs(steps[other] @ to_pixels - np.eye(2)).max(axis=1)
                if (mismatch < np.maximum(_MAX_MISMATCH, 1 / sizes[other])).all():
                    free[other] = False
                    members.append((other, corner + _snapped(offset, sizes[other], sizes[index])))
        start = np.min([corner for _, corner in members], axis=0)
        places = sorted((index, *(corner - start).tolist()) for index, corner in members)
        tiles = tuple(Tile(images[index].key, left, top, images[index]) for index, left, top in places)
        if len({tile.key for tile in tiles}) > 1 and np.prod(_shape(tiles)) <= max_pixels:
            found = {tile.key: tiles for tile in tiles} | found
    return found


def _touch(offsets: Array, sizes: Array, own: Array) -> Array:
    overlaps = np.minimum(offsets + sizes, own) - np.maximum(offsets, 0)
    return (np.abs(overlaps.min(axis=1)) < _MAX_GAP) & (overlaps.max(axis=1) > _MAX_GAP)


def _snapped(offset: Array, size: Array, own: Array) -> Array:
    """Close a gap. An overlap stays, since producers repeat a row or two to hide their own seams."""
    return np.rint(offset).astype(int).clip(-size, own)


def _shape(tiles: Sequence[Tile]) -> tuple[int, int]:
    return max(tile.place[0].stop for tile in tiles), max(tile.place[1].stop for tile in tiles)


def joined(tiles: Sequence[Tile]) -> tuple[Pixels, list[Pixels]]:
    """One picture from the tiles, and each tile's own pixels. What no tile covers counts as hidden."""
    parts = [tile.image.pixels() for tile in tiles]
    if len(parts) == 1:
        return parts[0], parts
    if [part.samples.shape[:2] for part in parts] != [
        (tile.image.height, tile.image.width) for tile in tiles
    ]:
        raise Damaged("its data is not of the size that it states")
    space, arrays = parts[0].space, [part.samples for part in parts]
    if any((part.space, part.samples.dtype) != (space, arrays[0].dtype) for part in parts):
        space, arrays = LAB, [LAB.samples(part.space.to_lab(part.samples)) for part in parts]
    samples, shown = np.zeros((*_shape(tiles), 3), arrays[0].dtype), np.zeros(_shape(tiles), bool)
    for tile, part, array in zip(tiles, parts, arrays, strict=True):
        samples[tile.place], shown[tile.place] = array, True if part.shown is None else part.shown
    return Pixels(samples, space, None if shown.all() else shown), parts
