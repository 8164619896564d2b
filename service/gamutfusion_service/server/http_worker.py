"""gunicorn's threaded worker, made to answer in problem+json and to let no client hold up another."""

import logging
import socket
import struct
from contextlib import suppress
from typing import Any

from gunicorn import util
from gunicorn.http.errors import ParseException
from gunicorn.workers.gthread import ThreadWorker

from gamutfusion_service.api.errors import PROBLEM_JSON
from gamutfusion_worker.jobs.problems import explain, problem

log = logging.getLogger(__name__)


class HttpWorker(ThreadWorker):
    def init_process(self) -> None:
        # gunicorn keeps alive only the connections that exceed its threads, and here each has a thread.
        self.max_keepalived = self.worker_connections // 2
        super().init_process()

    def enqueue_req(self, conn: Any) -> None:
        # Otherwise a client that has vanished would hold its thread for ever.
        seconds = self.wsgi.extensions["gamutfusion"].settings.stall_seconds
        with suppress(OSError):
            for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
                conn.sock.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", seconds, 0))
            if hasattr(socket, "TCP_USER_TIMEOUT"):
                conn.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, seconds * 1000)
        super().enqueue_req(conn)

    def handle(self, conn: Any) -> Any:
        keep_open = super().handle(conn)
        if not keep_open:
            # This waits up to 2 s for the client. gunicorn would do so on the loop that serves everyone.
            util.close_graceful(conn.sock)
        return keep_open

    def finish_request(self, conn: Any, fs: Any) -> None:
        if conn.sock.fileno() < 0:
            self.nr_conns -= 1
        else:
            super().finish_request(conn, fs)

    @classmethod
    def check_config(cls, cfg: Any, log: Any) -> None:
        """gunicorn would warn that no connection can be kept alive."""

    def handle_exit(self, sig: int, frame: Any) -> None:
        self.wsgi.extensions["long_polls"].closed = True
        super().handle_exit(sig, frame)

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: Exception) -> None:
        """Answer in problem+json. gunicorn would use HTML, and log a faulty header that may hold a key."""
        if isinstance(exc, ParseException):
            fault = type(exc).__name__
            reason = problem(400, "malformed_request", f"The request is not valid HTTP ({fault}).")
            log.info("%s", reason.detail)
        else:
            reason = explain(exc)
            log.error("A request cannot be answered", exc_info=exc)
        body = reason.model_dump_json().encode()
        head = (
            f"HTTP/1.1 {reason.status} {reason.title}\r\nConnection: close\r\n"
            f"Content-Type: {PROBLEM_JSON}\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        with suppress(OSError):
            client.send(head.encode() + body, socket.MSG_DONTWAIT)
