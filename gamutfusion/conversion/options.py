"""The options of a conversion. Each step declares its own, and they are gathered here."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from gamutfusion.assessment.options import CheckOptions
from gamutfusion.files.options import PreviewOptions, ReadOptions, SourceName, WriteOptions
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.registry import AlgorithmName
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.press.options import InkOptions, PressOptions


class PrintOptions(CheckOptions, WriteOptions, ReadOptions, InkOptions, PreviewOptions):
    """What every conversion takes, however it maps the colours."""

    transparency: Literal["flatten", "keep"] = Field(
        default="flatten",
        description="`flatten` lays a transparent picture on the paper. `keep` writes its alpha into the "
        "press file, for placing on a coloured page.",
    )
    previews: bool = Field(default=True, description="Make the proof and the maps.")
    scores: bool = Field(
        default=True,
        description="Give `scores` and `baseline`. Without them, `metrics` and `limits` are still measured.",
    )
    proof_paper: bool = Field(
        default=False, description="Show the paper's own tint and lightness in the proof."
    )
    original_preview: bool = Field(
        default=False,
        description="Also make `original.png`: the picture as it was read, in sRGB, at the proof's size.",
    )
    plates: bool = Field(
        default=False,
        description="Also make `plate_<n>.png` for each channel of the press file, from 1, at the proof's "
        "size. Black is solid ink. Reduced plates show the pixel of each block that has the most ink.",
    )


class MappingOptions(PrintOptions, AlgorithmOptions):
    """Options of a conversion by one algorithm.

    Parameters
    ----------
    algorithm
        A name from `GET /v1/algorithms`, such as "sgck".
    **others
        The same options of reading, ink, checks, previews and output as `FusionOptions` has.

    Examples
    --------
    >>> from gamutfusion import MappingOptions
    >>> MappingOptions(algorithm="icc_relative_bpc", bit_depth=16).algorithm
    'icc_relative_bpc'
    """

    algorithm: AlgorithmName = Field(default="hpminde", description="The algorithm to map with.")


# These weights depend on colour alone, so that a flat area stays even up to its edge.
_COLOUR_MAP = {
    "algorithms": ["open_shadows", "fitted", "hue_shift", "icc_perceptual", "icc_relative_bpc"],
    "similarity": "appearance",
    "sigma_space": 1.0,
    "sigma_colour": 10.0,
    "weight_gain": 9.0,
}

# What each preset fills in where the caller says nothing.
PRESETS: dict[str, dict[str, Any]] = {
    "standard": _COLOUR_MAP | {"effort": 16},
    # With no refinement to restore contrast, the dark tones get some of what the deepest shadows would keep.
    "consistent": _COLOUR_MAP | {"effort": 0, "dither": False, "shadow_slope": 0.072},
    "paper": {
        "algorithms": ["hpminde", "sgck", "multiscale", "frequency_split"],
        "similarity": "ssim_plus",
        "sigma_space": 0.05,
        "sigma_colour": 20.0,
        "weight_gain": 2.0,
        "effort": 0,
    },
}


# The mypy plugin of pydantic takes its own generated methods of the two bases for a clash.
class FusionOptions(PrintOptions, CombinationOptions):  # type: ignore[misc, unused-ignore]
    """Options of a conversion that fuses several algorithms.

    They are those of `POST /v1/fusion`. `FusionOptions.model_fields` gives each one's range and help.

    Parameters
    ----------
    preset, algorithms, method, effort
        How colours are mapped. The preset fills in whichever of the others is left out.
    page, source_profile
        How a picture's file is read.
    ink_limit, ink_saving, greyscale, k_only, clean_yellow, keep_pure_inks, clean_white, min_dot
        How colours become ink.
    scores, metrics, limits
        What to measure on the print, and the limits that decide `report.verdict`.
    bit_depth, dither, transparency, output_format, tiff_compression, jpeg_quality, dpi
        How the press file is written.
    previews, preview_size, full_size, proof_paper, original_preview, plates
        Whether and how the proof and the maps are made.

    Examples
    --------
    >>> from gamutfusion import FusionOptions
    >>> FusionOptions(preset="paper", ink_limit=280).algorithms
    ['hpminde', 'sgck', 'multiscale', 'frequency_split']
    """

    def _usual(self, name: str) -> Any:
        return PRESETS[self.preset].get(name, super()._usual(name))

    @model_validator(mode="before")
    @classmethod
    def _fill_from_preset(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return PRESETS.get(str(given.get("preset", cls.model_fields["preset"].default)), {}) | given

    @model_validator(mode="after")
    def _stays_consistent(self) -> Self:
        if self.preset == "consistent" and (self.effort or self.against_colour_map):
            raise ValueError(
                "the preset `consistent` treats every picture alike, so leave out `effort`, `method`, "
                "`similarity`, `sigma_space`, and algorithms that look at a pixel's neighbours"
            )
        return self


class ColourOptions(PressOptions):
    """Options of printing single colours.

    Parameters
    ----------
    source_profile
        The RGB space that the colours are in, such as "display_p3". By default it is sRGB.
    ink_limit, ink_saving, greyscale, k_only, clean_yellow
        How colours become ink, as in `FusionOptions`.

    Examples
    --------
    >>> from gamutfusion import ColourOptions
    >>> ColourOptions(k_only="greys").ink_saving
    0
    """

    source_profile: SourceName | None = Field(
        default=None, description="The RGB space that the colours are in; by default sRGB."
    )
    k_only: Literal["none", "black", "greys"] = Field(
        default="none",
        description="Print with black ink alone: `black` for the blacks that type is set in, `greys` for "
        "every neutral. CMYK only.",
    )


class LinkOptions(PressOptions):
    """Options of a device link.

    Parameters
    ----------
    source_profile
        What the link converts from: an RGB space such as "adobe_rgb", or a built-in press. By default sRGB.
    ink_limit, ink_saving, greyscale, clean_yellow, keep_pure_inks
        How colours become ink, as in `FusionOptions`.

    Examples
    --------
    >>> from gamutfusion import LinkOptions
    >>> LinkOptions(source_profile="fogra39", keep_pure_inks=True).ink_limit is None
    True
    """

    source_profile: SourceName | None = Field(
        default=None,
        description="What the link converts from: an RGB space, or a built-in press for CMYK. By default "
        "sRGB.",
    )
    keep_pure_inks: bool = Field(
        default=False,
        description="For a CMYK source: keep the numbers of K alone, of solid K, and of solids of one or two "
        "inks. CMYK only.",
    )
