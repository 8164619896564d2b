"""The options of a blend."""

from typing import Literal

from pydantic import Field

from gamutfusion.files.options import ReadOptions
from gamutfusion.metrics.options import BlendMetricOptions

DEFAULT_METHOD = "dwt"


class BlendOptions(BlendMetricOptions, ReadOptions):
    """Options of making and scoring a blend.

    Parameters
    ----------
    method, levels
        How to blend: "average", "pca", "ratio" or "dwt", and the maximum depth of the last two.
    window, edge_share, edge_orientation
        The constants of the metrics.
    page, source_profile
        How the pictures' files are read.

    Examples
    --------
    >>> from gamutfusion import BlendOptions
    >>> BlendOptions(method="ratio").levels
    5
    """

    method: Literal["average", "pca", "ratio", "dwt"] | None = Field(
        default=None,
        description="How to blend: the mean, a mean weighted by principal components, a ratio pyramid or "
        f"wavelets. By default `{DEFAULT_METHOD}`, unless a fused picture is supplied.",
    )
    levels: int = Field(default=5, ge=1, le=12, description="The maximum depth of `ratio` and `dwt`.")
