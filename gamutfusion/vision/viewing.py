"""Convert a viewing distance and a resolution to pixels per degree of visual angle."""

import math

from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture
from gamutfusion.vision.sensitivity import SQUARE, Pixel, pixels_per_degree

_MIN_PER_DEGREE = 4.0


def stated_resolution(*pictures: Picture) -> tuple[float | None, Pixel]:
    """The dpi in the finer direction, and the shape of a pixel, from the first picture that states them."""
    for picture in pictures:
        if picture.metadata.dpi:
            across, down = picture.metadata.dpi
            finer = max(across, down)
            return finer, (finer / down, finer / across)
    return None, SQUARE


def modelled_per_degree(
    distance_m: float, dpi: float, notices: list[Notice], *, maximum: float = math.inf
) -> float:
    """Compute pixels per degree, clamped with a warning to what the contrast sensitivity models take."""
    stated = pixels_per_degree(distance_m, dpi)
    used = min(max(stated, _MIN_PER_DEGREE), maximum)
    if used != stated:
        detail = (
            f"The distance and resolution come to {stated:.4g} pixels per degree, which is beyond the models "
            f"of the eye, so {used:g} was used. Check `distance_m` and `dpi`."
        )
        notices.append(Notice(code="viewing_out_of_range", detail=detail))
    return used
