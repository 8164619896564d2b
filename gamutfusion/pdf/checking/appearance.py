"""Compare a converted page's plates with what the colour map makes of the original page.

PDFium draws the original as a screen shows it, without any of our code for colour. Where that is no guide,
because the page has amounts of ink there, the original's own plates are.
"""

from contextlib import closing, suppress

import numpy as np
from scipy import ndimage

from gamutfusion.colour.channels import GREY
from gamutfusion.colour.difference import distance
from gamutfusion.colour.rgb_spaces import SRGB
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Array, Lab
from gamutfusion.conversion.flat import colour_map_for
from gamutfusion.files.to_lab import to_lab
from gamutfusion.pdf.checking.origins import INK, PICTURE, SCREEN, Origins
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.on_screen import OnScreen, srgb_of
from gamutfusion.pdf.plates.pdfium import Source
from gamutfusion.pdf.plates.proof import printed_colours, printed_on
from gamutfusion.pdf.plates.renderer import PagePlates, Plates, Renderer
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS
from gamutfusion.press.ink_policy import black_for, is_black, is_grey
from gamutfusion.press.press import Press

# A place departs beyond this ΔE*ab. A photograph is mapped for itself, and CMYK may lose ink over the limit,
# so those have the other two.
_DEPARTURE, _IN_PICTURE, _IN_INK = 6, 16, 12
# In grey, a photograph's colours are moved far apart in tone, so that they can still be told apart.
_IN_GREY_PICTURE = 35
# A page departs if such places add up to this many square millimetres.
_MIN_AREA = 10
# Every second pixel is compared, each way.
_SAMPLED = np.s_[::2, ::2]
# Edges are left out. A sample is at one if its neighbours span more than this many levels of sRGB.
_EDGE = 40
# Type below this size, and lines below this width, in points, are all edge.
_SMALL_TYPE, _FINE_LINE = 24, 3
# A kind of colour has no part in a pixel up to this many levels. Black ink alone has up to this chroma.
_NO_PART, _BLACK_TINT = 2, 4


class Appearance:
    """Make it before any page of the document is converted."""

    def __init__(self, document: Document, press: Press, renderer: Renderer, *, grey_is_ink: bool) -> None:
        self._press, self._renderer, self._original = press, renderer, renderer.saved(document.pdf)
        self._origins = Origins(press.profile, grey_is_ink=grey_is_ink)
        self._as_inks, self._on_screen = Separator(document.cmyk), OnScreen(document.cmyk)
        self._printed = printed_on(press)
        self._in_picture = _IN_GREY_PICTURE if press.channels is GREY else _IN_PICTURE

    def check(self, page: PageContext, within: Box, plates: Plates) -> None:
        """`page` is the original, and `plates` are the converted page's, drawn sharp."""
        marks, grid = [mark for mark in page.marks if mark.prints and mark.box], plates.grid
        if all(_is_all_edge(mark) or _is_paper(mark) for mark in marks):
            return
        source = Source(self._original, page.number - 1, page.number)
        screen, printed = self._renderer.pdfium.draw(source, grid, "sharp")[_SAMPLED], _sampled(plates)
        chosen = np.zeros(printed.grid.shape, bool)
        chosen[printed.grid.part(within)] = True
        chosen &= _is_calm(screen)
        for ink in printed.technical:
            # A screen shows it as a colour, and the print does not.
            chosen &= printed.of(ink) == 0
        away, allowed = self._from_screen(screen, printed, chosen), np.full(chosen.shape, float(_DEPARTURE))

        # Each further drawing is made only if it can change the answer.
        has_ink = any(mark.space and self._origins.is_ink(mark.space.final) for mark in marks)
        if has_ink or (any(mark.is_picture for mark in marks) and _broad(away > allowed, grid).any()):
            shares = self._drawn(page, self._origins, grid)
            allowed += (self._in_picture - _DEPARTURE) / 255 * shares.of(PICTURE)
            # Nothing says how a screen's colour should look where it mixes with inks.
            in_ink = shares.of(INK) > _NO_PART
            ink_alone, chosen = chosen & in_ink & (shares.of(SCREEN) <= _NO_PART), chosen & ~in_ink
            away[in_ink], allowed[in_ink] = 0, _IN_INK
            if ink_alone.any():
                away[ink_alone] = self._from_inks(
                    page, self._drawn(page, self._as_inks, grid), printed, ink_alone
                )
        if any(map(_may_be_misread, marks)) and _broad(doubtful := chosen & (away > allowed), grid).any():
            ours = srgb_of(self._drawn(page, self._on_screen, grid))
            away[doubtful] = np.minimum(away, self._from_screen(ours, printed, doubtful))[doubtful]

        if (departing := _broad(away > allowed, grid)).any():
            area, worst = departing.sum() * _sample_area(grid), away[departing].max()
            detail = f"{area:.0f} mm² print otherwise than they were designed, by up to {worst:.0f} ΔE."
            for box in printed.grid.patches(departing):
                page.report(
                    "appearance_changed", detail, box, value=round(float(area)), limit=_MIN_AREA, unit="mm²"
                )

    def _drawn(self, page: PageContext, separator: Separator, grid: Grid) -> Plates:
        with closing(PagePlates(page, separator, self._renderer)) as drawing:
            return _sampled(drawing.draw(grid, "sharp"))

    def _mapped(self, lab: Lab) -> Lab:
        press = self._press
        return press.colour_of(press.calm_inks_for(colour_map_for(press)(visible(lab[None]))))[0]

    def _from_screen(self, screen: Array, plates: Plates, chosen: Array) -> Array:
        """How far each sample is from its colour on a screen. A grey may be on K, on all inks, or between."""
        result, is_marked = (
            np.zeros(chosen.shape, np.float32),
            ~screen[..., 0] | ~screen[..., 1] | ~screen[..., 2],
        )
        for amounts in plates.amounts.values():
            is_marked |= amounts
        if not (chosen := chosen & (is_marked > 0)).any():
            return result
        shown, printed = (
            to_lab(screen[chosen][None], SRGB)[0],
            printed_colours(plates, chosen, self._printed),
        )
        mapped, grey = self._mapped(shown), is_grey(shown, thin=True)
        away, lightness = distance(printed, mapped), printed[grey, 0]
        alone = self._press.colour_of(np.outer(black_for(shown[grey, 0], self._press), (0, 0, 0, 1)))[:, 0]
        nearest = lightness.clip(np.minimum(alone, mapped[grey, 0]), np.maximum(alone, mapped[grey, 0]))
        as_grey = np.hypot(lightness - nearest, (chroma_of(printed[grey]) - _BLACK_TINT).clip(0))
        is_black_type = (plates.of("Black")[chosen][grey] == 255) & is_black(shown[grey], thin=True)
        away[grey] = np.minimum(away[grey], as_grey) * ~is_black_type
        result[chosen] = away
        return result

    def _from_inks(self, page: PageContext, own: Plates, plates: Plates, chosen: Array) -> Array:
        """Inks keep their numbers. Those that are for another press may keep their colour instead."""
        printed = printed_colours(plates, chosen, self._printed)
        # A spot ink is the same ink, whatever stands in for it.
        own = own._replace(spots=own.spots | plates.spots)
        away = distance(printed, printed_colours(own, chosen, self._printed))
        for ink in own.spots.keys() - plates.spots.keys():
            # One that was converted or merged has its own finding, and may well lie outside the gamut.
            away[own.of(ink)[chosen] > 0] = 0
        spaces = page.document.spaces.device[4], *(mark.space.final for mark in page.marks if mark.space)
        for profile, space in {each.profile: each for each in spaces if each.family == "cmyk"}.items():
            if profile != self._press.profile and (far := away > _IN_INK).any():
                inks = np.stack([own.of(ink)[chosen][far] for ink in PROCESS_INKS], axis=-1)
                with suppress(Damaged):
                    mapped = self._mapped(space.to_lab(inks[None])[0])
                    away[far] = np.minimum(away[far], distance(printed[far], mapped))
        return away


def _is_all_edge(mark: Mark) -> bool:
    if mark.kind == "text":
        return (mark.size or 0) < _SMALL_TYPE
    return mark.kind in ("fill", "stroke") and mark.is_finer_than(_FINE_LINE)


def _is_paper(mark: Mark) -> bool:
    """Many programs paint a white sheet under a page of text."""
    is_white = mark.space and mark.space.profile is SRGB and mark.values and min(mark.values) >= 1
    return bool(is_white) and not (mark.is_transparent or mark.overprints)


def _may_be_misread(mark: Mark) -> bool:
    """PDFium manages colour only roughly, and has its own ways with patterns, tables and some opacities."""
    if mark.kind == "shading" and mark.subject.get("/ShadingType") == 1:
        return True
    if mark.kind == "image" and mark.is_transparent and "/SMask" not in mark.subject.stream:
        return True
    return bool(mark.parts) or (mark.space is not None and mark.space.profile is not SRGB)


def _sampled(plates: Plates) -> Plates:
    height, width = (-(-side // 2) for side in plates.grid.shape)
    grid = Grid(plates.grid.box, (width, height), (0, 0, width, height))
    return plates._replace(grid=grid, amounts={ink: each[_SAMPLED] for ink, each in plates.amounts.items()})


def _is_calm(screen: Array) -> Array:
    low = high = np.pad(np.moveaxis(screen, -1, 0).copy(), ((0, 0), (1, 1), (1, 1)), mode="edge")
    for _ in range(2):
        low = np.minimum(np.minimum(low[:, :-2], low[:, 1:-1]), low[:, 2:]).swapaxes(1, 2)
        high = np.maximum(np.maximum(high[:, :-2], high[:, 1:-1]), high[:, 2:]).swapaxes(1, 2)
    return (high - low).max(axis=0) <= _EDGE


def _broad(chosen: Array, grid: Grid) -> Array:
    """The samples that are no mere specks or lines; none, unless they add up to enough."""
    least = _MIN_AREA / _sample_area(grid)
    if np.count_nonzero(chosen) >= least:
        chosen = ndimage.binary_opening(chosen, np.ones((2, 2), bool))
    return chosen & (np.count_nonzero(chosen) >= least)


def _sample_area(grid: Grid) -> float:
    return (2 * 25.4 / 72) ** 2 / (grid.scales[0] * grid.scales[1])
