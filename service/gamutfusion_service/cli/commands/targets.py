"""The printer profile that a command is given, by name or as a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES, builtin_profile
from gamutfusion.press.profile import describe_profile, read_profile
from gamutfusion_service.cli.commands.flags import INPUT_FILE

if TYPE_CHECKING:
    from gamutfusion_worker.kinds.kind import JobKind
    from gamutfusion_worker.settings import Settings
    from gamutfusion_worker.storage.profiles import ProfileCatalogue

PROFILE_HELP = "The press: a name from `gamutfusion profiles`, such as fogra39, or an ICC file."


def is_file_name(profile: str) -> bool:
    return Path(profile).is_file() or Path(profile).suffix.lower() in (".icc", ".icm")


def catalogue(settings: "Settings") -> "ProfileCatalogue":
    from gamutfusion_worker.jobs.backend import Backend

    profiles = Backend(settings).profiles
    profiles.check_folder()
    return profiles


def with_preset(path: Path | None, kind: "JobKind", profile: str | None) -> tuple[str | None, dict[str, Any]]:
    """The profile and the default options. A preset's profile may be a file beside it."""
    options: dict[str, Any] = {}
    if path:
        from gamutfusion_worker.storage.presets import read_preset

        preset = read_preset(path).for_kind(kind)
        own, options = preset.profile, preset.options
        profile = profile or (str(path.parent / own) if own and (path.parent / own).is_file() else own)
    if not profile and kind.target == "required":
        raise click.UsageError("Missing option '--profile'. Name the press, or a --preset-file that does.")
    return profile, options


def target_profile(profile: str, settings: "Settings") -> bytes:
    """Read a profile by name or from a file. Raises InputError unless it is a valid printer profile."""
    if is_file_name(profile):
        data = read_profile(INPUT_FILE.convert(profile, None, None))
    elif profile in BUILTIN_PROFILES and not settings.profile_dir:
        # The catalogue would say the same, but only after loading the server's modules.
        data = builtin_profile(profile)
    else:
        data = catalogue(settings).read(profile)
    describe_profile(data)
    return data
