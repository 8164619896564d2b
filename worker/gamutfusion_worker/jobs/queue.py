"""The Celery app. A job is one task that carries only an id."""

import json
import os
import signal
from typing import Any, Literal

from celery import Celery
from kombu import Exchange, Queue
from kombu.exceptions import OperationalError
from redis import ConnectionError as RedisConnectionError
from redis import Redis
from redis.connection import parse_url

from gamutfusion_worker.jobs.records import Priority, QueueName
from gamutfusion_worker.settings import Settings

TASK = "gamutfusion.run_job"
# What a job's process sends to its worker when it cannot start.
CANNOT_WORK = signal.SIGUSR2

QueuePriority = Literal["resumed"] | Priority

# Released versions put every job into the first, so its name must stay.
QUEUES: dict[QueueName, str] = {
    "main": "gamutfusion:queue",
    "short": "gamutfusion:queue:short",
    "colours": "gamutfusion:queue:colours",
}
# In the order in which they are served. A job that broke off has had its wait already.
_PRIORITIES: list[QueuePriority] = ["resumed", "high", "normal", "low"]
# The list that Celery keeps for each priority of each queue. Within a priority, the queues take turns.
_LISTS = {
    f"{queue}#{step}" if step else queue: priority
    for step, priority in enumerate(_PRIORITIES)
    for queue in QUEUES.values()
}


def create_celery(settings: Settings) -> Celery:
    # Celery lets these override its configuration, and they would be some other program's.
    for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
        os.environ.pop(f"CELERY_{name}", None)
    app = Celery("gamutfusion", include=["gamutfusion_worker.runtime.task"])
    url = settings.required_redis_url()
    app.conf.update(
        broker_transport="gamutfusion_worker.jobs.broker:Transport",
        # These two only name the server in Celery's messages.
        broker_host=parse_url(url).get("host", "localhost"),
        broker_port=parse_url(url).get("port"),
        broker_channel_error_retry=True,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"url": url, "priority_steps": list(range(len(_PRIORITIES))), "sep": "#"},
        # Declaring a queue is a write that a full Redis would refuse, and a plain list needs none.
        task_queues=[Queue(name, Exchange(""), name, no_declare=True) for name in QUEUES.values()],
        task_default_queue=QUEUES["main"],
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


class JobQueue:
    def __init__(self, settings: Settings, redis: Redis) -> None:
        self._celery = create_celery(settings)
        self._redis: Any = redis

    def send(self, job_id: str, priority: QueuePriority, queue: QueueName) -> None:
        """Queue a message for a job. Sending two is safe, since only one can claim the job."""
        try:
            self._celery.send_task(
                TASK,
                args=[job_id],
                queue=QUEUES[queue],
                priority=_PRIORITIES.index(priority),
                shadow=job_id,
                ignore_result=True,
            )
        except OperationalError as error:
            raise RedisConnectionError(str(error)) from error

    def priorities(self) -> dict[str, QueuePriority]:
        """Return the highest priority at which each job has a message waiting."""
        return {
            json.loads(message)["headers"]["shadow"]: priority
            for key, priority in reversed(_LISTS.items())
            for message in self._redis.lrange(key, 0, -1)
        }

    def clear(self) -> None:
        """Forget every message. Only for when no worker is running."""
        self._redis.delete(*_LISTS)
