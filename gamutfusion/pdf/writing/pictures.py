"""Convert a picture that stands beside vector colour.

It is mapped like any other, except that its artwork and flat backgrounds take the press's own colour map, as
the vector colour does.
"""

from functools import reduce

import numpy as np
from scipy.spatial import KDTree

from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import chroma_of
from gamutfusion.colour.visible import visible
from gamutfusion.compute.arrays import Array, Device, Floats, Lab, Rows, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import in_parallel, strips
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import print_picture
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.refinement.artwork import photographic_weights
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.images import Pixels
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.rich_black import has_rich_lettering
from gamutfusion.press.separation.saving import save_ink
from gamutfusion.press.separation.separate import make_plates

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
        is_flat = np.maximum(distance(here, beside), distance(here, below)) < _FLAT
        self._flat = _tallied(here[is_flat], is_flat.size)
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


def print_placed(picture: Picture, shared: Lab, press: Press, options: PdfOptions) -> Device | None:
    """The inks of a picture that has these colours of its page. None if it is grey artwork."""
    original = visible(picture.lab)
    # CMYK from another press has been prepared for print once already, so it is not refined.
    photographic = None if picture.separation else _photographic(original)
    chromas = in_parallel(lambda rows: chroma_of(original[rows]).max(), strips(original.shape))
    if not (photographic or picture.separation) and max(chromas) < _GREY_CHROMA:
        return None

    def weights(rows: slice) -> Floats:
        assert photographic
        away = (np.linalg.norm(original[rows] - colour, axis=-1) for colour in shared)
        fades = (((each - _FADE[0]) / (_FADE[1] - _FADE[0])).clip(0, 1) for each in away)
        return as_floats(reduce(np.minimum, fades, photographic(rows)))

    preset = options.preset if photographic else "consistent"
    mapping = FusionOptions(preset=preset, clean_yellow=options.clean_yellow, keep_pure_inks=True)
    (device, *_), _ = print_picture(picture, press, mapping, on_page=weights)
    if not picture.separation and has_rich_lettering(original, device):
        on_k = InkOptions.taken_from(options, k_only="black", dither=False)
        return make_plates(picture, lambda: lambda rows: as_floats(device[rows] / 255), press, on_k).device
    if options.ink_saving:
        save_ink(device, press, options.ink_saving)
    return device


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
