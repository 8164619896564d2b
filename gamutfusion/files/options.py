"""Options of reading a picture, and of writing press files and previews."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from gamutfusion.base.options import Options
from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES
from gamutfusion.colour.channels import CMYK, Channels
from gamutfusion.colour.rgb_spaces import NAMED_SPACES
from gamutfusion.errors import InputError
from gamutfusion.files.picture import MAX_DPI

if TYPE_CHECKING:
    SourceName = str
else:
    SourceName = Literal[(*NAMED_SPACES, *BUILTIN_PROFILES)]


SUFFIXES = {"tiff": ".tif", "jpeg": ".jpg", "png": ".png"}
_FORMATS = {suffix: name for name, suffix in SUFFIXES.items()} | {".tiff": "tiff", ".jpeg": "jpeg"}


class ReadOptions(Options):
    """How a picture's file is read.

    Parameters
    ----------
    page
        The page or frame to read, from 1.
    source_profile
        The colour space that the pixels are in, whatever the file says, such as "display_p3".

    Examples
    --------
    >>> from gamutfusion import ReadOptions
    >>> ReadOptions(page=2).page
    2
    """

    page: int | None = Field(
        default=None,
        ge=1,
        description="The page or frame to read, from 1. By default the first, with a warning if there "
        "are more.",
    )
    source_profile: SourceName | None = Field(
        default=None,
        description="The colour space that the pixels are in, whatever the file says: an RGB space, or a "
        "built-in press for CMYK.",
    )


class WriteOptions(Options):
    """How the press files are written."""

    output_format: Literal["tiff", "jpeg", "png"] = Field(
        default="tiff",
        description="`print.tif` is always written. `jpeg` adds `print.jpg`, and `png` adds `print.png` "
        "(not for CMYK).",
    )
    tiff_compression: Literal["deflate", "lzw", "none"] = Field(
        default="deflate",
        description="Compression of `print.tif`. All are lossless; some labs and RIPs refuse `deflate`.",
    )
    jpeg_quality: int = Field(default=95, ge=1, le=100, description="Quality of `print.jpg`.")
    dpi: float | None = Field(
        default=None,
        ge=1,
        le=MAX_DPI,
        description="The resolution to state, in pixels per inch; by default the source's. Pixels are never "
        "resampled, and oblong ones keep their proportions.",
    )


class PreviewOptions(Options):
    preview_size: int = Field(
        default=2048,
        ge=64,
        le=16384,
        description="The maximum length of the long side of the proof and the maps, in pixels.",
    )
    full_size: bool = Field(default=False, description="Make the proof and the maps as large as the picture.")


def check_output_format(options: WriteOptions, channels: Channels) -> None:
    """Refuse a format that cannot hold the target's channels, before any work is done."""
    if channels is CMYK and options.output_format == "png":
        raise InputError(
            "output_format_unsuitable",
            "PNG cannot hold CMYK, and the target profile is CMYK. Set `output_format` to `tiff` or `jpeg`.",
        )


def format_of(path: Path, channels: Channels) -> str:
    """The format that a press file's name asks for, if it can hold these channels."""
    usable = {suffix: name for suffix, name in _FORMATS.items() if not (name == "png" and channels is CMYK)}
    if path.suffix.lower() not in usable:
        raise InputError("invalid_output", f"End the name of {path} in one of {', '.join(usable)}.")
    return usable[path.suffix.lower()]
