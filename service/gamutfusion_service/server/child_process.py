"""The processes that `serve` looks after."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

log = logging.getLogger(__name__)

_STOP_SECONDS = 5
_PR_SET_PDEATHSIG = 1
# A child process that keeps dying is started again ever more slowly, until it has lasted a while.
_FIRST_PAUSE, _MAX_PAUSE, _STABLE_SECONDS = 0.1, 15.0, 30


@dataclass
class ChildProcess:
    """A process and its children. `stop_with` is the signal for them, also if the supervisor is killed."""

    name: str
    command: Sequence[str]
    stop_with: int
    fds: Sequence[int] = ()
    before_restart: Callable[[], None] = lambda: None
    # On top of the supervisor's own environment.
    variables: Mapping[str, str] = field(default_factory=dict)

    _process: subprocess.Popen[bytes] = field(init=False)
    _started_at: float = field(init=False, default=0)
    _restart_at: float | None = field(init=False, default=None)
    _pause: float = field(init=False, default=_FIRST_PAUSE)

    def start(self) -> None:
        # In a session of its own, so that Ctrl-C reaches only the supervisor, which knows the order.
        self._process = subprocess.Popen(
            self.command,
            stdin=subprocess.DEVNULL,
            env={**os.environ, **self.variables},
            pass_fds=self.fds,
            start_new_session=True,
            preexec_fn=self._stop_with_parent,
        )
        self._started_at, self._restart_at = time.monotonic(), None

    def _stop_with_parent(self) -> None:
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, self.stop_with)

    @property
    def exit_code(self) -> int | None:
        return self._process.poll()

    def keep_running(self) -> None:
        if self.exit_code is None:
            return
        if self._restart_at is None:
            self._signal_all(signal.SIGKILL)
            if time.monotonic() - self._started_at > _STABLE_SECONDS:
                self._pause = _FIRST_PAUSE
            log.error("%s stopped with exit code %d, and is started again", self.name, self.exit_code)
            self._restart_at = time.monotonic() + self._pause
            self._pause = min(2 * self._pause, _MAX_PAUSE)
        elif time.monotonic() > self._restart_at:
            self.before_restart()
            self.start()

    def drain(self) -> None:
        """Ask for a graceful stop. Only the first process is told, since it winds down its own children."""
        self._process.terminate()

    def stop(self) -> None:
        # The group of a child that awaits its restart is gone, and its number may be another's by now.
        for number in (self.stop_with, signal.SIGKILL) if self._restart_at is None else ():
            self._signal_all(number)
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_STOP_SECONDS)
                return

    def _signal_all(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, number)
