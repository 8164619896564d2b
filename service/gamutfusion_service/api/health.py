"""Whether the API is alive, and whether a job sent now would be run."""

from flask import Response
from pydantic import BaseModel, Field

from gamutfusion import __version__
from gamutfusion_service.api.errors import problem_reply
from gamutfusion_service.api.faults import FAULTS, current_faults
from gamutfusion_service.api.route import Reply, Route, backend, json_reply
from gamutfusion_worker.jobs.problems import problem


class Health(BaseModel):
    status: str = Field(description="Always `ok`.")
    version: str = Field(description="The version of gamutfusion.")


class Readiness(BaseModel):
    status: str = Field(description="Always `ready`.")
    workers: int = Field(description="How many jobs can run at once.")


def check_health() -> Response:
    return json_reply(Health(status="ok", version=__version__))


def check_readiness() -> Response:
    for fault in current_faults():
        return problem_reply(problem(503, *FAULTS[fault]))
    return json_reply(Readiness(status="ready", workers=backend().heartbeats.count()["ready"]))


ROUTES = [
    Route(
        "GET",
        "/healthz",
        check_health,
        "health",
        "Check that the API answers",
        {
            200: Reply(
                "The API is alive. Nothing else was checked.", Health, {"status": "ok", "version": "1.0.0"}
            )
        },
        access="open",
    ),
    Route(
        "GET",
        "/readyz",
        check_readiness,
        "health",
        "Check that a worker can take a job",
        {200: Reply("Redis, storage and a worker are ready.", Readiness, {"status": "ready", "workers": 1})},
        errors=(503,),
        access="open",
    ),
]
