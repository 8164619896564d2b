"""Which worker processes can take a job. Each says so every few seconds, once its kernels are loaded."""

import logging
import os
import socket
import threading
from typing import Any

from redis import Redis, RedisError

log = logging.getLogger(__name__)

_KEY = "gamutfusion:workers"
_BEAT_SECONDS = 2
_SILENT_SECONDS = 15


class Heartbeats:
    def __init__(self, redis: Redis) -> None:
        self._redis: Any = redis
        self._stopped = threading.Event()

    def alive(self) -> list[str]:
        """List the worker processes that are ready, each as `host:pid`."""
        return self._redis.zrangebyscore(_KEY, self._clock() - _SILENT_SECONDS, "+inf")

    def start(self) -> None:
        threading.Thread(target=self._beat, name="heartbeat", daemon=True).start()

    def stop(self, pid: int) -> None:
        self._stopped.set()
        self._redis.zrem(_KEY, _name(pid))

    def forget_all(self) -> None:
        self._redis.delete(_KEY)

    def _beat(self) -> None:
        while not self._stopped.is_set():
            try:
                clock = self._clock()
                self._redis.zadd(_KEY, {_name(os.getpid()): clock})
                self._redis.zremrangebyscore(_KEY, "-inf", clock - _SILENT_SECONDS)
            except RedisError as error:
                log.warning("Cannot report to Redis: %s", error)
            self._stopped.wait(_BEAT_SECONDS)

    def _clock(self) -> int:
        # Redis's clock, since those of several machines may differ.
        return self._redis.time()[0]


def _name(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}"
