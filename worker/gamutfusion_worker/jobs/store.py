"""Job records in Redis: atomic changes, lists by owner and by status, and notification of a job's end."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal

from redis import Redis

from gamutfusion_worker.jobs.records import JobRecord

# Adds commands to the transaction that changes a job, given the job before and after.
StatusHook = Callable[[Any, JobRecord, JobRecord], None]

# When each job's files may go. It has those of half-made and half-deleted jobs too, so that none is left.
_EXPIRY = "gamutfusion:jobs:expiry"
# Longer than any upload to storage takes.
_UNCLAIMED_SECONDS = 6 * 3600
_PAGE = 200
# The notification of a job's end is lost if the connection drops just then, so waiters also poll.
_RECHECK_SECONDS = 1.0

# Safe to send twice, as the client does when a connection drops.
_ADD = """
local record, queued, owned, sequence, expiry, idempotency = unpack(KEYS)
local id, stored, created, max_queued = unpack(ARGV)
if redis.call('EXISTS', record) == 1 then return id end
local earlier = idempotency and redis.call('GET', idempotency)
if earlier then return earlier end
if redis.call('ZCARD', queued) >= tonumber(max_queued) then return false end
redis.call('SET', record, stored)
redis.call('ZADD', queued, created, id)
redis.call('ZADD', owned, redis.call('INCR', sequence), id)
redis.call('ZREM', expiry, id)
if idempotency then redis.call('SET', idempotency, id) end
return id
"""


def _key(job_id: str) -> str:
    """The key of a job's record, and the channel on which its end is announced."""
    return f"gamutfusion:job:{job_id}"


def _status_key(status: str) -> str:
    return f"gamutfusion:jobs:{status}"


def _owner_key(owner: str) -> str:
    return f"gamutfusion:owner:{owner}:jobs"


def _sent_with(owner: str, idempotency_key: str) -> str:
    return f"gamutfusion:owner:{owner}:idempotency:{idempotency_key}"


def _parse(stored: Any) -> JobRecord | None:
    return None if stored is None else JobRecord.model_validate_json(stored)


class JobStore:
    def __init__(self, redis: Redis, hooks: Sequence[StatusHook] = ()) -> None:
        self._redis: Any = redis
        self._hooks = hooks

    def announce(self, job_id: str) -> None:
        """Say that a job's files are about to be stored. Unless `add` follows, they expire."""
        self._redis.zadd(_EXPIRY, {job_id: time.time() + _UNCLAIMED_SECONDS})

    def add(self, job: JobRecord, max_queued: int) -> str | None:
        """Store a new job, and return its id, or that of an earlier one with its idempotency key.

        Returns None if the queue is full.
        """
        owned = _owner_key(job.owner)
        keys = [_key(job.id), _status_key("queued"), owned, f"{owned}:sequence", _EXPIRY]
        keys += [_sent_with(job.owner, job.idempotency.key)] if job.idempotency else []
        values = job.id, job.model_dump_json(), job.created_at.timestamp(), max_queued
        return self._redis.eval(_ADD, len(keys), *keys, *values)

    def get(self, job_id: str) -> JobRecord | None:
        return _parse(self._redis.get(_key(job_id)))

    def sent_with(self, owner: str, idempotency_key: str) -> JobRecord | None:
        job_id = self._redis.get(_sent_with(owner, idempotency_key))
        return job_id and self.get(job_id)

    def update(self, job_id: str, change: Callable[[JobRecord], JobRecord | None]) -> JobRecord | None:
        """Apply `change` atomically, perhaps calling it again. None if it declines or the job is gone."""

        def attempt(pipe: Any) -> JobRecord | None:
            job = _parse(pipe.get(_key(job_id)))
            if job is None or (changed := change(job)) is None:
                return None
            pipe.multi()
            pipe.set(_key(job_id), changed.model_dump_json())
            if changed.status != job.status:
                self._move(pipe, job, changed)
            return changed

        return self._redis.transaction(attempt, _key(job_id), value_from_callable=True)

    def _move(self, pipe: Any, before: JobRecord, after: JobRecord) -> None:
        pipe.zrem(_status_key(before.status), after.id)
        if after.expires_at:
            pipe.zadd(_EXPIRY, {after.id: after.expires_at.timestamp()})
            pipe.publish(_key(after.id), after.status)
        else:
            pipe.zadd(_status_key(after.status), {after.id: after.created_at.timestamp()})
        for hook in self._hooks:
            hook(pipe, before, after)

    def remove(self, job: JobRecord) -> None:
        """Remove a job's record. Its files count as expired until `forget_files` says that they are gone."""

        def attempt(pipe: Any) -> None:
            # A second removal must not take the idempotency key from a newer job.
            if not pipe.exists(_key(job.id)):
                return
            pipe.multi()
            pipe.delete(
                _key(job.id), *([_sent_with(job.owner, job.idempotency.key)] if job.idempotency else [])
            )
            for index in (_owner_key(job.owner), _status_key("queued"), _status_key("running")):
                pipe.zrem(index, job.id)
            pipe.zadd(_EXPIRY, {job.id: 0})
            pipe.publish(_key(job.id), "deleted")

        self._redis.transaction(attempt, _key(job.id))

    def forget_files(self, job_id: str) -> None:
        self._redis.zrem(_EXPIRY, job_id)

    def expired(self) -> list[str]:
        return self._redis.zrangebyscore(_EXPIRY, "-inf", time.time(), 0, 5 * _PAGE)

    def unfinished(self, status: Literal["queued", "running"]) -> dict[str, float]:
        """The id of each such job and when it was accepted, oldest first."""
        return dict(self._redis.zrange(_status_key(status), 0, -1, withscores=True))

    def running(self) -> list[JobRecord]:
        jobs = map(self.get, self.unfinished("running"))
        return [job for job in jobs if job and job.status == "running"]

    def count(self, status: Literal["queued", "running"]) -> int:
        return self._redis.zcard(_status_key(status))

    def wait(
        self, job_id: str, seconds: float, give_up: Callable[[], bool] = lambda: False
    ) -> JobRecord | None:
        """Return the job as soon as it ends, or as it is after `seconds`."""
        deadline = time.monotonic() + seconds
        with self._redis.pubsub() as listener:
            # The first message confirms the subscription, so the look after it misses nothing.
            listener.subscribe(_key(job_id))
            while (job := self.get(job_id)) and not job.finished:
                left = deadline - time.monotonic()
                if left <= 0 or give_up():
                    break
                listener.get_message(timeout=min(left, _RECHECK_SECONDS))
        return job

    def newest_first(self, owner: str, before: int | None = None) -> Iterator[tuple[int, JobRecord]]:
        """Each of the owner's jobs with its position, from which a later call can go on."""
        while page := self._redis.zrevrangebyscore(
            _owner_key(owner), "+inf" if before is None else f"({before}", "-inf", 0, _PAGE, withscores=True
        ):
            records = self._redis.mget([_key(job_id) for job_id, _ in page])
            for (_, position), stored in zip(page, records, strict=True):
                before = int(position)
                if job := _parse(stored):
                    yield before, job
