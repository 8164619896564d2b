"""With an `Idempotency-Key`, a POST that is sent again gets its first job, and makes no second one."""

import hashlib
import json
from pathlib import Path

from flask import request

from gamutfusion.errors import InputError
from gamutfusion_service.api.form import FilledForm
from gamutfusion_service.api.ownership import caller
from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.records import Idempotency, JobRecord


def idempotency_of(kind: str, filled: FilledForm) -> Idempotency | None:
    """Hash the request's key and content, but not its boundary and file names, which a retry may change."""
    key = request.headers.get("Idempotency-Key")
    if not key:
        return None
    files = {name: [_file_digest(path) for path in paths] for name, paths in filled.files.items()}
    return Idempotency(key=_digest(key), request=_digest([kind, filled.texts, files]))


def earlier_job(idempotency: Idempotency | None) -> JobRecord | None:
    return backend().jobs.sent_with(caller(), idempotency.key) if idempotency else None


def check_same_request(job: JobRecord, idempotency: Idempotency | None) -> None:
    """Refuse a key that was used for another request, whose job would deliver the wrong plate."""
    if job.idempotency != idempotency:
        raise InputError(
            "idempotency_key_reused",
            f"This `Idempotency-Key` came with other files or fields, for the job `{job.id}`. "
            "Use a new key for each job.",
        )


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
