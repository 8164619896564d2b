"""Convert a viewing distance and a resolution to pixels per degree of visual angle."""

import math

from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture
from gamutfusion.vision.sensitivity import pixels_per_degree

_MIN_PER_DEGREE = 4.0


def stated_dpi(picture: Picture) -> float | None:
    return math.sqrt(math.prod(picture.metadata.dpi)) if picture.metadata.dpi else None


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
