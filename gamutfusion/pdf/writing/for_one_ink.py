"""The black ink that each of a document's colours gets, when it prints in grey."""

import numpy as np

from gamutfusion.compute.arrays import Array, Device, as_floats
from gamutfusion.conversion.flat import print_flat
from gamutfusion.files.picture import Picture
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.writing.for_press import ForPress, run_on
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import is_grey_picture, print_placed, print_plain
from gamutfusion.press.ink_policy import black_alone, black_for, is_grey, is_rich_black
from gamutfusion.press.options import InkOptions


class ForOneInk(ForPress):
    channels = 1

    def process_inks(self, values: Array, space: Space, use: Use) -> Array:
        lab, press, thin = space.lab(values), self.press, use is Use.THIN
        black: Array = 1 - print_flat(lab[:, None], press, InkOptions(bit_depth=16))[:, 0, 0] / 65535
        if space.family == "cmyk":
            # K alone keeps its number, and other inks never make it lighter.
            black = np.maximum(black * values[:, :3].any(axis=1), values[:, 3])
            black[is_rich_black(values) & thin] = 1
        elif use in (Use.THIN, Use.AREA, Use.FULL_COLOUR):
            black = np.where(is_grey(lab, thin=thin), black_alone(lab, press, thin=thin), black)
        elif use is Use.PLAIN_SHADING:
            black = black_for(lab[:, 0], press)
        return np.outer(black, (0, 0, 0, 1))

    def process_picture(self, pixels: Pixels, paint: Paint) -> Device | None:
        if is_grey_picture(pixels):
            return self.grey_picture(pixels, Use.AREA)
        separation = pixels.space.separation(pixels.samples)
        if separation and not pixels.samples[..., :3].any():
            return ~pixels.samples[..., 3:]
        picture = Picture(pixels.lab(), separation=separation, bit_depth=8)
        if paint.shared:
            # A map that is fitted to the picture would give its ground another grey than the fill beside it.
            return run_on(print_plain(picture, self.press, self.options), pixels)
        return run_on(print_placed(picture, as_floats([]), self.press, self.options), pixels)

    def changes_plates(self, mark: Mark) -> bool:
        if mark.family == "cmyk" and mark.values:
            return any(mark.values[:3])
        return mark.family in ("cmyk", "rgb", "lab") or super().changes_plates(mark)
