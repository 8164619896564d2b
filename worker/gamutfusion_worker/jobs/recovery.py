"""Bring back the jobs that nobody is looking after. The records say what should be in the queue."""

import logging
import time
from collections.abc import Callable

from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.problems import Problem, problem
from gamutfusion_worker.jobs.records import JobRecord
from gamutfusion_worker.logs import log_fields

log = logging.getLogger(__name__)

# After this long in the queue, a job of low priority is promoted to normal.
_PROMOTE_AFTER_SECONDS = 900


def retry(backend: Backend, job_id: str, delivery: str | None, reason: Problem | None = None) -> None:
    """Queue a job again whose attempt broke off, or fail it if that has happened too often."""

    def change(job: JobRecord) -> JobRecord:
        job = job.changed(crashes=job.crashes + 1)
        if job.crashes < backend.settings.max_attempts:
            return job.queued_again()
        return job.ended("failed", error=reason or _crashed(job))

    _take_back(backend, job_id, delivery, change)


def postpone(backend: Backend, job_id: str, delivery: str | None) -> None:
    """Queue a job again without counting a crash, since the fault was not its own."""
    _take_back(backend, job_id, delivery, JobRecord.queued_again)


def fail(backend: Backend, job_id: str, delivery: str, reason: Problem) -> None:
    """End an attempt, and its job, from outside its process."""
    _take_back(backend, job_id, delivery, lambda job: job.ended("failed", error=reason))


def retry_running(backend: Backend) -> None:
    """Retry every running job. Call this when the only worker is known to have died."""
    backend.heartbeats.forget_all()
    for job in backend.jobs.running():
        retry(backend, job.id, job.delivery)


def pause_running(backend: Backend) -> None:
    """Queue every running job again without counting a crash, after the only worker was stopped."""
    for job in backend.jobs.running():
        postpone(backend, job.id, job.delivery)


def rebuild_queue(backend: Backend) -> None:
    """Rebuild the queue from the records. Call this only when nothing else is using this Redis."""
    backend.scratch.sweep()
    backend.queue.clear()
    for job in filter(None, map(backend.jobs.get, backend.jobs.unfinished("queued"))):
        backend.queue.send(job.id, "resumed" if job.attempt else job.priority)
    retry_running(backend)


def _take_back(
    backend: Backend, job_id: str, delivery: str | None, change: Callable[[JobRecord], JobRecord]
) -> None:
    job = backend.jobs.update(job_id, lambda job: change(job) if job.is_held_by(delivery) else None)
    if job is None:
        return
    with log_fields(job_id=job.id, request_id=job.request_id):
        log.warning(
            "Attempt %d broke off: %s", job.attempt, job.error.detail if job.error else "queued again"
        )
    backend.scratch.sweep(job.scratch_name)
    if job.finished:
        backend.discard(job.prefix)
    else:
        # One that is postponed again and again, as when only it is too large for the disk, lets others pass.
        backend.queue.send(job.id, "resumed" if job.attempt - job.crashes <= 2 else "low")


def _crashed(job: JobRecord) -> Problem:
    detail = (
        f"The process that ran this job died {job.crashes} time(s), last at the stage "
        f"`{job.progress.stage}`. The usual cause is too little memory for the picture."
    )
    return problem(500, "job_crashed", detail)


class Sweeper:
    """Finds running jobs without a lease, and queued ones without a message. One worker at a time sweeps.

    Either is normal for a moment, as when Redis has just come back, so it must last for half a lease.
    """

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._suspects: dict[tuple[str, str | None], float] = {}

    def sweep(self) -> None:
        # If Redis is away, this sweep ends in an error and the next one starts afresh.
        earlier, self._suspects = self._suspects, {}
        backend, started = self._backend, time.monotonic()
        if not backend.leases.lead("sweep"):
            return
        queued, priorities = backend.jobs.unfinished("queued"), backend.queue.priorities()
        lost: list[tuple[str, str | None]] = [(job_id, None) for job_id in queued.keys() - priorities.keys()]
        lost += [
            (job.id, job.delivery)
            for job in backend.jobs.running()
            if not backend.leases.is_held(job.delivery)
        ]
        suspects = {}
        for job_id, delivery in lost:
            since = earlier.get((job_id, delivery), time.monotonic())
            if started - since < backend.settings.lease_seconds / 2:
                suspects[job_id, delivery] = since
            elif delivery:
                retry(backend, job_id, delivery)
            else:
                backend.queue.send(job_id, "resumed")
        for job_id, accepted_at in queued.items():
            if priorities.get(job_id) == "low" and time.time() - accepted_at > _PROMOTE_AFTER_SECONDS:
                backend.queue.send(job_id, "normal")
        self._suspects = suspects
