"""Serve the OpenAPI document, and a page for reading and trying it that needs no other host."""

import json
from importlib.resources import files
from typing import Any

from flask import Blueprint, Response, current_app, redirect
from flask.typing import ResponseReturnValue

from gamutfusion_service.api.route import JSON

_POLICY = "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'"


def docs_blueprint(document: dict[str, Any]) -> Blueprint:
    assets = str(files("flask_swagger_ui") / "dist")
    docs = Blueprint("docs", __name__, static_folder=assets, static_url_path="/docs/assets")
    text = json.dumps(document, ensure_ascii=False)

    @docs.get("/openapi.json")
    def openapi() -> Response:
        return Response(text, content_type=JSON)

    @docs.get("/docs")
    def page() -> Response:
        reply = current_app.send_static_file("docs.html")
        reply.headers["Content-Security-Policy"] = _POLICY
        return reply

    @docs.get("/docs/")
    def page_with_slash() -> ResponseReturnValue:
        # The page names its files by relative addresses, and so does this, for the sake of a proxy.
        return redirect("../docs")

    return docs
