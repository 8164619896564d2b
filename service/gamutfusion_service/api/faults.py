"""What keeps a job that is sent now from being run. `/readyz` and the metrics report it."""

from contextlib import suppress

from flask import g
from redis import OutOfMemoryError, RedisError

from gamutfusion_service.api.route import backend, storage_monitor
from gamutfusion_worker.jobs.connection import check_writable
from gamutfusion_worker.jobs.heartbeat import Heartbeats
from gamutfusion_worker.jobs.records import QueueName, Waiting

# Each cause, gravest first, with the code and the detail of its problem.
FAULTS = {
    "redis_unavailable": ("queue_unavailable", "Redis cannot be reached, or takes no writes."),
    "redis_full": ("queue_unavailable", "Redis's memory is full. Delete old jobs, or raise its `maxmemory`."),
    "storage_unavailable": (
        "storage_unavailable",
        "The API, or every worker, cannot use the file storage. Their logs give the cause.",
    ),
    "storage_full": ("storage_full", "The disk of the API, or of every worker, is full. Delete old jobs."),
    "no_worker": (
        "no_worker",
        "No worker is ready. Start one, or give it time: its first start compiles its kernels.",
    ),
}
BUSY = Waiting(code="workers_busy", detail="It waits for its turn with a worker.")


def cause_of_waiting(queue: QueueName) -> Waiting:
    """Why any job in this queue waits at the moment. It is looked up once for each request."""
    known: dict[QueueName, Waiting] = g.setdefault("waiting", {})
    if queue not in known:
        known[queue] = BUSY
        # A job that was accepted must get its answer, even if Redis has just gone.
        with suppress(RedisError):
            workers = backend().heartbeats.count()
            if queue != "main":
                workers += Heartbeats(backend().redis, queue).count()
            if not workers["ready"]:
                code, detail = FAULTS[next(iter(workers), "no_worker")]
                known[queue] = Waiting(code=code, detail=detail)
    return known[queue]


def current_faults() -> list[str]:
    found = {storage_monitor().fault}
    try:
        workers = backend().heartbeats.count()
        if not workers["ready"]:
            found |= {"no_worker", *workers}
        check_writable(backend().redis)
    except RedisError as error:
        found.add("redis_full" if isinstance(error, OutOfMemoryError) else "redis_unavailable")
    return [cause for cause in FAULTS if cause in found]
