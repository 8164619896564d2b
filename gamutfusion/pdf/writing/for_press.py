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
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.reading.spaces import LAB, PROCESS_INKS, SCREEN, Space
from gamutfusion.pdf.spots import Spots, spots_among, stays_spot
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import is_grey_picture, print_placed, print_plain
from gamutfusion.pdf.writing.storage import Storage
from gamutfusion.pdf.writing.target import Target, each_pixel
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

    def __init__(
        self, page: PageContext, press: Press, options: PdfOptions, spots: Spots, *, grey_is_ink: bool
    ) -> None:
        self._page, self.press, self.options, self.spots = page, press, options, spots
        self.limit, self._grey_is_ink = press.ink_limit or 400, grey_is_ink
        quality = options.jpeg_quality if options.image_compression == "jpeg" else None
        self.storage = Storage(quality, self.limit, is_old=options.pdf_standard == "x1a")

    def is_ink(self, mark: Mark) -> bool:
        """Whether a mark's values are amounts of ink, and not a colour on a screen."""
        return mark.family in ("cmyk", "spot") or (mark.space is not None and self.keeps(mark.space.final))

    def is_finished(self, mark: Mark) -> bool:
        """Whether a mark is in this press's inks already, so that no colour of it is separated."""
        if not (mark.prints and mark.space) or self.keeps(space := mark.space.final):
            return True
        is_cmyk = space.family == "cmyk" and self.channels == 4
        return is_cmyk and isinstance(space.profile, bytes) and print_alike(space.profile, self.press.profile)

    def is_printed(self, mark: Mark) -> bool:
        return not self.spots.is_technical(mark)

    def is_cut_line(self, mark: Mark) -> bool:
        """A machine follows such a line, so it must stay a vector. A varnish is a plate like any other."""
        return mark.kind == "stroke" and self.spots.is_technical(mark)

    def changes_plates(self, mark: Mark) -> bool:
        """Whether a mark moves onto the plates of other inks, so that neither can overprint the other."""
        return mark.space is not None and mark.family == "spot" and None in self.plates_of(mark.space.final)

    def keeps(self, space: Space) -> bool:
        if space.family == "spot":
            is_within = 100 * len(space.printing) <= self.limit
            return is_within and stays_spot(self.plates_of(space)) and not self._other_press(space)
        return space.family == "grey" and space.is_device and self._grey_is_ink

    def plates_of(self, space: Space) -> tuple[str | None, ...]:
        return self.spots.names_in(space)

    def keeps_stand_in(self, space: Space) -> bool:
        if space.is_device:
            return space.family == "grey" or space.count == self.channels
        return space.family in ("grey", "lab") and not self.storage.is_old

    def colours(self, values: Array, space: Space, use: Use) -> Array:
        if space.family != "spot":
            return self.press.channels.from_inks(self.process_inks(values, space, use))
        if not stays_spot(self.plates_of(space)):
            return self._replated(values, space, use)
        if cmyk := self._other_press(space):
            values = values.astype(float)
            values[:, space.process] = self._separated(values[:, space.process], cmyk, use)
        return self._tints(values, space.printing)

    def _replated(self, tints: Array, space: Space, use: Use) -> Array:
        """The process inks, and then any spot inks that are left, for a space that loses some of its own."""
        plates = np.array(self.plates_of(space))

        def on(name: str) -> Array:
            return (tints * ((plates == name) | (plates == "All"))).max(axis=1)

        inks = np.column_stack([on(name) for name in PROCESS_INKS])
        if (gone := tints * np.equal(plates, None)).any():  # type: ignore[call-overload]
            base, values = space.in_alternate(gone)
            inks = 1 - (1 - inks) * (1 - self.process_inks(values, base, use) * gone.any(axis=1)[:, None])
        left = [on(name) for name in spots_among(self.plates_of(space))]
        inks = self._tints(np.column_stack([inks, *left]), list(range(4 + len(left))))
        return inks[:, 4 - self.channels :] if left else self.press.channels.from_inks(inks)

    def process_inks(self, values: Array, space: Space, use: Use) -> Array:
        """C, M, Y and K for rows of values in any space but a spot's."""
        if space.family == "cmyk":
            return self._separated(values, space, use)
        lab, thin = space.lab(values), use is Use.THIN
        if use in (Use.THIN, Use.AREA):
            alone, black = is_grey(lab, thin=thin).astype(float), black_alone(lab, self.press, thin=thin)
        elif use is Use.INTO_BLACK:
            alone, black = (
                is_grey(lab, thin=False) * np.interp(lab[:, 0], _INTO_BLACK, (0, 1)),
                black_for(lab[:, 0], self.press),
            )
        else:
            is_plain = use is Use.PLAIN_SHADING or (use is Use.SHADING and space.family == "grey")
            alone, black = np.full(len(lab), float(is_plain)), black_for(lab[:, 0], self.press)
        inks = np.outer(alone * (black if use in _SMOOTH else np.rint(255 * black) / 255), (0, 0, 0, 1))
        return inks if alone.min() == 1 else inks + (1 - alone)[:, None] * self._printed(lab, use)

    def _printed(self, lab: Lab, use: Use, source: Separation | None = None) -> Array:
        # A flat colour gets whole 8-bit levels, as in a picture. A gradient is rounded only by the RIP.
        smooth = use in _SMOOTH
        options = InkOptions(bit_depth=16 if smooth else 8)
        if not (source and use in (Use.OVERPRINT, Use.PLAIN_SHADING)):
            options = InkOptions.taken_from(
                self.options, bit_depth=options.bit_depth, keep_pure_inks=not smooth
            )
        setting: Setting = "gradient" if smooth else "flat"
        device = print_flat(
            lab[:, None], self.press, options, source=source, setting=setting, ink_headroom=ROUNDING * smooth
        )
        return device[:, 0] / np.iinfo(device.dtype).max

    def _separated(self, values: Array, space: Space, use: Use) -> Array:
        """CMYK keeps its numbers if they are for this press, or if new ones would change what overprints."""
        source = space.separation(samples := space.samples(values)[:, None])
        if not (use in (Use.OVERPRINT, Use.PLAIN_SHADING) or is_finished(source, self.press)):
            return self._printed(space.lab(values), use, source)
        over = 100 * values.sum(axis=1) > self.limit + 0.01
        # Without all three coloured inks there is no grey to replace.
        saves = (values[:, :3].min(axis=1) > 0) & (~has_solid(values) | (use is Use.SHADING))
        changed = over | (saves & bool(self.options.ink_saving and use is not Use.OVERPRINT))
        if not changed.any():
            return values
        if over.any():
            self._report_reduction()
        own = Separation(samples, self.press.profile)
        inks = self._printed(self.press.colour_of(values), use, own)
        return np.where(changed[:, None], inks, values)

    def _other_press(self, space: Space) -> Space | None:
        """The CMYK that a spot space's process inks are, if it has all four and they are another press's."""
        cmyk = self._page.document.spaces.device[4]
        assert isinstance(cmyk.profile, bytes)
        return (
            cmyk
            if space.process and self.channels == 4 and not print_alike(cmyk.profile, self.press.profile)
            else None
        )

    def _tints(self, values: Array, printing: list[int]) -> Array:
        """Scale down the tints of several inks where together they pass the limit."""
        total, scaled = 100 * values[..., printing].sum(axis=-1, keepdims=True), values.copy()
        if (total > self.limit + 0.01).any():
            self._report_reduction()
            scaled[..., printing] *= np.minimum((self.limit - ROUNDING) / total.clip(1), 1)
        return scaled

    def _report_reduction(self) -> None:
        self._page.report("ink_reduced", f"Ink over the limit was reduced to {self.limit:g}%.")

    def picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        samples, space = pixels.samples, pixels.space
        if space.family != "spot":
            return self.process_picture(pixels, paint)
        if not stays_spot(self.plates_of(space)):
            return each_pixel(self, samples, space)
        if other := self._other_press(space):
            inks = self.picture(Pixels(samples[..., space.process], other, pixels.shown), paint)
            samples = (samples >> 8 * (samples.itemsize - 1)).astype(np.uint8)
            samples[..., space.process] = inks
            return self._limited(samples, space)
        return self._limited(samples, space) if self._is_over(samples[..., space.printing]) else None

    def _is_over(self, inks: Device) -> bool:
        if over := inks.sum(axis=2, dtype=np.int32).max() > self.limit * np.iinfo(inks.dtype).max / 100:
            self._report_reduction()
        return bool(over)

    def process_picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        finished = is_finished(cmyk := pixels.space.separation(samples := pixels.samples), self.press)
        if finished and not (self._is_over(samples) or self.options.ink_saving):
            return None
        if is_grey_picture(pixels):
            return self.grey_picture(pixels, paint.use)
        # Finished CMYK keeps even its hidden pixels, and is read through the target's own profile.
        picture = Picture(
            to_lab(samples, self.press.profile) if finished else pixels.lab(), separation=cmyk, bit_depth=8
        )
        device = print_placed(picture, as_floats(paint.shared), self.press, self.options)
        return device if finished else run_on(device, pixels)

    def composited(self, colours: Device) -> Device:
        """The inks for rows of sRGB bytes, which are the colours of a flattened area."""
        picture = Picture(SCREEN.to_lab(colours[:, None]), bit_depth=8)
        return self.press.channels.to_ink_levels(print_plain(picture, self.press, self.options))[:, 0]

    def _limited(self, samples: Device, space: Space) -> Device:
        def limited(rows: slice) -> Device:
            return to_bytes(self._tints(space.values(samples[rows]), space.printing))

        return joined_strips(limited, samples.shape)

    def grey_picture(self, pixels: Pixels, use: Use) -> Device:
        """One channel, which prints as K alone, unless the picture's black must be a rich one."""
        values = np.outer(np.linspace(0, 100, _TONES), (1, 0, 0))
        inks = self.process_inks(values, LAB, use if use is Use.INTO_BLACK else Use.PLAIN_SHADING)
        table = np.rint(255 * (inks if use is Use.INTO_BLACK else 1 - inks[:, 3:])).astype(np.uint8)

        def looked_up(rows: slice) -> Device:
            return table[np.rint(pixels.lab(rows)[..., 0].clip(0, 100) * ((_TONES - 1) / 100)).astype(int)]

        return run_on(joined_strips(looked_up, pixels.samples.shape), pixels)


def run_on(device: Device, pixels: Pixels) -> Device:
    """Run the colours on under the mask's edge, where a reader's interpolation would find paper."""
    return device if pixels.shown is None else with_alpha(device, pixels.shown)[..., :-1]
