"""Presets: a profile and options that the operator has stored under a name, one JSON file each."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gamutfusion.errors import InputError, quoted, suggestion
from gamutfusion_worker.kinds.kind import JobKind
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.kinds.validation import as_meant, parse_options, read_object, refusal
from gamutfusion_worker.storage.profiles import ProfileCatalogue

log = logging.getLogger(__name__)


class _PresetFile(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    format_version: Literal[1] = Field(1, exclude=True)
    description: str = Field("", description="What the preset is for.")
    kind: str | None = Field(None, description="The one kind of job that takes it; by default every kind.")
    profile: str | None = Field(None, description="The target profile; null if the request names one.")
    options: dict[str, Any] = Field({}, description="The job's options, `limits` among them.")


class Preset(BaseModel):
    """A profile and options under one name."""

    name: str = Field(description="What to send as `preset`.")
    description: str = Field(description="What the preset is for.")
    kind: str = Field(description="The first of `kinds`.")
    kinds: list[str] = Field(description="The kinds of job that take it.")
    profile: str | None = Field(description="The target profile; null if the request names one.")
    options: dict[str, Any] = Field(description="The job's options, `limits` among them.")

    def for_kind(self, kind: JobKind) -> "Preset":
        """The preset without what belongs only to other kinds."""
        if kind.name not in self.kinds:
            routes = ", ".join(f"`POST /v1/{each}`" for each in self.kinds)
            raise InputError("invalid_preset", f"The preset {quoted(self.name)} is for {routes}.")
        profile = None if kind.target == "none" else self.profile
        return self.model_copy(update={"options": _own(self.options, kind), "profile": profile})


def read_preset(path: Path) -> Preset:
    """Read a preset's file, and check all but its profile."""
    with _using(path.stem):
        try:
            stored = _PresetFile.model_validate(as_meant(_PresetFile, read_object(path.read_bytes(), "It")))
        except ValidationError as error:
            raise refusal(error, _PresetFile, "field") from None
        for kind in KINDS.values():
            stored.options |= as_meant(kind.options, _own(stored.options, kind))
        kinds = [_only_kind(stored.kind.lower(), stored)] if stored.kind else _kinds_served(stored.options)
    return Preset(name=path.stem, kinds=kinds, **stored.model_dump() | {"kind": kinds[0]})


@contextmanager
def _using(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError("invalid_preset", f"The preset {quoted(name)} cannot be used: {cause}") from None


def _only_kind(name: str, stored: _PresetFile) -> str:
    if name not in KINDS:
        raise ValueError(f"`kind` must be one of {', '.join(KINDS)}.")
    parse_options(KINDS[name].options, json.dumps(stored.options))
    if stored.profile is not None and KINDS[name].target == "none":
        raise ValueError(f"A job of the kind `{name}` takes no profile.")
    return name


def _kinds_served(options: dict[str, Any]) -> list[str]:
    """Those that accept their own part of the options. Each option must be of use to one of them."""
    served, faults = list[JobKind](), dict[str, InputError]()
    for kind in KINDS.values():
        # A request brings what a kind cannot do without.
        needed = {
            name: value
            for name, value in kind.example.options.items()
            if kind.options.model_fields[name].is_required()
        }
        try:
            parse_options(kind.options, json.dumps(own := _own(options, kind)), needed)
            served.append(kind)
        except InputError as error:
            faults = dict.fromkeys(own, error) | faults
    for name in options:
        if not any(name in kind.options.model_fields for kind in served):
            known = {each for kind in KINDS.values() for each in kind.options.model_fields}
            raise faults.get(name) or ValueError(
                f"There is no option {quoted(name)}.{suggestion(name, known)}"
            )
    return [kind.name for kind in served]


def _own(options: dict[str, Any], kind: JobKind) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name in kind.options.model_fields}


class Presets:
    """The operator's presets. Their folder is read each time, so they can change while the service runs."""

    def __init__(self, folder: Path | None, profiles: ProfileCatalogue) -> None:
        self._folder = folder
        self._profiles = profiles

    def all(self) -> list[Preset]:
        presets = []
        for name in self._files():
            try:
                presets.append(self.get(name))
            except InputError as error:
                log.warning("%s It is left out of the list.", error)
        return presets

    def get(self, name: str) -> Preset:
        files = self._files()
        if name not in files:
            raise InputError(
                "unknown_preset",
                f"There is no preset {quoted(name)}.{suggestion(name, files)} `GET /v1/presets` lists them. "
                "A fusion's `standard`, `consistent` or `paper` goes inside `options`.",
            )
        if (preset := read_preset(files[name])).profile is not None:
            with _using(name):
                self._profiles.check_offered_to_all(preset.profile)
        return preset

    def check_folder(self) -> None:
        for name in self._files():
            try:
                self.get(name)
            except InputError as error:
                raise InputError("invalid_setting", f"GAMUTFUSION_PRESET_DIR: {error}") from None

    def _files(self) -> dict[str, Path]:
        return {path.stem: path for path in sorted(self._folder.glob("[!.]*.json"))} if self._folder else {}
