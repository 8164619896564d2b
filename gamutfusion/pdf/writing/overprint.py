"""Make small black marks overprint. If they knocked the ground out, misregister would show a white edge."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.geometry import short_side, touching
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.pdf.underlay import ink_under
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.images import written_image
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.shadings import written_shading
from gamutfusion.pdf.writing.spaces import flat_colour
from gamutfusion.pdf.writing.target import Writing

# The strokes of bold type are this fraction of its size.
_STROKE_PER_SIZE = 1 / 6
# A ground with less ink than this, in percent, is as good as paper.
_FAINTEST = 1


def with_spot_overprint(writing: Writing, target: ForPress) -> Writing:
    """A cut or a varnish always overprints. Where inks now share a plate, overprint darkens instead."""

    @cache
    def moved() -> Array:
        boxes = [mark.reach for mark in writing.page.marks if mark.prints and target.changes_plates(mark)]
        return np.reshape(list(filter(None, boxes)), (-1, 4))

    def needs_darkening(mark: Mark) -> bool:
        if not (mark.space and (mark.overprints_by_ink or mark.family == "spot")):
            return False
        if target.changes_plates(mark):
            return True
        # On a plate that it now shares with its ground, a tint would take the ground's place.
        shares_plates = mark.family == "cmyk" or not set(mark.space.final.inks).isdisjoint(PROCESS_INKS)
        has_tint = not mark.values or any(0 < each < 1 for each in mark.values)
        return shares_plates and has_tint and bool(mark.reach and touching(moved(), mark.reach, 0).any())

    def paint_of(mark: Mark) -> Paint:
        paint = writing.paint_of(mark)
        if mark.family == "spot" and not target.is_printed(mark):
            return paint._replace(overprints=True)
        if mark.overprints and needs_darkening(mark):
            return paint._replace(overprints=False, darkens=mark.state.blend_mode == "Normal")
        return paint

    return replace(writing, paint_of=paint_of)


def with_overprinting_black(
    writing: Writing, options: PdfOptions, ink_limit: float, ground: Sequence[Mark] = ()
) -> Writing:
    """Only what is as fine as small type overprints, since a ground shows through a broad black.

    `ground` holds the converted marks of any flattened areas, which lie under all of the page's own.
    """
    if not options.overprint_black:
        return writing
    page, converted = writing.page, set(map(id, ground))
    marks = list(filter(writing.shows, page.marks)) if ground else page.marks
    black = [
        mark
        for mark in marks
        if is_small_black(writing, mark, options.rich_black_size) and _is_open(writing.paint_of(mark))
    ]
    under = ink_under(
        page,
        black,
        lambda mark: mark if id(mark) in converted else _as_written(writing, mark),
        [*ground, *marks],
    )
    chosen = {key for key, ink in under.items() if _FAINTEST <= ink <= ink_limit - 100}

    def paint_of(mark: Mark) -> Paint:
        return Paint(Use.SOLID_BLACK, overprints=True) if id(mark) in chosen else writing.paint_of(mark)

    return replace(writing, paint_of=paint_of)


def is_small_black(writing: Writing, mark: Mark, max_size: float) -> bool:
    return _may_overprint(mark) and _is_solid_black(writing, mark) and _is_small(mark, max_size)


def _is_open(paint: Paint) -> bool:
    """Whether nothing else has settled how a mark is painted."""
    return paint.use is not Use.OVERPRINT and paint.overprints is None and not paint.colour


def _may_overprint(mark: Mark) -> bool:
    if not (mark.prints and mark.values and mark.box) or mark.is_transparent or mark.is_repeated:
        return False
    # In a glyph or a pattern with colours of its own, those would overprint too.
    return not (mark.parts or mark.state.colours[mark.side].pattern is not None)


def _is_small(mark: Mark, max_size: float) -> bool:
    if mark.kind == "image":
        # A stencil may be fine or solid, so only its size can tell.
        return mark.box is not None and short_side(mark.box) < max_size
    return (
        (mark.size or 0) < max_size
        if mark.kind == "text"
        else mark.is_finer_than(max_size * _STROKE_PER_SIZE)
    )


def _is_solid_black(writing: Writing, mark: Mark) -> bool:
    use = writing.paint_of(mark).use
    return writing.once(
        ("is solid black", mark.colour_key, use), lambda: _is_black_ink(_as_written(writing, mark))
    )


def _is_black_ink(printed: Mark) -> bool:
    solid = {"cmyk": (0, 0, 0, 1), "grey": (0,)}.get(printed.family or "")
    is_black_ink = printed.space is not None and printed.space.inks == ("Black",)
    return printed.values == ((1,) if is_black_ink else solid)


def _as_written(writing: Writing, mark: Mark) -> Mark:
    """The mark with the colour that it has in the converted file."""
    document = writing.page.document
    if mark.is_picture:
        image = Image(document, written_image(writing, mark))
        return mark._replace(space=image.space, subject=image)
    if mark.kind == "shading":
        shading = written_shading(writing, mark)
        return mark._replace(space=document.spaces.get(shading.ColorSpace), subject=shading)
    use = writing.paint_of(mark).use

    def colour() -> dict:
        assert mark.space and mark.values
        space, values = flat_colour(writing, mark.space, mark.values, use)
        return {"space": document.spaces.get(space), "values": tuple(map(float, values))}

    return mark._replace(**writing.once(("as written", mark.colour_key, use), colour))
