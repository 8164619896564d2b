"""Hold each page and each mark on it to a preflight's thresholds."""

import math
from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError
from gamutfusion.pdf import rules
from gamutfusion.pdf.geometry import Box, margin, placed
from gamutfusion.pdf.options import PreflightOptions
from gamutfusion.pdf.reading.document import Document, page_box, to_points, tolerating
from gamutfusion.pdf.reading.marks import Mark, marks_on
from gamutfusion.pdf.reading.objects import PdfObject, key_of
from gamutfusion.pdf.reading.shadings import read_shading
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.press.press import Press
from gamutfusion.press.profile import describe_profile

_USUAL_INK_LIMIT = 320
_POINTS_PER_MM = 72 / 25.4
# Sizes are written to few decimals, so they may miss a threshold by this fraction. Ink may miss it by this
# many percent, which is the rounding of 8 bits.
_SIZE_ROUNDING, _INK_ROUNDING = 0.01, 0.8
# An image or a gradient is over a threshold if this fraction of it is: for ink, and for the gamut.
_INK_FRACTION, _GAMUT_FRACTION = 0.0001, 0.05
_SAMPLED_PIXELS = 40_000
# Only a colour of this chroma counts as out of gamut. Black is outside every gamut, and nobody minds.
_MIN_CHROMA = 20
# Black type has this much K, or of each coloured ink; in RGB, it is below this lightness and chroma.
_BLACK_INK, _RICH_INK, _BLACK_LIGHTNESS, _BLACK_CHROMA = 0.7, 0.05, 25, 8
# Producers stretch an image of so few pixels to make a rule or a gradient.
_STRETCHED = 4


class _Figures(NamedTuple):
    """Of one colour, image or gradient: its total ink in percent, and its distance from the gamut."""

    ink: float = 0
    outside: float = 0
    is_rich_black: bool = False


def _own_ink_limit(document: Document) -> float:
    """The limit of the press that the document says it was made for, or else a usual one."""
    if document.cmyk_intent:
        with suppress(InputError):
            return describe_profile(document.cmyk_intent).ink_limit or _USUAL_INK_LIMIT
    return _USUAL_INK_LIMIT


class Inspector:
    def __init__(self, document: Document, press: Press | None, options: PreflightOptions) -> None:
        self._document, self._press, self._options, self._findings = (
            document,
            press,
            options,
            document.findings,
        )
        self._ink_limit = options.ink_limit or (press and press.ink_limit) or _own_ink_limit(document)
        self._known: dict[Hashable, _Figures] = {}

    def check_page(self, page: PdfObject) -> None:
        trim = self._check_boxes(page)
        for mark in marks_on(self._document, page):
            if mark.kind == "font":
                continue
            for rule in rules.FOR_ANY_JOB:
                rule(mark, self._findings)
            if mark.in_mask:
                continue
            if rules.is_screen_colour(mark):
                verb = "blends in RGB" if mark.kind == "group" else "is in RGB or Lab"
                self._findings.add(
                    "rgb_content", f"{rules.noun(mark)} {verb}. Convert the PDF for the press.", mark.box
                )
            if mark.box:
                self._check_size(mark)
            if mark.box and mark.space:
                self._check_colour(mark)
                if "All" in mark.space.inks and any(mark.values or ()) and margin(trim, mark.box) > 0:
                    detail = "Registration colour prints on every plate, and belongs only in printer's marks."
                    self._findings.add("registration_colour", detail, mark.box)

    def _check_boxes(self, page: PdfObject) -> Box:
        """Also returns the trimmed page."""
        media, matrix = page_box(page, "/MediaBox"), to_points(page)
        if media is None:
            raise ValueError("a page has no size")
        trim, wanted = page_box(page, "/TrimBox") or page_box(page, "/ArtBox"), self._options.min_bleed
        if not trim:
            self._findings.add("missing_trim_box", "The page has no trim box to say where it is cut.")
        bleed = matrix[0] * margin(page_box(page, "/BleedBox") or media, trim or media) / _POINTS_PER_MM
        if max(bleed, 0) < wanted * (1 - _SIZE_ROUNDING):
            detail = (
                f"The page has {max(bleed, 0):.1f} mm of bleed, and needs {wanted:g} if ink reaches its edge."
            )
            self._findings.add("missing_bleed", detail)
        return placed(trim or media, matrix)

    def _check_size(self, mark: Mark) -> None:
        options, size = self._options, math.inf if mark.size is None else mark.size * (1 + _SIZE_ROUNDING)
        if mark.kind == "image":
            self._check_resolution(mark)
        elif mark.kind == "text" and size < options.min_type_size:
            self._findings.add(
                "tiny_type", f"Type of {mark.size:.1f} pt is below {options.min_type_size:g} pt.", mark.box
            )
        elif mark.kind != "text" and size < options.min_line_width:
            detail = (
                f"A line of {mark.size:.2f} pt is below {options.min_line_width:g} pt, and may not print."
            )
            self._findings.add("hairline", detail, mark.box)

    def _check_resolution(self, mark: Mark) -> None:
        a, b, c, d, _, _ = mark.state.matrix
        sides = (mark.subject.width, math.hypot(a, b)), (mark.subject.height, math.hypot(c, d))
        ppi = min(
            (72 * pixels / points for pixels, points in sides if points and pixels > _STRETCHED),
            default=math.inf,
        )
        if ppi * (1 + _SIZE_ROUNDING) < (wanted := self._options.min_resolution):
            detail = f"An image has {ppi:.0f} pixels per inch as it is placed, and needs {wanted:g}."
            self._findings.add("low_resolution", detail, mark.box)

    def _check_colour(self, mark: Mark) -> None:
        subject = None if mark.values else mark.subject.stream if mark.kind == "image" else mark.subject
        if (key := (mark.space, mark.values, key_of(subject))) not in self._known:
            figures = None
            with tolerating(self._document, rules.noun(mark), mark.box):
                figures = self._measured(mark)
            if figures is None:
                return
            self._known[key] = figures
        ink, outside, is_rich_black = self._known[key]
        if ink > self._ink_limit + (0.01 if mark.values else _INK_ROUNDING):
            detail = f"{rules.noun(mark)} has {ink:.0f}% ink, and the limit is {self._ink_limit:g}%."
            self._findings.add("total_ink", detail, mark.box)
        if outside > self._options.max_gamut_distance:
            detail = f"{rules.noun(mark)} has colour far outside the press's gamut, and will print duller."
            self._findings.add("out_of_gamut", detail, mark.box)
        if is_rich_black and mark.kind == "text" and mark.size and mark.size < self._options.rich_black_size:
            detail = "Black type is not in black ink alone, and will blur if the plates are out of register."
            self._findings.add("rich_black_type", detail, mark.box)

    def _measured(self, mark: Mark) -> _Figures:
        assert mark.space
        if mark.values:
            space, values = mark.space.resolved(np.array([mark.values]))
        elif mark.kind == "shading":
            shading = read_shading(self._document, mark.subject, mark.named)
            space, values = shading.space, shading.values()
        elif mark.subject.bits == 1 and mark.space.count == 1:
            mark.subject.verify()
            space, values = mark.space.resolved(mark.subject.ranges(1).T)
        else:
            return self._measured_image(mark)
        return _Figures(
            _total_ink(values, space),
            self._outside(values, space),
            bool(mark.values) and _is_rich_black(values, space),
        )

    def _measured_image(self, mark: Mark) -> _Figures:
        pixels = mark.subject.pixels()
        shown = (
            pixels.samples.reshape(-1, pixels.space.count)
            if pixels.shown is None
            else pixels.samples[pixels.shown]
        )
        if not len(shown):
            return _Figures()
        sample = pixels.space.values(shown[:: len(shown) // _SAMPLED_PIXELS | 1])
        return _Figures(
            _total_ink(shown, pixels.space) / np.iinfo(shown.dtype).max, self._outside(sample, pixels.space)
        )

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
    if space.family == "cmyk":
        coloured, black = values[0, :3], values[0, 3]
        return bool(coloured.sum() > _RICH_INK and max(black, coloured.min()) >= _BLACK_INK)
    if space.family not in ("rgb", "lab"):
        return "All" in space.inks
    lab = space.lab(values)
    return bool(lab[0, 0] < _BLACK_LIGHTNESS and chroma_of(lab)[0] < _BLACK_CHROMA)
