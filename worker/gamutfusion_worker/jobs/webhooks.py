"""Tell a client that its job has ended, as the Standard Webhooks specification describes."""

import hmac
import logging
import re
import threading
import time
from base64 import b64encode
from collections import defaultdict, deque
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import datetime
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field
from redis import Redis, RedisError

from gamutfusion import __version__
from gamutfusion.errors import InputError, quoted
from gamutfusion_worker.jobs import metrics
from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.leases import Leases
from gamutfusion_worker.jobs.problems import Problem
from gamutfusion_worker.jobs.records import JobRecord, Status, Webhook
from gamutfusion_worker.jobs.store import JobStore
from gamutfusion_worker.logs import log_fields
from gamutfusion_worker.settings import HOST, Settings, signing_key

log = logging.getLogger(__name__)

MAX_TRIES = 8
_BACKOFF = 4
_TIMEOUT_SECONDS = 15
_GONE = 410
_THREADS_FOR_EACH_RECEIVER = 4

# Narrower than a URL may be, so that no two parsers could disagree about its host.
_URL = re.compile(rf"(https?)://({HOST})(?::([0-9]{{1,5}}))?(/[!\"$-~]{{0,2000}})?", re.IGNORECASE | re.ASCII)

# The jobs whose webhook is pending, by when it is due.
_OUTBOX = "gamutfusion:webhooks"


class EndedJob(BaseModel):
    id: str
    kind: str
    status: Status
    error: Problem | None = Field(description="Why the job failed; null unless it has.")
    label: str | None = Field(None, description="What was sent as `label`.")
    verdict: Literal["pass", "fail"] | None = Field(None, description="The result's verdict, if it has one.")
    outcome: Literal["ready", "needs_approval", "rejected"] | None = Field(
        None, description="The result's outcome, if it has one."
    )


class JobEvent(BaseModel):
    """What a webhook carries. `GET /v1/jobs/{id}` gives the result and the files."""

    type: Literal["job.succeeded", "job.failed", "job.cancelled"]
    timestamp: datetime = Field(description="When the job ended.")
    data: EndedJob


class Receiver(NamedTuple):
    secure: bool
    host: str
    port: int
    path: str


def receiver_at(url: str, settings: Settings) -> Receiver:
    """Parse a webhook's URL, and refuse one that the operator does not allow. This uses no network."""
    parts = _URL.fullmatch(url)
    if not parts or not 0 < int(parts[3] or 1) < 1 << 16:
        raise InputError(
            "invalid_webhook",
            "`webhook` must be like https://HOST/PATH, in ASCII, with no password and no #.",
        )
    secure, host = parts[1].lower() == "https", parts[2].lower()
    port = int(parts[3] or (443 if secure else 80))
    if not {host, f"{host}:{port}"} & set(settings.webhook_hosts):
        raise InputError(
            "webhook_not_allowed",
            f"Webhooks may not go to {quoted(f'{host}:{port}')}. "
            "The operator lists the hosts in GAMUTFUSION_WEBHOOK_HOSTS.",
        )
    return Receiver(secure, host.strip("[]"), port, parts[4] or "/")


def on_status_change(pipe: Any, before: JobRecord, job: JobRecord) -> None:
    """Make the webhook due in the transaction that ends the job, so that no crash can lose it."""
    if job.finished and job.webhook:
        pipe.zadd(_OUTBOX, {job.id: 0})


def signed_headers(secret: str, message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    digest = hmac.digest(signing_key(secret), f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": f"v1,{b64encode(digest).decode()}",
    }


@dataclass
class _Lane:
    """The jobs that wait for one host and port, and the threads that call it."""

    waiting: deque[str] = field(default_factory=deque)
    threads: list[threading.Thread] = field(default_factory=list)


class WebhookSender:
    """Delivers the webhooks that are due. One worker at a time does, with other threads for each receiver.

    A webhook stays due until it has been tried, so the next sender takes over from one that dies.
    """

    def __init__(self, settings: Settings, redis: Redis, jobs: JobStore, leases: Leases) -> None:
        self._settings = settings
        self._redis: Any = redis
        self._jobs = jobs
        self._leases = leases
        self._lanes: dict[tuple[str, int] | None, _Lane] = defaultdict(_Lane)
        self._taken: set[str] = set()

    def deliver_due(self) -> None:
        if not self._leases.lead("webhooks"):
            return
        for job_id in self._redis.zrangebyscore(_OUTBOX, "-inf", time.time()):
            if job_id not in self._taken:
                self._lanes[self._address(job_id)].waiting.append(job_id)
                self._taken.add(job_id)
        for address, lane in list(self._lanes.items()):
            lane.threads = [thread for thread in lane.threads if thread.is_alive()]
            for _ in range(min(len(lane.waiting), _THREADS_FOR_EACH_RECEIVER - len(lane.threads))):
                lane.threads.append(threading.Thread(target=self._drain, args=[lane.waiting], daemon=True))
                lane.threads[-1].start()
            if not lane.threads:
                del self._lanes[address]

    def _address(self, job_id: str) -> tuple[str, int] | None:
        if (job := self._jobs.get(job_id)) and job.webhook:
            with suppress(InputError):
                receiver = receiver_at(job.webhook.url, self._settings)
                return receiver.host, receiver.port
        return None

    def _drain(self, waiting: deque[str]) -> None:
        # Either the lane is empty, or Redis is away and the webhook is still due when it is back.
        with suppress(IndexError, RedisError):
            while True:
                job_id = waiting.popleft()
                try:
                    self._deliver(job_id)
                finally:
                    self._taken.discard(job_id)

    def _deliver(self, job_id: str) -> None:
        due = self._redis.zscore(_OUTBOX, job_id)
        if due is None or due > time.time() or not self._leases.lead("webhooks"):
            return
        job = self._jobs.get(job_id)
        if job and job.webhook and job.webhook.status == "pending" and self._try(job, job.webhook):
            pause = self._settings.webhook_retry_seconds * _BACKOFF**job.webhook.tries
            commit(self._redis, lambda pipe: pipe.zadd(_OUTBOX, {job_id: time.time() + pause}))
        else:
            self._redis.zrem(_OUTBOX, job_id)

    def _try(self, job: JobRecord, webhook: Webhook) -> bool:
        """Send it once and note the outcome. True if it should be tried again."""
        try:
            answer = self._post(job, receiver_at(webhook.url, self._settings))
            outcome = f"HTTP {answer}"
        except (OSError, HTTPException, ValueError) as error:
            answer, outcome = 0, error.code if isinstance(error, InputError) else type(error).__name__
        tries = webhook.tries + 1
        status = "failed" if tries >= MAX_TRIES or answer == _GONE else "pending"
        status = "delivered" if 200 <= answer < 300 else status
        tried = webhook.model_copy(update={"status": status, "tries": tries, "last_outcome": outcome})
        self._jobs.update(job.id, lambda job: job.changed(webhook=tried))
        commit(self._redis, lambda pipe: metrics.count(pipe, "webhook_tries", status))
        # Not the URL, which often holds a token.
        with log_fields(job_id=job.id, request_id=job.request_id):
            log.info("Webhook %s after try %d: %s", status, tries, outcome)
        return status == "pending"

    def _post(self, job: JobRecord, receiver: Receiver) -> int:
        data = dict(job) | {name: (job.result or {}).get(name) for name in ("verdict", "outcome")}
        event = {"type": f"job.{job.status}", "timestamp": job.finished_at, "data": data}
        body = JobEvent.model_validate(event).model_dump_json().encode()
        headers = {"Content-Type": "application/json", "User-Agent": f"gamutfusion/{__version__}"}
        headers |= signed_headers(
            self._settings.webhook_secret or "", f"msg_{job.id}", int(time.time()), body
        )
        # This client follows no redirect and uses no proxy, so only the listed host is ever reached.
        connect = HTTPSConnection if receiver.secure else HTTPConnection
        with closing(connect(receiver.host, receiver.port, timeout=_TIMEOUT_SECONDS)) as connection:
            connection.request("POST", receiver.path, body, headers)
            with connection.getresponse() as answer:
                return answer.status
