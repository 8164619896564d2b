"""Work that is shared between a job's threads: the one that runs the job, and a pool of the others."""

import itertools
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

from gamutfusion.compute.machine import thread_count

Output = TypeVar("Output")

THREAD_NAME = "strips"

_numbers = itertools.count()
# By number, oldest first. The references are weak, so work whose result nobody can ask for is dropped.
_not_begun: WeakValueDictionary[int, "Pending[Any]"] = WeakValueDictionary()
# Notified whenever work is added or finished.
_news = threading.Condition()


class Pending(Generic[Output]):
    """Work that begins as soon as a thread is free, and at the latest when its result is asked for."""

    def __init__(self, work: Callable[[], Output]) -> None:
        self._work, self._outcome = work, Future[Output]()
        with _news:
            self._number = next(_numbers)
            _not_begun[self._number] = self
            _news.notify_all()
        if helpers := thread_count() - 1:
            _pool(helpers).submit(_run_oldest)

    def result(self) -> Output:
        """While it waits, the caller does this work or any that is newer, such as this work's own parts."""
        while not self._outcome.done():
            with _news:
                taken = _take_oldest(since=self._number)
                if not (taken or self._outcome.done()):
                    _news.wait()
            if taken:
                taken._run()
        return self._outcome.result()

    def _run(self) -> None:
        try:
            result = self._work()
        except BaseException as error:
            self._outcome.set_exception(error)
            # An error waits until the result is asked for, but Ctrl-C must not.
            if not isinstance(error, Exception):
                raise
        else:
            self._outcome.set_result(result)
        finally:
            with _news:
                _news.notify_all()


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, THREAD_NAME)


def _start_afresh() -> None:
    """A copy of the process has none of the pool's threads, and one of them may have held the lock."""
    global _news
    _news = threading.Condition()
    _not_begun.clear()
    _pool.cache_clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)


def _take_oldest(since: int) -> Pending[Any] | None:
    number = next((each for each in _not_begun if each >= since), None)
    return None if number is None else _not_begun.pop(number, None)


def _run_oldest() -> None:
    with _news:
        taken = _take_oldest(since=0)
    if taken:
        taken._run()
