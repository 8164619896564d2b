"""Answer every error as problem+json."""

import logging
from contextlib import suppress

from flask import Response, request
from redis import RedisError
from werkzeug.exceptions import (
    ClientDisconnected,
    HTTPException,
    MethodNotAllowed,
    NotFound,
    RequestEntityTooLarge,
)

from gamutfusion.errors import InputError, quoted
from gamutfusion_service.api.form import discard_body
from gamutfusion_service.api.route import backend, json_reply, storage_monitor
from gamutfusion_worker.jobs.problems import Problem, TryLater, explain, problem
from gamutfusion_worker.logs import add_log_fields
from gamutfusion_worker.storage.files import StorageUnavailable

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"

_CODES = {400: "malformed_request", 412: "precondition_failed", 416: "range_not_satisfiable"}
_MISSING_FILE = {"artifact_lost", "unknown_profile", "profile_not_found", "profile_lost"}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "5"}}


def problem_reply(reason: Problem) -> Response:
    reply = json_reply(reason, reason.status, _HEADERS.get(reason.status))
    add_log_fields(code=reason.code)
    reply.content_type = PROBLEM_JSON
    return reply


def handle_error(error: Exception) -> Response:
    error = _with_storage_blamed(error)
    if isinstance(error, StorageUnavailable):
        storage_monitor().doubt()
    reason = _from_http(error) if isinstance(error, HTTPException) else explain(error)
    if reason.status >= 500:
        trace = error if reason.status == 500 else None
        log.error("The request failed: %r", error, exc_info=trace)
    if not isinstance(error, RequestEntityTooLarge | ClientDisconnected):
        discard_body(request)
    reply = problem_reply(reason)
    if isinstance(error, TryLater):
        reply.headers["Retry-After"] = str(error.seconds)
    if isinstance(error, HTTPException):
        reply.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return reply


def _with_storage_blamed(error: Exception) -> Exception:
    """A file that seems lost may lie in a storage that is only away."""
    if isinstance(error, OSError) and explain(error).code == "internal_error":
        return StorageUnavailable(str(error))
    if isinstance(error, InputError) and error.code in _MISSING_FILE:
        with suppress(RedisError):
            return backend().marker.fault_behind(error) or error
    return error


def _from_http(error: HTTPException) -> Problem:
    path = quoted(request.path)
    if isinstance(error, NotFound):
        return problem(404, "not_found", f"There is nothing at {path}. `/docs` lists the routes.")
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or []))
        return problem(405, "method_not_allowed", f"{path} takes {allowed}, not {quoted(request.method)}.")
    if isinstance(error, RequestEntityTooLarge):
        detail = (
            f"The request is larger than {request.max_content_length:,} bytes. "
            "Send smaller files, or raise GAMUTFUSION_MAX_UPLOAD_BYTES."
        )
        return problem(413, "request_too_large", detail)
    status = error.code or 500
    return problem(status, _CODES.get(status, "http_error"), error.description or error.name)
