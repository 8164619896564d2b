import threading
import time
import weakref

import numpy as np
import pytest

from gamutfusion.compute.pending import Pending
from gamutfusion.compute.strips import each_strip, in_parallel


@pytest.fixture(params=[1, 2, 5], autouse=True)
def threads(request, monkeypatch):
    monkeypatch.setenv("GAMUTFUSION_THREADS", str(request.param))
    return request.param


def test_results_come_in_order_from_as_many_threads_as_were_asked_for(threads):
    together = threading.Barrier(threads, timeout=30)

    def work(number):
        together.wait()
        return number, threading.get_ident()

    numbers, used = zip(*in_parallel(work, range(4 * threads)), strict=True)
    assert numbers == tuple(range(4 * threads))
    assert len(set(used)) == threads


def test_work_inside_a_strip_may_use_strips_itself():
    shape = (4000, 100)
    counts = each_strip(lambda _: sum(each_strip(lambda rows: rows.stop - rows.start, shape)), shape)
    assert set(counts) == {4000}


def test_nothing_waits_for_threads_that_are_busy_with_other_work(threads):
    finished = threading.Event()
    blocked = [Pending(lambda: finished.wait(30)) for _ in range(threads)]
    assert list(in_parallel(abs, [-1, -2, -3])) == [1, 2, 3]
    finished.set()
    assert all(each.result() for each in blocked)


def test_a_thread_that_waits_for_work_helps_with_its_parts(threads):
    together, begun = threading.Barrier(threads, timeout=30), threading.Event()

    def work():
        begun.set()
        time.sleep(0.05)
        return len(list(in_parallel(lambda _: together.wait(), range(threads))))

    pending = Pending(work)
    assert threads == 1 or begun.wait(30)
    assert pending.result() == threads


def test_the_first_error_in_order_is_raised_and_the_rest_of_the_work_is_dropped():
    begun = []

    def work(number):
        begun.append(number)
        time.sleep(0.02 if number == 0 else 0.002)
        raise ValueError(f"item {number}")

    with pytest.raises(ValueError, match="item 0"):
        list(in_parallel(work, range(2000)))
    time.sleep(0.05)
    count = len(begun)
    time.sleep(0.05)
    assert count == len(begun) < 2000


def test_a_result_that_was_handed_over_is_not_kept():
    results = in_parallel(np.zeros, range(1, 40))
    first = weakref.ref(next(results))
    for _ in range(30):
        next(results)
    time.sleep(0.05)
    assert first() is None
