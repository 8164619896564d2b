"""Job records in Redis: atomic changes, lists by owner and by status, and notification of a job's end."""

import hashlib
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Literal, get_args

from redis import Redis

from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.records import JobRecord, Status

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
local record, queued, owned, owned_queued, sequence, expiry, labelled, idempotency = unpack(KEYS)
local id, stored, created, max_queued = unpack(ARGV)
if redis.call('EXISTS', record) == 1 then return id end
local earlier = idempotency and redis.call('GET', idempotency)
if earlier then return earlier end
if redis.call('ZCARD', queued) >= tonumber(max_queued) then return false end
redis.call('SET', record, stored)
redis.call('ZADD', queued, created, id)
local position = redis.call('INCR', sequence)
redis.call('ZADD', owned, position, id)
redis.call('ZADD', owned_queued, position, id)
redis.call('ZADD', labelled, position, id)
redis.call('ZREM', expiry, id)
if idempotency then redis.call('SET', idempotency, id) end
return id
"""

# The first release kept no lists by owner and status. While these do not add up to the owner's whole list,
# each call files one more page of it, and returns 1 if there may be more.
_INDEX = """#!lua flags=allow-oom
local owned, cursor = unpack(KEYS)
local record_prefix, page_size = unpack(ARGV)
local listed = 0
for at = 3, #KEYS do listed = listed + redis.call('ZCARD', KEYS[at]) end
local page = {}
if listed ~= redis.call('ZCARD', owned) then
  local before = redis.call('GET', cursor)
  if not before then redis.call('UNLINK', unpack(KEYS, 3)) end
  page = redis.call('ZREVRANGEBYSCORE', owned, before or '+inf', '-inf', 'WITHSCORES', 'LIMIT', 0, page_size)
end
if #page == 0 then
  redis.call('DEL', cursor)
  return 0
end
for at = 1, #page, 2 do
  local stored = redis.call('GET', record_prefix .. page[at])
  if stored then
    -- The pattern is much quicker than decoding, and fits every record that pydantic wrote.
    local status = stored:match('"status":"(%l+)","progress":{') or cjson.decode(stored).status
    redis.call('ZADD', owned .. ':' .. status, page[at + 1], page[at])
  else
    redis.call('ZREM', owned, page[at])
  end
end
redis.call('SET', cursor, '(' .. page[#page])
return 1
"""


def _key(job_id: str) -> str:
    """The key of a job's record, and the channel on which its end is announced."""
    return f"gamutfusion:job:{job_id}"


def _status_key(status: str) -> str:
    return f"gamutfusion:jobs:{status}"


def _owner_key(owner: str, status: Status | None = None) -> str:
    """The list of an owner's jobs, or of those with one status. A job has the same position in both."""
    return f"gamutfusion:owner:{owner}:jobs" + (f":{status}" if status else "")


def _label_key(owner: str, label: str | None) -> str:
    """The list of an owner's jobs with one label. Without one, it is the owner's whole list."""
    if label is None:
        return _owner_key(owner)
    return f"gamutfusion:owner:{owner}:label:{hashlib.sha256(label.encode()).hexdigest()}"


def _owner_keys_by_status(owner: str) -> list[str]:
    return [_owner_key(owner, status) for status in get_args(Status)]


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
        keys = [_key(job.id), _status_key("queued"), owned, _owner_key(job.owner, "queued")]
        keys += [f"{owned}:sequence", _EXPIRY, _label_key(job.owner, job.label)]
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
        while stored := self._redis.get(_key(job_id)):
            job = JobRecord.model_validate_json(stored)
            if (changed := change(job)) is None:
                break
            text = changed.model_dump_json()
            write = partial(self._write, before=job, after=changed, text=text)
            if commit(self._redis, write, swap=(_key(job_id), stored, text)) is not None:
                return changed
        return None

    def _write(self, pipe: Any, before: JobRecord, after: JobRecord, text: str) -> None:
        pipe.set(_key(after.id), text)
        if after.status == before.status:
            return
        position = self._redis.zscore(_owner_key(after.owner), after.id) or 0
        pipe.zrem(_owner_key(after.owner, before.status), after.id)
        pipe.zadd(_owner_key(after.owner, after.status), {after.id: position})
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

        def write(pipe: Any) -> None:
            pipe.delete(_key(job.id))
            if job.idempotency:
                pipe.delete(_sent_with(job.owner, job.idempotency.key))
            owned = _owner_key(job.owner), _label_key(job.owner, job.label), *_owner_keys_by_status(job.owner)
            for index in (*owned, _status_key("queued"), _status_key("running")):
                pipe.zrem(index, job.id)
            pipe.zadd(_EXPIRY, {job.id: 0})
            pipe.publish(_key(job.id), "deleted")

        # Only while the record is there: a second removal must not take the idempotency key from a newer job.
        while stored := self._redis.get(_key(job.id)):
            commit(self._redis, write, swap=(_key(job.id), stored, ""))

    def expire_files_in(self, job_id: str, seconds: float) -> None:
        commit(self._redis, lambda pipe: pipe.zadd(_EXPIRY, {job_id: time.time() + seconds}))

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

    def longest_wait(self) -> float:
        """The seconds since the oldest queued job was accepted."""
        oldest = self._redis.zrange(_status_key("queued"), 0, 0, withscores=True)
        return time.time() - oldest[0][1] if oldest else 0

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

    def newest_first(
        self,
        owner: str,
        status: Status | None = None,
        before: int | None = None,
        page_size: int = _PAGE,
        label: str | None = None,
    ) -> Iterator[tuple[int, JobRecord]]:
        """The owner's jobs, or those with this status and label, each with a position to go on from."""
        if status:
            self._complete_index(owner)
        listed = _label_key(owner, label) if label else _owner_key(owner, status)
        while page := self._redis.zrevrangebyscore(
            listed, "+inf" if before is None else f"({before}", "-inf", 0, page_size, True
        ):
            records = self._redis.mget([_key(job_id) for job_id, _ in page])
            for (_, position), stored in zip(page, records, strict=True):
                before = int(position)
                if (job := _parse(stored)) and status in (None, job.status):
                    yield before, job

    def _complete_index(self, owner: str) -> None:
        owned, by_status = _owner_key(owner), _owner_keys_by_status(owner)
        # A look first, since a Redis whose disk is full refuses any script that may write.
        pipe = self._redis.pipeline(transaction=False)
        for key in (owned, *by_status):
            pipe.zcard(key)
        total, *counts = pipe.execute()
        keys = [owned, f"{owned}:indexing", *by_status]
        while total != sum(counts) and self._redis.eval(_INDEX, len(keys), *keys, _key(""), _PAGE):
            pass
