"""kombu's Redis transport, on the same connections as the job records.

kombu reads a URL differently from redis-py, and would stop the worker when Redis is full or read-only.
"""

from typing import Any

from kombu.transport import redis as kombu_redis
from kombu.utils.json import dumps

from gamutfusion_worker.jobs.connection import commit, pool_options


class _Channel(kombu_redis.Channel):
    # Leases bring back a dead worker's jobs, so kombu need keep no list of the messages that were taken.
    ack_emulation = False

    def _connparams(self, asynchronous: bool = False) -> dict[str, Any]:
        options = {"db": 0} | pool_options(self.connection.client.transport_options["url"])
        # kombu derives a class from this one, which tells its event loop of a lost connection.
        self.connection_class = options["connection_class"]
        return options | {"connection_class": super()._connparams(asynchronous)["connection_class"]}

    def _put(self, queue: str, message: Any, **_: Any) -> None:
        key = self._q_for_pri(queue, self._get_message_priority(message, reverse=False))
        with self.conn_or_acquire() as client:
            commit(client, lambda pipe: pipe.lpush(key, dumps(message)))


class Transport(kombu_redis.Transport):
    Channel = _Channel
