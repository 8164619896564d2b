"""Convert a picture that stands beside vector colour.

It is mapped like any other, except that its artwork and flat backgrounds take the press's own colour map, as
the vector colour does.
"""

from functools import reduce
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from gamutfusion.colour.channels import CMYK
from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Array, Device, Floats, Lab, Rows, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import each_strip
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import print_picture
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.refinement.artwork import photographic_weights
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.press.ink_policy import GREY_CHROMA, GREY_PIXEL_CHROMA, is_grey
from gamutfusion.press.press import Press
from gamutfusion.press.separation.rich_black import has_rich_lettering

# A picture is a photograph if it has this many pixels and colours, if this fraction of its pixels differs
# from the next, and if this fraction of it does not look like artwork.
_MIN_PIXELS, _MIN_COLOURS, _MIN_SHADED, _MIN_PHOTOGRAPHIC = 10_000, 17, 0.03, 0.05
_SAMPLED_PIXELS, _SAMPLED_ROWS = 100_000, 24
# An image with a larger palette is likely a photograph.
_MAX_ARTWORK_COLOURS = 32
# A pixel is flat if its neighbours are within the first ΔE, and has a vector's colour if within the second.
_FLAT, SAME_COLOUR = 0.3, 1.2
# A colour is matched if this fraction of the picture has it. Shadows are often flat black, so a grey must be
# a ground, and make up this fraction of the border or of the whole.
_MIN_AREA, _MIN_GROUND, _MAX_MATCHED = 0.001, 0.1, 12
# A matched colour takes the press's map wholly up to the first ΔE, and no longer from the second.
_FADE = (3, 18)


class FlatAreas:
    """A picture's flat colours and those of its border, each with the fraction of it that they make up."""

    def __init__(self, pixels: Pixels) -> None:
        step = factor_for(pixels.samples.shape, _SAMPLED_PIXELS)
        every, after = slice(None, -1, step), slice(1, None, step)
        here, beside, below = (pixels.lab(part) for part in ((every, every), (every, after), (after, every)))
        is_flat = np.maximum(distance(here, beside), distance(here, below)) < _FLAT
        self._flat = _tallied(here[is_flat], is_flat.size)
        border = np.vstack([pixels.lab(side).reshape(-1, 3) for side in (np.s_[[0, -1]], np.s_[:, [0, -1]])])
        self._border = _tallied(border, len(border))
        self.is_grey = is_grey_picture(pixels)

    def among(self, colours: Lab, *, at_border: bool = False) -> Lab:
        """Which of these colours the picture has as a flat area, or for a grey as a ground."""
        tree = KDTree(colours)
        area, border = (
            np.bincount(tree.query(own, distance_upper_bound=SAME_COLOUR)[1], fractions, tree.n + 1)[:-1]
            for own, fractions in (self._flat, self._border)
        )
        area = area * (
            ~is_grey(colours, thin=False) | (np.maximum(border, 0 if at_border else area) > _MIN_GROUND)
        )
        largest = np.argsort(-area)[:_MAX_MATCHED]
        return colours[largest[area[largest] > _MIN_AREA]]


def _tallied(colours: Lab, total: int) -> tuple[Lab, Array]:
    _, first, counts = np.unique(np.rint(10 * colours) @ (1, 1e4, 1e8), return_index=True, return_counts=True)
    return colours[first], counts / max(total, 1)


def has_few_colours(image: Image) -> bool:
    """Whether an image is artwork by its palette, so that converting the palette is enough."""
    return image.space.palette is not None and len(image.space.palette) <= _MAX_ARTWORK_COLOURS


def is_grey_picture(pixels: Pixels) -> bool:
    """Whether every pixel that shows is grey, apart from noise. A sample settles it for most photographs."""

    def is_neutral(part: tuple[slice, ...] | slice) -> bool:
        chroma = chroma_of(pixels.lab(part))
        return bool(chroma.max() < GREY_PIXEL_CHROMA and chroma.mean() < GREY_CHROMA)

    if pixels.space.family not in ("rgb", "lab"):
        return pixels.space.family == "grey"
    step = factor_for(pixels.samples.shape, _SAMPLED_PIXELS)
    return is_neutral(np.s_[::step, ::step]) and all(each_strip(is_neutral, pixels.samples.shape))


def print_placed(picture: Picture, shared: Lab, press: Press, options: PdfOptions) -> Device:
    """The inks of a picture that has these colours of its page's fills."""
    original = visible(picture.lab)
    # CMYK from another press has been prepared for print once already, so it is not refined.
    photographic = None if picture.separation else _photographic(original)

    def weights(rows: slice) -> Floats:
        assert photographic
        away = (np.linalg.norm(original[rows] - colour, axis=-1) for colour in shared)
        fades = (((each - _FADE[0]) / (_FADE[1] - _FADE[0])).clip(0, 1) for each in away)
        return as_floats(reduce(np.minimum, fades, photographic(rows)))

    has_lettering = not picture.separation and press.channels is CMYK and has_rich_lettering(original)
    own = _picture_options(press, options, options.preset if photographic else "consistent", has_lettering)
    return print_picture(picture, press, own, on_page=weights)[0].device


def print_plain(picture: Picture, press: Press, options: PdfOptions) -> Device:
    """The inks of a picture whose colours must all match vector colour."""
    return print_picture(picture, press, _picture_options(press, options, "consistent", False))[0].device


def _picture_options(
    press: Press, options: PdfOptions, preset: Literal["standard", "consistent"], has_lettering: bool
) -> FusionOptions:
    return FusionOptions(
        preset=preset,
        k_only="black" if has_lettering else "none",
        keep_pure_inks=True,
        # With this, finished CMYK is held to the limit too.
        ink_limit=max(press.ink_limit or 0, 120),
        **options.model_dump(include={"clean_yellow", "ink_saving"}),
    )


def _photographic(original: Lab) -> Rows | None:
    """From 1 in a photograph to 0 in artwork. None if the whole picture is artwork."""
    step = factor_for(original.shape, _SAMPLED_PIXELS)
    here, beside = original[::step, :-1:step], original[::step, 1::step]
    if original[..., 0].size < _MIN_PIXELS or len(np.unique(here[..., 0])) < _MIN_COLOURS:
        return None
    if (here != beside).any(axis=-1).mean() <= _MIN_SHADED:
        return None
    weights = photographic_weights(original) or (lambda rows: np.ones(original[rows].shape[:2], np.float32))
    sampled = np.linspace(0, len(original) - 1, _SAMPLED_ROWS).astype(int).tolist()
    return weights if np.mean([weights(slice(row, row + 1)) for row in sampled]) > _MIN_PHOTOGRAPHIC else None
