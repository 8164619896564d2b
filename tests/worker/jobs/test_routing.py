"""Short jobs have workers of their own, and do not wait for long ones."""

import json

import pytest

from gamutfusion_worker.jobs.routing import queue_for
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.registry import KINDS
from tests.pdf.making import Maker
from tests.support.client import photo, quick_job
from tests.support.stack import HeldJob, Stack, stopped


@pytest.mark.parametrize(
    ("kind", "content", "priority", "queue"),
    [
        ("colours", None, "normal", "colours"),
        ("colours", None, "low", "main"),
        ("fusion", (1000, 1000), "normal", "short"),
        ("fusion", (1001, 1000), "normal", "main"),
        ("fusion", (1001, 1000), "high", "short"),
        ("pdf", (120, 80), "normal", "main"),
        ("pdf", b"%PDF-1.4", "high", "short"),
        ("assessment", b"%PDF-1.4", "normal", "main"),
        ("study", b"a,b,choice", "high", "main"),
    ],
)
def test_a_job_is_routed_by_its_size_and_priority(tmp_path, kind, content, priority, queue):
    (path := tmp_path / "file").write_bytes(photo(*content) if isinstance(content, tuple) else content or b"")
    files = {next(iter(KINDS[kind].files)): [path]} if content else {}
    assert queue_for(KINDS[kind], JobInput(files, None, None, 10**9), priority) == queue


def test_colours_small_pictures_and_an_urgent_flyer_pass_a_long_job_and_books_wait(server, tmp_path):
    def order(pages, **fields):
        maker = Maker(tmp_path)
        for _ in range(pages):
            maker.page("0 1 0 0 k 0 0 50 50 re f")
        return client.submit("pdf", document=maker.saved().read_bytes(), profile="fogra39", **fields).json()

    client = server.client
    held = HeldJob(client, server.data, server.part("worker"))
    try:
        books = [order(8), order(5, priority="high")]
        assert order(1, priority="high", wait=120)["status"] == "succeeded"
        assert quick_job(client, wait=120).json()["status"] == "succeeded"
        client.finish("colours", profile="fogra39", options={"colours": ["#e4002b"]})
        for job in map(client.job, books):
            assert (job["status"], job["started_at"]) == ("queued", None)
            assert job["waiting"]["code"] == "workers_busy"
    finally:
        held.release()
    ordinary, urgent = (client.job(job, wait=120) for job in books)
    assert urgent["finished_at"] < ordinary["finished_at"]
    assert {(job["status"], job["waiting"]) for job in (ordinary, urgent)} == {("succeeded", None)}


@pytest.mark.slow
def test_a_worker_for_one_queue_does_not_make_the_service_ready(tmp_path):
    with Stack(tmp_path) as stack:
        stack.start_redis()
        client, worker = stack.start_api(), stack.start_worker(worker_queue="colours")
        client.finish("colours", profile="fogra39", options={"colours": ["#e4002b"]})
        with stopped(worker):
            colours = client.submit("colours", profile="fogra39", options={"colours": ["#fff"]}).json()
            assert colours["waiting"]["code"] == "workers_busy"
        job = quick_job(client, wait=1).json()
        assert job["waiting"]["code"] == client.get("/readyz").json()["code"] == "no_worker"
        assert worker.stop() == 0
        assert "Warm shutdown" in [
            json.loads(line)["message"] for line in worker.log.read_text().splitlines()
        ]
