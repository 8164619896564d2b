"""gunicorn's threaded worker, made to answer in problem+json and to drop clients that stand still."""

import logging
import socket
import struct
from contextlib import suppress
from typing import Any

from gunicorn.http.errors import ParseException
from gunicorn.workers.gthread import ThreadWorker

from gamutfusion_service.api.errors import PROBLEM_JSON
from gamutfusion_worker.jobs.problems import explain, problem

log = logging.getLogger(__name__)


class HttpWorker(ThreadWorker):
    def enqueue_req(self, conn: Any) -> None:
        # Otherwise a client that has vanished would hold its thread for ever.
        seconds = self.wsgi.extensions["gamutfusion"].settings.stall_seconds
        with suppress(OSError):
            for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
                conn.sock.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", seconds, 0))
            if hasattr(socket, "TCP_USER_TIMEOUT"):
                conn.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, seconds * 1000)
        super().enqueue_req(conn)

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
