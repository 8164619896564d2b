"""The OpenAPI 3.1 document, made from the routes and their models."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from gamutfusion import __version__
from gamutfusion.base.options import Options
from gamutfusion_service.api.errors import PROBLEM_JSON
from gamutfusion_service.api.form import Form, TextField
from gamutfusion_service.api.route import JSON, Reply, Route
from gamutfusion_worker.jobs.problems import Problem, problem
from gamutfusion_worker.jobs.webhooks import JobEvent
from gamutfusion_worker.kinds.kind import FileField

Json = dict[str, Any]
Refer = Callable[[Any], Json]

_INTRODUCTION = """\
Prepares pictures for print by fusing several gamut mappings.

Each kind of job is a `multipart/form-data` POST, which answers 202 with the job. Follow `Location` until \
the job has ended, or send `Prefer: wait=60` to get the finished job in the same call. Then download the \
files in its `artifacts`. Every error is `application/problem+json`, with a stable `code`.

If the operator has set API keys, send one as `Authorization: Bearer KEY`."""

_TAGS = {
    "submit": "Start a job.",
    "jobs": "Follow a job and get its files.",
    "profiles": "The presses that a picture can be converted for.",
    "discovery": "What this version can do.",
    "health": "For load balancers and supervisors.",
}

_PATH_PARAMETERS = {
    "job_id": ("The job's `id`.", "5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45"),
    "name": ("A key of the job's `artifacts`.", "print.tif"),
    "profile_id": ("The profile's `id`.", "fogra39"),
    "preset_name": ("The preset's `name`.", "brochure"),
}

_PREFER = "`wait=N` holds the answer until the job ends, for at most N seconds."
_IDEMPOTENCY_KEY = "Any text that is unique to this job. With the same form again, it gets the same job."

_WEBHOOK_HEADERS = {
    "webhook-id": "The same for every try of one event.",
    "webhook-timestamp": "When this try was signed, in Unix seconds.",
    "webhook-signature": "`v1,` and the HMAC-SHA256 of `id.timestamp.body`, in base64.",
}

# For each status: its name among the shared responses, when it is given, and an example's code and detail.
_ERRORS = {
    400: ("Malformed", "It cannot be parsed.", "malformed_request", "The multipart body is cut off."),
    401: ("NoKey", "The API key is missing or unknown.", "missing_key", "Send your API key."),
    403: ("Forbidden", "The host, site or link is not allowed.", "expired_link", "This link has expired."),
    404: ("NotFound", "There is no such thing.", "job_not_found", "There is no job `5f0c`."),
    409: ("Conflict", "The job's status forbids it.", "job_not_finished", "The job is running."),
    410: ("Gone", "The file is lost.", "artifact_lost", "`print.tif` is missing from storage."),
    412: ("Changed", "`If-Match` fails.", "precondition_failed", "The file does not match `If-Match`."),
    413: ("TooLarge", "Too many bytes or pixels.", "field_too_large", "`options` has too many bytes."),
    415: ("NotAForm", "The body is not a form.", "unsupported_media_type", "Send multipart/form-data."),
    416: ("BadRange", "`Range` is outside the file.", "range_not_satisfiable", "There is no such range."),
    422: ("Refused", "The input cannot be used.", "unknown_option", "There is no option `inklimit`."),
    429: ("TooMany", "The queue is full, or the key is over its rate.", "queue_full", "Send it again later."),
    500: ("Fault", "The service is at fault.", "internal_error", "The service failed unexpectedly."),
    503: ("Unavailable", "Try again later.", "queue_unavailable", "The job queue cannot be reached."),
    507: ("StorageFull", "The disk is full.", "storage_full", "The service's disk is full."),
}
_FORM_ERRORS = (413, 415, 507)
_KEY_ERRORS = (401, 429)
_COMMON_ERRORS = (400, 403, 422, 500)
_RETRY_AFTER = {"description": "Seconds to wait before trying again.", "schema": {"type": "string"}}


class _Schemas(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        # A title on every field only repeats its name, and client generators make a type of each.
        return False

    def model_schema(self, schema: Any) -> Json:
        """State the defaults of what a client sends in words, and as `x-default`.

        Generated clients would send every `default`, and so override a preset, or else demand a value for it.
        """
        described = super().model_schema(schema)
        for option in described["properties"].values() if issubclass(schema["cls"], Options) else ():
            if "default" in option:
                default = option["x-default"] = option.pop("default")
                if default is not None:
                    stated = f"Default: `{json.dumps(default)}`."
                    option["description"] = f"{option.get('description', '')} {stated}".lstrip()
        return described


def openapi_document(routes: Sequence[Route]) -> Json:
    types: list[Any] = [
        Problem,
        JobEvent,
        *(reply.body for route in routes for reply in route.replies.values() if reply.body),
    ]
    types += [text.schema for route in routes if route.form for text in route.form.texts.values()]
    references, schemas = models_json_schema(
        [(model, "validation") for model in dict.fromkeys(types) if issubclass(model, BaseModel)],
        ref_template="#/components/schemas/{model}",
        schema_generator=_Schemas,
    )

    def refer(model: Any) -> Json:
        return {"type": "string"} if model is str else dict(references[model, "validation"])

    paths: Json = {}
    for route in routes:
        paths.setdefault(route.path, {})[route.method.lower()] = _operation(route, refer)
    return {
        "openapi": "3.1.0",
        "info": {"title": "gamutfusion", "version": __version__, "description": _INTRODUCTION},
        "tags": [{"name": name, "description": text} for name, text in _TAGS.items()],
        "paths": paths,
        "webhooks": {"job_ended": {"post": _webhook(refer)}},
        # The empty choice is for a service that has no keys.
        "security": [{"apiKey": []}, {}],
        "components": {
            "schemas": schemas["$defs"],
            "responses": _error_responses(refer),
            "securitySchemes": {"apiKey": {"type": "http", "scheme": "bearer"}},
        },
    }


def _webhook(refer: Refer) -> Json:
    return {
        "operationId": "job_ended",
        "summary": "A job that was given a `webhook` has ended",
        "description": "Signed as Standard Webhooks specifies. It may arrive more than once.",
        "parameters": [
            _text_parameter(name, "header", text, required=True) for name, text in _WEBHOOK_HEADERS.items()
        ],
        "requestBody": {"required": True, "content": {JSON: {"schema": refer(JobEvent)}}},
        "responses": {"2XX": {"description": "Received. Any other answer but 410 gets another try."}},
        "security": [],
    }


def _operation(route: Route, refer: Refer) -> Json:
    is_open = route.access == "open"
    errors = sorted(
        {
            *route.errors,
            *_COMMON_ERRORS,
            *(_FORM_ERRORS if route.form else ()),
            *(() if is_open else _KEY_ERRORS),
        }
    )
    responses = {str(status): _response(reply, refer) for status, reply in route.replies.items()}
    responses |= {str(status): {"$ref": f"#/components/responses/{_ERRORS[status][0]}"} for status in errors}
    operation = {
        "operationId": route.name,
        "tags": [route.tag],
        "summary": route.summary,
        "description": route.description,
        "parameters": _parameters(route),
        "requestBody": route.form and _request_body(route.form, refer),
        "responses": responses,
    }
    return {key: value for key, value in operation.items() if value} | ({"security": []} if is_open else {})


def _parameters(route: Route) -> list[Json]:
    parameters: list[Json] = []
    for name in re.findall(r"{(\w+)}", route.path):
        description, example = _PATH_PARAMETERS[name]
        parameters.append(_text_parameter(name, "path", description, required=True) | {"example": example})
    for name, schema in route.query.model_json_schema(schema_generator=_Schemas)["properties"].items():
        description = schema.pop("description")
        # A URL has no null: an optional parameter is simply left out.
        given = schema["anyOf"][0] if "anyOf" in schema else schema
        parameters.append({"name": name, "in": "query", "description": description, "schema": given})
    if route.waits:
        parameters.append(_text_parameter("Prefer", "header", _PREFER) | {"example": "wait=60"})
    if route.tag == "submit":
        parameters.append(_text_parameter("Idempotency-Key", "header", _IDEMPOTENCY_KEY))
    return parameters


def _text_parameter(name: str, location: str, description: str, **flags: bool) -> Json:
    return {"name": name, "in": location, **flags, "description": description, "schema": {"type": "string"}}


def _request_body(form: Form, refer: Refer) -> Json:
    properties = {name: _file_schema(wanted) for name, wanted in form.files.items()}
    properties |= {name: _text_schema(text, refer) for name, text in form.texts.items()}
    schema = {
        "type": "object",
        "properties": properties,
        "required": [name for name, wanted in form.files.items() if wanted.required],
        "additionalProperties": False,
    }
    encoding = {name: {"contentType": JSON} for name, text in form.texts.items() if text.schema is not str}
    content = {"schema": schema} | ({"encoding": encoding} if encoding else {})
    return {"required": True, "content": {"multipart/form-data": content}}


def _text_schema(text: TextField, refer: Refer) -> Json:
    schema = refer(text.schema) | {"description": text.description}
    if text.choices:
        schema["enum"] = list(text.choices)
    # Without an example, the docs page would fill a text in with the word "string", and send that.
    return schema if text.choices else schema | {"examples": ["" if text.example is None else text.example]}


def _file_schema(wanted: FileField) -> Json:
    # 3.1 says `contentMediaType`, and most generators still look for `format`.
    schema: Json = {"type": "string", "format": "binary", "contentMediaType": "application/octet-stream"}
    if wanted.max_count > 1:
        schema = {"type": "array", "items": schema, "maxItems": wanted.max_count}
        if wanted.required:
            schema["minItems"] = 1
        else:
            # Without the example, the docs page would send the word "string" as a file.
            schema["examples"] = [[]]
    return schema | {"description": wanted.description}


def _response(reply: Reply, refer: Refer) -> Json:
    response: Json = {"description": reply.description}
    if reply.headers:
        response["headers"] = {
            name: {"description": text, "schema": {"type": "string"}} for name, text in reply.headers.items()
        }
    if reply.body:
        response["content"] = {JSON: {"schema": refer(reply.body), "example": reply.example}}
    elif reply.media_types:
        text, binary = {"type": "string"}, {"type": "string", "format": "binary"}
        response["content"] = {
            name: {"schema": text if name == "text/plain" else binary} for name in reply.media_types
        }
    return response


def _error_responses(refer: Refer) -> Json:
    responses = {}
    for status, (name, description, code, detail) in _ERRORS.items():
        content = {"schema": refer(Problem), "example": problem(status, code, detail).model_dump()}
        responses[name] = {"description": description, "content": {PROBLEM_JSON: content}}
        if status in (429, 503):
            responses[name]["headers"] = {"Retry-After": _RETRY_AFTER}
    return responses
