"""What a power cut leaves of the embedded Valkey's log."""

import signal
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from redis import Redis
from redis.backoff import ConstantBackoff
from redis.retry import Retry

from gamutfusion_service.server.embedded_redis import valkey_command
from gamutfusion_service.server.redis_log import repair_log
from tests.support.client import quick_job
from tests.support.faults import tear_log
from tests.support.processes import serving, started, until


@contextmanager
def valkey(folder):
    with TemporaryDirectory(dir="/tmp") as short:
        socket = Path(short, "socket")
        with started(valkey_command(folder, socket), folder / "output", stop_with=signal.SIGKILL):
            until(socket.exists)
            # It answers that it is loading for a moment.
            yield Redis(unix_socket_path=str(socket), retry=Retry(ConstantBackoff(0.05), 1000))


@pytest.mark.parametrize(
    "tail",
    [
        bytes(4096),
        b"*3\r\n$3\r\nSET\r\n$4\r\nkept\r\n$6\r\nnew" + bytes(5),
        b"*1\r\n$5\r\nMULTI\r\n*2\r\n$3\r\nDEL\r\n$4\r\nkept\r\n" + bytes(100),
        b"\xff old blocks of some other file",
    ],
    ids=["zeros", "zeros within a value", "half a transaction", "rubbish"],
)
def test_a_damaged_tail_is_cut_off_and_a_copy_kept(tmp_path, caplog, tail):
    with valkey(tmp_path) as redis:
        redis.set("kept", "whole")
    repair_log(tmp_path)
    assert not caplog.text

    tear_log(tmp_path, tail)
    repair_log(tmp_path)
    [copy] = tmp_path.glob("damaged-*")
    assert copy.read_bytes().endswith(tail)
    assert f"last {len(tail)} bytes" in caplog.text
    with valkey(tmp_path) as redis:
        assert redis.get("kept") == b"whole"


def test_a_log_that_is_empty_or_all_zeros_leaves_the_snapshot(tmp_path, caplog):
    with valkey(tmp_path) as redis:
        redis.set("kept", "whole")
        redis.bgrewriteaof()
        until(lambda: not list(tmp_path.glob("appendonlydir/*.1.incr.aof")))
    repair_log(tmp_path)
    assert not caplog.text
    tear_log(tmp_path)
    repair_log(tmp_path)
    with valkey(tmp_path) as redis:
        assert redis.get("kept") == b"whole"


@pytest.mark.slow
def test_serve_starts_after_a_power_cut_and_without_its_marker(tmp_path):
    with serving(tmp_path) as server:
        job = quick_job(server.client, wait=120).json()
    tear_log(server.data / "valkey")
    for marker in server.data.glob("markers/*"):
        marker.unlink()
    with serving(tmp_path) as server:
        assert "power cut" in server.log.read_text()
        assert server.client.download(server.client.job(job), "index.png")
        assert quick_job(server.client, wait=120).json()["status"] == "succeeded"
