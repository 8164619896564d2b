"""Let a client wait for a job's end, with `Prefer: wait=N` (RFC 7240)."""

import re
import socket
import threading

from flask import current_app, request
from redis import RedisError

from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.records import JobRecord

_WAIT = re.compile(r'(?:^|[,;])\s*wait\s*=\s*"?([0-9]+)', re.IGNORECASE)


class LongPolls:
    """Limits the clients that wait at once. Each holds a thread, and some threads must stay free."""

    def __init__(self, slots: int) -> None:
        self.slots = threading.Semaphore(slots)
        self.closed = False


def after_waiting(job: JobRecord) -> JobRecord | None:
    """Wait as long as the request asks, if at all, and return the job. None if it is deleted meanwhile."""
    polls: LongPolls = current_app.extensions["long_polls"]
    # As the RFC asks, a preference that cannot be understood or granted is ignored.
    asked = _WAIT.search(request.headers.get("Prefer", ""))
    if job.finished or not asked or not polls.slots.acquire(blocking=False):
        return job
    try:
        seconds = min(float(asked[1]), backend().settings.max_wait)
        return backend().jobs.wait(job.id, seconds, lambda: polls.closed or _has_hung_up())
    except RedisError:
        # The job is accepted, and an error here would make the client send it again.
        return job
    finally:
        polls.slots.release()


def _has_hung_up() -> bool:
    connection = request.environ.get("gunicorn.socket")
    try:
        return connection is not None and connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b""
    except OSError as error:
        return not isinstance(error, BlockingIOError)
