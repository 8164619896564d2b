"""The proof of a print, and the original in the same form."""

from collections.abc import Callable

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.spaces import D50, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.files.options import PreviewOptions
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import Preview, to_bytes, to_srgb_bytes
from gamutfusion.press.press import Press


class Proof(Preview):
    """Collects strips of CIELAB as an sRGB picture. It has an alpha if `picture` is a cut-out."""

    def __init__(
        self, picture: Picture, options: PreviewOptions, *, on_paper_of: Press | None = None
    ) -> None:
        self._cutout = picture.cutout
        self._to_srgb = _with_paper_tint(on_paper_of) if on_paper_of else to_srgb_bytes
        if self._cutout:
            super().__init__((*picture.colours.shape[:2], 4), options, self._with_alpha)
        else:
            super().__init__(picture.colours.shape, options, self._to_srgb)

    def add(self, rows: slice, values: Lab) -> None:
        if self._cutout:
            # Colours are averaged by their opacity, so that hidden ones leave no fringe.
            opacity = self._cutout.opacity(rows)[..., None]
            values = np.dstack([values * opacity, opacity])
        super().add(rows, values)

    def _with_alpha(self, premultiplied: Floats) -> Array:
        opacity = premultiplied[..., 3:]
        lab = np.where(opacity, premultiplied[..., :3] / opacity.clip(1e-12), as_floats([100, 0, 0]))
        return np.dstack([self._to_srgb(lab), to_bytes(opacity)])


def _with_paper_tint(press: Press) -> Callable[[Lab], Array]:
    bare = press.channels.from_inks(np.zeros(4))
    paper = lab_to_linear(cms.device_to_lab(bare, press.profile, cms.Intent.ABSOLUTE), np.eye(3))
    on_paper = np.diag(paper / D50)
    return lambda lab: to_srgb_bytes(linear_to_lab(lab_to_linear(lab, on_paper), np.eye(3)))
