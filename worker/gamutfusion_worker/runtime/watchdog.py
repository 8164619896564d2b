"""Watch a worker's jobs from its main process, which no long computation can hold up."""

import logging
import os
import signal
import time
from contextlib import suppress
from typing import Any

from celery.worker import state

from gamutfusion_worker.jobs import recovery
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.problems import problem
from gamutfusion_worker.logs import log_fields

log = logging.getLogger(__name__)


class Watchdog:
    """Renews leases, and kills a process that is over its time or is busy with a job that nobody wants."""

    def __init__(self, backend: Backend, worker: Any) -> None:
        self._worker = worker
        self._backend = backend
        # Since when each attempt has been seen running, or else unwanted.
        self._since: dict[tuple[str, bool], float] = {}

    def check(self) -> None:
        # If Redis is away, this ends in an error and the clocks start afresh, since the jobs wait for it too.
        earlier, self._since, seen = self._since, {}, {}
        backend, settings = self._backend, self._backend.settings
        for request in self._in_progress():
            job = backend.jobs.get(request.args[0])
            wanted = job is not None and job.is_held_by(request.id)
            since = seen[request.id, wanted] = earlier.get((request.id, wanted), time.monotonic())
            if wanted:
                backend.leases.renew(request.id)
                if time.monotonic() - since > settings.job_timeout:
                    self._time_out(request)
            # A job stops by itself between stages, which spares the start of a new process.
            elif time.monotonic() - since > settings.lease_seconds:
                self._kill(request)
        self._since = seen

    def _in_progress(self) -> list[Any]:
        # Celery may miss a process's death while Redis is away, and its id may be another's by now.
        requests = list(state.active_requests)
        return [each for each in requests if each.worker_pid in self._worker.pool.info["processes"]]

    def _time_out(self, request: Any) -> None:
        detail = (
            f"The job was stopped after {self._backend.settings.job_timeout} s. "
            "Send a smaller file, or raise GAMUTFUSION_JOB_TIMEOUT."
        )
        if self._backend.own_heartbeats.is_paused(request.worker_pid):
            # It hangs on the storage, which is not its fault.
            recovery.postpone(self._backend, request.args[0], request.id)
        else:
            recovery.fail(self._backend, request.args[0], request.id, problem(500, "job_timed_out", detail))
        self._kill(request)

    def _kill(self, request: Any) -> None:
        # It may have gone on to another job meanwhile.
        if request in state.active_requests:
            with log_fields(job_id=request.args[0]), suppress(ProcessLookupError):
                log.warning("Killing the job's process")
                os.kill(request.worker_pid, signal.SIGKILL)
            self._backend.scratch.sweep(f"*-{request.id}")
