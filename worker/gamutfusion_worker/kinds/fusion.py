"""Convert a picture for print by fusing several gamut mappings."""

from typing import Any

from pydantic import ConfigDict

from gamutfusion.conversion.options import PRESETS, FusionOptions
from gamutfusion.conversion.report import ConversionReport
from gamutfusion_worker.kinds import conversion
from gamutfusion_worker.kinds.examples import PRINT_ARTIFACTS, PRINT_RESULT, example_map
from gamutfusion_worker.kinds.kind import Example, FileField, JobKind


def _hide_preset_defaults(schema: dict[str, Any]) -> None:
    # A generated client sends every default that the schema states, which would override the preset.
    for name in PRESETS["standard"]:
        schema["properties"][name].pop("default", None)


class FusionJobOptions(FusionOptions):
    """Options of a fusion. Any may be left out."""

    model_config = ConfigDict(json_schema_extra=_hide_preset_defaults)


class FusionResult(ConversionReport):
    """How close the press file is to the original, and what each candidate contributed."""


KIND = JobKind(
    name="fusion",
    summary="Convert a picture for print by fusing several gamut mappings",
    description="Maps the picture with each algorithm, and takes from each where it is most like the "
    "original. Makes `print.tif`, `proof.png`, `out_of_gamut.png`, `index.png`, and for each algorithm "
    "`weight_<algorithm>.png` and `similarity_<algorithm>.png`. CMYK adds `ink.png`, and segmentation "
    "`segments.png`.",
    files=conversion.PRINT_FILES
    | {
        "candidate": FileField(
            "A conversion of your own to fuse with ours, of the same size: CMYK, or RGB as it would print. "
            "Repeat the field for more. They are named `candidate_1`, `candidate_2` and so on.",
            required=False,
            max_count=4,
        )
    },
    target="required",
    options=FusionJobOptions,
    result=FusionResult,
    admit=conversion.admit,
    run=conversion.run,
    example=Example(
        options={"method": "bilateral", "bit_depth": 8},
        result=PRINT_RESULT
        | {
            "candidates": {
                "open_shadows": {"score": 0.86, "share": 0.3},
                "fitted": {"score": 0.85, "share": 0.2},
                "hue_shift": {"score": 0.87, "share": 0.4},
                "icc_perceptual": {"score": 0.8, "share": 0.04},
                "icc_relative_bpc": {"score": 0.83, "share": 0.06},
            }
        },
        artifacts=PRINT_ARTIFACTS | {"weight_fitted.png": example_map("The weight of fitted.")},
    ),
)
