"""Start the product's own commands as real processes, and end them."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests.support.client import Client
from tests.support.outside import program

GAMUTFUSION = str(Path(sys.executable).with_name("gamutfusion"))
# Long enough to compile every kernel on a busy machine.
START_SECONDS = 400
_READY = ("Ready for jobs", "Ready for short jobs", "Ready for colours", "The storage can be used again")
# Nothing that a test starts may find a real account, or go through a proxy.
_OUTSIDE_SETTING = re.compile(r"GAMUTFUSION_(?!CACHE)|AWS_|\w+_PROXY$", re.IGNORECASE)


def environment(**settings):
    """This process's environment, with no setting but the cache's and those given."""
    kept = {name: value for name, value in os.environ.items() if not _OUTSIDE_SETTING.match(name)}
    return kept | {f"GAMUTFUSION_{name.upper()}": str(value) for name, value in settings.items()}


def run(*arguments, cwd=None, command=GAMUTFUSION, **settings):
    return subprocess.run(
        [command, *map(str, arguments)],
        env=environment(**settings),
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=START_SECONDS,
    )


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"nothing happened in {seconds} s"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def _living():
    """The parent of each process that has not ended."""
    table = subprocess.check_output([program("ps"), "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = [line.split() for line in table.splitlines()]
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def still_running(pids):
    return set(pids) & set(_living())


class Process:
    def __init__(self, command, log, env=None):
        self.log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                command,
                env=env,
                cwd=log.parent,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def wait_for(self, pattern):
        def printed():
            assert self.popen.poll() is None, self.log.read_text()
            return re.search(pattern, self.log.read_text())

        return until(printed, START_SECONDS)

    def logged(self, *messages):
        """The JSON lines that have one of these messages."""
        lines = self.log.read_text().splitlines(keepends=True)
        entries = [json.loads(line) for line in lines if line.startswith("{") and line.endswith("\n")]
        return [entry for entry in entries if entry["message"] in messages]

    def part(self, word):
        """The eldest process of the family that has this word in its command. Of workers, the main one."""
        for pid in self.family()[1:]:
            with suppress(psutil.Error):
                process = psutil.Process(pid)
                is_named = any(word in Path(each).name for each in process.cmdline()[:5])
                if is_named and process.environ().get("GAMUTFUSION_WORKER_QUEUE", "all") == "all":
                    return pid
        return None

    def job_process(self):
        """The process of this worker that most lately said it was ready, if it is alive."""
        pids = [entry["pid"] for entry in self.logged(*_READY)[-1:]]
        return next((pid for pid in pids if pid in self.family()), None)

    def family(self):
        parents, family = _living(), [self.popen.pid]
        for member in family:
            family += [pid for pid, parent in parents.items() if parent == member]
        return family

    def stop(self, number=signal.SIGTERM):
        """Signal the whole group, as a terminal does."""
        if self.popen.poll() is None:
            os.killpg(self.popen.pid, number)
        return self.popen.wait(60)


@contextmanager
def started(command, log, env=None, stop_with=signal.SIGKILL):
    process = Process(command, log, env)
    try:
        yield process
    finally:
        process.stop(stop_with)


@contextmanager
def serving(folder, command=GAMUTFUSION, launcher=(), **settings):
    """`gamutfusion serve` on a free port, once it says that it is ready."""
    arguments = [*launcher, command, "serve", "--port", "0", "--data-dir", "my data"]
    with started(arguments, folder / "serve.log", environment(**settings), signal.SIGTERM) as server:
        server.client = Client(server.wait_for(r"(?s)ready at (\S+).*Ctrl-C")[1])
        server.data = folder / "my data"
        yield server


@contextmanager
def redis_server(folder, port, command=("redis-server",)):
    arguments = [program(command[0]), *command[1:], "--bind", "127.0.0.1", "--port", str(port)]
    with started(arguments, folder / "redis.log", stop_with=signal.SIGTERM) as server:
        server.wait_for("Ready to accept")
        yield server
