"""Share work that holds the interpreter's lock between copies of this process.

A copy starts with all that this process has read and worked out, so nothing is sent to it.
"""

import os
import select
import struct
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

from gamutfusion.compute.machine import thread_count
from gamutfusion.compute.pending import THREAD_NAME

# Each copy needs memory for its own work.
_MAX_COPIES = 8
_CHECK_MILLISECONDS = 200
_NUMBER = struct.Struct("i")

# It is called in each new copy, and returns what to call before that copy ends.
SetUp = Callable[[], Callable[[], None]]


def possible_copies() -> int:
    """A copy has only the thread that made it, so it would wait for ever for a lock that another holds."""
    others = (each for each in threading.enumerate() if each is not threading.current_thread())
    is_alone = all(each.daemon or each.name.startswith(THREAD_NAME) for each in others)
    # The system libraries of macOS do not survive a fork.
    return min(thread_count(), _MAX_COPIES) if is_alone and sys.platform == "linux" else 1


def in_copies(
    work: Callable[[int], bytes | None], numbers: Sequence[int], scratch: Path, set_up: SetUp
) -> Generator[bytes, None, None]:
    """Yield what `work` makes of each number, in order. Close it afterwards, which ends the copies.

    It stops early at the first number for which `work` returns None or fails. The caller must then do that
    work itself, and so meets any error in its own process.
    """
    copies = min(possible_copies(), len(numbers))
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(dir=scratch)))
        (news, announce), (lifeline, held) = os.pipe(), os.pipe()
        stack.callback(os.close, news)
        children: list[int] = []
        stack.callback(_wait_for, children)
        stack.callback(os.close, held)
        # With no room for more processes, those that were made do the work.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning), suppress(OSError):
            for _ in range(copies):
                if not (child := os.fork()):
                    os.close(held)
                    _serve(work, numbers, folder, announce, lifeline, set_up, thread_count() // copies)
                children.append(child)
        os.close(announce)
        os.close(lifeline)

        done: set[int] = set()
        for number in numbers:
            while number not in done and (finished := _next_finished(news, children)) is not None:
                done.add(finished)
            if number not in done or not (made := (folder / str(number)).read_bytes()):
                return
            (folder / str(number)).write_bytes(b"")
            yield made


def _next_finished(news: int, children: list[int]) -> int | None:
    """None once all the copies have ended, or one was killed and so will never finish its number."""
    waiting = select.poll()
    waiting.register(news)
    while True:
        ends = (os.waitid(os.P_PID, each, os.WEXITED | os.WNOHANG | os.WNOWAIT) for each in children)
        with suppress(ChildProcessError):
            if any(end and end.si_code != os.CLD_EXITED for end in ends):
                return None
        if waiting.poll(_CHECK_MILLISECONDS):
            return _NUMBER.unpack(message)[0] if (message := os.read(news, _NUMBER.size)) else None


def _serve(
    work: Callable[[int], bytes | None],
    numbers: Sequence[int],
    folder: Path,
    announce: int,
    lifeline: int,
    set_up: SetUp,
    threads: int,
) -> NoReturn:
    """Be a copy. Whatever happens, it must not return into the code of the process that it copies."""
    try:
        os.environ["GAMUTFUSION_THREADS"] = str(threads)
        with ExitStack() as stack:
            stack.callback(tidy := set_up())
            threading.Thread(target=_end_with, args=(lifeline, tidy), daemon=True).start()
            for number in numbers:
                try:
                    # Only one copy can create the file, and the number is then its own.
                    (folder / str(number)).touch(exist_ok=False)
                except FileExistsError:
                    continue
                made = None
                with suppress(Exception):
                    made = work(number)
                (folder / str(number)).write_bytes(made or b"")
                os.write(announce, _NUMBER.pack(number))
                if not made:
                    break
    finally:
        os._exit(0)


def _end_with(lifeline: int, tidy: Callable[[], None]) -> None:
    """The pipe ends when the parent closes it, and also when the parent is killed."""
    try:
        os.read(lifeline, 1)
        tidy()
    finally:
        os._exit(0)


def _wait_for(children: list[int]) -> None:
    for child in children:
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
