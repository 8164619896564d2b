"""Convert a picture that stands beside vector colour.

It is mapped like any other, except that its artwork and flat backgrounds take the press's own colour map, as
the vector colour does.
"""

import numpy as np
from scipy.spatial import KDTree

from gamutfusion.base.progress import no_progress
from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Array, Device, Floats, Lab, Rows, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import each_strip
from gamutfusion.conversion.flat import colour_map_for
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.mapping import map_picture
from gamutfusion.mapping.refinement.artwork import photographic_weights, sparing_artwork
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.press.press import Press
from gamutfusion.press.separation.rich_black import has_rich_lettering
from gamutfusion.press.separation.saving import save_ink
from gamutfusion.press.separation.separate import inks_of, separate
from gamutfusion.press.separation.shadows import with_calm_shadows

# A picture is a photograph if it has this many pixels and colours, if this fraction of its pixels differs
# from the next, and if this fraction of it does not look like artwork.
_MIN_PIXELS, _MIN_COLOURS, _MIN_SHADED, _MIN_PHOTOGRAPHIC = 10_000, 17, 0.03, 0.05
_SAMPLED_PIXELS, _SAMPLED_ROWS = 100_000, 24
_GREY_CHROMA = 2
# A pixel is flat if its neighbours are within the first ΔE, and has a vector's colour if within the second.
_FLAT, _SAME = 0.3, 1.2
# A colour is matched if this fraction of the picture has it. Shadows are often flat black, so a grey must be
# the background, and make up this fraction of the border.
_MIN_AREA, _MIN_BORDER, _MAX_MATCHED = 0.001, 0.2, 12
# A matched colour takes the press's map wholly up to the first ΔE, and no longer from the second.
_FADE = (3, 18)


class FlatAreas:
    """A picture's flat colours and those of its border, each with the fraction of it that they make up."""

    def __init__(self, pixels: Pixels) -> None:
        step = factor_for(pixels.samples.shape, _SAMPLED_PIXELS)
        every, after = slice(None, -1, step), slice(1, None, step)
        here, beside, below = (pixels.lab(part) for part in ((every, every), (every, after), (after, every)))
        self._flat = _tallied(
            here[np.maximum(distance(here, beside), distance(here, below)) < _FLAT], here[..., 0].size
        )
        border = np.vstack([pixels.lab(side).reshape(-1, 3) for side in (np.s_[[0, -1]], np.s_[:, [0, -1]])])
        self._border = _tallied(border, len(border))
        self.is_grey = pixels.space.family != "cmyk" and chroma_of(here).max(initial=0) < _GREY_CHROMA

    def among(self, colours: Lab) -> Lab:
        """Which of these colours the picture has as a flat area."""
        tree = KDTree(colours)
        area, border = (
            np.bincount(tree.query(own, distance_upper_bound=_SAME)[1], fractions, tree.n + 1)[:-1]
            for own, fractions in (self._flat, self._border)
        )
        area = area * ((chroma_of(colours) >= _GREY_CHROMA) | (border > _MIN_BORDER) & (not self.is_grey))
        largest = np.argsort(-area)[:_MAX_MATCHED]
        return colours[largest[area[largest] > _MIN_AREA]]


def _tallied(colours: Lab, total: int) -> tuple[Lab, Array]:
    _, first, counts = np.unique(np.rint(10 * colours) @ (1, 1e4, 1e8), return_index=True, return_counts=True)
    return colours[first], counts / max(total, 1)


class PlacedPicture:
    def __init__(self, picture: Picture, press: Press, options: FusionOptions) -> None:
        self._picture, self._press, self._options = picture, press, options
        self._original = original = visible(picture.lab)
        self._step = factor_for(original.shape, _SAMPLED_PIXELS)
        here, beside = original[:: self._step, : -1 : self._step], original[:: self._step, 1 :: self._step]
        self._is_photograph = bool(
            original[..., 0].size >= _MIN_PIXELS
            and len(np.unique(here[..., 0])) >= _MIN_COLOURS
            and (here != beside).any(axis=-1).mean() > _MIN_SHADED
        )
        self._photographic = photographic_weights(original) if self._is_photograph else None
        if weights := self._photographic:
            rows = np.linspace(0, len(original) - 1, _SAMPLED_ROWS).astype(int).tolist()
            self._is_photograph = bool(
                np.mean([weights(slice(row, row + 1)) for row in rows]) > _MIN_PHOTOGRAPHIC
            )

    def is_grey_artwork(self) -> bool:
        """Whether this is a barcode, a scan of type or the like, which is sharpest in black ink alone."""
        lab = self._original
        if self._is_photograph or self._picture.separation:
            return False
        return all(each_strip(lambda rows: chroma_of(lab[rows]).max() < _GREY_CHROMA, lab.shape))

    def separated(self, matched: Lab) -> Device:
        original, press, options = self._original, self._press, self._options
        colour_map = colour_map_for(press)
        inks = inks_of(lambda rows: colour_map(original[rows]), press.calm_inks_for)
        # CMYK from another press has been prepared for print once already, so it is not refined.
        if self._is_photograph and options.effort and not self._picture.separation:
            refined = map_picture(
                original, {}, press, options, steps=options.effort, progress=no_progress
            ).refined
            assert refined
            photograph = with_calm_shadows(inks_of(refined, press.calm_inks_for), original, press)
            inks = sparing_artwork(photograph, inks, self._weights(matched))
        else:
            options = options.model_copy(update={"dither": False})
        device = separate(inks, self._picture, press, options)
        if not self._picture.separation and has_rich_lettering(original, device):
            separate_again = options.model_copy(update={"k_only": "black", "dither": False})
            device = separate(
                lambda rows: as_floats(device[rows] / np.float32(255)), self._picture, press, separate_again
            )
        if options.ink_saving:
            save_ink(device, press, options.ink_saving)
        return device

    def _weights(self, matched: Lab) -> Rows:
        """From 1 in a photograph to 0 in artwork and around the matched colours."""

        def weights(rows: slice) -> Floats:
            colours = self._original[rows]
            result = (
                self._photographic(rows) if self._photographic else np.ones(colours.shape[:2], np.float32)
            )
            for colour in matched:
                away = np.linalg.norm(colours - colour, axis=-1)
                result = np.minimum(result, ((away - _FADE[0]) / (_FADE[1] - _FADE[0])).clip(0, 1))
            return as_floats(result)

        return weights
