"""Break what the service stands on. Jobs wait, keep their attempts, and are done once it is mended."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from redis import Redis

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import Client, photo, problem, quick_job
from tests.support.faults import Relay, fail_over, full, remounted, running
from tests.support.processes import free_port, redis_server, until
from tests.support.stack import HeldJob, Stack, stopped

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outages")
    for name in ("volume", "empty"):
        (folder / name).mkdir()
    for name in ("data", "workers"):
        (folder / name).symlink_to("volume")
    # With one attempt, a job fails if a fault is taken for its crash.
    with Stack(folder, max_attempts=1) as stack:
        stack.relay = stack.enter_context(running(Relay(stack.redis_port)))
        stack.settings["redis_url"] = f"redis://127.0.0.1:{stack.relay.port}/0"
        stack.start_redis()
        stack.start_api()
        stack.start_worker(data_dir=folder / "workers")
        yield stack


@pytest.fixture(autouse=True)
def it_ends_ready_with_the_same_worker(stack):
    until(lambda: stack.client.get("/readyz").ok)
    process = stack.worker.job_process()
    yield
    until(lambda: stack.client.get("/readyz").ok)
    assert stack.client.metric("fault") == stack.client.metric("job_crashes_total") == 0
    assert stack.worker.job_process() == process


def check_done(stack, jobs):
    assert {stack.client.job(job, wait=120)["status"] for job in jobs} == {"succeeded"}


def attempts(stack, jobs):
    return [json.loads(stack.records.get(f"gamutfusion:job:{job['id']}"))["attempt"] for job in jobs]


def wait_for_fault(client, code, cause):
    until(lambda: client.get("/readyz").json().get("code") == code)
    assert client.metric("fault", cause=cause) == 1


def test_a_worker_that_loses_its_folder_takes_no_more_jobs_and_says_why(stack):
    client = stack.client
    with remounted(stack.folder / "workers", "empty"):
        jobs = [quick_job(client).json() for _ in range(8)]
        wait_for_fault(client, "storage_unavailable", "storage_unavailable")
        assert client.metric("workers_paused", cause="storage_unavailable") == 1
        assert client.job(jobs[0], wait=2)["status"] == "queued"
        # At most the one that showed it the fault.
        assert sum(attempts(stack, jobs)) <= 1
        assert "GAMUTFUSION_DATA_DIR" in stack.worker.log.read_text()
    check_done(stack, jobs)


def test_a_worker_with_a_wrong_folder_leaves_the_jobs_to_a_sound_one(stack):
    sound = stack.worker
    wrong, stack.worker = stack.start_worker(data_dir=stack.folder / "wrong"), sound
    with stopped(sound):
        jobs = [quick_job(stack.client).json() for _ in range(8)]
        assert stack.client.job(jobs[-1], wait=2)["status"] == "queued"
    check_done(stack, jobs)
    assert attempts(stack, jobs) == [1] * 8
    assert stack.client.get("/readyz").json()["workers"] == 1
    assert wrong.stop() == 0


def test_an_api_that_loses_its_folder_refuses_jobs_and_calls_nothing_lost(stack):
    client = stack.client
    job = quick_job(client, wait=60).json()
    profile = client.post("/v1/profiles", [("profile_file", builtin_profile("swop"))]).json()
    (stack.folder / "a file").touch()
    for target in ("empty", "nowhere", "a file"):
        with remounted(stack.data, target):
            for reply in (
                quick_job(client),
                client.get(job["artifacts"]["index.png"]["url"]),
                client.get("/v1/profiles"),
                client.submit("mapping", image=photo(), profile=profile["id"]),
            ):
                problem(reply, 503, "storage_unavailable")
            wait_for_fault(client, "storage_unavailable", "storage_unavailable")
    assert client.download(job, "index.png")


def test_a_full_redis_refuses_new_jobs_and_lets_all_else_go_on(stack):
    client, brief = stack.client, Client(stack.another_api(keep_seconds=1))
    deleted = quick_job(client, wait=60).json()
    held = HeldJob(client, stack.data, stack.worker.popen.pid)
    waiting, cancelled, expiring = (quick_job(each).json() for each in (client, client, brief))
    with full(stack.records):
        assert "memory is full" in problem(quick_job(client), 503, "queue_unavailable")
        wait_for_fault(client, "queue_unavailable", "redis_full")
        assert client.call("DELETE", f"/v1/jobs/{deleted['id']}").status_code == 204
        assert client.call("POST", f"/v1/jobs/{cancelled['id']}/cancel").json()["status"] == "cancelled"
        held.release()
        check_done(stack, [held.job, waiting])
        for job in (deleted, expiring):
            until(lambda: client.job(job).get("code") == "job_not_found")  # noqa: B023
            assert not (stack.data / "jobs" / job["id"]).exists()
    check_done(stack, [quick_job(client).json()])


def test_a_redis_that_takes_no_writes_holds_a_finished_job_until_it_does(stack):
    held = HeldJob(stack.client, stack.data, stack.worker.popen.pid)
    stack.records.config_set("min-replicas-to-write", 1)
    try:
        held.release()
        wait_for_fault(stack.client, "queue_unavailable", "redis_unavailable")
        assert stack.client.job(held.job, wait=1)["status"] == "running"
        assert [job["id"] for job in stack.client.get("/v1/jobs?status=running").json()["jobs"]] == [
            held.job["id"]
        ]
    finally:
        stack.records.config_set("min-replicas-to-write", 0)
    check_done(stack, [held.job])


def test_after_a_failover_every_part_follows_the_new_primary(stack, tmp_path):
    client, standby = stack.client, free_port()
    stack.records.config_set("repl-diskless-sync-delay", 0)
    replica = ("redis-server", "--replicaof", "127.0.0.1", str(stack.redis_port))
    with redis_server(tmp_path, standby, replica), ThreadPoolExecutor(6) as pool:
        # These leave several connections in the API's pool.
        check_done(stack, pool.map(lambda _: quick_job(client, wait=60).json(), range(6)))
        held = HeldJob(client, stack.data, stack.worker.popen.pid)
        fail_over(stack.relay, standby)
        replies = list(pool.map(lambda _: quick_job(client), range(6)))
        assert {reply.status_code for reply in replies} == {202}
        held.release()
        check_done(stack, [held.job, *(reply.json() for reply in replies)])
        assert Redis("127.0.0.1", standby).info("replication")["role"] == "master"

        # And back, with the worker idle.
        fail_over(stack.relay, stack.redis_port)
        check_done(stack, [quick_job(client).json()])
