"""Run the app under gunicorn."""

import logging
import os
import resource
import socket
from functools import partial
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from gamutfusion.errors import InputError
from gamutfusion_service.api.app import create_app
from gamutfusion_service.api.origins import is_local_only, is_loopback
from gamutfusion_service.server.http_worker import HttpWorker
from gamutfusion_worker.jobs.expiry import SCRATCH_CHECK_SECONDS, expire_scratch
from gamutfusion_worker.runtime.periodic import run_periodically
from gamutfusion_worker.settings import Settings

log = logging.getLogger(__name__)

# The connections of one process that no waiting client may take.
_CONNECTIONS = 2000
# Its socket, a file, and a socket to Redis or to the bucket.
_FILES_FOR_EACH_CONNECTION = 3
_MIN_KEY_LENGTH = 16


def check_exposure(settings: Settings) -> None:
    if is_local_only(settings) and not is_loopback(settings.host):
        raise InputError(
            "invalid_setting",
            f"With no keys, anyone who reaches {settings.host} could use the service. Set "
            "GAMUTFUSION_API_KEYS, or GAMUTFUSION_ALLOW_ANONYMOUS=true if a proxy keeps strangers out.",
        )
    if any(len(entry.rpartition(":")[2]) < _MIN_KEY_LENGTH for entry in settings.api_keys):
        log.warning("A key is short enough to guess. Make each with `openssl rand -hex 24`.")


def listen(settings: Settings) -> socket.socket:
    """Take the port before anything else is started, so that a clash is reported at once."""
    check_exposure(settings)
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        # With the default backlog of 128, a burst of connections makes other clients wait a second to retry.
        return socket.create_server((settings.host, settings.port), family=family, backlog=_CONNECTIONS)
    except OSError as error:
        raise InputError(
            "invalid_setting",
            f"Cannot listen on {settings.host}, port {settings.port}: {error.strerror}. "
            "Choose another with --host or --port.",
        ) from None


def address_of(listener: socket.socket) -> str:
    """The URL at which this machine reaches the socket."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class _SharedLog(Logger):
    def setup(self, cfg: Any) -> None:
        """Hand gunicorn's messages to the same log as all others."""
        self.error_log.propagate = True


class _Gunicorn(BaseApplication):
    def __init__(self, settings: Settings, socket_fd: int) -> None:
        self._settings = settings
        self._socket_fd = socket_fd
        super().__init__()

    def load_config(self) -> None:
        connections = _allow_connections(_CONNECTIONS + self._settings.max_waiters)
        configuration = {
            "bind": f"fd://{self._socket_fd}",
            "workers": self._settings.api_processes,
            "worker_class": HttpWorker,
            # Threads are started as needed. With fewer, stalled clients could take them all.
            "threads": connections,
            "worker_connections": connections,
            "graceful_timeout": max(round(self._settings.drain_seconds), 1),
            # Longer than proxies keep an idle connection, so that they never write to a closed one.
            "keepalive": 75,
            "logger_class": _SharedLog,
            "control_socket_disable": True,
        }
        for name, value in configuration.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        app = create_app(self._settings)
        backend = app.extensions["gamutfusion"]
        run_periodically("remove unfinished files", partial(expire_scratch, backend), SCRATCH_CHECK_SECONDS)
        app.extensions["storage_monitor"].start()
        return app


def _allow_connections(wanted: int) -> int:
    """Raise the limit on open files, which is often 1024, and return how many connections it allows."""
    soft_limit, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = wanted * _FILES_FOR_EACH_CONNECTION
    if hard_limit != resource.RLIM_INFINITY:
        files = min(files, hard_limit)
    if soft_limit != resource.RLIM_INFINITY and soft_limit < files:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard_limit))
        except (ValueError, OSError):
            files = soft_limit
    return files // _FILES_FOR_EACH_CONNECTION


def run_api(settings: Settings, socket_fd: int) -> None:
    # It has been read as the prefix. gunicorn would refuse every path without it, a health probe's too.
    os.environ.pop("SCRIPT_NAME", None)
    _Gunicorn(settings, socket_fd).run()
