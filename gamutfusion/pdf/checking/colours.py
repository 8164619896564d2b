"""The checks of a page's own colours: whether they are RGB, within the gamut, and within the limit."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array
from gamutfusion.pdf import rules
from gamutfusion.pdf.checking.inspection import shown_marks
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.press.press import Press

# Ink may miss its limit by this many percent, which is the rounding of 8 bits.
_INK_ROUNDING = 0.8
# An image or a gradient is over a threshold if this fraction of it is: for ink, and for the gamut.
_INK_FRACTION, _GAMUT_FRACTION = 0.0001, 0.05
_SAMPLED_PIXELS = 40_000
# Only a colour of this chroma counts as out of gamut. Black is outside every gamut, and nobody minds.
_MIN_CHROMA = 20


class _Figures(NamedTuple):
    """Of one colour, image or gradient: its total ink in percent, and its distance from the gamut."""

    ink: float = 0
    outside: float = 0


def check_separated(page: PageContext) -> None:
    for mark in page.marks:
        if mark.kind == "group" and rules.is_screen_colour(mark) and not (mark.in_mask or mark.state.hidden):
            page.report("rgb_content", "Transparency blends in RGB. Convert the PDF for the press.")
    for mark in filter(rules.is_screen_colour, shown_marks(page)):
        box = None if rules.is_only_spaces(mark, page) else mark.box
        page.report(
            "rgb_content", f"{rules.noun(mark)} is in RGB or Lab. Convert the PDF for the press.", box
        )


def check_colours(
    page: PageContext, press: Press | None, max_distance: float, ink_limit: float = math.inf
) -> None:
    """Each object is held to an `ink_limit` only on a page whose plates were not measured."""
    for mark in (each for each in shown_marks(page) if each.space):
        (ink, outside), noun = _Figures(), rules.noun(mark)
        with page.tolerating(noun, mark.box):
            ink, outside = page.once(("figures", mark.colour_key), partial(_measured, mark, page, press))
        if ink > ink_limit + (0.01 if mark.values else _INK_ROUNDING):
            detail = f"{noun} has {ink:.0f}% ink, and the limit is {ink_limit:g}%."
            page.report("total_ink", detail, mark.box, value=round(ink, 1), limit=ink_limit, unit="%")
        if outside > max_distance:
            detail = f"{noun} has colour far outside the press's gamut, and will print duller."
            page.report(
                "out_of_gamut", detail, mark.box, value=round(outside, 1), limit=max_distance, unit="ΔE"
            )


def _measured(mark: Mark, page: PageContext, press: Press | None) -> _Figures:
    assert mark.space
    if not mark.is_picture:
        space, values = mark.colours(page.document.limits)
    elif mark.subject.bits == 1 and mark.space.count == 1:
        mark.subject.verify()
        space, values = mark.space.resolved(mark.subject.ranges(1).T)
    else:
        samples, space = (pixels := mark.subject.pixels()).samples, pixels.space
        shown = samples.reshape(-1, space.count) if pixels.shown is None else samples[pixels.shown]
        if not len(shown):
            return _Figures()
        sample = space.values(shown[:: len(shown) // _SAMPLED_PIXELS | 1])
        return _Figures(_total_ink(shown, space) / np.iinfo(shown.dtype).max, _outside(sample, space, press))
    return _Figures(_total_ink(values, space), _outside(values, space, press))


def _outside(values: Array, space: Space, press: Press | None) -> float:
    if not press or space.family not in ("rgb", "lab"):
        return 0
    lab = space.lab(values)
    away = distance(lab, press.gamut.clip(lab)) * (chroma_of(lab) > _MIN_CHROMA)
    return float(np.quantile(away, 1 - _GAMUT_FRACTION))


def _total_ink(values: Array, space: Space) -> float:
    if space.family not in ("cmyk", "spot"):
        return 0
    totals = (values[:, space.printing] if space.family == "spot" else values).sum(axis=1, dtype=np.float32)
    return 100 * float(np.quantile(totals, 1 - _INK_FRACTION))
