"""Start a Celery worker whose processes share the machine's cores between them."""

import logging
import multiprocessing
import os
import signal
import socket
import tempfile
import warnings
from functools import partial
from typing import Any

from celery.exceptions import SecurityWarning

from gamutfusion.compute.machine import available_cores
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.expiry import SCRATCH_CHECK_SECONDS, expire_jobs, expire_scratch
from gamutfusion_worker.jobs.queue import CANNOT_WORK, QUEUES, create_celery
from gamutfusion_worker.jobs.recovery import Sweeper
from gamutfusion_worker.jobs.webhooks import WebhookSender
from gamutfusion_worker.runtime.periodic import run_periodically
from gamutfusion_worker.runtime.watchdog import Watchdog
from gamutfusion_worker.settings import Settings

log = logging.getLogger(__name__)


def _start_periodic_tasks(settings: Settings, worker: Any) -> None:
    backend, interval = Backend(settings), settings.lease_seconds / 4
    run_periodically("renew leases", Watchdog(backend, worker).check, min(interval, 1))
    run_periodically("look for lost jobs", Sweeper(backend).sweep, interval)
    run_periodically("remove expired jobs", partial(expire_jobs, backend), min(interval, 5))
    run_periodically("remove unfinished files", partial(expire_scratch, backend), SCRATCH_CHECK_SECONDS)
    if settings.webhook_hosts:
        sender = WebhookSender(settings, backend.redis, backend.jobs, backend.leases)
        run_periodically("deliver webhooks", sender.deliver_due, min(interval, 0.25))


def run_worker(settings: Settings) -> int:
    """Work until told to stop, and return the exit code. SIGTERM lets running jobs finish first."""
    if (threads := settings.threads or 1) * settings.worker_processes > (cores := available_cores()):
        log.warning(
            "%d processes of %d threads will compete for %d cores", settings.worker_processes, threads, cores
        )
    # The warning about root recommends an option that only Celery's own command has.
    warnings.simplefilter("ignore", SecurityWarning)
    # Celery prints a plain line when it stops, which would land in the log. The task module logs it instead.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # So does the process that tidies up the pool's locks after a kill, which is only its job.
    quiet = "ignore:semaphore_tracker"
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, (os.environ.get("PYTHONWARNINGS"), quiet)))
    # The pool would make a folder for a file that it unlinks at once, and a kill would leave that behind.
    multiprocessing.current_process()._config["tempdir"] = tempfile.gettempdir()  # type: ignore[attr-defined]
    app = create_celery(settings)
    worker = app.Worker(
        hostname=f"gamutfusion-{os.getpid()}@{socket.gethostname()}",
        concurrency=settings.worker_processes,
        queues=None if settings.worker_queue == "all" else [QUEUES[settings.worker_queue]],
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    # Celery's own ways to stop all end in exit code 0.
    signal.signal(CANNOT_WORK, lambda *_: os._exit(1))
    _start_periodic_tasks(settings, worker)
    worker.start()
    return worker.exitcode or 0
