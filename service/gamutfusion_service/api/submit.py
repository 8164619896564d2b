"""`POST /v1/<kind>`, for each kind in the registry."""

from functools import partial

from flask import Response, request

from gamutfusion_service.api.form import Form, read_form
from gamutfusion_service.api.idempotency import check_same_request, earlier_job, idempotency_of
from gamutfusion_service.api.job_form import form_for, job_input_from, metadata_from
from gamutfusion_service.api.job_models import TYPED_JOBS, example_job, job_url
from gamutfusion_service.api.jobs import job_reply
from gamutfusion_service.api.ownership import found
from gamutfusion_service.api.route import Reply, Route, backend
from gamutfusion_service.api.waiting import after_waiting
from gamutfusion_worker.kinds.kind import JobKind
from gamutfusion_worker.kinds.registry import KINDS


def _submit(kind: JobKind, form: Form) -> Response:
    with backend().scratch.folder("upload") as folder:
        filled = read_form(request, form, folder)
        idempotency = idempotency_of(kind.name, filled)
        job, is_new = earlier_job(idempotency), False
        if job is None:
            job_input, profile_id, warnings = job_input_from(kind, filled)
            metadata = metadata_from(kind, filled, job_input, idempotency, warnings)
            job, is_new = backend().submit(kind, job_input, metadata, profile_id)
    check_same_request(job, idempotency)
    job = found(after_waiting(job), job.id)
    reply = job_reply(job, 200 if job.finished else 202)
    reply.headers["Location"] = job_url(job, request.script_root)
    if not is_new:
        reply.headers["Idempotent-Replayed"] = "true"
    return reply


def _route(kind: JobKind) -> Route:
    form, location = form_for(kind), {"Location": "The job's address."}
    ended = Reply(
        "The job has ended, within `Prefer: wait` or before this retry. It may have failed.",
        TYPED_JOBS[kind.name],
        example_job(kind, succeeded=True),
        headers=location,
    )
    accepted = Reply(
        "The job is accepted, and has not ended yet.",
        TYPED_JOBS[kind.name],
        example_job(kind, succeeded=False),
        headers=location | {"Retry-After": "Seconds to wait before asking about the job."},
    )
    return Route(
        "POST",
        f"/v1/{kind.name}",
        partial(_submit, kind, form),
        "submit",
        kind.summary,
        {200: ended, 202: accepted},
        description=kind.description,
        errors=(404, 503),
        form=form,
        waits=True,
        operation_id=f"create_{kind.name}_job",
    )


ROUTES = [_route(kind) for kind in KINDS.values()]
