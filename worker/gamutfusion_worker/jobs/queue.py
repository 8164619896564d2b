"""The Celery app. A job is one task that carries only an id."""

import json
import os
import signal
import ssl
from typing import Any, Literal

from celery import Celery
from kombu.exceptions import OperationalError
from redis import ConnectionError as RedisConnectionError
from redis import Redis
from redis.connection import parse_url

from gamutfusion_worker.jobs.records import Priority
from gamutfusion_worker.settings import Settings

TASK = "gamutfusion.run_job"
# What a job's process sends to its worker when it cannot start.
CANNOT_WORK = signal.SIGUSR2

QueuePriority = Literal["resumed"] | Priority

_QUEUE = "gamutfusion:queue"
# In the order in which they are served. A job that broke off has had its wait already.
_PRIORITIES: list[QueuePriority] = ["resumed", "high", "normal", "low"]
# The list that Celery keeps for each.
_LISTS = [_QUEUE, *(f"{_QUEUE}#{step}" for step in range(1, len(_PRIORITIES)))]
_TAKEN = {"unacked_key": "gamutfusion:queue:taken", "unacked_index_key": "gamutfusion:queue:taken:index"}


def create_celery(settings: Settings) -> Celery:
    # Celery lets these override its configuration, and they would be some other program's.
    for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
        os.environ.pop(f"CELERY_{name}", None)
    app = Celery("gamutfusion", include=["gamutfusion_worker.runtime.task"])
    app.conf.update(
        **_broker(settings.required_redis_url()),
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            **_TAKEN,
            "priority_steps": list(range(len(_PRIORITIES))),
            "sep": "#",
            # This only clears away a dead worker's messages. Its jobs come back when their leases lapse.
            "visibility_timeout": settings.job_timeout + 60,
            "unacked_restore_throttle": 1,
            "socket_timeout": 10,
            "socket_connect_timeout": 3,
        },
        task_default_queue=_QUEUE,
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        # With these two, a worker takes a job only when it has a process free for it.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        # Thread pools do not survive a fork.
        worker_pool_start_method="spawn",
        # A new process may first have to compile its kernels.
        worker_proc_alive_timeout=1800,
    )
    return app


def _broker(url: str) -> dict[str, Any]:
    if url.startswith("unix://"):
        parts = parse_url(url)
        address = url.removeprefix("unix://").partition("?")[0]
        return {"broker_url": f"redis+socket://{address}?virtual_host={parts.get('db', 0)}"}
    if url.startswith("rediss://"):
        # Left to itself, Celery checks no certificate.
        return {"broker_url": url, "broker_use_ssl": {"ssl_cert_reqs": ssl.CERT_REQUIRED}}
    return {"broker_url": url}


class JobQueue:
    def __init__(self, settings: Settings, redis: Redis) -> None:
        self._celery = create_celery(settings)
        self._redis: Any = redis

    def send(self, job_id: str, priority: QueuePriority) -> None:
        """Queue a message for a job. Sending two is safe, since only one can claim the job."""
        try:
            self._celery.send_task(
                TASK, args=[job_id], priority=_PRIORITIES.index(priority), shadow=job_id, ignore_result=True
            )
        except OperationalError as error:
            raise RedisConnectionError(str(error)) from error

    def priorities(self) -> dict[str, QueuePriority]:
        """Return the highest priority at which each job has a message waiting."""
        return {
            json.loads(message)["headers"]["shadow"]: priority
            for priority, key in reversed(list(zip(_PRIORITIES, _LISTS, strict=True)))
            for message in self._redis.lrange(key, 0, -1)
        }

    def clear(self) -> None:
        """Forget every message, taken or not. Only for when no worker is running."""
        self._redis.delete(*_LISTS, *_TAKEN.values())
