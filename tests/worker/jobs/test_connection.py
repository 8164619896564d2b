"""The records and Celery's broker read a Redis URL alike."""

from tempfile import TemporaryDirectory

import pytest
from redis import Redis

from gamutfusion.errors import InputError
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.queue import create_celery
from gamutfusion_worker.settings import Settings, load_settings
from tests.support.processes import free_port, redis_server

PASSWORD = "a;b+c"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("urls"), free_port()
    # A socket's path must be short.
    with TemporaryDirectory(dir="/tmp") as short:
        command = ("redis-server", "--requirepass", PASSWORD, "--unixsocket", socket := f"{short}/socket")
        with redis_server(folder, port, command):
            yield socket, port, Redis("127.0.0.1", port, db=3, password=PASSWORD)


@pytest.mark.parametrize(
    "url",
    [
        "redis://:a;b+c@127.0.0.1:{port}/3",
        "redis://default:a%3Bb%2Bc@127.0.0.1:{port}?db=3",
        "redis://127.0.0.1:{port}/3?password=a%3Bb%2Bc&socket_keepalive=true&health_check_interval=5",
        "unix://:a;b+c@{socket}?db=3",
    ],
)
def test_a_message_goes_where_the_records_are_and_is_received(server, url):
    socket, port, redis = server
    settings = Settings(redis_url=url.format(port=port, socket=socket))
    backend = Backend(settings)
    backend.queue.send("a-job", "high")
    assert (backend.queue.priorities(), redis.dbsize()) == ({"a-job": "high"}, 1)
    with create_celery(settings).connection_for_read() as connection:
        assert connection.default_channel.basic_get("gamutfusion:queue").headers["shadow"] == "a-job"


def test_an_option_that_redis_py_lacks_is_refused_at_the_start():
    with pytest.raises(InputError, match="GAMUTFUSION_REDIS_URL") as refusal:
        load_settings(redis_url="redis://:secret@127.0.0.1/0?visibility_timeout=5")
    assert "secret" not in refusal.value.detail


def test_a_commit_is_made_once_and_only_over_the_expected_value(server):
    redis = server[2]

    def swap(old, new):
        return commit(redis, lambda pipe: pipe.set("key", new).incr("times"), swap=("key", old, new))

    assert [swap("", "a") is not None, swap("", "a") is not None, swap("", "b")] == [True, True, None]
    assert redis.mget("key", "times") == [b"a", b"1"]
    redis.flushdb()
