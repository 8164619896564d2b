"""What a route declares about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from flask import Response, current_app, request
from pydantic import BaseModel, ConfigDict, ValidationError

from gamutfusion.errors import InputError, quoted
from gamutfusion_service.api.form import Form
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.kinds.validation import refusal
from gamutfusion_worker.runtime.storage_monitor import StorageMonitor

JSON = "application/json"


class Query(BaseModel):
    """The parameters in a route's URL. This one has none."""

    model_config = ConfigDict(extra="forbid")


RouteQuery = TypeVar("RouteQuery", bound=Query)


@dataclass(frozen=True)
class Reply:
    """A successful answer. `body` is the type of its JSON; `media_types` is for one that is not JSON."""

    description: str
    body: Any = None
    example: Any = None
    media_types: Sequence[str] = ()
    headers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Route:
    """One operation of the API, for both Flask and the OpenAPI document. `path` is written as in OpenAPI."""

    method: str
    path: str
    view: Callable[..., Response]
    tag: str
    summary: str
    replies: Mapping[int, Reply]
    description: str = ""
    errors: Sequence[int] = ()
    query: type[Query] = Query
    form: Form | None = None
    waits: bool = False
    access: Literal["key", "key or link", "open"] = "key"
    operation_id: str = ""

    @property
    def name(self) -> str:
        """The name that generated clients call this route by: `operation_id`, or else the view's name."""
        return self.operation_id or self.view.__name__


def backend() -> Backend:
    return current_app.extensions["gamutfusion"]


def storage_monitor() -> StorageMonitor:
    return current_app.extensions["storage_monitor"]


def json_reply(body: BaseModel, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(body.model_dump_json() + "\n", status, headers, content_type=JSON)


def read_query(model: type[RouteQuery]) -> RouteQuery:
    for name, values in request.args.lists():
        if len(values) > 1:
            raise InputError("repeated_parameter", f"The parameter {quoted(name)} is given twice.")
    try:
        return model.model_validate(request.args.to_dict())
    except ValidationError as error:
        raise refusal(error, model, "parameter") from None
