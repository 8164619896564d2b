"""Idempotency, priorities, the queue's bound, expiry, waiting clients and metrics."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import datetime
from http.client import HTTPConnection

import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import Client, photo, problem, quick_job
from tests.support.processes import until
from tests.support.stack import KEYS, HeldJob


def hold(shop):
    return HeldJob(shop.client, shop.data, shop.worker.popen.pid)


def test_retries_with_one_idempotency_key_make_one_job(shop):
    client, key = shop.client, {"Idempotency-Key": "order-1"}
    before = set(shop.data.glob("jobs/*"))
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: quick_job(client, headers=key, wait=60), range(8)))
    [job_id] = {reply.json()["id"] for reply in replies}
    assert sum("Idempotent-Replayed" in reply.headers for reply in replies) == 7
    assert [path.name for path in set(shop.data.glob("jobs/*")) - before] == [job_id]

    for change in ({"test": photo()[:-1] + b"x"}, {"options": {"window": 5}}):
        fields = {"reference": photo(), "test": photo()} | change
        problem(client.submit("similarity", headers=key, **fields), 422, "idempotency_key_reused")
    client.call("DELETE", f"/v1/jobs/{job_id}")
    assert quick_job(client, headers=key, wait=60).json()["id"] != job_id


def test_small_jobs_overtake_posters_unless_told_otherwise(shop):
    held, poster = hold(shop), {"reference": photo(400, 300), "test": photo(400, 300)}
    jobs = {
        "poster": shop.client.submit("similarity", **poster).json(),
        "small": quick_job(shop.client).json(),
        "later": quick_job(shop.client).json(),
        "urgent poster": shop.client.submit("similarity", priority="high", **poster).json(),
    }
    held.release()
    started = {name: shop.client.job(job, wait=120)["started_at"] for name, job in jobs.items()}
    assert sorted(started, key=started.get) == ["urgent poster", "small", "later", "poster"]
    problem(quick_job(shop.client, priority="now"), 422, "invalid_priority")


@pytest.mark.slow
def test_a_full_queue_answers_429_and_ended_jobs_expire(shop):
    client = Client(shop.another_api(max_queued=2, keep_seconds=1), KEYS["own"])
    profile = client.post("/v1/profiles", [("profile_file", builtin_profile("swop"))]).json()
    held, key = hold(shop), {"Idempotency-Key": "order-2"}
    jobs = [quick_job(client, headers=key).json(), quick_job(client).json()]
    before = set(shop.data.glob("jobs/*"))
    problem(refused := quick_job(client), 429, "queue_full")
    assert int(refused.headers["Retry-After"]) > 0
    assert set(shop.data.glob("jobs/*")) == before
    assert quick_job(client, headers=key).json()["id"] == jobs[0]["id"]
    assert (client.metric("queue_depth"), client.metric("jobs_running")) == (2, 1)
    held.release()

    for job in jobs:
        until(lambda: client.job(job).get("code") == "job_not_found")  # noqa: B023
        assert not (shop.data / "jobs" / job["id"]).exists()
    assert client.job(held.job)["status"] == "succeeded"
    assert client.get(f"/v1/profiles/{profile['id']}").json() == profile


@pytest.mark.slow
def test_more_waiting_clients_than_threads_leave_the_health_checks_answering(shop):
    held, seats, crowd = hold(shop), 256, 550
    path, channel = f"/v1/jobs/{held.job['id']}", f"gamutfusion:job:{held.job['id']}"
    headers = {"Authorization": f"Bearer {KEYS['own']}", "Prefer": "wait=600"}

    def waiting():
        return shop.records.pubsub_numsub(channel)[0][1]

    with ExitStack() as connections:
        for _ in range(crowd):
            connection = HTTPConnection(shop.client.address.removeprefix("http://"), timeout=60)
            connections.enter_context(closing(connection)).request("GET", path, headers=headers)
        until(lambda: waiting() == seats)
        assert shop.client.get("/healthz").status_code == shop.client.get("/readyz").status_code == 200
        assert shop.client.job(held.job, wait=600)["status"] == "running"
    # Those who hang up free their seats.
    until(lambda: waiting() == 0)
    held.release()
    assert shop.client.job(held.job, wait=60)["status"] == "succeeded"


def test_metrics_count_each_job_with_its_wait_and_its_stages(shop):
    client = shop.client
    names = {
        "jobs_ended_total": {"status": "succeeded"},
        "job_wait_seconds_count": {},
        "job_run_seconds_bucket": {"le": "+Inf"},
        "job_stage_seconds_count": {"stage": "weights"},
    }

    def counts():
        return [client.metric(name, kind="fusion", **labels) for name, labels in names.items()]

    def seconds():
        return [client.metric(f"job_{name}_seconds_sum", kind="fusion") for name in ("wait", "run")]

    before, (waited, ran) = counts(), seconds()
    job = client.finish("fusion", image=photo(), profile="fogra39")
    until(lambda: counts() == [count + 1 for count in before])
    created, started, finished = (
        datetime.fromisoformat(job[f"{name}_at"]).timestamp() for name in ("created", "started", "finished")
    )
    assert seconds() == pytest.approx([waited + started - created, ran + finished - started], abs=1e-3)
