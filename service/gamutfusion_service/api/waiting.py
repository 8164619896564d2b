"""Let a client wait for a job's end, with `Prefer: wait=N` (RFC 7240)."""

import re
import socket
import threading

from flask import current_app, request
from redis import RedisError

from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.records import JobRecord

_WAIT = re.compile(r'(?:^|[,;])\s*wait\s*=\s*"?([0-9]+)', re.IGNORECASE)


class WaitingRoom:
    """Each waiting client holds a thread. There are fewer seats than threads, so others are still served."""

    def __init__(self, seats: int) -> None:
        self.seats = threading.Semaphore(seats)
        self.closed = False


def after_waiting(job: JobRecord) -> JobRecord | None:
    """The job after the wait that the request asks for, if any. None if it is deleted meanwhile."""
    room: WaitingRoom = current_app.extensions["waiting_room"]
    # As the RFC asks, a preference that cannot be understood or granted is ignored.
    asked = _WAIT.search(request.headers.get("Prefer", ""))
    if job.finished or not asked or not room.seats.acquire(blocking=False):
        return job
    try:
        seconds = min(float(asked[1]), backend().settings.max_wait)
        return backend().jobs.wait(job.id, seconds, lambda: room.closed or _has_hung_up())
    except RedisError:
        # The job is accepted, and an error here would make the client send it again.
        return job
    finally:
        room.seats.release()


def _has_hung_up() -> bool:
    connection = request.environ.get("gunicorn.socket")
    try:
        return connection is not None and connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b""
    except OSError as error:
        return not isinstance(error, BlockingIOError)
