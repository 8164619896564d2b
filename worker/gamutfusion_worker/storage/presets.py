"""Presets: a profile and options that the operator has stored under a name, one JSON file each."""

import json
import logging
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gamutfusion.errors import InputError, quoted, suggestion
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.kinds.validation import parse_options, refusal, without_repeats
from gamutfusion_worker.storage.profiles import ProfileCatalogue

log = logging.getLogger(__name__)


class _PresetFile(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    format_version: Literal[1] = Field(1, exclude=True)
    description: str = Field("", description="What the preset is for.")
    kind: str = Field("fusion", description="The kind of job that takes it.")
    profile: str | None = Field(None, description="The target profile; null if the request names one.")
    options: dict[str, Any] = Field({}, description="The job's options, `limits` among them.")


class Preset(BaseModel):
    """A profile and options under one name."""

    name: str = Field(description="What to send as `preset`.")
    description: str = Field(description="What the preset is for.")
    kind: str = Field(description="The kind of job that takes it.")
    profile: str | None = Field(description="The target profile; null if the request names one.")
    options: dict[str, Any] = Field(description="The job's options, `limits` among them.")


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
        try:
            return Preset(name=name, **self._read(files[name]).model_dump())
        except (ValueError, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise InputError("invalid_preset", f"The preset {quoted(name)} cannot be used: {cause}") from None

    def check_folder(self) -> None:
        for name in self._files():
            try:
                self.get(name)
            except InputError as error:
                raise InputError("invalid_setting", f"GAMUTFUSION_PRESET_DIR: {error}") from None

    def _files(self) -> dict[str, Path]:
        return {path.stem: path for path in sorted(self._folder.glob("[!.]*.json"))} if self._folder else {}

    def _read(self, path: Path) -> _PresetFile:
        try:
            stored = _PresetFile.model_validate(
                json.loads(path.read_bytes(), object_pairs_hook=without_repeats)
            )
        except ValidationError as error:
            raise refusal(error, _PresetFile, "field") from None
        if stored.kind not in KINDS:
            raise ValueError(f"`kind` must be one of {', '.join(KINDS)}.")
        parse_options(KINDS[stored.kind].options, json.dumps(stored.options))
        if stored.profile is not None:
            if KINDS[stored.kind].target == "none":
                raise ValueError(f"A job of the kind `{stored.kind}` takes no profile.")
            self._profiles.check_offered_to_all(stored.profile)
        return stored
