"""Bring back the jobs that nobody is looking after. The records say what should be in the queue."""

import logging
import shutil
import time
from collections.abc import Callable
from typing import get_args

from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.heartbeat import Heartbeats
from gamutfusion_worker.jobs.problems import Problem, problem
from gamutfusion_worker.jobs.records import JobRecord, Waiting
from gamutfusion_worker.logs import log_fields
from gamutfusion_worker.settings import WorkerQueue
from gamutfusion_worker.storage.files import is_disk_full

log = logging.getLogger(__name__)

# After this long in the queue, a job of low priority is promoted to normal.
_PROMOTE_AFTER_SECONDS = 900
# The seconds that a job rests each time that the storage breaks it off, so that others pass. Then it fails.
_RESTS = (0, 0, 5, 10, 20, 40, 80, 160, 320, 640)
_TRIES_ON_AN_EMPTY_DISK = 3

_BROKE_OFF = Waiting(code="attempt_broke_off", detail="Its last attempt broke off, and it will start again.")
_NO_ROOM = Waiting(code="storage_full", detail="Its files do not fit on the disk. It waits for room.")
_NO_STORAGE = Waiting(code="storage_unavailable", detail="Its files could not be read or stored. It waits.")


def retry(backend: Backend, job_id: str, delivery: str | None, reason: Problem | None = None) -> None:
    """Queue a job again whose attempt broke off, or fail it if that has happened too often."""

    def change(job: JobRecord) -> JobRecord:
        job = job.changed(crashes=job.crashes + 1)
        if job.crashes < backend.settings.max_attempts:
            return job.queued_again(_BROKE_OFF)
        return job.ended("failed", error=reason or _crashed(job))

    _take_back(backend, job_id, delivery, change)


def postpone(backend: Backend, job_id: str, delivery: str | None, fault: Exception | None = None) -> None:
    """Queue a job again that the storage has broken off. A fault that only this job meets must end it."""
    why = _NO_ROOM if fault and is_disk_full(fault) else _NO_STORAGE
    # No more room will come on a disk that is mostly empty without the job.
    is_hopeless = why is _NO_ROOM and _is_mostly_empty(backend)
    tries = _TRIES_ON_AN_EMPTY_DISK if is_hopeless else len(_RESTS) + 1

    def change(job: JobRecord) -> JobRecord:
        job = job.changed(postponements=job.postponements + 1)
        if job.postponements < tries:
            return job.queued_again(why)
        return job.ended("failed", error=_kept_failing(why, job.postponements))

    _take_back(backend, job_id, delivery, change)


def fail(backend: Backend, job_id: str, delivery: str, reason: Problem) -> None:
    """End an attempt, and its job, from outside its process."""
    _take_back(backend, job_id, delivery, lambda job: job.ended("failed", error=reason))


def retry_running(backend: Backend, queue: WorkerQueue) -> None:
    """Retry the jobs of the only worker for this queue. Call this when it is known to have died."""
    Heartbeats(backend.redis, queue).forget_all()
    for job in backend.jobs.running():
        if job.worker_queue == queue:
            retry(backend, job.id, job.delivery)


def pause_running(backend: Backend) -> None:
    """Queue every running job again without counting a crash, after all the workers were stopped."""
    for job in backend.jobs.running():
        _take_back(backend, job.id, job.delivery, JobRecord.queued_again)


def rebuild_queue(backend: Backend) -> None:
    """Rebuild the queue from the records. Call this only when nothing else is using this Redis."""
    backend.scratch.sweep()
    backend.queue.clear()
    for job in filter(None, map(backend.jobs.get, backend.jobs.unfinished("queued"))):
        backend.queue.send(job.id, "resumed" if job.attempt else job.priority, job.queue)
    for queue in get_args(WorkerQueue):
        retry_running(backend, queue)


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
    is_postponed = job.waiting and job.waiting.code in (_NO_ROOM.code, _NO_STORAGE.code)
    if job.finished:
        backend.discard(job.prefix)
    elif is_postponed and (seconds := _RESTS[job.postponements - 1]):
        # The sweeper sends it again once this has lapsed.
        backend.leases.renew(job.id, seconds)
    else:
        backend.queue.send(job.id, "resumed", job.queue)


def _crashed(job: JobRecord) -> Problem:
    detail = (
        f"The process that ran this job died {job.crashes} time(s), last at the stage "
        f"`{job.progress.stage}`. The usual cause is too little memory for the picture."
    )
    return problem(500, "job_crashed", detail)


def _kept_failing(why: Waiting, tries: int) -> Problem:
    if why is _NO_ROOM:
        detail = f"The job's files did not fit on the service's disk, in {tries} tries."
        return problem(507, why.code, f"{detail} Send a smaller job, or have the operator make room.")
    return problem(
        503, why.code, f"The file storage failed in {tries} tries. The worker's log gives the cause."
    )


def _is_mostly_empty(backend: Backend) -> bool:
    disk = shutil.disk_usage(backend.settings.data_dir)
    return disk.free > disk.used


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
        lost: list[tuple[str, str | None]] = [
            (job_id, None)
            for job_id in queued.keys() - priorities.keys()
            if not backend.leases.is_held(job_id)
        ]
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
            elif job := backend.jobs.get(job_id):
                backend.queue.send(job_id, "resumed", job.queue)
        for job_id, accepted_at in queued.items():
            if priorities.get(job_id) == "low" and time.time() - accepted_at > _PROMOTE_AFTER_SECONDS:
                backend.queue.send(job_id, "normal", "main")
        self._suspects = suspects
