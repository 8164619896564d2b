"""The one shape of an error, in an HTTP answer and in a failed job (RFC 9457)."""

import errno
from http import HTTPStatus

from pydantic import BaseModel, Field
from redis import OutOfMemoryError, RedisError

from gamutfusion.errors import InputError
from gamutfusion_worker.storage.files import StorageUnavailable, is_disk_full

# Any other fault of the input is a 422.
_STATUS = {
    "malformed_request": 400,
    "missing_key": 401,
    "invalid_key": 401,
    "foreign_host": 403,
    "foreign_origin": 403,
    "invalid_link": 403,
    "expired_link": 403,
    "not_found": 404,
    "preset_not_found": 404,
    "job_not_found": 404,
    "artifact_not_found": 404,
    "profile_not_found": 404,
    "job_not_finished": 409,
    "job_finished": 409,
    "artifact_lost": 410,
    "request_too_large": 413,
    "field_too_large": 413,
    "image_too_large": 413,
    "unsupported_media_type": 415,
}


class TryLater(InputError):
    """A limit is reached, and the same request may be taken after `seconds`."""

    def __init__(self, code: str, detail: str, seconds: int) -> None:
        super().__init__(code, detail)
        self.seconds = seconds


class Problem(BaseModel):
    """What went wrong, as RFC 9457 describes."""

    type: str = Field(description="Always `about:blank`; tell problems apart by `code`.")
    title: str = Field(description="The name of the HTTP status.")
    status: int = Field(description="4xx if the request is at fault, 5xx if the service is.")
    code: str = Field(description="A stable name for this kind of problem.")
    detail: str = Field(description="The cause, and what to do about it.")


def problem(status: int, code: str, detail: str) -> Problem:
    # Python renamed these two in 3.13.
    title = {413: "Content Too Large", 422: "Unprocessable Content"}.get(status, HTTPStatus(status).phrase)
    return Problem(type="about:blank", title=title, status=status, code=code, detail=detail)


def explain(error: BaseException) -> Problem:
    """Turn an exception into what the client is told. Faults of the service are for the caller to log."""
    if isinstance(error, TryLater):
        return problem(429, error.code, error.detail)
    if isinstance(error, InputError):
        return problem(_STATUS.get(error.code, 422), error.code, error.detail)
    if isinstance(error, OutOfMemoryError):
        return problem(503, "queue_unavailable", "Redis's memory is full. Delete old jobs, then try again.")
    if isinstance(error, RedisError):
        return problem(503, "queue_unavailable", "The job queue cannot be reached. Try again shortly.")
    if isinstance(error, StorageUnavailable):
        return problem(503, "storage_unavailable", "The file storage cannot be used. Try again shortly.")
    if is_disk_full(error) or (isinstance(error, OSError) and error.errno == errno.EFBIG):
        return problem(507, "storage_full", "The service's disk is full. Delete old jobs, then try again.")
    if isinstance(error, MemoryError):
        return problem(500, "out_of_memory", "The service ran out of memory. Send a smaller picture.")
    return problem(500, "internal_error", "The service failed unexpectedly. Its log gives the cause.")
