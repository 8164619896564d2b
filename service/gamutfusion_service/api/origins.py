"""Which hosts and web sites may reach the service.

With no keys, any page in the operator's browser could otherwise use it: directly, which shows in
`Origin`, or through a name that it points at loopback, which shows in `Host`.
"""

import re
from ipaddress import ip_address

from flask import Response, request

from gamutfusion.errors import InputError, quoted
from gamutfusion_service.api.route import backend
from gamutfusion_worker.settings import HOST, Settings

_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, DELETE",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Idempotency-Key, If-Match, If-None-Match, "
    "If-Range, Prefer, Range, X-Request-Id",
    "Access-Control-Max-Age": "600",
}
_EXPOSED = (
    "Content-Disposition, Content-Range, ETag, Idempotent-Replayed, Location, Retry-After, X-Request-Id"
)


def is_local_only(settings: Settings) -> bool:
    return not settings.api_keys and not settings.allow_anonymous


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def check_host_and_origin() -> None:
    """For a service without keys, refuse a `Host` that is not loopback, or an unlisted `Origin`."""
    settings = backend().settings
    if not is_local_only(settings):
        return
    host, origin = request.headers.get("Host", "localhost").lower(), request.headers.get("Origin")
    named = re.fullmatch(f"({HOST})(?::[0-9]+)?", host)
    if not named or not is_loopback(named[1].strip("[]")):
        raise InputError(
            "foreign_host",
            f"With no keys, the service answers to localhost only, not to {quoted(host)}. "
            "Set GAMUTFUSION_API_KEYS.",
        )
    if origin is not None and origin not in (f"http://{host}", f"https://{host}", *settings.cors_origins):
        raise InputError(
            "foreign_origin",
            f"Pages of {quoted(origin)} may not use the service. List it in GAMUTFUSION_CORS_ORIGINS.",
        )


def allow_listed_origin(reply: Response) -> Response:
    if listed := backend().settings.cors_origins:
        reply.vary.add("Origin")
        if (origin := request.headers.get("Origin", "")) in listed:
            reply.headers["Access-Control-Allow-Origin"] = origin
            reply.headers.update(
                _PREFLIGHT if request.method == "OPTIONS" else {"Access-Control-Expose-Headers": _EXPOSED}
            )
    return reply
