"""Find pictures that have too few pixels for their size in print."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial, reduce

import numpy as np

from gamutfusion.pdf.geometry import area_of, union
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext

# Sizes are written to few decimals, so they may miss a threshold by this fraction.
ROUNDING = 0.01
# Producers stretch an image of so few pixels to make a rule or a gradient.
_STRETCHED = 4
# Pieces are one picture if they fill this fraction of the box around them.
_TILED = 0.9
# A code has at most this many modules on a side, and this fraction of them differs from the next.
_MAX_MODULES, _MIN_CHANGES, _MAX_CODE_PIXELS = 200, 0.25, 4_000_000
# A shadow's colour varies by at most the first fraction, and its opacity by the second between two pixels.
_ONE_COLOUR, _SOFT = 0.1, 0.25
_UNSEEN_STEP = 3 / 255


def check_resolution(page: PageContext, images: list[Mark], wanted: float) -> None:
    coarse = [(ppi, mark) for ppi, mark in _resolutions(images) if ppi * (1 + ROUNDING) < wanted]
    # Only the first few findings of a kind are told apart, so the worst must come first.
    for ppi, mark in sorted(coarse, key=lambda each: each[0]):
        if not (is_code(mark, page) or _has_no_detail(mark, page)):
            detail = f"An image has {ppi:.0f} pixels per inch as it is placed, and needs {wanted:g}."
            page.report("low_resolution", detail, mark.box, value=round(ppi, 1), limit=wanted, unit="ppi")


def _resolutions(images: list[Mark]) -> Iterator[tuple[float, Mark]]:
    small = defaultdict[Hashable, list[Mark]](list)
    for mark in images:
        sides = zip((mark.subject.width, mark.subject.height), mark.resolutions, strict=True)
        judged = [each for count, each in sides if count > _STRETCHED]
        if judged or not mark.box:
            yield min(judged, default=math.inf), mark
        else:
            small[tuple(f"{each:.2g}" for each in mark.resolutions)].append(mark)
    for pieces in small.values():
        boxes = list({mark.box for mark in pieces if mark.box})
        whole, ppi = reduce(union, boxes), min(pieces[0].resolutions)
        is_picture = min(whole[2] - whole[0], whole[3] - whole[1]) * ppi / 72 > _STRETCHED + 0.5
        if is_picture and sum(map(area_of, boxes)) > _TILED * area_of(whole):
            yield ppi, pieces[0]._replace(box=whole)


def is_code(mark: Mark, page: PageContext) -> bool:
    """Whether an image is a bar code or a QR code, whose square pixels print sharp at any size."""
    return mark.kind == "image" and page.once(("is code", mark.subject.key), partial(_is_code, mark.subject))


def _is_code(image: Image) -> bool:
    if (
        image.stream.get("/Interpolate") is True
        or not _STRETCHED**2 < image.width * image.height <= _MAX_CODE_PIXELS
    ):
        return False
    # What cannot be read has its own finding.
    with suppress(Damaged):
        tones = image.pixels().samples.sum(axis=2)
        dark = tones == tones.min()
        if not (dark | (tones == tones.max())).all():
            return False
        for _ in range(2):
            # A module may be several pixels wide.
            dark = dark[np.append(True, (dark[1:] != dark[:-1]).any(axis=1))].T
        dark = dark if dark.shape[1] >= dark.shape[0] else dark.T
        return _STRETCHED**2 < dark.shape[1] <= _MAX_MODULES and np.diff(dark).mean() >= _MIN_CHANGES
    return False


def _has_no_detail(mark: Mark, page: PageContext) -> bool:
    image, is_repeated = mark.subject, mark.is_repeated
    return page.once(
        ("has no detail", image.key, is_repeated),
        lambda: _is_shadow(image) or (is_repeated and _is_gradient(image)),
    )


def _is_gradient(image: Image) -> bool:
    """Browsers make a repeating gradient a coarse picture in a pattern, whose steps do not show."""
    with suppress(Damaged):
        samples = image.pixels().samples
        steps = np.concatenate(
            [np.abs(np.diff(samples.astype(np.int32), axis=axis)).ravel() for axis in (0, 1)]
        )
        # It jumps where it starts again.
        return bool(steps.any() and np.quantile(steps, 0.995) <= _UNSEEN_STEP * np.iinfo(samples.dtype).max)
    return False


def _is_shadow(image: Image) -> bool:
    """A soft shadow or glow has no detail that more pixels could show."""
    if not image.is_masked:
        return False
    with suppress(Damaged):
        pixels = image.pixels()
        if (opacity := image.opacity(pixels.samples.shape, needed=True)) is None:
            return False
        alpha = opacity / np.float32(np.iinfo(opacity.dtype).max)
        shown = pixels.samples[alpha >= alpha.max() / 2]
        is_one_colour = np.ptp(shown, axis=0).max() <= _ONE_COLOUR * np.iinfo(shown.dtype).max
        steps = np.concatenate([np.abs(np.diff(alpha, axis=axis)).ravel() for axis in (0, 1)])
        return bool(is_one_colour and steps.max(initial=0) <= _SOFT)
    return False
