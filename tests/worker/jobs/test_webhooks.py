"""Webhooks, sent to a receiver on loopback and checked with the Standard Webhooks library."""

import socket
import threading
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks import Webhook

from gamutfusion.errors import InputError
from gamutfusion_worker.jobs.webhooks import MAX_TRIES, receiver_at
from gamutfusion_worker.settings import Settings
from tests.support.client import photo, problem, quick_job, validate
from tests.support.processes import until
from tests.support.stack import WEBHOOK_SECRET, HeldJob


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.calls.append((self.path, dict(self.headers), body))
        # None hangs up without an answer.
        if status := self.server.answers.pop(0) if self.server.answers else 204:
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.calls, server.answers = [], []
        server.url = f"http://127.0.0.1:{server.server_port}/hook?order=17"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def settled(client, job):
    return until(lambda: (webhook := client.job(job)["webhook"])["status"] != "pending" and webhook)


def events(receiver):
    found = [Webhook(WEBHOOK_SECRET).verify(body, headers) for _, headers, body in receiver.calls]
    for event in found:
        validate(event, {"$ref": "#/components/schemas/JobEvent"})
    return found


def test_it_is_signed_and_retried_and_follows_no_redirect(shop, receiver):
    receiver.answers = [500, None, 302, 307]
    job = quick_job(shop.client, webhook=receiver.url).json()
    assert settled(shop.client, job).items() >= {"status": "delivered", "tries": 5}.items()
    assert [(each["type"], each["data"]["id"]) for each in events(receiver)] == [
        ("job.succeeded", job["id"])
    ] * 5
    assert len({(path, headers["webhook-id"]) for path, headers, _ in receiver.calls}) == 1
    assert receiver.calls[0][0] == "/hook?order=17"


@pytest.mark.parametrize(("answer", "tries"), [(503, MAX_TRIES), (410, 1)])
def test_it_is_given_up(shop, receiver, answer, tries):
    receiver.answers = [answer] * 20
    webhook = settled(shop.client, quick_job(shop.client, webhook=receiver.url).json())
    assert (webhook["status"], webhook["last_outcome"]) == ("failed", f"HTTP {answer}")
    assert len(receiver.calls) == tries


def test_failed_and_cancelled_jobs_are_reported(shop, receiver):
    client, damaged = shop.client, photo()[:5000] + bytes(100) + photo()[5100:]
    settled(client, client.submit("mapping", image=damaged, profile="fogra39", webhook=receiver.url).json())
    held = HeldJob(client, shop.data, shop.worker.popen.pid, webhook=receiver.url)
    client.call("POST", f"/v1/jobs/{held.job['id']}/cancel")
    held.release()
    settled(client, held.job)
    failed, cancelled = events(receiver)
    assert (failed["type"], failed["data"]["error"]["code"]) == ("job.failed", "image_damaged")
    assert cancelled["type"] == "job.cancelled"


def test_a_silent_receiver_holds_up_no_other(shop, receiver):
    with socket.create_server(("127.0.0.1", 0)) as silent, ExitStack() as calls:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/"
        unanswered = [quick_job(shop.client, webhook=url).json() for _ in range(8)]
        silent.settimeout(60)
        for _ in range(4):
            calls.enter_context(silent.accept()[0])
        job = quick_job(shop.client, webhook=receiver.url).json()
        assert settled(shop.client, job)["status"] == "delivered"
        # Had it waited for a free sender, one of these would have timed out first.
        assert [shop.client.job(each)["webhook"]["tries"] for each in unanswered] == [0] * 8
        for each in unanswered:
            shop.client.call("DELETE", f"/v1/jobs/{each['id']}")


def test_a_service_that_lists_no_host_takes_no_webhook(client, receiver):
    problem(quick_job(client, webhook=receiver.url), 422, "webhook_not_allowed")
    assert receiver.calls == []


SETTINGS = Settings(webhook_hosts="shop.example, mis.example:8443", webhook_secret=WEBHOOK_SECRET)


@pytest.mark.parametrize(
    ("url", "code"),
    [
        ("https://other.example/", "webhook_not_allowed"),
        ("https://shop.example.other.example/", "webhook_not_allowed"),
        ("https://www.shop.example/", "webhook_not_allowed"),
        ("https://mis.example/", "webhook_not_allowed"),
        ("https://shop.example@other.example/", "invalid_webhook"),
        ("https://shop.example\\@other.example/", "invalid_webhook"),
        ("https://other.example#shop.example", "invalid_webhook"),
        ("https://shop.example/\r\nHost: other.example", "invalid_webhook"),
        ("https://shop.example:99999/", "invalid_webhook"),
        ("ftp://shop.example/", "invalid_webhook"),
    ],
)
def test_other_addresses_are_refused_from_their_text_alone(url, code):
    with pytest.raises(InputError) as refusal:
        receiver_at(url, SETTINGS)
    assert refusal.value.code == code


def test_listed_addresses_are_understood():
    assert receiver_at("HTTPS://Shop.example", SETTINGS) == (True, "shop.example", 443, "/")
    assert receiver_at("http://mis.example:8443/a?b=c", SETTINGS) == (False, "mis.example", 8443, "/a?b=c")


def test_an_order_is_reported_and_found_by_its_label(shop, receiver):
    client, label = shop.client, 'Auftrag "№ 17" <b>'
    order = {"document": photo(), "profile": "fogra39", "options": {"min_pages": 2}, "label": label}
    job = client.submit("pdf", webhook=receiver.url, **order).json()
    settled(client, job)
    settled(client, quick_job(client, webhook=receiver.url, label="17").json())
    told = [[each["data"][name] for name in ("label", "verdict", "outcome")] for each in events(receiver)]
    assert told == [[label, "fail", "rejected"], ["17", None, None]]

    def listed(**query):
        return [each["id"] for each in client.get("/v1/jobs", params={"label": label} | query).json()["jobs"]]

    assert (listed(), listed(status="succeeded"), listed(status="queued")) == ([job["id"]], [job["id"]], [])
    client.call("DELETE", f"/v1/jobs/{job['id']}")
    assert not listed() and len(shop.records.keys("*:label:*")) == 1
    problem(quick_job(client, label="a\nb"), 422, "invalid_label")
