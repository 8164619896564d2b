"""Check that an ICC profile describes a printer, and read what a client wants to know about it."""

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from gamutfusion.colour import cms
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CHANNELS, CMYK, GREY, RGB, Channels
from gamutfusion.colour.icc import IccProfile
from gamutfusion.errors import InputError
from gamutfusion.files.picture import FilePath
from gamutfusion.press.options import PressOptions

# A built-in profile's name, the path of an ICC file, or that file's bytes.
ProfileLike = FilePath | bytes

MAX_PROFILE_BYTES = 64 << 20

_CLASSES = {
    b"mntr": "a display or working-space",
    b"scnr": "a camera or scanner",
    b"link": "a device link",
    b"spac": "a colour space",
    b"abst": "an abstract",
    b"nmcl": "a named colour",
}
_CMYK_OPTIONS = ("ink_limit", "k_only", "clean_yellow", "keep_pure_inks", "ink_saving")
# For each other kind of target, the options that it cannot honour, and why.
_UNSUITABLE = {
    RGB.name: ((*_CMYK_OPTIONS, "min_dot", "greyscale"), "an RGB printer's driver sets its own ink"),
    GREY.name: (_CMYK_OPTIONS, "this one has black ink alone"),
}
_ADVICE = "Send the CMYK, RGB or grey output profile of the press or printer."


class ProfileInfo(BaseModel, frozen=True):
    sha256: str = Field(description="The SHA-256 of the profile's bytes.")
    description: str = Field(description="The name that the profile gives itself.")
    colour_space: Literal["cmyk", "rgb", "gray"] = Field(description="The channels of the press file.")
    icc_version: str = Field(description="The version of the ICC format, such as 2.4 or 4.3.")
    ink_limit: float | None = Field(
        description="The total ink that the profile's own separations reach, in percent; null unless CMYK."
    )

    @property
    def channels(self) -> Channels:
        return CHANNELS[self.colour_space]


def profile_bytes(profile: ProfileLike) -> bytes:
    """The ICC profile that a built-in name or a file's path stands for."""
    if isinstance(profile, bytes):
        return profile
    if Path(profile).suffix or Path(profile).is_file():
        return read_profile(Path(profile))
    return builtin_profile(str(profile))


def read_profile(path: Path) -> bytes:
    """The file's bytes, or just enough of them for `describe_profile` to refuse it as too large."""
    with path.open("rb") as file:
        return file.read(min(path.stat().st_size, MAX_PROFILE_BYTES + 1))


@lru_cache(maxsize=16)
def describe_profile(profile: bytes) -> ProfileInfo:
    """Raises InputError for anything but a sound CMYK, RGB or grey printer profile, ICC v2 or v4."""
    parsed = _parsed(profile)
    space, tags = cms.colour_space(profile), parsed.tags
    if space not in CHANNELS:
        raise InputError(
            "profile_unsupported", f"This printer profile is for {space.upper()!r} values. {_ADVICE}"
        )
    channels = CHANNELS[space]
    has_tables = tags.keys() & {b"A2B0", b"A2B1"} and tags.keys() & {b"B2A0", b"B2A1"}
    if not (has_tables or (channels is GREY and b"kTRC" in tags)):
        raise _damaged("it lacks the tables between device values and colour")
    _check_tables(profile, channels)
    return ProfileInfo(
        sha256=hashlib.sha256(profile).hexdigest(),
        description=parsed.description(),
        colour_space=channels.name,
        icc_version=f"{profile[8]}.{profile[9] >> 4}",
        ink_limit=_ink_limit(profile) if channels is CMYK else None,
    )


def check_options(info: ProfileInfo, options: PressOptions) -> None:
    """Refuse options that this kind of printer cannot honour."""
    changed = options.model_dump(exclude_defaults=True)
    names, reason = _UNSUITABLE.get(info.colour_space, ((), ""))
    for name in sorted(changed.keys() & names):
        raise InputError("option_needs_cmyk", f"`{name}` needs a CMYK profile: {reason}. Leave it out.")
    for name in sorted(changed.keys() & {"ink_saving", "clean_yellow"}) if options.greyscale else ():
        detail = f"`{name}` is about coloured inks, and `greyscale` uses none. Leave one of them out."
        raise InputError("option_needs_cmyk", detail)


def channels_of(info: ProfileInfo, options: PressOptions) -> Channels:
    """The channels of the press file."""
    return GREY if options.greyscale else info.channels


def _damaged(cause: str) -> InputError:
    return InputError("profile_damaged", f"The ICC profile is damaged: {cause}. Get a fresh copy of it.")


def _parsed(profile: bytes) -> IccProfile:
    if len(profile) > MAX_PROFILE_BYTES:
        raise InputError(
            "profile_too_large", f"An ICC profile may have at most {MAX_PROFILE_BYTES >> 20} MiB."
        )
    if profile[36:40] != b"acsp":
        raise InputError("profile_invalid", f"This file is not an ICC profile (.icc or .icm). {_ADVICE}")
    if profile[8] not in (2, 4):
        raise InputError(
            "profile_unsupported", f"This profile is ICC version {profile[8]}. Send version 2 or 4."
        )
    if profile[12:16] != b"prtr":
        kind = _CLASSES.get(profile[12:16], "an unknown kind of")
        raise InputError("profile_unsupported", f"This is {kind} profile, not a printer's. {_ADVICE}")
    if len(profile) < (size := int.from_bytes(profile[:4])):
        raise _damaged(f"it is cut off, with {len(profile)} of {size} bytes")
    try:
        return IccProfile.parse(profile)
    except ValueError as error:
        raise _damaged(str(error)) from error


def _check_tables(profile: bytes, channels: Channels) -> None:
    """Overwritten tables still parse, so test that they behave like a printer's."""
    # Little enough of each ink that the total stays within any press's limit.
    inks = np.random.default_rng(0).random((2000, channels.count)) * (0.55 if channels is CMYK else 0.9)
    inks[0], inks[1] = 0, 1
    colours = cms.device_to_lab(1 - inks if channels.additive else inks, profile)
    if not np.linalg.norm(colours[0] - (100, 0, 0)) < 8:
        raise _damaged("by its tables, bare paper is not white")
    if not colours[1, 0] < 75:
        raise _damaged("by its tables, full ink is not dark")
    again = cms.device_to_lab(cms.lab_to_device(colours[2:], profile), profile)
    if not np.percentile(np.linalg.norm(again - colours[2:], axis=-1), 99) < 15:
        raise _damaged("its tables to and from colour disagree")
    # The perceptual table moves colours on purpose, but not wildly.
    again = cms.device_to_lab(cms.lab_to_device(colours[2:], profile, cms.Intent.PERCEPTUAL), profile)
    if not np.percentile(np.abs(again - colours[2:])[:, 0], 99) < 35:
        raise _damaged("its perceptual and colorimetric tables disagree")


def _ink_limit(profile: bytes) -> float:
    """The highest total ink that the profile's own tables produce, since profiles do not state their limit.

    Many dark colours are separated right at the limit, and interpolation carries a few some points past
    it. So this looks for the peak at the top of the histogram of totals, not for the maximum.
    """
    axes = np.linspace(0, 60, 31), *[np.linspace(-48, 48, 25)] * 2
    totals = 100 * cms.lab_to_device(np.stack(np.meshgrid(*axes), axis=-1), profile).sum(axis=-1)
    counts = np.bincount(np.rint(totals).astype(int).reshape(-1))[::-1][:13]
    beyond = np.cumsum(counts) - counts
    limit = float(np.rint(totals.max()) - np.argmax(counts / (beyond + 10)))
    if limit < 100:
        raise _damaged("its separations never reach 100% ink")
    # Limits are set in fives, and a coarse table blurs the peak by a point.
    return limit - 1 if limit % 5 == 1 else limit
