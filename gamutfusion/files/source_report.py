"""What was found in a picture's file, as a job reports it."""

from typing import Literal

from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from gamutfusion.files.formats.raster import ColourModel, Format

ColourOrigin = Literal["stated", "embedded", "format", "assumed"]


class SourceReport(BaseModel, frozen=True):
    """How the picture was read."""

    format: Literal[Format, "pdf"] = Field(description="The file's format, found from its content.")
    width: int = Field(description="Width in pixels, after turning the picture upright.")
    height: int = Field(description="Height in pixels, after turning the picture upright.")
    bit_depth: int = Field(description="Bits for each sample in the file.")
    colour_model: ColourModel = Field(description="The channels of the picture; a palette counts as `rgb`.")
    colour_origin: ColourOrigin = Field(
        description="Where the source colour space came from: `stated` by the client, an `embedded` ICC "
        "profile, what the `format` says in other ways, or `assumed`."
    )
    colour_name: str = Field(description="The source colour space's name, or its profile's description.")
    transparency: bool = Field(description="Whether the picture has transparent pixels.")
    orientation: int = Field(description="The EXIF orientation that was applied, from 1 (none) to 8.")
    page: int = Field(description="The page or frame that was read, from 1.")
    pages: int = Field(description="How many pages or frames the file has.")
    dpi: tuple[float, float] | None = Field(
        description="Pixels per inch across and down; null if the file states none."
    )


# None for a picture that came from an array. That never happens over HTTP, so the schema leaves it out.
Source = SourceReport | SkipJsonSchema[None]
