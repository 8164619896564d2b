"""Redis, the API and workers as separate processes, and a way to hold a job while it runs."""

import os
import signal
from base64 import b64encode
from contextlib import ExitStack, contextmanager, suppress
from itertools import count

from redis import Redis

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import Client, photo
from tests.support.processes import GAMUTFUSION, environment, free_port, redis_server, started, until

KEYS = {name: f"the-{name}-key-of-the-tests" for name in ("own", "successor", "rival", "fuzzer")}
SHOP = "https://shop.example"
WEBHOOK_SECRET = "whsec_" + b64encode(b"the secret of the webhook tests").decode()

_REDIS = ("redis-server", "--appendonly", "yes", "--appendfsync", "no")


class Stack(ExitStack):
    """Each part runs until it is stopped or the stack is left. All have `settings`."""

    def __init__(self, folder, **settings):
        super().__init__()
        self.folder, self.data = folder, folder / "data"
        self.redis_port, self._numbers = free_port(), count()
        url = f"redis://127.0.0.1:{self.redis_port}/0"
        self.settings = {"redis_url": url, "data_dir": self.data, "port": 0, "threads": 1} | settings
        self.records = Redis.from_url(url, decode_responses=True)

    def start_redis(self):
        self.redis = self.enter_context(redis_server(self.folder, self.redis_port, _REDIS))

    def start_api(self, key=None, **settings):
        self.api, address = self._listening(settings)
        self.client = Client(address, key)
        return self.client

    def another_api(self, variables=None, **settings):
        """The address of one more API, with other settings, or other programs' `variables`."""
        return self._listening(settings, variables)[1]

    def _listening(self, settings, variables=None):
        api = self._start("api", settings, variables)
        address = api.wait_for(r'Listening at ([^"]+)')[1]
        Client(address).get("/healthz")
        return api, address

    def start_worker(self, **settings):
        self.worker = self._start("worker", settings)
        self.worker.wait_for("Ready for|The storage cannot be used")
        return self.worker

    def _start(self, command, settings, variables=None):
        log, env = (
            self.folder / f"{command}-{next(self._numbers)}.log",
            environment(**self.settings | settings) | (variables or {}),
        )
        return self.enter_context(started([GAMUTFUSION, command], log, env))


@contextmanager
def stopped(worker):
    os.kill(worker.popen.pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(worker.popen.pid, signal.SIGCONT)


class HeldJob:
    """A running job that stands still, because a pipe has taken the place of its profile.

    `worker` is the id of the main process of the only worker that takes any job.
    """

    def __init__(self, client, data, worker, **fields):
        os.kill(worker, signal.SIGSTOP)
        try:
            # Low priority keeps it from the workers for short jobs.
            fields = {"image": photo(), "profile": "fogra39", "priority": "low"} | fields
            self.job = client.submit("mapping", **fields).json()
            self._target = data / "jobs" / self.job["id"] / "inputs/target.icc"
            self._target.unlink()
            os.mkfifo(self._target)
        finally:
            os.kill(worker, signal.SIGCONT)
        self._pipe = os.fdopen(until(self._opened), "wb")

    def _opened(self):
        # This fails until the job has opened the other end.
        with suppress(OSError):
            return os.open(self._target, os.O_WRONLY | os.O_NONBLOCK)
        return None

    def let_later_attempts_pass(self):
        self._target.unlink()
        self._target.write_bytes(builtin_profile("fogra39"))

    def release(self):
        os.set_blocking(self._pipe.fileno(), True)
        with self._pipe:
            self._pipe.write(builtin_profile("fogra39"))
