"""Links that open one artifact for a while, with no key, so that a web page can show it.

Each job has a secret of its own. So there is none to configure, and its links end with it.
"""

import hmac
import math
import time

from pydantic import Field

from gamutfusion.errors import InputError
from gamutfusion_service.api.ownership import Keyring
from gamutfusion_service.api.route import Query, backend, read_query
from gamutfusion_worker.jobs.records import JobRecord


class LinkQuery(Query):
    expires: int | None = Field(None, ge=0, le=10**12, description="Part of a `signed_url`.")
    signature: str | None = Field(None, pattern=r"^[0-9a-f]{64}$", description="Part of a `signed_url`.")


def _signature(job: JobRecord, name: str, expires: int) -> str:
    return hmac.new(job.link_secret.encode(), f"{expires}/{name}".encode(), "sha256").hexdigest()


def link_query(job: JobRecord, name: str, seconds: int) -> str:
    expires = math.ceil(time.time()) + seconds
    return f"?expires={expires}&signature={_signature(job, name, expires)}"


def owner_by_link(keyring: Keyring, job_id: str, name: str) -> str:
    """The owner on whose behalf this request's link was signed."""
    link, job = read_query(LinkQuery), backend().jobs.get(job_id)
    if not (
        job
        and link.expires
        and hmac.compare_digest(_signature(job, name, link.expires), link.signature or "")
        and keyring.has_owner(job.owner)
    ):
        raise InputError("invalid_link", "This link was altered, or its job or its key no longer exists.")
    if link.expires < time.time():
        raise InputError("expired_link", "This link has expired. Get the job again for a new one.")
    return job.owner
