"""Leases, which their holder keeps renewing. One that lapses means a dead worker."""

import secrets
from typing import Any

from redis import Redis

from gamutfusion_worker.jobs.connection import commit

_LEAD = """#!lua flags=allow-oom
if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return false end
return redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
"""


def _key(name: str) -> str:
    return f"gamutfusion:lease:{name}"


class Leases:
    """A running job's lease is named by its `delivery`: the id of the message that began the attempt.

    A queued job that must rest before its next attempt has one that is named by its id.
    """

    def __init__(self, redis: Redis, seconds: float) -> None:
        self._redis: Any = redis
        self._milliseconds = round(seconds * 1000)
        self._holder = secrets.token_hex(8)

    def renew(self, name: str, seconds: float = 0) -> None:
        milliseconds = round(seconds * 1000) or self._milliseconds
        commit(self._redis, lambda pipe: pipe.set(_key(name), 1, px=milliseconds))

    def is_held(self, name: str | None) -> bool:
        return name is not None and bool(self._redis.exists(_key(name)))

    def lead(self, duty: str) -> bool:
        """Take or keep a duty that one worker does for all. It is free again after half a lease."""
        key = f"gamutfusion:leader:{duty}"
        return bool(self._redis.eval(_LEAD, 1, key, self._holder, self._milliseconds // 2))
