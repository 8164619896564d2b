"""Which worker processes can take a job. Each says so every few seconds, once its kernels are loaded."""

import os
import socket
from collections import Counter
from typing import Any

from redis import Redis

from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.settings import WorkerQueue

BEAT_SECONDS = 2

_SILENT_SECONDS = 15
_STATES = ("ready", "storage_unavailable", "storage_full")


class Heartbeats:
    def __init__(self, redis: Redis, queue: WorkerQueue) -> None:
        self._redis: Any = redis
        self._key = "gamutfusion:workers" + ("" if queue == "all" else f":{queue}")
        self._stopped = False

    def count(self) -> Counter[str]:
        """How many processes are `ready`, and how many are paused by each fault."""
        entries = self._redis.zrangebyscore(self._key, self._clock() - _SILENT_SECONDS, "+inf")
        return Counter(entry.rpartition(" ")[2] for entry in entries)

    def beat(self, fault: str | None) -> None:
        clock, entries = self._clock(), _entries(os.getpid())

        def write(pipe: Any) -> None:
            pipe.zrem(self._key, *entries.values())
            pipe.zadd(self._key, {entries[fault or "ready"]: clock})
            pipe.zremrangebyscore(self._key, "-inf", clock - _SILENT_SECONDS)

        if not self._stopped:
            commit(self._redis, write)

    def is_paused(self, pid: int) -> bool:
        """Whether this machine's process last said that it cannot use the storage."""
        return self._redis.zscore(self._key, _entries(pid)["storage_unavailable"]) is not None

    def stop(self, pid: int) -> None:
        self._stopped = True
        self._redis.zrem(self._key, *_entries(pid).values())

    def forget_all(self) -> None:
        self._redis.delete(self._key)

    def _clock(self) -> int:
        # Redis's clock, since those of several machines may differ.
        return self._redis.time()[0]


def _entries(pid: int) -> dict[str, str]:
    return {state: f"{socket.gethostname()}:{pid} {state}" for state in _STATES}
