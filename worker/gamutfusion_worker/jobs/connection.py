"""Connections to Redis that follow a failover, and writes that a full Redis still takes."""

import math
from collections.abc import Callable
from typing import Any

from redis import Connection, ConnectionPool, Redis, ResponseError
from redis import ConnectionError as RedisConnectionError
from redis.backoff import ConstantBackoff
from redis.connection import parse_url
from redis.retry import Retry

BACKOFF_SECONDS = 0.2

# The server is no longer the primary, or takes no writes for now. Its address may lead to another by now.
_REFUSALS = {"READONLY", "UNBLOCKED", "MASTERDOWN", "NOREPLICAS", "MISCONF"}

# ARGV has the expected and the new value of KEYS[1], and then each command after its number of words.
_COMMIT = """#!lua flags=allow-oom
if KEYS[1] then
  local stored = redis.call('GET', KEYS[1]) or ''
  if stored ~= ARGV[1] then return stored == ARGV[2] and {} end
end
local replies, at = {}, 3
while ARGV[at] do
  local last = at + ARGV[at]
  replies[#replies + 1] = redis.call(unpack(ARGV, at + 1, last))
  at = last + 1
end
return replies
"""


def pool_options(url: str, on_refusal: Callable[[], None] = lambda: None) -> dict[str, Any]:
    """The arguments of a connection pool for this URL. Celery's broker gets the same ones."""
    options = {"socket_timeout": 10, "socket_connect_timeout": 3, "max_connections": 10_000, **parse_url(url)}
    base: Any = options.get("connection_class", Connection)

    class Reconnecting(base):
        def read_response(self, *args: Any, **kwargs: Any) -> Any:
            try:
                return super().read_response(*args, **kwargs)
            except ResponseError as error:
                if error.status_code not in _REFUSALS:
                    raise
                self.disconnect()
                on_refusal()
                raise RedisConnectionError(f"Redis takes no writes: {error}") from error

    return options | {"connection_class": Reconnecting}


def connect(url: str, retry_seconds: float) -> Redis:
    """A client that keeps trying for `retry_seconds`, which may be infinite."""
    retries = -1 if math.isinf(retry_seconds) else round(retry_seconds / BACKOFF_SECONDS)
    # The idle connections lead to the same server as the one that was refused.
    options = pool_options(url, lambda: pool.disconnect(inuse_connections=False))
    options |= {"decode_responses": True, "retry": Retry(ConstantBackoff(BACKOFF_SECONDS), retries)}
    pool = ConnectionPool(**options)
    return Redis(connection_pool=pool)


def check_writable(redis: Redis) -> None:
    """Raise what a write would raise. Redis refuses such a script if it is full or read-only."""
    redis.eval("#!lua\nreturn 1", 0)


def commit(
    redis: Any, build: Callable[[Any], object], *, swap: tuple[str, str, str] | None = None
) -> list[Any] | None:
    """Run the commands that `build` gives to a pipeline, atomically, and return their replies.

    Unlike MULTI, this works above `maxmemory`. So it is only for the bounded work on accepted jobs.

    `swap` is a key, the value that it must have, and the one that the commands leave ("" for none). If it has
    the latter already, they were run by a try whose reply was lost. If it has neither, None is returned.
    """
    build(pipe := redis.pipeline())
    words = [word for command, _ in pipe.command_stack for word in (len(command), *command)]
    return redis.eval(_COMMIT, 1 if swap else 0, *(swap or ("", "")), *words)
