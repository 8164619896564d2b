"""The options of a simulation."""

from typing import Literal

from pydantic import Field

from gamutfusion.base.options import Options
from gamutfusion.errors import Notice
from gamutfusion.files.options import PreviewOptions, ReadOptions
from gamutfusion.files.picture import MAX_DPI

Method = Literal["contourlet", "wavelet", "bilateral"]
MaskingModel = Literal["normalised", "published"]

DEFAULT_DPI = 300


class ViewerOptions(Options):
    """The viewing conditions of a simulation. The `bilateral` method uses none of them."""

    luminance: float = Field(
        default=80.0,
        ge=0.01,
        le=100_000,
        description="The luminance that the simulated viewer is adapted to, in cd/m².",
    )
    surround: float | None = Field(
        default=None,
        ge=0.001,
        le=100_000,
        description="The luminance around the picture, in cd/m²; by default the same as `luminance`.",
    )
    masking: bool = Field(
        default=True, description="Let busy areas hide faint detail from the simulated viewer."
    )
    masking_model: MaskingModel = Field(
        default="normalised",
        description="`published` raises the threshold by Eq. 7 of Pedersen, Liu and Farup (2013). "
        "`normalised` divides that by its value at the threshold, and so removes less.",
    )

    def unused_by(self, method: Method | None) -> list[Notice]:
        what, is_met = "a simulation by `contourlet` or `wavelet`", method in ("contourlet", "wavelet")
        return self.need("luminance surround masking masking_model", what, is_met) or self.need(
            "masking_model", "`masking`", self.masking
        )


class VisibilityOptions(ViewerOptions, PreviewOptions, ReadOptions):
    """Options of a simulation.

    Parameters
    ----------
    distance_m, dpi
        The viewing distance in metres, and the picture's pixels per inch.
    method
        "contourlet", "wavelet" or "bilateral".
    luminance, surround, masking, masking_model
        The light that the viewer sees by, in cd/m², and whether and how busy areas hide faint detail.
    page, source_profile, preview_size, full_size
        How the picture's file is read, and the size of the map.

    Examples
    --------
    >>> from gamutfusion import VisibilityOptions
    >>> VisibilityOptions(distance_m=10, dpi=100).method
    'contourlet'
    """

    distance_m: float = Field(default=4.0, ge=0.05, le=10_000, description="The viewing distance, in metres.")
    dpi: float | None = Field(
        default=None,
        ge=1,
        le=MAX_DPI,
        description="Pixels per inch as the picture is seen; for oblong pixels, in the finer direction. By "
        f"default what the picture states, or else {DEFAULT_DPI}.",
    )
    method: Method = Field(
        default="contourlet",
        description="`contourlet` is the method of Pedersen, Liu and Farup (2013). `wavelet` and `bilateral` "
        "are the two that they compare it with.",
    )
