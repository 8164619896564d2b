"""Hold each page and each mark on it to a preflight's thresholds."""

import math
from typing import NamedTuple

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array
from gamutfusion.pdf import rules
from gamutfusion.pdf.geometry import Box, intersection, margin, placed, union
from gamutfusion.pdf.options import PreflightOptions
from gamutfusion.pdf.reading.document import media_box, page_box, to_points
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.white import check_overprinting_white
from gamutfusion.press.ink_policy import is_black
from gamutfusion.press.press import Press

_POINTS_PER_MM = 72 / 25.4
# Sizes are written to few decimals, so they may miss a threshold by this fraction. Ink may miss it by this
# many percent, which is the rounding of 8 bits.
_SIZE_ROUNDING, _INK_ROUNDING = 0.01, 0.8
# An image or a gradient is over a threshold if this fraction of it is: for ink, and for the gamut.
_INK_FRACTION, _GAMUT_FRACTION = 0.0001, 0.05
_SAMPLED_PIXELS = 40_000
# Only a colour of this chroma counts as out of gamut. Black is outside every gamut, and nobody minds.
_MIN_CHROMA = 20
# Producers stretch an image of so few pixels to make a rule or a gradient.
_STRETCHED = 4


class _Figures(NamedTuple):
    """Of one colour, image or gradient: its total ink in percent, and its distance from the gamut."""

    ink: float = 0
    outside: float = 0
    is_rich_black: bool = False


class Inspector:
    """The ink of each object is held to `ink_limit`, which is given only if the plates were not measured."""

    def __init__(
        self, page: PageContext, press: Press | None, options: PreflightOptions, ink_limit: float | None
    ) -> None:
        self._page, self._press, self._options, self._report = page, press, options, page.report
        self._ink_limit = ink_limit or math.inf
        self._too_small: list[tuple[float, str, str, Box | None]] = []

    def check(self) -> None:
        page, (shown, trim) = self._page, self._check_boxes()
        rules.check_composite(page)
        check_overprinting_white(page)
        for mark in page.marks:
            rules.check_source(mark, page)
            rules.check_font(mark, page)
            if (
                mark.kind == "group"
                and rules.is_screen_colour(mark)
                and not (mark.in_mask or mark.state.hidden)
            ):
                self._report("rgb_content", "Transparency blends in RGB. Convert the PDF for the press.")
            if mark.prints and intersection(mark.reach, shown):
                self._check_size(mark)
                if mark.space:
                    self._check_space(mark, trim)
                    self._check_colour(mark)
        # Only the first few findings of a kind are told apart, so the worst must come first.
        for _, code, detail, box in sorted(self._too_small, key=lambda each: each[0]):
            self._report(code, detail, box)

    def _check_boxes(self) -> tuple[Box, Box]:
        """Also returns the part of the page that may print, and the trimmed page."""
        page = self._page.source
        media, matrix = media_box(page), to_points(page)
        crop, stated = page_box(page, "/CropBox") or media, page_box(page, "/BleedBox")
        trim, wanted = self._page.document.trim_box(page), self._options.min_bleed
        if not trim:
            self._report("missing_trim_box", "The page has no trim box to say where it is cut.")
        outer = intersection(stated, crop) or crop
        bleed = max(matrix[0] * margin(outer, trim or crop) / _POINTS_PER_MM, 0)
        if bleed < wanted * (1 - _SIZE_ROUNDING):
            detail = f"The page has {bleed:.1f} mm of bleed, and needs {wanted:g} if ink reaches its edge."
            self._report("missing_bleed", detail)
        return placed(union(crop, stated or trim or crop), matrix), placed(trim or crop, matrix)

    def _check_space(self, mark: Mark, trim: Box) -> None:
        assert mark.space and mark.box
        if rules.is_screen_colour(mark):
            detail = f"{rules.noun(mark)} is in RGB or Lab. Convert the PDF for the press."
            self._report("rgb_content", detail, mark.box)
        is_white = mark.space.family == "spot" and mark.values and not any(mark.values)
        if "All" in mark.space.final.inks and not is_white and margin(trim, mark.box) > 0:
            detail = "Registration colour prints on every plate, and belongs only in printer's marks."
            self._report("registration_colour", detail, mark.box)

    def _check_size(self, mark: Mark) -> None:
        options, size = self._options, math.inf if mark.size is None else mark.size * (1 + _SIZE_ROUNDING)
        if mark.kind == "image":
            self._check_resolution(mark)
        elif mark.kind == "text" and size < (least := options.min_type_size):
            detail = f"Type of {mark.size:.1f} pt is below {least:g} pt."
            self._too_small.append((size, "tiny_type", detail, mark.box))
        elif mark.kind != "text" and size < (least := options.min_line_width):
            detail = f"A line of {mark.size:.2f} pt is below {least:g} pt, and may not print."
            self._too_small.append((size, "hairline", detail, mark.box))

    def _check_resolution(self, mark: Mark) -> None:
        sides = zip((mark.subject.width, mark.subject.height), mark.resolutions, strict=True)
        ppi = min((each for count, each in sides if count > _STRETCHED), default=math.inf)
        if ppi * (1 + _SIZE_ROUNDING) < (wanted := self._options.min_resolution):
            detail = f"An image has {ppi:.0f} pixels per inch as it is placed, and needs {wanted:g}."
            self._too_small.append((ppi, "low_resolution", detail, mark.box))

    def _check_colour(self, mark: Mark) -> None:
        ink, outside, is_rich = _Figures()
        with self._page.tolerating(rules.noun(mark), mark.box):
            ink, outside, is_rich = self._page.once(mark.colour_key, lambda: self._measured(mark))
        if ink > self._ink_limit + (0.01 if mark.values else _INK_ROUNDING):
            detail = f"{rules.noun(mark)} has {ink:.0f}% ink, and the limit is {self._ink_limit:g}%."
            self._report("total_ink", detail, mark.box)
        if outside > self._options.max_gamut_distance:
            detail = f"{rules.noun(mark)} has colour far outside the press's gamut, and will print duller."
            self._report("out_of_gamut", detail, mark.box)
        if is_rich and mark.kind == "text" and mark.size and mark.size < self._options.rich_black_size:
            rules.report_rich_black_type(mark, self._page)

    def _measured(self, mark: Mark) -> _Figures:
        assert mark.space
        if not mark.is_picture:
            space, values = mark.colours(self._page.document.limits)
        elif mark.subject.bits == 1 and mark.space.count == 1:
            mark.subject.verify()
            space, values = mark.space.resolved(mark.subject.ranges(1).T)
        else:
            return self._measured_image(mark.subject.pixels())
        is_rich = bool(mark.values) and _is_rich_black(values, space)
        return _Figures(_total_ink(values, space), self._outside(values, space), is_rich)

    def _measured_image(self, pixels: Pixels) -> _Figures:
        samples, space = pixels.samples, pixels.space
        shown = samples.reshape(-1, space.count) if pixels.shown is None else samples[pixels.shown]
        if not len(shown):
            return _Figures()
        sample = space.values(shown[:: len(shown) // _SAMPLED_PIXELS | 1])
        return _Figures(_total_ink(shown, space) / np.iinfo(shown.dtype).max, self._outside(sample, space))

    def _outside(self, values: Array, space: Space) -> float:
        if not self._press or space.family not in ("rgb", "lab"):
            return 0
        lab = space.lab(values)
        away = distance(lab, self._press.gamut.clip(lab)) * (chroma_of(lab) > _MIN_CHROMA)
        return float(np.quantile(away, 1 - _GAMUT_FRACTION))


def _total_ink(values: Array, space: Space) -> float:
    if space.family not in ("cmyk", "spot"):
        return 0
    totals = (values[:, space.printing] if space.family == "spot" else values).sum(axis=1, dtype=np.float32)
    return 100 * float(np.quantile(totals, 1 - _INK_FRACTION))


def _is_rich_black(values: Array, space: Space) -> bool:
    if space.family in ("cmyk", "spot"):
        return "All" in space.inks or rules.is_rich_process_black(space, values)
    return space.family != "grey" and bool(is_black(space.lab(values), thin=True)[0])
