"""The Flask app."""

from typing import Any

from flask import Flask, Response, after_this_request, request

from gamutfusion_service.api import discovery, health, jobs, metrics, presets, profiles, submit
from gamutfusion_service.api.docs import docs_blueprint
from gamutfusion_service.api.errors import handle_error
from gamutfusion_service.api.limits import check_disk_space, count_request
from gamutfusion_service.api.openapi import openapi_document
from gamutfusion_service.api.origins import allow_listed_origin, check_host_and_origin
from gamutfusion_service.api.ownership import Keyring, act_as
from gamutfusion_service.api.page import page_blueprint
from gamutfusion_service.api.prefix import under_prefix
from gamutfusion_service.api.request_log import log_requests
from gamutfusion_service.api.route import Route, backend, read_query
from gamutfusion_service.api.signing import owner_by_link
from gamutfusion_service.api.waiting import LongPolls
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.runtime.storage_monitor import StorageMonitor
from gamutfusion_worker.settings import Settings

ROUTES = [
    *submit.ROUTES,
    *jobs.ROUTES,
    *profiles.ROUTES,
    *presets.ROUTES,
    *discovery.ROUTES,
    *health.ROUTES,
    *metrics.ROUTES,
]


def create_app(settings: Settings) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = settings.max_upload_bytes
    app.extensions["gamutfusion"] = Backend(settings)
    app.extensions["storage_monitor"] = StorageMonitor(app.extensions["gamutfusion"], accepts_jobs=True)
    app.extensions["long_polls"] = LongPolls(settings.max_waiters)
    # A doubled slash would get a redirect, which the OpenAPI document does not have.
    app.url_map.merge_slashes = False
    keyring = Keyring(settings.api_keys)
    for route in ROUTES:
        _add(app, route, keyring)
    document = openapi_document(ROUTES)
    if settings.url_prefix:
        app.wsgi_app = under_prefix(app.wsgi_app, settings.url_prefix)  # type: ignore[assignment]
        document["servers"] = [{"url": settings.url_prefix}]
    app.register_blueprint(docs_blueprint(document))
    app.register_blueprint(page_blueprint())
    app.register_error_handler(Exception, handle_error)
    log_requests(app)
    app.before_request(check_host_and_origin)
    app.after_request(allow_listed_origin)
    app.after_request(_forbid_sniffing)
    return app


def _add(app: Flask, route: Route, keyring: Keyring) -> None:
    def view(**path: Any) -> Response:
        if route.access != "open":
            after_this_request(_keep_private)
            _authenticate(route, keyring, path)
        # Options put in the URL by mistake must not be silently ignored.
        read_query(route.query)
        if route.form:
            check_disk_space()
        return route.view(**path)

    app.add_url_rule(route.path.replace("{", "<").replace("}", ">"), route.name, view, methods=[route.method])


def _authenticate(route: Route, keyring: Keyring, path: dict[str, Any]) -> None:
    has_keys = bool(backend().settings.api_keys)
    by_link = has_keys and route.access == "key or link" and "signature" in request.args
    owner = owner_by_link(keyring, **path) if by_link else keyring.identify()
    act_as(owner)
    if has_keys:
        # Links are counted separately, so that whoever is given a link cannot use up the key's requests.
        count_request(f"{owner}:links" if by_link else owner)


def _keep_private(reply: Response) -> Response:
    """No cache may give one key's answer to another, and that holds for an error too."""
    reply.vary.add("Authorization")
    reply.headers.setdefault("Cache-Control", "private, no-store")
    return reply


def _forbid_sniffing(reply: Response) -> Response:
    reply.headers["X-Content-Type-Options"] = "nosniff"
    return reply
