"""The inks that each of a document's colours gets."""

import numpy as np

from gamutfusion.compute.arrays import Array, Device, Lab, as_floats
from gamutfusion.compute.strips import joined_strips
from gamutfusion.conversion.flat import ROUNDING, print_flat
from gamutfusion.files.alpha import with_alpha
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.files.previews import to_bytes
from gamutfusion.files.to_lab import to_lab
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import LAB, Space
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import is_grey_picture, print_placed
from gamutfusion.pdf.writing.target import Target
from gamutfusion.press.ink_policy import black_alone, black_for, has_solid, is_grey
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.finished import is_finished, print_alike
from gamutfusion.press.separation.pure_inks import Setting

# A grey picture is looked up among this many lightnesses.
_TONES = 4096
_SMOOTH = (Use.PLAIN_SHADING, Use.SHADING, Use.INTO_BLACK)
# Where a grey must meet a rich black, it has all four inks up to the first L*, and K alone from the second.
_INTO_BLACK = (13, 45)


class ForPress(Target):
    """With `grey_is_ink`, untagged grey is an amount of black ink, and not a grey on a screen."""

    channels = 4

    def __init__(self, page: PageContext, press: Press, options: PdfOptions, *, grey_is_ink: bool) -> None:
        assert press.ink_limit
        self._page, self._press, self._limit, self._grey_is_ink = page, press, press.ink_limit, grey_is_ink
        self._options = options

    def keeps(self, space: Space) -> bool:
        if space.family == "spot":
            return 100 * len(space.printing) <= self._limit and not self._other_press(space)
        return space.family == "grey" and space.is_device and self._grey_is_ink

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family == "spot":
            if cmyk := self._other_press(space):
                values = values.astype(float)
                values[:, space.process] = self._separated(values[:, space.process], cmyk, use)
            return self._tints(values, space)
        if space.family == "cmyk":
            return self._separated(values, space, use)
        lab, thin = space.lab(values), use is Use.THIN
        if use in (Use.THIN, Use.AREA):
            alone, black = is_grey(lab, thin=thin).astype(float), black_alone(lab, self._press, thin=thin)
        elif use is Use.INTO_BLACK:
            alone, black = (
                is_grey(lab, thin=False) * np.interp(lab[:, 0], _INTO_BLACK, (0, 1)),
                black_for(lab[:, 0], self._press),
            )
        else:
            is_plain = use is Use.PLAIN_SHADING or (use is Use.SHADING and space.family == "grey")
            alone, black = np.full(len(lab), float(is_plain)), black_for(lab[:, 0], self._press)
        inks = np.outer(alone * (black if use in _SMOOTH else np.rint(255 * black) / 255), (0, 0, 0, 1))
        return inks if alone.min() == 1 else inks + (1 - alone)[:, None] * self._printed(lab, use)

    def _printed(self, lab: Lab, use: Use, source: Separation | None = None) -> Array:
        # A flat colour gets whole 8-bit levels, as in a picture. A gradient is rounded only by the RIP.
        smooth = use in _SMOOTH
        options = InkOptions(bit_depth=16 if smooth else 8)
        if not (source and use in (Use.OVERPRINT, Use.PLAIN_SHADING)):
            options = InkOptions.taken_from(
                self._options, bit_depth=options.bit_depth, keep_pure_inks=not smooth
            )
        setting: Setting = "gradient" if smooth else "flat"
        device = print_flat(
            lab[:, None], self._press, options, source=source, setting=setting, ink_headroom=ROUNDING * smooth
        )
        return device[:, 0] / np.iinfo(device.dtype).max

    def _separated(self, values: Array, space: Space, use: Use) -> Array:
        """CMYK keeps its numbers if they are for this press, or if new ones would change what overprints."""
        source = space.separation(samples := space.samples(values)[:, None])
        if not (use in (Use.OVERPRINT, Use.PLAIN_SHADING) or is_finished(source, self._press)):
            return self._printed(space.lab(values), use, source)
        over = 100 * values.sum(axis=1) > self._limit + 0.01
        # Without all three coloured inks there is no grey to replace.
        saves = (values[:, :3].min(axis=1) > 0) & (~has_solid(values) | (use is Use.SHADING))
        changed = over | (saves & bool(self._options.ink_saving and use is not Use.OVERPRINT))
        if not changed.any():
            return values
        if over.any():
            self._report_reduction()
        own = Separation(samples, self._press.profile)
        inks = self._printed(self._press.colour_of(values), use, own)
        return np.where(changed[:, None], inks, values)

    def _other_press(self, space: Space) -> Space | None:
        """The CMYK that a spot space's process inks are, if it has all four and they are another press's."""
        cmyk = self._page.document.spaces.device[4]
        assert isinstance(cmyk.profile, bytes)
        return cmyk if space.process and not print_alike(cmyk.profile, self._press.profile) else None

    def _tints(self, values: Array, space: Space) -> Array:
        """Scale down the tints of several inks where together they pass the limit."""
        total, scaled = 100 * values[..., space.printing].sum(axis=-1, keepdims=True), values.copy()
        if (total > self._limit + 0.01).any():
            self._report_reduction()
            scaled[..., space.printing] *= np.minimum((self._limit - ROUNDING) / total.clip(1), 1)
        return scaled

    def _report_reduction(self) -> None:
        self._page.report("ink_reduced", f"Ink over the limit was reduced to {self._limit:g}%.")

    def picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        samples, space = pixels.samples, pixels.space
        if other := self._other_press(space):
            inks = self.picture(Pixels(samples[..., space.process], other, pixels.shown), paint)
            samples = (samples >> 8 * (samples.itemsize - 1)).astype(np.uint8)
            samples[..., space.process] = inks
            return self._limited(samples, space)
        cmyk = space.separation(samples)
        if space.family == "spot" or is_finished(cmyk, self._press):
            totals = (samples if cmyk else samples[..., space.printing]).sum(axis=2, dtype=np.int32)
            if over := totals.max() > self._limit * np.iinfo(samples.dtype).max / 100:
                self._report_reduction()
            if not cmyk or not (over or self._options.ink_saving):
                return self._limited(samples, space) if over else None
        elif is_grey_picture(pixels):
            return self._grey_picture(pixels, paint.use)
        # Finished CMYK keeps even its hidden pixels, and is read through the target's own profile.
        finished = is_finished(cmyk, self._press)
        picture = Picture(
            to_lab(samples, self._press.profile) if finished else pixels.lab(), separation=cmyk, bit_depth=8
        )
        device = print_placed(picture, as_floats(paint.shared), self._press, self._options)
        return device if finished else _run_on(device, pixels)

    def _limited(self, samples: Device, space: Space) -> Device:
        def limited(rows: slice) -> Device:
            return to_bytes(self._tints(space.values(samples[rows]), space))

        return joined_strips(limited, samples.shape)

    def _grey_picture(self, pixels: Pixels, use: Use) -> Device:
        """One channel, which prints as K alone, unless the picture's black must be a rich one."""
        values = np.outer(np.linspace(0, 100, _TONES), (1, 0, 0))
        inks = self.colours(values, LAB, use if use is Use.INTO_BLACK else Use.PLAIN_SHADING)
        table = np.rint(255 * (inks if use is Use.INTO_BLACK else 1 - inks[:, 3:])).astype(np.uint8)

        def looked_up(rows: slice) -> Device:
            return table[np.rint(pixels.lab(rows)[..., 0].clip(0, 100) * ((_TONES - 1) / 100)).astype(int)]

        return _run_on(joined_strips(looked_up, pixels.samples.shape), pixels)


def _run_on(device: Device, pixels: Pixels) -> Device:
    """Run the colours on under the mask's edge, where a reader's interpolation would find paper."""
    return device if pixels.shown is None else with_alpha(device, pixels.shown)[..., :-1]
