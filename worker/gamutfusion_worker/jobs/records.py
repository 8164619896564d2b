"""What is remembered about a job. The record, not the queue, is the truth."""

import secrets
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

from pydantic import BaseModel, Field

from gamutfusion.errors import Notice
from gamutfusion_worker.jobs.problems import Problem
from gamutfusion_worker.kinds.kind import StoredArtifact
from gamutfusion_worker.settings import ReservedQueue, WorkerQueue
from gamutfusion_worker.storage.profiles import LOCAL_OWNER

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
Priority = Literal["normal", "high", "low"]
QueueName = Literal["main", ReservedQueue]


def now() -> datetime:
    return datetime.now(UTC)


def prefix_of(job_id: str) -> str:
    """Where a job's files lie in storage."""
    return f"jobs/{job_id}"


class JobProgress(BaseModel):
    stage: str = Field(description="What the job is doing, for people to read. Names may change.")
    fraction: float = Field(ge=0, le=1, description="The fraction of the work that is done.")


class Waiting(BaseModel):
    """Why a job has not started, or must start again."""

    code: str = Field(description="A stable name for the cause.")
    detail: str = Field(description="The cause, for people to read.")


class Target(BaseModel):
    """The printer profile that a job was given."""

    id: str | None = Field(description="What was sent as `profile`; null for a `profile_file`.")
    description: str = Field(description="The name inside the profile.")
    sha256: str = Field(description="The digest of the profile's bytes.")


class Webhook(BaseModel):
    """Where the job's end is reported, and how the delivery has gone."""

    url: str
    status: Literal["pending", "delivered", "failed"]
    tries: int = Field(description="How often it has been sent.")
    last_outcome: str | None = Field(description="The last try's HTTP status or error, for people to read.")


class Idempotency(BaseModel):
    key: str = Field(description="The digest of the `Idempotency-Key`.")
    request: str = Field(description="The digest of all that was sent with it.")


class JobMetadata(BaseModel):
    """Who asked for a job, and how it is to be queued and reported. None of it affects the pixels."""

    owner: str = LOCAL_OWNER
    request_id: str | None = None
    priority: Priority = "normal"
    queue: QueueName = "main"
    preset: str | None = None
    label: str | None = None
    file_name: str | None = None
    webhook: Webhook | None = None
    idempotency: Idempotency | None = None
    warnings: list[Notice] = []


class JobRecord(JobMetadata):
    # Options and results are plain JSON, so that a record stays readable when a kind's models change.
    format_version: Literal[1] = 1
    id: str = Field(default_factory=lambda: secrets.token_hex(16))
    kind: str
    options: dict[str, Any]
    inputs: dict[str, int] = Field(description="The number of files in each field.")
    profile: Target | None = None
    status: Status = "queued"
    progress: JobProgress = JobProgress(stage="queued", fraction=0)
    attempt: int = Field(0, description="Only the latest attempt may change the record.")
    delivery: str | None = Field(None, description="The message that started the latest attempt.")
    worker_queue: WorkerQueue = Field("all", description="What the worker of the latest attempt is kept for.")
    crashes: int = 0
    postponements: int = Field(0, description="How many attempts the storage has broken off.")
    waiting: Waiting | None = Field(None, description="Why it was last queued again.")
    keep_seconds: int = Field(0, description="How long it is kept after its end.")
    link_secret: str = Field(default_factory=lambda: secrets.token_hex(32), repr=False)
    created_at: datetime = Field(default_factory=now)
    started_at: datetime | None = None
    finished_at: datetime | None = None
    result: dict[str, Any] | None = None
    artifacts: dict[str, StoredArtifact] = {}
    error: Problem | None = None

    @property
    def finished(self) -> bool:
        return self.status not in ("queued", "running")

    @property
    def expires_at(self) -> datetime | None:
        return self.finished_at + timedelta(seconds=self.keep_seconds) if self.finished_at else None

    def is_held_by(self, delivery: str | None) -> bool:
        return (self.status, self.delivery) == ("running", delivery)

    def changed(self, **fields: Any) -> "JobRecord":
        return self.model_copy(update=fields)

    def queued_again(self, why: Waiting | None = None) -> "JobRecord":
        return self.changed(status="queued", progress=JobProgress(stage="queued", fraction=0), waiting=why)

    def ended(self, status: Status, **fields: Any) -> "JobRecord":
        progress = JobProgress(stage=status, fraction=1 if status == "succeeded" else self.progress.fraction)
        return self.changed(status=status, progress=progress, finished_at=now(), **fields)

    @property
    def prefix(self) -> str:
        return prefix_of(self.id)

    @property
    def inputs_prefix(self) -> str:
        return f"{self.prefix}/inputs"

    @property
    def artifacts_prefix(self) -> str:
        # Each attempt has its own, so that an abandoned one cannot overwrite its successor's files.
        return f"{self.prefix}/attempt-{self.attempt}"

    @property
    def scratch_name(self) -> str:
        return f"{self.id}-{self.delivery}"

    def input_key(self, field: str, index: int = 0) -> str:
        return f"{self.inputs_prefix}/{field}-{index}"

    @property
    def target_key(self) -> str:
        return f"{self.inputs_prefix}/target.icc"
