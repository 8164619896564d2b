"""The printer profiles that a job can name: built in, in the operator's folder, or uploaded."""

import hashlib
import logging
import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field

from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES, builtin_profile
from gamutfusion.errors import InputError, quoted, suggestion
from gamutfusion.press.profile import ProfileInfo, describe_profile, read_profile
from gamutfusion_worker.storage.files import Scratch, Storage

log = logging.getLogger(__name__)

# Who owns the jobs and profiles of a service that has no keys.
LOCAL_OWNER = "local"
_STORED_ID = re.compile(r"[0-9a-f]{32}")


class Profile(ProfileInfo):
    """A printer profile that jobs can name."""

    id: str = Field(description="What to send as `profile`.")
    origin: Literal["builtin", "folder", "uploaded"] = Field(description="Where the service has it from.")
    summary: str | None = Field(description="The press and paper that a built-in profile is for.")


class _StoredRecord(BaseModel):
    format_version: Literal[1] = 1
    created_at: datetime = Field(default_factory=lambda: datetime.now(UTC))
    info: ProfileInfo


class ProfileCatalogue:
    """The profiles as one owner sees them: uploads are private."""

    def __init__(self, storage: Storage, scratch: Scratch, folder: Path | None, owner: str) -> None:
        self._prefix = f"profiles/{owner}"
        self._storage = storage
        self._scratch = scratch
        self._folder = folder

    def all(self) -> list[Profile]:
        profiles = []
        for name in dict.fromkeys(
            [*BUILTIN_PROFILES, *self._in_folder(), *self._storage.names(self._prefix)]
        ):
            try:
                profiles.append(self.describe(name))
            except (InputError, OSError) as error:
                log.warning("The profile %r is left out of the list: %s", name, error)
        return profiles

    def describe(self, name: str) -> Profile:
        if name in BUILTIN_PROFILES:
            return Profile(
                id=name, origin="builtin", summary=BUILTIN_PROFILES[name], **dict(_builtin_info(name))
            )
        if path := self._path(name):
            info = _file_info(path, path.stat().st_ctime_ns)
            return Profile(id=name, origin="folder", summary=None, **dict(info))
        record = _StoredRecord.model_validate_json(self._stored(name, "record.json"))
        return Profile(id=name, origin="uploaded", summary=None, **dict(record.info))

    def read(self, name: str) -> bytes:
        if name in BUILTIN_PROFILES:
            return builtin_profile(name)
        if path := self._path(name):
            return read_profile(path)
        data = self._stored(name, "profile.icc")
        if _stored_id(data) != name:
            raise InputError("profile_lost", f"The stored profile `{name}` is damaged. Upload it again.")
        return data

    def add(self, data: bytes) -> tuple[Profile, bool]:
        """Store a profile, and say whether it is new. The same bytes always get the same id."""
        record, name = _StoredRecord(info=describe_profile(data)), _stored_id(data)
        with suppress(InputError):
            self.read(name)
            return self.describe(name), False
        with self._scratch.folder("profile") as folder:
            # The record goes last, since it is what makes the profile known.
            for file, content in (("profile.icc", data), ("record.json", record.model_dump_json().encode())):
                (folder / file).write_bytes(content)
                self._storage.put(f"{self._prefix}/{name}/{file}", folder / file, durable=True)
        return self.describe(name), True

    def _in_folder(self) -> dict[str, list[Path]]:
        found: dict[str, list[Path]] = {}
        for path in sorted(self._folder.iterdir()) if self._folder else []:
            if path.suffix.lower() in (".icc", ".icm") and not path.name.startswith(".") and path.is_file():
                found.setdefault(path.stem, []).append(path)
        return found

    def _path(self, name: str) -> Path | None:
        paths = self._in_folder().get(name, [])
        if len(paths) > 1:
            raise InputError(
                "ambiguous_profile", f"The profile folder has two files named {quoted(name)}. Rename one."
            )
        return paths[0] if paths else None

    def check_folder(self) -> None:
        """Refuse a folder whose profile would be hidden by a built-in one of the same name."""
        for name in self._in_folder().keys() & BUILTIN_PROFILES.keys():
            raise InputError(
                "invalid_setting",
                f"GAMUTFUSION_PROFILE_DIR: `{name}` is the name of a built-in profile. Rename that file.",
            )

    def check_offered_to_all(self, name: str) -> None:
        if name not in BUILTIN_PROFILES and not self._path(name):
            raise InputError(
                "unknown_profile",
                f"The profile {quoted(name)} is neither built in nor in the profile folder.",
            )

    def _stored(self, name: str, file: str) -> bytes:
        if _STORED_ID.fullmatch(name):
            with suppress(FileNotFoundError), self._storage.open(f"{self._prefix}/{name}/{file}") as stream:
                return stream.read()
        hint = suggestion(name, [*BUILTIN_PROFILES, *self._in_folder()])
        raise InputError(
            "unknown_profile",
            f"There is no profile {quoted(name)}.{hint} The built-in ones are {', '.join(BUILTIN_PROFILES)}.",
        )


def _stored_id(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


@cache
def _builtin_info(name: str) -> ProfileInfo:
    return describe_profile(builtin_profile(name))


@lru_cache(maxsize=1024)
def _file_info(path: Path, changed_at: int) -> ProfileInfo:
    return describe_profile(read_profile(path))
