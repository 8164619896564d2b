"""Follow, list, cancel and delete jobs, and get their files."""

import os
from itertools import islice
from typing import Any, BinaryIO

from flask import Response, request
from pydantic import BaseModel, Field

from gamutfusion.errors import InputError, quoted
from gamutfusion_service.api.download import download_reply
from gamutfusion_service.api.faults import BUSY, cause_of_waiting
from gamutfusion_service.api.job_models import Job, JobView, example_job, view_of
from gamutfusion_service.api.ownership import caller, found, own_job
from gamutfusion_service.api.route import Query, Reply, Route, backend, json_reply, read_query
from gamutfusion_service.api.signing import LinkQuery
from gamutfusion_service.api.waiting import after_waiting
from gamutfusion_worker.jobs.records import JobRecord, Status
from gamutfusion_worker.kinds.kind import MEDIA_TYPES
from gamutfusion_worker.kinds.registry import KINDS


class JobsQuery(Query):
    limit: int = Field(50, ge=1, le=200, description="The maximum number of jobs in the answer.")
    cursor: str | None = Field(
        None, pattern=r"^[0-9]{1,15}$", description="The `next_cursor` of the page before."
    )
    status: Status | None = Field(None, description="List only jobs with this status.")
    label: str | None = Field(None, min_length=1, description="List only jobs with exactly this label.")


class JobList(BaseModel):
    jobs: list[Job] = Field(description="The jobs, newest first.")
    next_cursor: str | None = Field(description="Send it as `cursor` for older jobs; null on the last page.")


class _JobListView(JobList):
    jobs: list[Any]


def _view(job: JobRecord) -> JobView:
    settings = backend().settings
    waiting = cause_of_waiting(job.queue) if job.status == "queued" else BUSY
    return view_of(job, request.script_root, settings.link_seconds if settings.api_keys else None, waiting)


def job_reply(job: JobRecord, status: int = 200) -> Response:
    return json_reply(_view(job), status, {} if job.finished else {"Retry-After": "1"})


def list_jobs() -> Response:
    query = read_query(JobsQuery)
    before = int(query.cursor) if query.cursor else None
    wanted = backend().jobs.newest_first(caller(), query.status, before, query.limit + 1, query.label)
    page = list(islice(wanted, query.limit))
    views = [_view(job) for _, job in page]
    return json_reply(_JobListView(jobs=views, next_cursor=str(page[-1][0]) if next(wanted, None) else None))


def get_job(job_id: str) -> Response:
    return job_reply(found(after_waiting(own_job(job_id)), job_id))


def delete_job(job_id: str) -> Response:
    backend().delete(own_job(job_id))
    return Response(status=204)


def cancel_job(job_id: str) -> Response:
    backend().cancel(own_job(job_id).id)
    job = own_job(job_id)
    if job.status != "cancelled":
        raise InputError("job_finished", f"The job has already {job.status}. Use DELETE to remove it.")
    return job_reply(job)


def get_artifact(job_id: str, name: str) -> Response:
    job = own_job(job_id)
    if not job.finished:
        raise InputError(
            "job_not_finished", f"The job is {job.status}. Its files come once it has succeeded."
        )
    if name not in job.artifacts:
        others = ", ".join(job.artifacts) or f"none, since its status is `{job.status}`"
        raise InputError("artifact_not_found", f"The job has no artifact {quoted(name)}. It has {others}.")
    artifact = job.artifacts[name]
    file = _open_whole(job, name)
    return download_reply(file, name, artifact.media_type, artifact.bytes, etag=f"{job.id}-{name}")


def _open_whole(job: JobRecord, name: str) -> BinaryIO:
    lost = InputError("artifact_lost", f"`{name}` is missing from storage, or cut off. Send the job again.")
    try:
        file = backend().storage.open(f"{job.artifacts_prefix}/{name}")
    except FileNotFoundError:
        raise lost from None
    # A power cut can leave a file shorter than its record says.
    if file.seek(0, os.SEEK_END) != job.artifacts[name].bytes:
        file.close()
        raise lost
    file.seek(0)
    return file


# Client generators know only the first of these for a file.
_FILE_TYPES = ["application/octet-stream", *MEDIA_TYPES.values()]
_EXAMPLE = example_job(KINDS["fusion"], succeeded=True)
_CANCELLED = example_job(KINDS["fusion"], succeeded=False) | {
    "status": "cancelled",
    "progress": {"stage": "cancelled", "fraction": 0},
    "waiting": None,
    "finished_at": _EXAMPLE["finished_at"],
    "expires_at": _EXAMPLE["expires_at"],
}

ROUTES = [
    Route(
        "GET",
        "/v1/jobs",
        list_jobs,
        "jobs",
        "List jobs",
        {200: Reply("One page of jobs.", JobList, {"jobs": [_EXAMPLE], "next_cursor": None})},
        errors=(503,),
        query=JobsQuery,
    ),
    Route(
        "GET",
        "/v1/jobs/{job_id}",
        get_job,
        "jobs",
        "Get a job's status, progress and result",
        {200: Reply("The job, whether or not it has ended.", Job, _EXAMPLE)},
        errors=(404, 503),
        waits=True,
    ),
    Route(
        "DELETE",
        "/v1/jobs/{job_id}",
        delete_job,
        "jobs",
        "Delete a job and its files",
        {204: Reply("The job is gone.")},
        description="A job that has not ended is stopped.",
        errors=(404, 503),
    ),
    Route(
        "POST",
        "/v1/jobs/{job_id}/cancel",
        cancel_job,
        "jobs",
        "Cancel a job",
        {200: Reply("The cancelled job.", Job, _CANCELLED)},
        description="The job is cancelled at once. A worker that is running it stops at the next stage.",
        errors=(404, 409, 503),
    ),
    Route(
        "GET",
        "/v1/jobs/{job_id}/artifacts/{name}",
        get_artifact,
        "jobs",
        "Download one of a job's files",
        {
            200: Reply("The file, with the media type that the job states.", media_types=_FILE_TYPES),
            206: Reply("The part of the file that `Range` asks for.", media_types=_FILE_TYPES),
            304: Reply("The file matches `If-None-Match`."),
        },
        errors=(404, 409, 410, 412, 416, 503),
        query=LinkQuery,
        access="key or link",
    ),
]
