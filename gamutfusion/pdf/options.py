"""The options of converting and checking a PDF, and the limits on what is parsed."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gamutfusion.base.options import Options
from gamutfusion.files.options import SourceName
from gamutfusion.pdf.ink_names import TECHNICAL
from gamutfusion.press.options import PressOptions

InkName = Annotated[str, Field(min_length=1, max_length=127)]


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


class DocumentOptions(Options):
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


class PdfOptions(PressOptions, DocumentOptions):
    """Options of making a PDF ready for the press.

    Parameters
    ----------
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
        le=1200,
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
    fail_on
        The mildest severity that fails the document.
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
    min_resolution: float = Field(
        default=150, ge=0, le=4800, description="The least pixels per inch of an image, as it is placed."
    )
    min_type_size: float = Field(default=5, ge=0, le=100, description="The smallest type, in points.")
    min_line_width: float = Field(default=0.25, ge=0, le=10, description="The thinnest line, in points.")
    min_bleed: float = Field(default=3, ge=0, le=50, description="The least bleed on each side, in mm.")
    max_gamut_distance: float = Field(
        default=15, ge=0, le=200, description="How far a colour may lie outside the target's gamut, in ΔE."
    )
    fail_on: Literal["error", "warning"] = Field(
        default="error", description="The mildest severity that makes the verdict `fail`."
    )
