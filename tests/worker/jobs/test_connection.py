"""The records and Celery's broker read a Redis URL alike."""

import subprocess
from tempfile import TemporaryDirectory

import pytest
from redis import Redis, RedisError

from gamutfusion.errors import InputError
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.queue import create_celery
from gamutfusion_worker.settings import Settings, load_settings
from tests.support.outside import program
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
    backend.queue.send("a-job", "high", "main")
    assert (backend.queue.priorities(), redis.dbsize()) == ({"a-job": "high"}, 1)
    with create_celery(settings).connection_for_read() as connection:
        assert connection.default_channel.basic_get("gamutfusion:queue").headers["shadow"] == "a-job"


def test_both_check_the_certificate_of_a_tls_server(tmp_path):
    port, certificate = free_port(), tmp_path / "certificate.pem"
    make = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out certificate.pem"
    names = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([program("openssl"), *make.split(), *names.split()], cwd=tmp_path, check=True)
    tls = f"--tls-port {port} --tls-cert-file {certificate.name} --tls-key-file key.pem --tls-auth-clients no"
    with redis_server(tmp_path, 0, ("redis-server", *tls.split())):
        trusting = Backend(Settings(redis_url=f"rediss://127.0.0.1:{port}?ssl_ca_certs={certificate}"))
        trusting.queue.send("a-job", "low", "main")
        assert trusting.queue.priorities() == {"a-job": "low"}
        queue = Backend(Settings(redis_url=f"rediss://127.0.0.1:{port}")).queue
        for call in (queue.priorities, lambda: queue.send("a-job", "low", "main")):
            with pytest.raises(RedisError, match="certificate verify failed"):
                call()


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
