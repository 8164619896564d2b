"""Who is calling, by API key, and which jobs and profiles are theirs."""

import hashlib
import hmac
from collections.abc import Sequence

from flask import g, request

from gamutfusion.errors import InputError, quoted
from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.records import JobRecord
from gamutfusion_worker.logs import add_log_fields
from gamutfusion_worker.storage.profiles import LOCAL_OWNER, ProfileCatalogue


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="replace")).digest()


class Keyring:
    """The API keys and their owners.

    Each entry is `KEY` or `NAME:KEY`. Keys of one name have one owner, so a key can be replaced.
    """

    def __init__(self, entries: Sequence[str]) -> None:
        self._owners = {}
        for name, _, key in (entry.rpartition(":") for entry in entries):
            # No name has a dot.
            self._owners[_digest(key)] = name or f"key.{_digest(key).hex()[:32]}"

    def owner_of(self, key: str) -> str | None:
        # Digests are all of one length, and every one is compared, so the time taken tells nothing.
        given = _digest(key)
        matches = [owner for digest, owner in self._owners.items() if hmac.compare_digest(digest, given)]
        return matches[0] if matches else None

    def has_owner(self, owner: str) -> bool:
        return owner in self._owners.values()

    def identify(self) -> str:
        """The owner of this request's key."""
        if not self._owners:
            return LOCAL_OWNER
        scheme, _, key = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not key.strip():
            raise InputError("missing_key", "Send your API key in the header `Authorization: Bearer KEY`.")
        if owner := self.owner_of(key.strip()):
            return owner
        raise InputError("invalid_key", "This API key is not known. Ask the service's operator for one.")


def act_as(owner: str) -> None:
    g.owner = owner


def caller() -> str:
    return g.owner


def own_profiles() -> ProfileCatalogue:
    return backend().profiles_of(caller())


def found(job: JobRecord | None, job_id: str) -> JobRecord:
    """Return the job if it is the caller's. Another owner's gets the same error as one that is missing."""
    if job is None or job.owner != caller():
        raise InputError(
            "job_not_found", f"There is no job {quoted(job_id)}. It may have been deleted, or have expired."
        )
    add_log_fields(job_id=job.id)
    return job


def own_job(job_id: str) -> JobRecord:
    return found(backend().jobs.get(job_id), job_id)
