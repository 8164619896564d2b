"""What Celery runs in a worker's processes."""

import logging
import math
import os
import resource
import time
from contextlib import suppress
from functools import cache
from typing import Any

from billiard.util import get_logger
from celery import Task, shared_task, signals
from redis import RedisError

from gamutfusion.compute.machine import release_freed_memory
from gamutfusion_worker.jobs import recovery
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.heartbeat import BEAT_SECONDS
from gamutfusion_worker.jobs.queue import CANNOT_WORK, TASK
from gamutfusion_worker.jobs.runner import run_job
from gamutfusion_worker.logs import log_fields, set_up_logging, stray_output_logged
from gamutfusion_worker.runtime.periodic import run_periodically
from gamutfusion_worker.runtime.storage_monitor import StorageMonitor
from gamutfusion_worker.settings import load_settings

log = logging.getLogger(__name__)


@cache
def _backend(retry_seconds: float) -> Backend:
    return Backend(load_settings(), retry_seconds=retry_seconds)


@cache
def _monitor() -> StorageMonitor:
    return StorageMonitor(_backend(0), accepts_jobs=False)


def _beat() -> None:
    _backend(0).own_heartbeats.beat(_monitor().fault)


def _on_process_start(**_: Any) -> None:
    """Load the kernels and start the heartbeat. Celery gives a process no job until this has returned."""
    queue = _backend(0).settings.worker_queue
    try:
        from gamutfusion.warmup import load_kernels

        # A worker for one queue is mostly idle, and should add little to the start and to the memory.
        load_kernels(briefly=queue != "all")
        with suppress(RedisError):
            _monitor().refresh()
            _beat()
        _monitor().start()
        run_periodically("report to Redis", _beat, BEAT_SECONDS)
        if max_bytes := _backend(0).settings.job_memory_bytes:
            resource.setrlimit(resource.RLIMIT_DATA, (max_bytes, max_bytes))
    except Exception:
        # Celery would log this and hand out jobs regardless, and each of them would fail.
        log.exception("The kernels cannot be loaded, so this worker stops")
        os.kill(os.getppid(), CANNOT_WORK)
        os._exit(1)
    if not _monitor().fault:
        log.info("Ready for %s", {"all": "jobs", "short": "short jobs", "colours": "colours"}[queue])


def _on_setup_logging(**_: Any) -> None:
    set_up_logging(load_settings(), own_stream=True)
    # The pool keeps its messages from every handler, so that Python would print them as plain lines.
    get_logger().propagate = True


def _on_process_exit(pid: int, **_: Any) -> None:
    with suppress(RedisError):
        _backend(0).own_heartbeats.stop(pid)


def _on_task_failure(task_id: str, args: list[str], **_: Any) -> None:
    """Retry a job whose process has died. This runs in the main process, and is quicker than the lease."""
    with suppress(RedisError):
        recovery.retry(_backend(0), args[0], task_id)


signals.setup_logging.connect(_on_setup_logging)
signals.worker_process_init.connect(_on_process_start)
signals.worker_process_shutdown.connect(_on_process_exit)
signals.task_failure.connect(_on_task_failure)
signals.worker_shutting_down.connect(lambda how, **_: log.info("%s shutdown", how), weak=False)


def _run(task: Task, job_id: str) -> None:
    # A job waits for Redis as long as it takes, since giving up would count as a crash.
    backend = _backend(math.inf)
    if _monitor().fault:
        if job := backend.jobs.get(job_id):
            backend.queue.send(job_id, "resumed", job.queue)
        # Celery hands this process nothing more meanwhile. The watchdog would end a longer pause.
        time.sleep(min(1, backend.settings.lease_seconds / 2))
    else:
        with log_fields(job_id=job_id), stray_output_logged():
            fault = run_job(backend, job_id, task.request.id)
        if fault:
            _monitor().report(fault)
    release_freed_memory()


shared_task(name=TASK, bind=True)(_run)
