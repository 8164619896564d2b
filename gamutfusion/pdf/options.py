"""The options of converting and checking a PDF, and the limits on what is parsed."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from gamutfusion.base.options import Options
from gamutfusion.errors import quoted, suggestion
from gamutfusion.files.options import SourceName
from gamutfusion.pdf.findings import SEVERITY_OF
from gamutfusion.pdf.ink_names import TECHNICAL
from gamutfusion.pdf.sizes import size_in_mm
from gamutfusion.press.options import PressOptions
from gamutfusion.visibility.contrast_sensitivity import resolution_needed

_MAX_LENGTH = 100_000
MAX_FLATTEN_RESOLUTION = 1200
# For each: its usual value, its highest, and its help.
_THRESHOLDS = {
    "min_resolution": (150, 4800, "The least pixels per inch of an image, as it is placed."),
    "min_type_size": (5, 100, "The smallest type, in points."),
    "min_line_width": (0.25, 10, "The thinnest line, in points."),
    "min_bleed": (3, 50, "The least bleed where ink reaches the edge, in mm. `bleed` replaces it."),
    "max_gamut_distance": (15, 200, "How far a colour may lie outside the target's gamut, in ΔE."),
}
_IF_NULL = {
    "min_resolution": "Unless it is set, an image below 150 is only a warning.",
    "max_gamut_distance": "Unless it is set, this is not checked.",
}

Length = Annotated[float, Field(ge=1, le=_MAX_LENGTH)]
InkName = Annotated[str, Field(min_length=1, max_length=127)]


def _threshold(name: str, *default: None) -> Any:
    """With the default None, it can be told whether a request has set it."""
    usual, highest, words = _THRESHOLDS[name]
    words += f" {_IF_NULL.get(name, f'By default it is {usual}.')}" * len(default)
    return Field(default=None if default else usual, ge=0, le=highest, description=words)


@dataclass(frozen=True)
class PdfLimits:
    """How much a PDF may hold, and how much work its drawing may take.

    A file past any of the first four is refused. A page past the others is converted, but not checked.

    Parameters
    ----------
    pages
        The most pages.
    nesting
        How deep forms, patterns, masks, colour spaces and functions may lie inside each other.
    objects
        The most objects in the file, and the most drawing operators on one page.
    stream_bytes
        The most that one image may unpack to. Any other stream may unpack to an eighth of it.
    page_seconds, drawing_seconds
        The most processor time for drawing one page, and all of them.
    drawing_bytes
        The most memory for drawing. It is watched only on Linux.

    Examples
    --------
    >>> from gamutfusion import PdfLimits
    >>> PdfLimits(pages=50).nesting
    40
    """

    pages: int = 2000
    nesting: int = 40
    objects: int = 2_000_000
    stream_bytes: int = 1 << 30
    page_seconds: float = 20
    drawing_seconds: float = 900
    drawing_bytes: int = 2 << 30


class ProductOptions(Options):
    """What was ordered. Lengths are in millimetres."""

    trim_size: str | Annotated[list[Length], Field(min_length=2, max_length=2)] | None = Field(
        default=None,
        description="The finished size, either way round: `[148, 210]` in mm, or a name such as `A5`, "
        "`Letter` or `6 x 9 in`. A page may be 1 mm off.",
    )
    bleed: float | None = Field(
        default=None, ge=0, le=50, description="The bleed that the product needs on each side, in mm."
    )
    spine_bleed: bool = Field(
        default=True, description="Whether bleed is needed at the spine too. A book is bound on the left."
    )
    safe_margin: float | None = Field(
        default=None, ge=0, le=500, description="How far type and codes must stay inside the trim, in mm."
    )
    gutter: float | None = Field(
        default=None, ge=0, le=500, description="The safe margin at the spine, in mm."
    )
    min_pages: int | None = Field(default=None, ge=1, le=100_000, description="The fewest pages.")
    max_pages: int | None = Field(default=None, ge=1, le=100_000, description="The most pages.")
    page_multiple: int | None = Field(
        default=None, ge=1, le=128, description="The count of pages must be a multiple of this."
    )
    distance_m: float | None = Field(
        default=None,
        ge=0.05,
        le=10_000,
        description="The viewing distance in metres, from which `min_resolution` follows unless it is set.",
    )

    @property
    def trim_mm(self) -> list[float]:
        return self.trim_size if isinstance(self.trim_size, list) else []

    @field_validator("trim_size", mode="before")
    @classmethod
    def _read_size(cls, given: Any) -> Any:
        if not (isinstance(given, str | list | tuple) or given is None):
            raise ValueError("give a name such as A5, or the width and height in mm, such as [148, 210]")
        size = size_in_mm(given) if isinstance(given, str) else given
        if size is not None and not (
            len(size) == 2 and all(type(each) in (int, float) and 1 <= each <= _MAX_LENGTH for each in size)
        ):
            raise ValueError(f"a size is a width and a height, each from 1 to {_MAX_LENGTH:,} mm")
        return size and list(size)

    @model_validator(mode="before")
    @classmethod
    def _follow_the_distance(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("min_resolution") is None:
            distance = given.get("distance_m")
            if type(distance) in (int, float) and 0 < distance < math.inf:  # type: ignore[operator]
                return given | {"min_resolution": resolution_needed(given["distance_m"])}
        return given

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        least, step, margin = self.min_pages or 1, self.page_multiple or 1, self.safe_margin or 0
        if self.max_pages and -(-least // step) * step > self.max_pages:
            raise ValueError("no count of pages meets `min_pages`, `max_pages` and `page_multiple` together")
        if self.trim_mm and margin + max(margin, self.gutter or 0) >= min(self.trim_mm):
            raise ValueError("`safe_margin` and `gutter` leave no room on a page of this `trim_size`")
        return self


class DocumentOptions(ProductOptions):
    """What a conversion and a preflight share. A threshold that is null has its usual value."""

    min_resolution: float | None = _threshold("min_resolution", None)
    min_type_size: float | None = _threshold("min_type_size", None)
    min_line_width: float | None = _threshold("min_line_width", None)
    min_bleed: float | None = _threshold("min_bleed", None)
    max_gamut_distance: float | None = _threshold("max_gamut_distance", None)
    fail_on: Literal["error", "warning"] = Field(
        default="error", description="The mildest severity that makes the verdict `fail`."
    )
    severities: dict[str, Literal["error", "warning", "info", "ignore"]] = Field(
        default={}, description="The severity of findings, by their code."
    )
    report: bool = Field(default=False, description="Also make `report.pdf`, for the customer.")
    source_profile: SourceName | None = Field(
        default=None,
        description="What the document's untagged colour is in: an RGB space, or a built-in press for CMYK. "
        "By default that is its output intent, or else sRGB and the target.",
    )
    rich_black_size: float = Field(
        default=24, ge=0, le=1000, description="Black type below this size, in points, must be K alone."
    )
    technical_spots: list[InkName] = Field(
        default=list(TECHNICAL),
        max_length=100,
        description="The names of cut, crease and varnish inks, in any spelling. They are always kept and "
        "made to overprint, and are left out of the proof and the totals.",
    )
    original_preview: bool = Field(
        default=False,
        description="Make `original_<page>.png`: each page as it came, as a PDF viewer shows it.",
    )
    plates: bool = Field(
        default=False,
        description="Make `plate_<page>_<n>.png` for each of a page's `inks`, from 1. Black is solid ink.",
    )
    preview_size: int = Field(
        default=1200, ge=64, le=4096, description="The long side of each picture of a page, in pixels."
    )

    def threshold(self, name: str) -> float:
        return _THRESHOLDS[name][0] if (value := getattr(self, name)) is None else value

    @field_validator("severities")
    @classmethod
    def _name_findings(cls, given: dict[str, Any]) -> dict[str, Any]:
        for code in sorted(given.keys() - SEVERITY_OF.keys()):
            raise ValueError(f"there is no finding {quoted(code)}.{suggestion(code, SEVERITY_OF)}")
        return given


class PdfOptions(PressOptions, DocumentOptions):
    """Options of making a PDF ready for the press.

    Parameters
    ----------
    trim_size, bleed, spine_bleed, safe_margin, gutter, min_pages, max_pages, page_multiple, distance_m
        The product.
    fit, add_bleed
        Whether a page is scaled to the product, and given the bleed that it lacks.
    min_resolution, min_type_size, min_line_width, min_bleed, max_gamut_distance, severities, fail_on, report
        The checks of a preflight, and whether the customer gets a report.
    preset
        How photographs are mapped.
    ink_limit, ink_saving, clean_yellow
        How colours become ink, as in `FusionOptions`.
    rich_black_areas, overprint_black, clean_black_type, rich_black_size
        What becomes of broad black, and of small black type.
    greyscale, spots, keep_spots, technical_spots
        Which inks print.
    pdf_standard, flatten, flatten_resolution
        The standard to meet, and what becomes of transparency.
    image_compression, jpeg_quality, max_resolution
        How photographs are stored.
    source_profile
        What untagged RGB or CMYK is in.
    previews, original_preview, plates, preview_size
        Whether each page gets a proof, a picture as it came, and one of each plate; and their size.

    Examples
    --------
    >>> from gamutfusion import PdfOptions
    >>> PdfOptions(ink_limit=280).preset
    'standard'
    """

    preset: Literal["standard", "consistent"] = Field(
        default="standard",
        description="`standard` is our best conversion of each photograph. `consistent` is faster, and gives "
        "a colour the same inks in all of them.",
    )
    rich_black_areas: bool = Field(
        default=True,
        description="Give broad RGB black the inks of a picture's black. A document with no colour at all "
        "stays K alone.",
    )
    overprint_black: bool = Field(
        default=True,
        description="Make solid K overprint where the ink limit allows, if it is type below "
        "`rich_black_size` or as fine as that.",
    )
    clean_black_type: bool = Field(
        default=False, description="Put CMYK rich black type below `rich_black_size` on K alone too."
    )
    flatten: Literal["auto", "always", "never"] = Field(
        default="auto",
        description="Make pictures of transparent areas. `auto` does so only where live transparency or "
        "overprint would change the look or pass the ink limit.",
    )
    flatten_resolution: float = Field(
        default=300,
        ge=36,
        le=MAX_FLATTEN_RESOLUTION,
        description="The pixels per inch of flattened areas. Those that hold type or lines get twice that.",
    )
    pdf_standard: Literal["x4", "x1a"] | None = Field(
        default=None,
        description="The PDF/X standard to meet. `x1a` flattens all transparency. By default it is `x4`, or "
        "`x1a` for a file that came as that.",
    )
    greyscale: bool = Field(
        default=False, description="Print with black ink alone. A grey target profile implies it."
    )
    spots: Literal["keep", "convert"] = Field(
        default="keep", description="Whether spot inks keep their plates. `greyscale` converts them."
    )
    keep_spots: list[InkName] = Field(
        default=[], max_length=100, description="Spot inks that are kept though the others are converted."
    )
    image_compression: Literal["lossless", "jpeg"] = Field(
        default="lossless", description="How photographs are stored. The ink limit holds with either."
    )
    jpeg_quality: int = Field(default=85, ge=1, le=100, description="The quality of `jpeg`.")
    max_resolution: float | None = Field(
        default=None,
        ge=10,
        le=4800,
        description="Photographs of more than 1.5 times this many pixels per inch are downsampled to it.",
    )
    fit: Literal["none", "fill", "contain"] | None = Field(
        default=None,
        description="What becomes of a page of another size than `trim_size`: nothing, or it is scaled to "
        "`fill` the product, or so that the product can `contain` it. By default `none`, and `fill` for a "
        "picture.",
    )
    add_bleed: bool = Field(
        default=True, description="With `bleed`, make what is missing of it, by mirroring."
    )
    previews: bool = Field(default=True, description="Make a proof of each page.")

    @model_validator(mode="after")
    def _can_meet_its_standard(self) -> Self:
        if self.pdf_standard == "x1a" and self.flatten == "never":
            raise ValueError("PDF/X-1a has no transparency, so `flatten` cannot be `never`")
        return self


class PreflightOptions(DocumentOptions):
    """The thresholds of a preflight. Markets differ, so ask your printer for theirs.

    Parameters
    ----------
    ink_limit, min_resolution, min_type_size, rich_black_size, min_line_width, min_bleed, max_gamut_distance
        What counts as a finding. `PreflightOptions.model_fields` gives each one's unit and help.
    trim_size, bleed, spine_bleed, safe_margin, gutter, min_pages, max_pages, page_multiple, distance_m
        The product.
    severities, fail_on, report
        How severe each finding is, the mildest that fails the document, and whether to write a report.
    source_profile, technical_spots
        What untagged RGB or CMYK is in, and which inks only mark a cut, a crease or a varnish.
    original_preview, plates, preview_size
        Whether each page is drawn as it came, and as its plates; and the size of those pictures.

    Examples
    --------
    >>> from gamutfusion import PreflightOptions
    >>> PreflightOptions(min_resolution=250).fail_on
    'error'
    """

    ink_limit: float | None = Field(
        default=None,
        ge=100,
        le=400,
        description="The most total ink on the plates, in percent. By default the target's limit, "
        "or that of the PDF's output intent, or 320.",
    )
    min_resolution: float = _threshold("min_resolution")
    min_type_size: float = _threshold("min_type_size")
    min_line_width: float = _threshold("min_line_width")
    min_bleed: float = _threshold("min_bleed")
    max_gamut_distance: float = _threshold("max_gamut_distance")
