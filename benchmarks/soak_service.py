"""The service that the soak runs against, and each way in which it is killed or broken."""

import os
import random
import signal
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
from redis import Redis

from gamutfusion_service.server.embedded_redis import valkey_program
from gamutfusion_service.server.redis_log import repair_log
from tests.support.faults import (
    STALLS,
    Bucket,
    Relay,
    fail_over,
    full,
    remounted,
    running,
    stalled_clients,
    tear_log,
)
from tests.support.processes import Process, free_port, redis_server, until
from tests.support.stack import Stack

VICTIMS = ("job process", "worker", "Redis", "API", "everything")
FAULTS = ("storage refuses", "storage vanishes", "full Redis", "failover", "torn log", "stalled clients")

_FAULT_SECONDS = 4, 10
_CLIENTS_OF_EACH_STALL = 100


class Service:
    """`api_life` stands for the API's present run, and is None from its kill until it answers again."""

    def __init__(self, stack: Stack, s3: bool) -> None:
        self.stack = stack
        for name in ("volume", "empty"):
            (stack.folder / name).mkdir()
        (stack.folder / "a file").touch()
        stack.data.symlink_to("volume")
        self._bucket = stack.enter_context(Bucket(stack.folder)) if s3 else None
        self._relay = stack.enter_context(running(Relay(free_port())))
        stack.settings |= self._bucket.settings if self._bucket else {}
        stack.settings["redis_url"] = f"redis://127.0.0.1:{self._relay.port}/0"
        self._redis = self._start_redis(self._relay.target)
        self.address = stack.start_api().address
        self.api_life: object = object()
        self._workers = [stack.start_worker(), stack.start_worker()]

    def suffer(self, event: str, chance: random.Random) -> None:
        if event in (*VICTIMS, "torn log"):
            self._kill(event, chance.randrange(2))
        else:
            with self._fault(event):
                time.sleep(chance.uniform(*_FAULT_SECONDS))

    def megabytes(self) -> list[float]:
        """The resident memory of the API, of the larger worker and of Redis."""

        def resident(part: Process) -> float:
            total = 0
            for pid in part.family():
                with suppress(psutil.Error):
                    total += psutil.Process(pid).memory_info().rss
            return total / 1e6

        return [resident(self.stack.api), max(map(resident, self._workers)), resident(self._redis)]

    def _kill(self, victim: str, which: int) -> None:
        """Kill it with SIGKILL and start it again, as a supervisor would."""
        stack, everything = self.stack, victim == "everything"
        if victim == "job process":
            os.kill(until(self._workers[which].job_process), signal.SIGKILL)
        workers = [0, 1] if everything else [which] * (victim == "worker")
        redis, api = everything or victim in ("Redis", "torn log"), everything or victim == "API"
        if api:
            self.api_life = None
        for part in [self._redis] * redis + [stack.api] * api + [self._workers[each] for each in workers]:
            part.stop(signal.SIGKILL)
        if victim == "torn log":
            tear_log(self._redis_folder(self._relay.target))
        if redis:
            self._redis = self._start_redis(self._relay.target)
        if api:
            stack.start_api()
            self.api_life = object()
        for each in workers:
            self._workers[each] = stack.start_worker()

    def _fault(self, name: str) -> AbstractContextManager[Any]:
        if name == "storage refuses":
            return self._bucket.refusing() if self._bucket else remounted(self.stack.data, "a file")
        if name == "storage vanishes":
            return self._bucket.absent() if self._bucket else remounted(self.stack.data, "empty")
        if name == "full Redis":
            return full(Redis("127.0.0.1", self._relay.target))
        return self._failover() if name == "failover" else self._stalls()

    @contextmanager
    def _failover(self) -> Iterator[None]:
        old, port = self._redis, free_port()
        self._redis = self._start_redis(port, "--replicaof", "127.0.0.1", str(self._relay.target))
        fail_over(self._relay, port)
        yield
        old.stop()

    @contextmanager
    def _stalls(self) -> Iterator[None]:
        with ExitStack() as clients:
            for sent in STALLS.values():
                clients.enter_context(stalled_clients(self.address, sent, _CLIENTS_OF_EACH_STALL))
            # Long enough for the API to give up on them.
            time.sleep(self.stack.settings["stall_seconds"])
            yield

    def _start_redis(self, port: int, *flags: str) -> Process:
        """Start the Valkey of `serve`, after the same repair, and on a port so that it can have a replica."""
        folder = self._redis_folder(port)
        folder.mkdir(exist_ok=True)
        repair_log(folder)
        command = [str(valkey_program()), "--appendonly", "yes", "--appendfsync", "no", "--save", ""]
        command += ["--repl-diskless-sync-delay", "0", *flags]
        return self.stack.enter_context(redis_server(folder, port, command))

    def _redis_folder(self, port: int) -> Path:
        return self.stack.folder / f"valkey-{port}"
