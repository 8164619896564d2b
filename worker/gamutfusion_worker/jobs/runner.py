"""One attempt at a job: claim it, run its kind on local files, store what it made, record the end."""

import json
import logging
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pydantic import BaseModel
from redis import RedisError

from gamutfusion.base.result import Result
from gamutfusion.compute.machine import share_cores
from gamutfusion_worker.jobs import metrics, recovery
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.problems import explain, problem
from gamutfusion_worker.jobs.records import JobProgress, JobRecord, now
from gamutfusion_worker.jobs.routing import is_long_document
from gamutfusion_worker.kinds.kind import MEDIA_TYPES, JobInput, StoredArtifact
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.logs import log_fields
from gamutfusion_worker.settings import WorkerQueue

log = logging.getLogger(__name__)

_REPORT_SECONDS = 0.2
_FILE_LOST = problem(500, "file_lost", "A file of the job is missing from storage. Send the job again.")


class _Unwanted(Exception):
    """The job was cancelled or deleted, or a later attempt has taken it over."""


def run_job(backend: Backend, job_id: str, delivery: str) -> Exception | None:
    """Claim a job and run it, unless it is no longer queued. `delivery` is the id of its Celery message.

    If the storage fails, the job is queued again and that fault is returned.
    """
    backend.leases.renew(delivery)
    job = backend.jobs.update(job_id, lambda job: _claimed(job, delivery, backend.settings.worker_queue))
    if job is None:
        return None
    with log_fields(job_id=job.id, request_id=job.request_id, kind=job.kind):
        log.debug("Job started")
        if job.attempt > 1:
            backend.discard(job.changed(attempt=job.attempt - 1).artifacts_prefix)
        fault = _Attempt(backend, job).run()
        _tidy(backend, job)
    return fault


def _claimed(job: JobRecord, delivery: str, worker_queue: WorkerQueue) -> JobRecord | None:
    if job.status != "queued":
        return None
    start = JobProgress(stage="starting", fraction=0)
    return job.changed(
        status="running",
        attempt=job.attempt + 1,
        delivery=delivery,
        worker_queue=worker_queue,
        started_at=now(),
        progress=start,
    )


def _tidy(backend: Backend, attempt: JobRecord) -> None:
    """Keep only the files that someone can still ask for."""
    job = backend.jobs.get(attempt.id)
    if job is None or job.status in ("failed", "cancelled"):
        backend.discard(attempt.prefix)
    elif job.attempt != attempt.attempt or job.status == "queued":
        backend.discard(attempt.artifacts_prefix)
    elif job.finished:
        backend.discard(job.inputs_prefix)
    if job and job.finished:
        with log_fields(code=job.error and job.error.code):
            log.info("Job %s", job.status)


@contextmanager
def _temporary_files_in(folder: Path) -> Iterator[None]:
    """An attempt's folder is removed after a kill, and the system's folder is not."""
    usual, tempfile.tempdir = tempfile.tempdir, str(folder)
    try:
        yield
    finally:
        tempfile.tempdir = usual


class _Attempt:
    def __init__(self, backend: Backend, job: JobRecord) -> None:
        self._backend = backend
        self._job = job
        self._progress = job.progress
        self._reported_at = 0.0
        self._stage_seconds: dict[str, float] = defaultdict(float)
        self._timed_at = time.monotonic()

    def run(self) -> Exception | None:
        try:
            with self._backend.scratch.folder(self._job.scratch_name) as folder, _temporary_files_in(folder):
                job_input = self._fetch_input(folder)
                if self._job.worker_queue != "all" and is_long_document(job_input):
                    self._hand_over()
                    return None
                (folder / "artifacts").mkdir()
                output = KINDS[self._job.kind].run(job_input, folder / "artifacts", self._report)
                self._succeed(output)
        except _Unwanted:
            pass
        except RedisError:
            raise
        # MemoryError too, which would otherwise stop the whole worker.
        except Exception as error:
            if fault := self._backend.marker.fault_behind(error):
                recovery.postpone(self._backend, self._job.id, self._job.delivery, fault)
                return fault
            self._fail(error)
        return None

    def _hand_over(self) -> None:
        """Leave the job to the main queue. It has not really started."""
        if self._change(lambda job: job.queued_again().changed(queue="main", started_at=None)):
            self._backend.queue.send(self._job.id, self._job.priority, "main")

    def _fail(self, error: Exception) -> None:
        reason = explain(error)
        if isinstance(error, OSError) and reason.code == "internal_error":
            log.warning("A file cannot be used: %s", error)
            # The storage may have been away for only a moment, so the first time is not held against the job.
            if not self._job.postponements:
                recovery.postpone(self._backend, self._job.id, self._job.delivery)
            else:
                reason = _FILE_LOST if isinstance(error, FileNotFoundError) else reason
                recovery.retry(self._backend, self._job.id, self._job.delivery, reason)
        elif self._change(lambda job: job.ended("failed", error=reason)) and reason.status >= 500:
            log.exception("The job cannot be done")

    def _fetch_input(self, folder: Path) -> JobInput:
        job, storage = self._job, self._backend.storage
        return JobInput(
            files={
                field: [storage.fetch(job.input_key(field, index), folder) for index in range(count)]
                for field, count in job.inputs.items()
            },
            options=KINDS[job.kind].options.model_validate_json(json.dumps(job.options)),
            target=storage.fetch(job.target_key, folder).read_bytes() if job.profile else None,
            max_pixels=self._backend.settings.max_pixels,
            pdf_limits=self._backend.settings.pdf_limits,
            file_name=job.file_name,
        )

    def _time(self, stage: str) -> None:
        """Add the time since the last call to that of `stage`."""
        earlier, self._timed_at = self._timed_at, time.monotonic()
        self._stage_seconds[stage.partition(",")[0]] += self._timed_at - earlier

    def _report(self, stage: str, fraction: float) -> None:
        self._time(self._progress.stage)
        if stage == self._progress.stage and time.monotonic() - self._reported_at < _REPORT_SECONDS:
            return
        fraction = round(min(max(fraction, self._progress.fraction), 1), 3)
        self._progress, self._reported_at = JobProgress(stage=stage, fraction=fraction), time.monotonic()
        if not self._change(lambda job: job.changed(progress=self._progress)):
            raise _Unwanted
        if (processes := self._backend.settings.worker_processes) > 1:
            share_cores(min(self._backend.jobs.count("running"), processes))

    def _succeed(self, output: Result[BaseModel]) -> None:
        self._time(self._progress.stage)
        report = KINDS[self._job.kind].result_of(output)
        # A NaN would be stored as null, and pass for a result.
        json.dumps(report.model_dump(), allow_nan=False, default=str)
        result = report.model_dump(mode="json")
        # The files may have been written into the empty folder that a lost mount leaves.
        self._backend.marker.check()
        artifacts = {}
        for made in output.artifacts:
            artifacts[made.path.name] = StoredArtifact(
                media_type=MEDIA_TYPES[made.path.suffix],
                bytes=made.path.stat().st_size,
                description=made.description,
                scale=made.scale,
            )
            self._backend.storage.put(f"{self._job.artifacts_prefix}/{made.path.name}", made.path)
        warnings = list(dict.fromkeys([*self._job.warnings, *output.notices]))
        self._time("storing")
        if self._change(
            lambda job: job.ended("succeeded", result=result, artifacts=artifacts, warnings=warnings)
        ):
            metrics.observe_stages(self._backend.redis, self._job.kind, self._stage_seconds)

    def _change(self, change: Callable[[JobRecord], JobRecord]) -> bool:
        """Change the record if this attempt still holds the job."""

        def if_held(job: JobRecord) -> JobRecord | None:
            return change(job) if (job.status, job.attempt) == ("running", self._job.attempt) else None

        return self._backend.jobs.update(self._job.id, if_held) is not None
