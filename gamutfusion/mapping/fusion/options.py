"""The options of a fusion."""

from typing import Literal, Self

from pydantic import Field, model_validator

from gamutfusion.base.options import OF_A_PAPER, constant
from gamutfusion.files.options import PreviewOptions
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.registry import ALGORITHMS, AlgorithmName
from gamutfusion.metrics.options import SsimPlusOptions

_SIGMA_SPACE = "σs of the weights' bilateral filter, as a fraction of the diagonal. A colour map needs 1."


class CombinationOptions(SsimPlusOptions, AlgorithmOptions, PreviewOptions):
    """Which candidates are made, what judges them, and how they are combined."""

    preset: Literal["standard", "consistent", "paper"] = Field(
        default="standard",
        description="`standard` is our best conversion. `consistent` gives a colour the same inks in every "
        "picture. `paper` is the method of Zolliker, Barańczuk and Giesen (2011); its "
        "`frequency_split` is our reading of the paper's outline.",
    )
    effort: int = Field(
        default=0,
        ge=0,
        le=200,
        description="Steps of refinement after the fusion; 0 for none, and by default the preset's. It runs "
        "at a megapixel or less, and keeps the fusion's hues.",
    )
    method: Literal["bilateral", "segmentation", "best_single", "argmax"] = Field(
        default="bilateral",
        description="How to combine: smoothed weights, one winner for each segment, one for the whole "
        "picture, or one for each pixel (which leaves visible seams).",
        json_schema_extra=OF_A_PAPER,
    )
    algorithms: list[AlgorithmName] = Field(
        default_factory=list, min_length=1, description="The candidates; by default the preset's."
    )
    similarity: Literal["appearance", "ssim_plus"] = Field(
        default="appearance",
        description="What judges the candidates: SSIM+ alone, or `appearance`, which also sees broad "
        "shading and a colour losing its identity. By default the preset's.",
        json_schema_extra=OF_A_PAPER,
    )
    sigma_space: float = constant(0.05, 0.02, 1, _SIGMA_SPACE)
    sigma_colour: float = constant(20.0, 10, 200, "σc of the weights' bilateral filter, in ΔE.")
    weight_gain: float = constant(
        2.0, 0.1, 10, "gc: how hard the smoothed weights are pushed toward 0 and 1."
    )
    segment_sigma: float = constant(0.5, 0, 10, "Blur before segmentation, in pixels.")
    segment_scale: float = constant(500.0, 1, 100_000, "k of the segmentation; larger gives larger segments.")
    segment_min_size: int = constant(1000, 1, 10_000_000, "The smallest segment, in pixels.")

    @property
    def against_colour_map(self) -> list[str]:
        """The options that give a pixel's place a say in the fusion, so that it cannot be a colour map."""
        by_colour = {"method": "bilateral", "similarity": "appearance", "sigma_space": 1}
        found = [name for name, value in by_colour.items() if getattr(self, name) != value]
        return found + ["algorithms"] * (not all(ALGORITHMS[name].pointwise for name in self.algorithms))

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        if len(set(self.algorithms)) < len(self.algorithms):
            raise ValueError("`algorithms` names an algorithm twice")
        return self
