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

# The screen's colour takes over gradually, and wholly from this opacity. Below it the two differ little.
_TAKES_OVER = 0.15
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
        self._target, self._mixing = target, None

        def use_of(mark: Mark) -> Use | None:
            if not shows(mark) or (mark.overprints and target.is_ink(mark)):
                return None
            if not _mixes_on_screen(mark, target):
                return Use.NOT_COUNTED
            is_cut_out = mark.is_picture and not mark._replace(kind="fill").is_transparent
            return Use.COUNTED_AT_EDGE if is_cut_out else Use.COUNTED

        if any(mark.prints and shows(mark) and _mixes_on_screen(mark, target) for mark in page.marks):
            self._mixing = self.enter_context(closing(Coverage(page, renderer, sheet.visible, use_of)))
        screen = PagePlates(page, OnScreen(page.document.cmyk), renderer, long_side, sheet, shows)
        self._screen = self.enter_context(closing(screen))

    def composited(self, live: Plates, manner: Manner) -> Device:
        """C, M, Y and K, from the plates of the same marks with live transparency."""
        inks = np.stack([live.of(ink) for ink in PROCESS_INKS], axis=-1)
        if self._mixing is None:
            return inks
        mixing = self._mixing.draw(live.grid, manner)
        for ink in live.spots:
            # A screen cannot tell how much of a colour is a spot ink's.
            mixing *= live.of(ink) == 0
        if mixing.any():
            _take_over(inks, mixing, srgb_of(self._screen.draw(live.grid, manner)), self._target)
        return inks


def _mixes_on_screen(mark: Mark, target: ForPress) -> bool:
    parts = [part for kinds in mark.parts for part in kinds if part.prints]
    is_transparent = any(each.is_transparent for each in (mark, *parts))
    return is_transparent and any(each.space and not target.is_ink(each) for each in (mark, *parts))


def _take_over(inks: Device, mixing: Array, srgb: Device, target: ForPress) -> None:
    """Each distinct colour is converted once."""
    codes = srgb[..., 0] | srgb[..., 1].astype(np.uint32) << 8 | srgb[..., 2].astype(np.uint32) << 16
    places = np.zeros(1 << 24, np.uint32)
    (is_present := np.zeros(1 << 24, bool))[codes[mixing > 0]] = True
    distinct = np.flatnonzero(is_present)
    places[distinct] = np.arange(len(distinct))
    colours = distinct.astype("<u4").view(np.uint8).reshape(-1, 4)[:, :3]
    mapped, lab = target.composited(colours), SCREEN.to_lab(colours[:, None])[:, 0]
    grey, black = is_grey(lab, thin=True), is_black(lab, thin=True)
    alone = to_bytes(black_for(lab[:, 0], target.press))

    def strip(rows: slice) -> None:
        chosen = mixing[rows] > 0
        live, place = _words(inks[rows])[chosen].view(np.uint8).reshape(-1, 4), places[codes[rows][chosen]]
        wanted = _words(mapped)[place].view(np.uint8).reshape(-1, 4)
        coloured = np.maximum(np.maximum(live[:, 0], live[:, 1]), live[:, 2])
        if len(on_k := np.flatnonzero((coloured < _COLOURED) & grey[place])):
            # Black type that was solid stays so.
            tones = np.where((live[on_k, 3] == 255) & black[place[on_k]], 255, alone[place[on_k]])
            wanted[on_k] = _mixed(np.outer(tones, (0, 0, 0, 1)), wanted[on_k], coloured[on_k] / _COLOURED)
        opacity = mixing[rows][chosen]
        if len(faint := np.flatnonzero(opacity < 255 * _TAKES_OVER)):
            wanted[faint] = _mixed(live[faint], wanted[faint], opacity[faint] / (255 * _TAKES_OVER))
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
