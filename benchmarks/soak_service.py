"""The service that the soak runs against, and each way in which it is killed or broken."""

import json
import os
import random
import signal
import sys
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

_WHILE_DRAWING = ("drawing job", "drawing worker")
VICTIMS = ("job process", "worker", *_WHILE_DRAWING, "Redis", "API", "everything")
FAULTS = ("storage refuses", "storage vanishes", "full Redis", "failover", "torn log", "stalled clients")

_QUEUES = ("all", "all", "short", "colours")
_FAULT_SECONDS = 4, 10
_SETTLE_SECONDS = 150
_CLIENTS_OF_EACH_STALL = 100


def _is_json(line: str) -> bool:
    with suppress(ValueError):
        return isinstance(json.loads(line), dict)
    return False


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
        self._workers = [stack.start_worker(worker_queue=queue) for queue in _QUEUES]

    def can_suffer(self, event: str) -> bool:
        """A worker can be killed while it draws only if one is drawing now."""
        self._drawers = self._drawing() if event in _WHILE_DRAWING else []
        return event not in _WHILE_DRAWING or bool(self._drawers)

    def suffer(self, event: str, chance: random.Random) -> None:
        if event in (*VICTIMS, "torn log"):
            self._kill(event, chance.randrange(len(_QUEUES)))
        else:
            with self._fault(event):
                time.sleep(chance.uniform(*_FAULT_SECONDS))

    def leftovers(self) -> dict[str, int]:
        """Call it once every job has ended."""
        stack = self.stack
        # A killed API's upload cannot be told from a slow one at once.
        with suppress(AssertionError):
            until(lambda: not list(stack.data.glob("unfinished/*")), _SETTLE_SECONDS)
        living = {pid for part in (stack.api, *self._workers) for pid in part.family()}
        orphans = [
            each.info["cmdline"]
            for each in psutil.process_iter(["environ", "cmdline"])
            if (each.info["environ"] or {}).get("GAMUTFUSION_DATA_DIR") == str(stack.data)
            and each.pid not in living
        ]
        files = [*stack.folder.glob("tmp/*"), *stack.data.glob("unfinished/*")]
        logs = [*stack.folder.glob("api-*.log"), *stack.folder.glob("worker-*.log")]
        plain = [line for log in logs for line in log.read_text().splitlines() if not _is_json(line)]
        found = {
            "Orphaned processes": orphans,
            "Scratch files left": files,
            "Log lines that are not JSON": plain,
        }
        for each in (*orphans, *files, *plain):
            print(each, file=sys.stderr)
        return {name: len(items) for name, items in found.items()}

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
        if victim in _WHILE_DRAWING:
            which = self._drawers[0]
        if victim in ("job process", "drawing job"):
            os.kill(until(self._workers[which].job_process), signal.SIGKILL)
        workers = list(range(len(_QUEUES))) if everything else [which] * victim.endswith("worker")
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
            self._workers[each] = stack.start_worker(worker_queue=_QUEUES[each])

    def _drawing(self) -> list[int]:
        """The workers for which PDFium is at work at this moment."""

        def draws(process: psutil.Process) -> bool:
            is_pdfium = any(each.endswith("pdfium_process.py") for each in process.cmdline())
            return is_pdfium and process.status() == psutil.STATUS_RUNNING and process.num_threads() > 1

        with suppress(psutil.Error):
            families = (psutil.Process(each.popen.pid).children(recursive=True) for each in self._workers)
            return [which for which, family in enumerate(families) if any(map(draws, family))]
        return []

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
