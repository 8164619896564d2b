"""Faults of real operation, on loopback: an address that moves, a mount that goes, clients that stall."""

import os
import select
import socket
import sys
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import BaseRequestHandler, ThreadingTCPServer
from urllib.parse import urlsplit

import boto3
from botocore.config import Config
from redis import Redis

from tests.support.processes import environment, free_port, started, until

FORM = b"POST /v1/fusion HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b\r\n"
# What a client sends before it falls silent, with its socket open.
STALLS = {
    "upload": FORM + b"Content-Length: 1000\r\n\r\n--b\r\n",
    "header": FORM,
    "close": b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n",
}


@contextmanager
def stalled_clients(address, sent, count):
    with ExitStack() as stack:
        connections = []
        for _ in range(count):
            connection = socket.create_connection(("127.0.0.1", urlsplit(address).port), timeout=60)
            stack.enter_context(connection).sendall(sent)
            connections.append(connection)
        yield connections


@contextmanager
def running(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class _Forward(BaseRequestHandler):
    def handle(self):
        era = self.server.era
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.target)) as far:
            other = {self.request: far, far: self.request}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                for end in select.select(list(other), [], [], 0.1)[0]:
                    if not (data := end.recv(1 << 16)) or era != self.server.era:
                        return
                    other[end].sendall(data)


class Relay(ThreadingTCPServer):
    """A port that leads to `target`. As with a DNS name, a new target is only for new connections."""

    daemon_threads, request_queue_size = True, 128

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), _Forward)
        self.port, self.target, self.era = self.server_address[1], target, 0

    @contextmanager
    def diverted(self, target):
        """Send everything elsewhere, and end the connections that are open."""
        usual, self.target, self.era = self.target, target, self.era + 1
        try:
            yield
        finally:
            self.target, self.era = usual, self.era + 1


def fail_over(relay, standby):
    """Hand over to the replica at the port `standby`. The old primary keeps its clients, as a replica."""
    with Redis("127.0.0.1", relay.target) as old, Redis("127.0.0.1", standby) as new:
        until(lambda: old.info("replication").get("slave0", {}).get("state") == "online")
        old.execute_command("FAILOVER")
        until(lambda: new.info("replication")["role"] == "master")
    relay.target = standby


@contextmanager
def full(redis):
    redis.config_set("maxmemory", 1)
    try:
        yield
    finally:
        redis.config_set("maxmemory", 0)


@contextmanager
def remounted(link, target):
    """Let a data folder that is a symbolic link lead elsewhere for a while, as a lost mount does."""

    def point_to(path):
        link.with_suffix(".next").symlink_to(path)
        link.with_suffix(".next").replace(link)

    usual = link.readlink()
    point_to(target)
    try:
        yield
    finally:
        point_to(usual)


class _Forbid(BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.authorizations.append(self.headers["Authorization"])
        self.send_error(403)

    do_HEAD = do_PUT = do_POST = do_DELETE = do_GET

    def log_message(self, *_):
        pass


class Bucket(ExitStack):
    """moto as an S3 server behind `relay`. `settings` lead to it, and `s3` is a client of our own."""

    def __init__(self, folder):
        super().__init__()
        port, key = free_port(), "dummy"
        moto = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(port)]
        dummy = {"AWS_ACCESS_KEY_ID": key, "AWS_SECRET_ACCESS_KEY": key, "AWS_EC2_METADATA_DISABLED": "true"}
        self.moto = self.enter_context(started(moto, folder / "moto.log", environment() | dummy))
        self.moto.wait_for("Running on")
        self.s3 = boto3.client(
            "s3",
            "us-east-1",
            endpoint_url=f"http://127.0.0.1:{port}",
            aws_access_key_id=key,
            aws_secret_access_key=key,
            config=Config(proxies={}, defaults_mode="legacy"),
        )
        self.s3.create_bucket(Bucket="prints")
        self.relay = self.enter_context(running(Relay(port)))
        self.refuser = self.enter_context(running(ThreadingHTTPServer(("127.0.0.1", 0), _Forbid)))
        self.refuser.authorizations = []
        self.settings = {
            "s3_url": "s3://prints/shop",
            "s3_endpoint": f"http://127.0.0.1:{self.relay.port}",
            "s3_access_key_id": key,
            "s3_secret_access_key": key,
        }

    def refusing(self):
        return self.relay.diverted(self.refuser.server_port)

    @contextmanager
    def absent(self):
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            with self.relay.diverted(deaf.getsockname()[1]):
                yield


def tear_log(folder, tail=bytes(4096)):
    """Add to the append-only file of a stopped server what a power cut can leave there."""
    with max(folder.glob("appendonlydir/*.incr.aof"), key=os.path.getmtime).open("ab") as log:
        log.write(tail)
