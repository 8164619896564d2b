"""A job as clients see it, and for the OpenAPI document one typed model for each kind."""

import operator
from datetime import UTC, datetime
from functools import reduce
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, RootModel, create_model

from gamutfusion.errors import Notice
from gamutfusion_service.api.faults import BUSY
from gamutfusion_service.api.signing import link_query
from gamutfusion_worker.jobs.problems import Problem
from gamutfusion_worker.jobs.records import JobProgress, JobRecord, Priority, Status, Target, Waiting, Webhook
from gamutfusion_worker.kinds.kind import JobKind, StoredArtifact
from gamutfusion_worker.kinds.registry import KINDS


class Artifact(StoredArtifact):
    """A file that a job made."""

    url: str = Field(description="Where to get it, relative to the service's host.")
    signed_url: str = Field(description="A URL for the file that needs no key, and expires.")


class JobView(BaseModel):
    id: str
    kind: str
    status: Status
    progress: JobProgress
    waiting: Waiting | None = Field(description="Why the job waits; null unless it is `queued`.")
    priority: Priority
    created_at: datetime
    started_at: datetime | None = Field(description="When a worker last took the job.")
    finished_at: datetime | None
    expires_at: datetime | None = Field(description="When the job and its files go; null until it has ended.")
    preset: str | None = Field(description="What was sent as `preset`.")
    label: str | None = Field(description="What was sent as `label`.")
    webhook: Webhook | None = Field(description="The webhook's state; null unless one was asked for.")
    profile: Target | None = Field(description="The target profile; null for a job without one.")
    options: dict[str, Any]
    result: dict[str, Any] | None
    artifacts: dict[str, Artifact] = Field(description="The files by name; empty until the job succeeds.")
    warnings: list[Notice] = Field(description="What a person should know before the file is printed.")
    error: Problem | None = Field(description="Why the job failed; null unless it has.")


def job_url(job: JobRecord, root: str) -> str:
    return f"{root}/v1/jobs/{job.id}"


def view_of(job: JobRecord, root: str, link_seconds: int | None = None, waiting: Waiting = BUSY) -> JobView:
    """Turn a record into the job that clients see.

    `root` is the path that the service is mounted on. Without `link_seconds`, no link is signed.
    `waiting` is why it would wait, if it has no cause of its own.
    """
    artifacts = {}
    for name, stored in job.artifacts.items():
        url = f"{job_url(job, root)}/artifacts/{name}"
        signed = url + link_query(job, name, link_seconds) if link_seconds else url
        artifacts[name] = Artifact(url=url, signed_url=signed, **dict(stored))
    why = (job.waiting or waiting) if job.status == "queued" else None
    shown = {"artifacts": artifacts, "expires_at": job.expires_at, "waiting": why}
    return JobView.model_validate(dict(job) | shown)


def _typed(kind: JobKind) -> type[BaseModel]:
    fields: dict[str, Any] = {
        "kind": Literal[kind.name],
        "options": (kind.options, Field(description="The options, with every default filled in.")),
        "result": (kind.result | None, Field(description="Null until the job has succeeded.")),
    }
    about = f"A job made by `POST /v1/{kind.name}`."
    return create_model(f"{kind.name.title()}Job", __base__=JobView, __doc__=about, **fields)


TYPED_JOBS = {name: _typed(kind) for name, kind in KINDS.items()}

_OneOfTheKinds: Any = Annotated[reduce(operator.or_, TYPED_JOBS.values()), Field(discriminator="kind")]


class Job(RootModel[_OneOfTheKinds]):
    """A job of any kind."""


def example_job(kind: JobKind, *, succeeded: bool) -> dict[str, Any]:
    job = JobRecord(
        id="5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45",
        kind=kind.name,
        options=kind.options.model_validate(dict(kind.example.options)).model_dump(mode="json"),
        inputs={},
        keep_seconds=7 * 86400,
        created_at=datetime(2026, 1, 5, 9, 30, tzinfo=UTC),
    )
    if kind.target != "none":
        job.profile = Target(id="fogra39", description="FOGRA39", sha256="3b9d" * 16)
    if succeeded:
        job = job.ended("succeeded", result=kind.example.result, artifacts=kind.example.artifacts)
        job = job.changed(started_at=job.created_at, finished_at=job.created_at.replace(second=2))
    return view_of(job, "").model_dump(mode="json")
