"""Run Valkey, the API and workers together on one machine, restart any that dies, and stop them in order."""

import fcntl
import json
import logging
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from redis import RedisError

from gamutfusion.errors import InputError
from gamutfusion_service.server.child_process import ChildProcess
from gamutfusion_service.server.embedded_redis import valkey_command
from gamutfusion_service.server.http_server import address_of, listen
from gamutfusion_service.server.redis_log import repair_log
from gamutfusion_worker.jobs import recovery
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.heartbeat import Heartbeats
from gamutfusion_worker.settings import Settings, WorkerQueue, variable
from gamutfusion_worker.storage.files import StorageUnavailable

log = logging.getLogger(__name__)

_GAMUTFUSION = [sys.executable, "-P", "-m", "gamutfusion_service"]
_LOCK_SECONDS = 2
_POLL_SECONDS = 0.05
# The API's time to send the last answers, if the jobs have used up all of theirs.
_LAST_ANSWERS_SECONDS = 3


class ChildStopped(Exception):
    """A child process ended before the service was ready, so starting it again would not help."""


class _AskedToStop(Exception):
    pass


def serve(settings: Settings, on_ready: Callable[[str], None]) -> None:
    """Run until a signal says stop. `on_ready` gets the address, once a job sent there would be run."""
    data_dir = settings.data_dir.resolve()
    # The stack unwinds in the order that loses nothing: API, workers, and Valkey last.
    with suppress(_AskedToStop), ExitStack() as stack:
        lock = stack.enter_context(_lock_data_dir(data_dir))
        listener = stack.enter_context(listen(settings))
        # Not under the data folder or TMPDIR, since a socket's path may have only about 100 bytes.
        socket = Path(stack.enter_context(TemporaryDirectory(prefix="gamutfusion-", dir="/tmp")), "valkey")
        backend = Backend(settings.model_copy(update={"redis_url": f"unix://{socket}"}))
        os.environ[variable("data_dir")] = str(data_dir)
        os.environ[variable("redis_url")] = f"unix://{socket}"
        children = _Children(stack)

        # It holds the lock too, so that two servers never write one log, even if this process is killed.
        command = valkey_command(data_dir / "valkey", socket)
        valkey = ChildProcess(
            f"Valkey (see {data_dir / 'valkey/valkey.log'})", command, signal.SIGTERM, [lock]
        )
        valkey.before_restart = lambda: repair_log(data_dir / "valkey")
        valkey.before_restart()
        children.start(valkey)
        children.wait_until(lambda: _answers(backend))
        recovery.rebuild_queue(backend)
        _mark_storage(backend)
        stack.callback(_if_redis_answers, recovery.pause_running, backend)

        workers = [_worker(queue, backend) for queue in get_args(WorkerQueue)]
        # The port stays open in this process, so a client that comes during a restart only waits.
        port = listener.fileno()
        api = ChildProcess(
            "The API", [*_GAMUTFUSION, "api", "--socket-fd", str(port)], signal.SIGKILL, [port]
        )
        api.before_restart = lambda: backend.scratch.sweep("upload")
        for child in (*workers, api):
            children.start(child)
        address = address_of(listener)
        children.wait_until(lambda: _is_ready(address) and _have_started(backend))
        on_ready(address)
        children.keep_running()
        _drain(children, workers, api, backend)


def _worker(queue: WorkerQueue, backend: Backend) -> ChildProcess:
    """It is killed outright: a job that it was running is queued again, and it has no other state."""
    name, variables = "The worker", {variable("worker_queue"): str(queue)}
    if queue != "all":
        name, variables[variable("worker_processes")] = f"The worker for the queue `{queue}`", "1"
    retry = partial(_if_redis_answers, partial(recovery.retry_running, queue=queue), backend)
    return ChildProcess(
        name, [*_GAMUTFUSION, "worker"], signal.SIGKILL, before_restart=retry, variables=variables
    )


def _have_started(backend: Backend) -> bool:
    with suppress(RedisError):
        return all(Heartbeats(backend.redis, queue).count() for queue in get_args(WorkerQueue))
    return False


def _mark_storage(backend: Backend) -> None:
    # The API and the worker will report any fault.
    with suppress(StorageUnavailable, OSError):
        if not backend.settings.s3_url:
            # The records lie in this very folder, so it is the right one, whatever a backup left out.
            backend.marker.restore()
        backend.marker.check(may_create=True)


def _drain(children: "_Children", workers: list[ChildProcess], api: ChildProcess, backend: Backend) -> None:
    """Let running jobs end. The API stops last, so that a client who waits for one gets its result."""
    deadline = time.monotonic() + backend.settings.drain_seconds
    if children.may_linger:
        log.info("Stopping once the running jobs have ended")
        for worker in workers:
            worker.drain()
        children.linger(
            lambda: any(each.exit_code is None for each in workers) and _has_running_jobs(backend), deadline
        )
        api.drain()
        deadline = max(deadline, time.monotonic() + _LAST_ANSWERS_SECONDS)
        children.linger(lambda: api.exit_code is None, deadline)


class _Children:
    """The supervisor's child processes, and the signals that it has received."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._children: list[ChildProcess] = []
        self._signals: list[int] = []
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, a hang-up stays ignored.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, lambda number, _: self._signals.append(number))

    def start(self, child: ChildProcess) -> None:
        child.start()
        self._children.append(child)
        self._stack.callback(child.stop)

    def wait_until(self, condition: Callable[[], bool]) -> None:
        while not self._signals:
            for child in self._children:
                if child.exit_code is not None:
                    raise ChildStopped(f"{child.name} stopped with exit code {child.exit_code}.")
            if condition():
                return
            time.sleep(_POLL_SECONDS)
        raise _AskedToStop

    def keep_running(self) -> None:
        while not self._signals:
            for child in self._children:
                child.keep_running()
            time.sleep(2 * _POLL_SECONDS)

    @property
    def may_linger(self) -> bool:
        """Whether there is time to drain. Ctrl-C, even after SIGTERM, means stop at once."""
        return set(self._signals) == {signal.SIGTERM}

    def linger(self, busy: Callable[[], bool], deadline: float) -> None:
        while self.may_linger and time.monotonic() < deadline and busy():
            time.sleep(_POLL_SECONDS)


def _if_redis_answers(step: Callable[[Backend], None], backend: Backend) -> None:
    # Otherwise the leases lapse, with the same effect.
    with suppress(RedisError):
        step(backend)


def _has_running_jobs(backend: Backend) -> bool:
    with suppress(RedisError):
        return backend.jobs.count("running") > 0
    return False


@contextmanager
def _lock_data_dir(data_dir: Path) -> Iterator[int]:
    with (data_dir / "serve.lock").open("w") as lock:
        # The children of a server that was just killed take a moment to follow it.
        deadline = time.monotonic() + _LOCK_SECONDS
        while True:
            with suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            if time.monotonic() > deadline:
                raise InputError(
                    "invalid_setting",
                    f"Another `gamutfusion serve` is using {data_dir}. Stop it, or change --data-dir.",
                )
            time.sleep(_POLL_SECONDS)
        yield lock.fileno()


def _answers(backend: Backend) -> bool:
    with suppress(RedisError):
        return bool(backend.redis.ping())
    return False


def _is_ready(address: str) -> bool:
    connection = HTTPConnection(address.removeprefix("http://"), timeout=1)
    try:
        connection.request("GET", "/readyz")
        reply = connection.getresponse()
        # A fault of the storage is in the log and passes without a restart, so it does not hold up the start.
        return reply.status == 200 or json.load(reply)["code"] in ("storage_unavailable", "storage_full")
    except OSError:
        return False
    finally:
        connection.close()
