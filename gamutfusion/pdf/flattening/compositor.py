"""The inks that a page should have where it is transparent.

Inks, and whatever is opaque, come from the converted page's own plates. So a flattened area has exactly the
inks of the vector colour and the photographs that it meets. Where colours of a screen are transparent, the
page is drawn as a screen shows it, and that picture is converted.
"""

from collections.abc import Callable
from contextlib import ExitStack, closing

import numpy as np

from gamutfusion.compute.arrays import Array, Device, as_floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.flattening.coverage import Coverage
from gamutfusion.pdf.plates.on_screen import OnScreen, srgb_of
from gamutfusion.pdf.plates.pdfium import Manner
from gamutfusion.pdf.plates.renderer import PagePlates, Plates, Renderer
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import PROCESS_INKS, SCREEN
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.press.ink_policy import black_for, is_black, is_grey
from gamutfusion.press.press import Press
from gamutfusion.press.separation.finished import within_limit

# The screen's colour takes over gradually, and wholly from the first opacity. A photograph that is mapped
# for itself differs more from the colour map, so on its page that takes up to the second.
_TAKES_OVER, _TAKES_OVER_PHOTOGRAPH = 0.03, 0.12
# A grey stays on K alone where the plates have no other ink, and has all four from this many levels of one.
_COLOURED = 12


class Compositor(ExitStack):
    """It draws the marks that it `shows`, with pictures fine enough for `long_side` pixels."""

    def __init__(
        self,
        page: PageContext,
        target: ForPress,
        renderer: Renderer,
        sheet: Sheet,
        long_side: int = 0,
        shows: Callable[[Mark], bool] = lambda _: True,
    ) -> None:
        super().__init__()
        self._target, self._mixing, self._inked = target, None, None
        has_photograph = any(
            mark.prints and mark.is_picture and not mark.is_transparent for mark in page.marks
        )
        is_refined = has_photograph and target.options.preset == "standard"
        self._levels = 255 * (_TAKES_OVER_PHOTOGRAPH if is_refined else _TAKES_OVER)

        def use_of(mark: Mark) -> Use | None:
            if not shows(mark) or (mark.overprints and target.is_ink(mark)):
                return None
            if not _mixes_on_screen(mark, target):
                return Use.NOT_COUNTED
            is_cut_out = mark.is_picture and not mark._replace(kind="fill").is_transparent
            return Use.COUNTED_AT_EDGE if is_cut_out else Use.COUNTED

        def as_ground(mark: Mark) -> Use | None:
            if not shows(mark) or _mixes_on_screen(mark, target):
                return None
            return Use.COUNTED if target.is_ink(mark) else Use.NOT_COUNTED

        marks = [mark for mark in page.marks if mark.prints and shows(mark)]
        if any(_mixes_on_screen(mark, target) for mark in marks):
            self._mixing = self.enter_context(closing(Coverage(page, renderer, sheet.visible, use_of)))
            if any(map(target.is_ink, marks)):
                self._inked = self.enter_context(closing(Coverage(page, renderer, sheet.visible, as_ground)))
        screen = PagePlates(page, OnScreen(page.document.cmyk), renderer, long_side, sheet, shows)
        self._screen = self.enter_context(closing(screen))

    def composited(self, live: Plates, manner: Manner) -> Device:
        """C, M, Y and K, from the plates of the same marks with live transparency."""
        inks = np.stack([live.of(ink) for ink in PROCESS_INKS], axis=-1)
        if self._mixing is None or not inks.size:
            return inks
        shares = to_bytes((np.arange(256) / self._levels).clip(0, 1))[self._mixing.draw(live.grid, manner)]
        if self._inked and shares.any():
            # Inks would not come back from the screen as the same inks, so over them all mixes as inks.
            shares *= self._inked.draw(live.grid, manner) == 0
        if shares.any():
            _take_over(inks, shares, srgb_of(self._screen.draw(live.grid, manner)), self._target)
        return inks


def _mixes_on_screen(mark: Mark, target: ForPress) -> bool:
    marks = mark.with_parts
    is_transparent = any(each.is_transparent for each in marks)
    return is_transparent and any(each.space and not target.is_ink(each) for each in marks)


def _take_over(inks: Device, shares: Array, srgb: Device, target: ForPress) -> None:
    """Give the screen's colours these shares, out of 255. Each distinct colour is converted once."""
    codes = srgb[..., 0] | srgb[..., 1].astype(np.uint32) << 8 | srgb[..., 2].astype(np.uint32) << 16
    places = np.zeros(1 << 24, np.uint32)
    (is_present := np.zeros(1 << 24, bool))[codes[shares > 0]] = True
    distinct = np.flatnonzero(is_present)
    places[distinct] = np.arange(len(distinct))
    colours = distinct.astype("<u4").view(np.uint8).reshape(-1, 4)[:, :3]
    mapped, lab = target.composited(colours), SCREEN.to_lab(colours[:, None])[:, 0]
    grey, black = is_grey(lab, thin=True), is_black(lab, thin=True)
    alone = to_bytes(black_for(lab[:, 0], target.press))

    def strip(rows: slice) -> None:
        chosen = shares[rows] > 0
        live, place = _words(inks[rows])[chosen].view(np.uint8).reshape(-1, 4), places[codes[rows][chosen]]
        wanted = _words(mapped)[place].view(np.uint8).reshape(-1, 4)
        coloured = np.maximum(np.maximum(live[:, 0], live[:, 1]), live[:, 2])
        if len(on_k := np.flatnonzero((coloured < _COLOURED) & grey[place])):
            # Black type that was solid stays so.
            tones = np.where((live[on_k, 3] == 255) & black[place[on_k]], 255, alone[place[on_k]])
            wanted[on_k] = _mixed(np.outer(tones, (0, 0, 0, 1)), wanted[on_k], coloured[on_k] / _COLOURED)
        faint = np.flatnonzero((share := shares[rows][chosen]) < 255)
        wanted[faint] = _mixed(live[faint], wanted[faint], share[faint] / 255)
        _words(inks[rows])[chosen] = _words(wanted)

    each_strip(strip, inks.shape)


def _words(inks: Device) -> Array:
    """Each pixel's four bytes as one number, which is far quicker to pick out."""
    return np.ascontiguousarray(inks).view(np.uint32)[..., 0]


def _mixed(start: Array, end: Array, fraction: Array) -> Array:
    start = start.astype(np.float32)
    return np.rint(start + fraction.astype(np.float32)[:, None] * (end - start))


def limited(process: Device, spots: list[Array], press: Press) -> Device:
    """All the inks as one picture, within the limit. Process inks give way before a spot ink does."""
    most, inks = int((press.ink_limit or 400) * 255 / 100), np.dstack([process, *spots]) if spots else process
    totals = sum(inks[..., index].astype(np.uint16) for index in range(inks.shape[-1]))
    if not (over := np.greater(totals, most)).any():
        return inks
    distinct, places = np.unique(_words(process)[over], return_inverse=True)
    refitted = within_limit(as_floats(distinct.view(np.uint8).reshape(-1, 4) / 255), press)
    own, others = 255 * refitted[places], inks[over][:, 4:].astype(np.float32)
    others *= np.minimum(most / others.sum(axis=1, keepdims=True).clip(1), 1)
    room = (most - others.sum(axis=1, keepdims=True)).clip(0)
    own *= np.minimum(room / own.sum(axis=1, keepdims=True).clip(1), 1)
    inks[over] = np.floor(np.hstack([own, others]) + 0.01)
    return inks
