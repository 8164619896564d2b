"""The form of a job: its fields, and the job input and metadata that a filled one stands for."""

import json
from dataclasses import replace
from typing import Any, get_args

from gamutfusion.base.options import Options
from gamutfusion.errors import InputError, Notice, about, printable, quoted
from gamutfusion.press.profile import describe_profile
from gamutfusion_service.api.form import FilledForm, Form, TextField
from gamutfusion_service.api.ownership import caller, own_profiles
from gamutfusion_service.api.profiles import PROFILE_FILE
from gamutfusion_service.api.request_log import request_id
from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.records import Idempotency, JobMetadata, Priority, Webhook
from gamutfusion_worker.jobs.routing import priority_by_size, queue_for
from gamutfusion_worker.jobs.webhooks import receiver_at
from gamutfusion_worker.kinds.kind import JobInput, JobKind
from gamutfusion_worker.kinds.validation import parse_options
from gamutfusion_worker.storage.presets import Preset

_PRIORITIES = get_args(Priority)
_MAX_LABEL = 200

_COMMON_FIELDS = {
    "preset": TextField("A name from `GET /v1/presets`, which stands for a profile and options."),
    "label": TextField(
        f"Your own text, such as an order number, of at most {_MAX_LABEL} characters.", is_verbatim=True
    ),
    "priority": TextField(
        "By default `low` for a poster, and otherwise `normal`. With `high`, an order of up to four pages "
        "does not wait for long jobs.",
        choices=_PRIORITIES,
    ),
    "webhook": TextField("A URL to call when the job ends, on a host that the operator lists."),
}


def form_for(kind: JobKind) -> Form:
    about, example = "One JSON object. It may be left out.", dict(kind.example.options)
    options = TextField(about, example, kind.options, is_verbatim=True)
    if kind.target == "none":
        return Form(kind.files, {"options": options, **_COMMON_FIELDS})
    how_many = "Send this, `{}` or a `preset`." if kind.target == "required" else "Optional; or else `{}`."
    profile = TextField(
        f"The target press, as an id from `GET /v1/profiles`. {how_many.format('profile_file')}", "fogra39"
    )
    upload = replace(
        PROFILE_FILE, required=False, description=f"{PROFILE_FILE.description} {how_many.format('profile')}"
    )
    texts = {"profile": profile, "options": options, **_COMMON_FIELDS}
    return Form({**kind.files, "profile_file": upload}, texts)


def job_input_from(kind: JobKind, filled: FilledForm) -> tuple[JobInput, str | None, list[Notice]]:
    """Build the job input and check it as far as headers allow. Also return its profile's id and warnings."""
    profile_id, preset = filled.texts.get("profile"), None
    if name := filled.texts.get("preset"):
        preset = backend().presets.get(name)
        preset = preset.for_kind(kind)
        if preset.profile and (profile_id not in (None, preset.profile) or "profile_file" in filled.files):
            raise InputError(
                "conflicting_target",
                f"The preset {quoted(name)} is for the profile {quoted(preset.profile)}. Send no other.",
            )
        profile_id = preset.profile or profile_id
    job_input = JobInput(
        files={field: filled.files[field] for field in kind.files if field in filled.files},
        options=parse_options(
            kind.options, filled.texts.get("options", "{}"), preset.options if preset else None
        ),
        target=_target(kind, profile_id, filled),
        max_pixels=backend().settings.max_pixels,
    )
    kind.admit(job_input)
    return job_input, profile_id, _overrides(preset, job_input.options) if preset else []


def _overrides(preset: Preset, options: Options) -> list[Notice]:
    """A warning for each option of the preset that the request has changed."""
    stored = parse_options(type(options), json.dumps(preset.options)).model_dump(mode="json")
    used, warnings = options.model_dump(mode="json"), []
    for name in preset.options:
        if used[name] != stored[name]:
            detail = (
                f"The request replaces `{name}` of the preset {quoted(preset.name)}, "
                f"{quoted(json.dumps(preset.options[name]))}."
            )
            if isinstance(stored[name], dict) and (lost := stored[name].keys() - (used[name] or {}).keys()):
                detail += f" It is replaced whole, which drops {', '.join(map(quoted, sorted(lost)))}."
            warnings.append(Notice(code="preset_overridden", detail=detail, fix={name: stored[name]}))
    return warnings


def _target(kind: JobKind, name: str | None, filled: FilledForm) -> bytes | None:
    uploads = filled.files.get("profile_file")
    if name and uploads:
        raise InputError("conflicting_target", "Both `profile` and `profile_file` are given. Send only one.")
    if not name and not uploads:
        if kind.target != "required":
            return None
        raise InputError(
            "missing_target",
            "Name the press in `profile`, such as `fogra39`, or send its ICC profile as `profile_file`.",
        )
    with about("profile_file" if uploads else "profile"):
        profile = uploads[0].read_bytes() if uploads else own_profiles().read(str(name))
        describe_profile(profile)
    return profile


def metadata_from(
    kind: JobKind,
    filled: FilledForm,
    job_input: JobInput,
    idempotency: Idempotency | None,
    warnings: list[Notice],
) -> JobMetadata:
    settings = backend().settings
    priority: Any = filled.texts.get("priority") or priority_by_size(job_input, settings.poster_pixels)
    if priority not in _PRIORITIES:
        raise InputError("invalid_priority", f"`priority` must be one of {', '.join(_PRIORITIES)}.")
    if url := filled.texts.get("webhook"):
        receiver_at(url, settings)
    if len(label := filled.texts.get("label", "")) > _MAX_LABEL or printable(label) != label:
        raise InputError("invalid_label", f"`label` must be one line of at most {_MAX_LABEL} characters.")
    return JobMetadata(
        owner=caller(),
        request_id=request_id(),
        priority=priority,
        queue=queue_for(kind, job_input, priority),
        preset=filled.texts.get("preset"),
        label=label or None,
        file_name=filled.names.get("document"),
        webhook=Webhook(url=url, status="pending", tries=0, last_outcome=None) if url else None,
        idempotency=idempotency,
        warnings=warnings,
    )
