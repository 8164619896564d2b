"""The inks that each of a document's colours gets."""

import numpy as np

from gamutfusion.colour.spaces import chroma_of
from gamutfusion.compute.arrays import Array, Device, Lab, as_floats
from gamutfusion.conversion.flat import ROUNDING, print_flat
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import print_picture
from gamutfusion.files.alpha import with_alpha
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.files.to_lab import to_lab
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import print_placed
from gamutfusion.pdf.writing.target import each_pixel
from gamutfusion.press.options import InkOptions, PressOptions
from gamutfusion.press.press import Press, press_for
from gamutfusion.press.separation.black import is_black
from gamutfusion.press.separation.finished import is_finished

# A colour counts as grey below this chroma.
GREY_CHROMA = 1
# Web pages set type in tinted darks, such as #212529. Type below this lightness is grey up to this chroma.
_DARK_TYPE, _DARK_TYPE_CHROMA = 45, 5
# Grey type below this lightness is meant as black, and is sharper as a solid than as a screen.
_BLACK_TYPE = 15


class ForPress:
    """With `grey_is_ink`, untagged grey is an amount of black ink, and not a grey on a screen."""

    channels = 4

    def __init__(self, page: PageContext, press: Press, options: PdfOptions, *, grey_is_ink: bool) -> None:
        assert press.ink_limit
        self._page, self._press, self._limit, self._grey_is_ink = page, press, press.ink_limit, grey_is_ink
        self._black_ink, self._options = press_for(press, PressOptions(greyscale=True)), options

    def keeps(self, space: Space) -> bool:
        if space.family == "spot":
            return 100 * len(space.printing) <= self._limit
        return space.family == "grey" and space.is_device and self._grey_is_ink

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family == "spot":
            return self._tints(values, space)
        if space.family == "cmyk":
            return self._separated(values, space, use)
        lab = space.lab(values)
        on_black, solid = self._greys(lab, space, use)
        inks = np.zeros((len(lab), 4))
        if not on_black.all():
            inks[:] = self._printed(lab, self._press, use)
        if on_black.any():
            black = np.where(solid, 1, 1 - self._printed(lab, self._black_ink, use)[:, 0])
            inks[on_black] = black[on_black, None] * (0, 0, 0, 1)
        return inks

    def _greys(self, lab: Lab, space: Space, use: Use) -> tuple[Array, Array]:
        """Which colours print with black ink alone, and which of those as a solid."""
        chroma, lightness, none = chroma_of(lab), lab[:, 0], np.zeros(len(lab), bool)
        if use in (Use.PLAIN_SHADING, Use.SHADING):
            return none | (use is Use.PLAIN_SHADING or space.family == "grey"), none
        if use is Use.TYPE:
            most = np.where(lightness < _DARK_TYPE, _DARK_TYPE_CHROMA, GREY_CHROMA)
            return chroma < most, lightness < _BLACK_TYPE
        # Black ink alone would not match the same grey in a photograph.
        return ((chroma < GREY_CHROMA) | is_black(lab)) & (use is not Use.BESIDE_PICTURE), is_black(lab)

    def _printed(self, lab: Lab, press: Press, use: Use, source: Separation | None = None) -> Array:
        # A flat colour gets whole 8-bit levels, as in a picture. A gradient is rounded only by the RIP.
        smooth = use in (Use.PLAIN_SHADING, Use.SHADING)
        options = InkOptions(bit_depth=16 if smooth else 8)
        if press is self._press and not (source and use in (Use.OVERPRINT, Use.PLAIN_SHADING)):
            options = InkOptions.taken_from(
                self._options, bit_depth=options.bit_depth, keep_pure_inks=not smooth
            )
        device = print_flat(lab[:, None], press, options, source=source, ink_headroom=ROUNDING * smooth)
        return device[:, 0] / np.iinfo(device.dtype).max

    def _separated(self, values: Array, space: Space, use: Use) -> Array:
        """CMYK keeps its numbers if they are for this press, or if new ones would change what overprints."""
        source = space.separation(samples := space.samples(values)[:, None])
        if not (use in (Use.OVERPRINT, Use.PLAIN_SHADING) or is_finished(source, self._press)):
            return self._printed(space.lab(values), self._press, use, source)
        over = 100 * values.sum(axis=1) > self._limit + 0.01
        # A designer chooses a solid so that it prints without a screen.
        saves = self._options.ink_saving and use is not Use.OVERPRINT
        changed = over | (
            bool(saves) & (values[:, :3].min(axis=1) > 0) & ((values.max(axis=1) < 1) | (use is Use.SHADING))
        )
        if not changed.any():
            return values
        if over.any():
            self._report_reduction()
        own = Separation(samples, self._press.profile)
        inks = self._printed(self._press.colour_of(values), self._press, use, own)
        return np.where(changed[:, None], inks, values)

    def _tints(self, values: Array, space: Space) -> Array:
        """Scale down the tints of several inks where together they pass the limit."""
        total, scaled = 100 * values[:, space.printing].sum(axis=1, keepdims=True), values.copy()
        if (total > self._limit + 0.01).any():
            self._report_reduction()
            scaled[:, space.printing] *= np.minimum((self._limit - ROUNDING) / total.clip(1), 1)
        return scaled

    def _report_reduction(self) -> None:
        self._page.report("ink_reduced", f"Ink over the limit was reduced to {self._limit:g}%.")

    def picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        samples, space = pixels.samples, pixels.space
        cmyk = space.separation(samples)
        if space.family == "spot" or is_finished(cmyk, self._press):
            totals = (samples if cmyk else samples[..., space.printing]).sum(axis=2, dtype=np.int32)
            if over := totals.max() > self._limit * np.iinfo(samples.dtype).max / 100:
                self._report_reduction()
            if not cmyk or not (over or self._options.ink_saving):
                return each_pixel(self, samples, space) if over else None
            held = FusionOptions(ink_limit=max(self._limit, 120), ink_saving=self._options.ink_saving)
            finished = Picture(to_lab(samples, self._press.profile), separation=cmyk, bit_depth=8)
            return print_picture(finished, self._press, held)[0].device
        if space.family == "grey":
            tones = space.lab(np.linspace(0, 1, np.iinfo(samples.dtype).max + 1)[:, None])
            return print_flat(tones[:, None], self._black_ink, InkOptions())[:, 0][samples[..., 0]]
        picture = Picture(pixels.lab(), separation=cmyk, bit_depth=8)
        if (device := print_placed(picture, as_floats(paint.shared), self._press, self._options)) is None:
            device = print_flat(picture.lab, self._black_ink, InkOptions())
        # This runs the colours on under the mask's edge, where a reader's interpolation would find paper.
        return device if pixels.shown is None else with_alpha(device, pixels.shown)[..., :-1]
