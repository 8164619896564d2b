"""Decide which colour space a file's samples are in: the client's word, then the file's, then a guess."""

from dataclasses import dataclass

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.cms import colour_space
from gamutfusion.colour.icc import IccProfile
from gamutfusion.colour.rgb_spaces import HDR_CURVES, NAMED_SPACES, SRGB, VIDEO_CURVES, RgbSpace, cicp_space
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.advice import ADVICE
from gamutfusion.files.formats.raster import Raster
from gamutfusion.files.source_report import ColourOrigin

_STATE_IT = "State the right space with `source_profile`, or export the picture again with its profile."
# The H.273 codes for unspecified primaries and transfer.
_UNSPECIFIED = (2, 2)
_SHOWN = {"grey": "grey", "gray": "grey", "rgb": "RGB", "cmyk": "CMYK", "lab": "Lab"}


@dataclass(frozen=True)
class SourceColour:
    """A source's colour space. `space` is an ICC profile, an RGB space, or None for Lab samples."""

    space: bytes | RgbSpace | None
    origin: ColourOrigin
    name: str

    @property
    def model(self) -> str:
        """The channels of the space: "rgb", "cmyk", "gray" and so on."""
        return colour_space(self.space) if isinstance(self.space, bytes) else "rgb" if self.space else "lab"


def stated_colour(stated: bytes | str) -> SourceColour:
    """The space that a client gives, as a name or as an ICC profile."""
    if isinstance(stated, str) and stated in NAMED_SPACES:
        return SourceColour(NAMED_SPACES[stated], "stated", NAMED_SPACES[stated].name)
    data = builtin_profile(stated) if isinstance(stated, str) else stated
    return SourceColour(data, "stated", _parsed(data, "stated").description())


def source_colour(
    raster: Raster, stated: bytes | str | None, cmyk_profile: bytes | None, notices: list[Notice]
) -> SourceColour:
    if stated is not None:
        colour = stated_colour(stated)
        _check_channels(raster, colour.model, "stated")
        return colour
    if raster.model == "lab":
        return SourceColour(None, "format", "CIELAB (D50)")
    _refuse_hdr(raster.cicp[1] if raster.cicp else None)
    if raster.profile is not None:
        return _from_profile(raster, raster.profile, "embedded")
    if raster.model == "cmyk":
        colour = _from_profile(raster, cmyk_profile or builtin_profile("swop"), "assumed")
        which = "the target profile" if cmyk_profile else "the built-in `swop`"
        notices.append(_assumed(f"This CMYK picture has no profile, and was taken to be in {which}."))
        return colour
    if space := _declared(raster):
        if raster.cicp and raster.cicp[1] in VIDEO_CURVES:
            notices.append(
                _assumed("The file names a video tone curve, which many viewers show darker, as sRGB.")
            )
        exif = raster.metadata.exif
        # A gamma alone does not say which primaries an uncalibrated picture has.
        if (
            space is exif.space
            and exif.uncalibrated
            and not (raster.cicp or raster.space)
            and raster.model == "rgb"
            and space.chromaticities == SRGB.chromaticities
        ):
            notices.append(
                _assumed("The file says that it is not sRGB, but has no profile. It got sRGB's primaries.")
            )
            return SourceColour(space, "assumed", space.name)
        return SourceColour(space, "format", space.name)
    if raster.floating:
        notices.append(
            _assumed(
                "This floating-point picture has no profile, and was read as sRGB, not as `linear_srgb`."
            )
        )
    elif raster.metadata.exif.uncalibrated and raster.model == "rgb":
        notices.append(
            _assumed("The file says that it is not sRGB, but has no profile. It was read as sRGB.")
        )
    return SourceColour(SRGB, "assumed", SRGB.name)


def unusable_profile(origin: ColourOrigin, why: object) -> InputError:
    what = "file's colour space" if origin == "format" else f"{origin} source profile"
    return InputError("source_profile_damaged", f"The {what} cannot be used: {why}. {_STATE_IT}")


def _assumed(what: str) -> Notice:
    return Notice(code="source_profile_assumed", detail=what + ADVICE["source_profile"])


def _declared(raster: Raster) -> RgbSpace | None:
    if raster.cicp and raster.cicp != _UNSPECIFIED:
        space = cicp_space(*raster.cicp)
        if space is None:
            raise InputError(
                "source_colour_unknown",
                f"The file's colour space (H.273 primaries {raster.cicp[0]}, transfer {raster.cicp[1]}) is "
                f"not one that is known here. {_STATE_IT}",
            )
        return space
    space = raster.space or raster.metadata.exif.space
    if space and not space.is_plausible():
        raise InputError(
            "source_colour_unknown", f"The file states impossible primaries or gamma. {_STATE_IT}"
        )
    return space


def _parsed(data: bytes, origin: ColourOrigin) -> IccProfile:
    try:
        return IccProfile.parse(data)
    except ValueError as error:
        raise unusable_profile(origin, error) from error


def _from_profile(raster: Raster, data: bytes, origin: ColourOrigin) -> SourceColour:
    profile = _parsed(data, origin)
    _check_channels(raster, colour_space(data), origin)
    if origin == "embedded":
        _refuse_hdr(profile.transfer())
    return SourceColour(data, origin, profile.description())


def _check_channels(raster: Raster, space: str, origin: ColourOrigin) -> None:
    """Refuse a profile for other channels. Grey counts as RGB, as formats without a grey mode store it."""
    if (raster.model, space) in (("grey", "gray"), ("grey", "rgb"), ("rgb", "rgb"), ("cmyk", "cmyk")):
        return
    pixels = raster.pixels
    if (raster.model, space) == ("rgb", "gray") and all(
        each_strip(lambda rows: (pixels[rows] == pixels[rows, :, :1]).all(), pixels.shape)
    ):
        return
    raise InputError(
        "source_profile_mismatch",
        f"The pixels are {_SHOWN[raster.model]}, but the {origin} source profile is for "
        f"{_SHOWN.get(space, ascii(space.upper()))}. "
        + ("Lab needs none: leave it out." if raster.model == "lab" else _STATE_IT),
    )


def _refuse_hdr(transfer: int | None) -> None:
    if transfer in HDR_CURVES:
        raise InputError(
            "image_hdr",
            f"This is an HDR picture ({HDR_CURVES[transfer]}), and how its highlights should print is an "
            "editorial choice. Export an SDR version and send that.",
        )
