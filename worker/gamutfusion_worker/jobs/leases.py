"""A running job has a lease, which its worker keeps renewing. One that lapses means a dead worker."""

from typing import Any

from redis import Redis


def _key(delivery: str) -> str:
    return f"gamutfusion:lease:{delivery}"


class Leases:
    """The leases in Redis. Each is named by its `delivery`: the id of the message that began the attempt."""

    def __init__(self, redis: Redis, seconds: float) -> None:
        self._redis: Any = redis
        self._milliseconds = round(seconds * 1000)

    def renew(self, delivery: str) -> None:
        self._redis.set(_key(delivery), 1, px=self._milliseconds)

    def is_held(self, delivery: str | None) -> bool:
        return delivery is not None and bool(self._redis.exists(_key(delivery)))
