"""What is too large, too slow or not HTTP at all is refused by an API that has little memory."""

import json
import resource
import socket
import struct
import sys
import zlib
from http.client import HTTPResponse
from urllib.parse import urlsplit

import psutil
import pytest

from gamutfusion.press.profile import MAX_PROFILE_BYTES
from gamutfusion_worker.kinds.registry import KINDS
from tests.support.client import photo, problem, quick_job
from tests.support.faults import FORM
from tests.support.processes import until
from tests.support.stack import Stack

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="limits another process's memory")

SPARE_BYTES = 200 << 20


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("oversize"), max_upload_bytes=300 << 20, stall_seconds=2) as stack:
        stack.start_redis()
        assert quick_job(stack.start_api()).status_code == 202
        for pid in stack.api.family():
            most = psutil.Process(pid).memory_info().data + SPARE_BYTES
            resource.prlimit(pid, resource.RLIMIT_DATA, (most, most))
        yield stack


@pytest.fixture(autouse=True)
def the_api_carries_on_and_keeps_nothing(stack):
    family = stack.api.family()
    yield
    assert (stack.client.metric("queue_depth"), stack.api.family()) == (1, family)
    until(lambda: not list(stack.data.glob("unfinished/*")))


def send_zeros(client, kind, field, megabytes):
    head = f'--b\r\nContent-Disposition: form-data; name="{field}"; filename="a"\r\n\r\n'.encode()
    body = iter([head, *[bytes(1 << 20)] * megabytes, b"\r\n--b--\r\n"])
    return client.call(
        "POST", f"/v1/{kind}", data=body, headers={"Content-Type": "multipart/form-data; boundary=b"}
    )


@pytest.mark.slow
def test_a_body_larger_than_the_memory(stack):
    problem(send_zeros(stack.client, "fusion", "image", 300), 413, "request_too_large")


def test_every_field_that_is_read_whole(stack):
    limits = {
        field: (kind.name, wanted.max_bytes)
        for kind in KINDS.values()
        for field, wanted in kind.files.items()
    }
    limits |= {"profile_file": ("profiles", MAX_PROFILE_BYTES), "options": ("fusion", 1 << 16)}
    for field, (kind, most) in limits.items():
        if most:
            assert field in problem(
                send_zeros(stack.client, kind, field, (most >> 20) + 1), 413, "field_too_large"
            )


def test_a_small_file_that_claims_ten_thousand_million_pixels(stack):
    header = b"IHDR" + struct.pack(">II", 100_000, 100_000) + photo()[24:29]
    picture = photo()[:12] + header + struct.pack(">I", zlib.crc32(header)) + photo()[33:]
    problem(stack.client.submit("fusion", image=picture, profile="fogra39"), 413, "image_too_large")


@pytest.mark.parametrize("kind", ["fusion", "mapping"])
def test_huge_option_values(stack, kind):
    for name in KINDS[kind].options.model_fields:
        options = {name: 10**18}
        assert stack.client.submit(kind, image=photo(), profile="fogra39", options=options).status_code == 422
    digits = '{"window": ' + "1" * 60_000 + "}"
    problem(stack.client.submit(kind, image=photo(), profile="fogra39", options=digits), 422, "invalid_json")


@pytest.mark.parametrize(
    "request_bytes",
    [
        b"hello\r\n\r\n",
        b"GET /" + b"a" * 9000 + b" HTTP/1.1\r\n\r\n",
        FORM + b"Content-Length: minus\r\n\r\n",
        FORM + b"Transfer-Encoding: chunked\r\n\r\nzz\r\n",
        FORM + b"Content-Length: 1000\r\n\r\n--b\r\nand then silence",
    ],
    ids=["no HTTP", "long address", "bad length", "bad chunk", "stalled"],
)
def test_broken_http_gets_a_problem(stack, request_bytes):
    with socket.create_connection(
        ("127.0.0.1", urlsplit(stack.client.address).port), timeout=60
    ) as connection:
        connection.sendall(request_bytes)
        with HTTPResponse(connection) as reply:
            reply.begin()
            assert (reply.status, reply.headers["Content-Type"]) == (400, "application/problem+json")
            assert json.load(reply)["code"] == "malformed_request"
