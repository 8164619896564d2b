"""Clients that fall silent hold up nobody else."""

import os
import select
import signal
import sys

import pytest

from tests.support.client import quick_job
from tests.support.faults import STALLS, stalled_clients
from tests.support.processes import until
from tests.support.stack import Stack

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stalled")) as stack:
        stack.start_redis()
        yield stack


def has_ended(connection):
    return select.select([connection], [], [], 0)[0] and not connection.recv(4096)


@pytest.mark.parametrize("stall", STALLS)
def test_clients_that_do_not_hang_up_are_all_let_go_at_once(stack, stall):
    client = stack.start_api(stall_seconds=1)
    with stalled_clients(client.address, STALLS[stall], 100) as connections:
        # The server gives each 2 s to hang up. In turn, that would take far longer than `until` waits.
        until(lambda: all(map(has_ended, connections)))
        assert client.get("/healthz").ok


def test_hundreds_of_silent_uploads_leave_threads_for_others(stack):
    client = stack.start_api(stall_seconds=3600, max_waiters=0)
    with stalled_clients(client.address, STALLS["upload"], 600):
        until(lambda: len(list(stack.data.glob("unfinished/upload-*"))) == 600)
        assert quick_job(client).status_code == 202
    until(lambda: not list(stack.data.glob("unfinished/upload-*")))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems cap the backlog at 128")
def test_a_burst_of_connections_leaves_room_for_more(stack):
    client = stack.start_api()
    os.killpg(stack.api.popen.pid, signal.SIGSTOP)
    # With no room, the kernel drops a connection's first packet until the API has accepted others.
    with stalled_clients(client.address, STALLS["close"], 500) as connections:
        os.killpg(stack.api.popen.pid, signal.SIGCONT)
        assert connections[-1].recv(12) == b"HTTP/1.1 200"
