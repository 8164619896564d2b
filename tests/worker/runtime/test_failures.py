"""Kill each separate part in the middle of a job. The job must end once, with the same file as ever."""

import io
import json
import os
import signal
import subprocess

import pytest
from PIL import Image

from tests.support.client import photo, quick_job
from tests.support.processes import GAMUTFUSION, START_SECONDS, environment, still_running, until
from tests.support.stack import HeldJob, Stack

pytestmark = pytest.mark.slow

LEASE_SECONDS = 2


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("failures"), lease_seconds=LEASE_SECONDS, max_attempts=2) as stack:
        stack.start_redis()
        stack.start_api()
        stack.start_worker()
        job = stack.client.finish("mapping", image=photo(), profile="fogra39")
        stack.files = {name: stack.client.download(job, name) for name in job["artifacts"]}
        yield stack


def held_job(stack):
    stack.successes = stack.client.metric("jobs_ended_total", status="succeeded")
    return HeldJob(stack.client, stack.data, stack.worker.popen.pid)


def record(stack, job):
    return json.loads(stack.records.get(f"gamutfusion:job:{job['id']}"))


def check_ended_once(stack, job, attempts):
    job = stack.client.job(job, wait=120)
    assert {name: stack.client.download(job, name) for name in job["artifacts"]} == stack.files
    assert record(stack, job)["attempt"] == attempts
    assert stack.client.metric("jobs_ended_total", status="succeeded") == stack.successes + 1
    folder = stack.data / "jobs" / job["id"]
    until(lambda: [path.name for path in folder.iterdir()] == [f"attempt-{attempts}"])
    until(lambda: not list(stack.data.glob("unfinished/*")))


def check_queue_moves_on(stack, job):
    assert quick_job(stack.client, wait=120).json()["status"] == "succeeded"
    assert not (stack.data / "jobs" / job["id"]).exists()
    until(lambda: not list(stack.data.glob("unfinished/*")))


def test_the_jobs_process_is_killed(stack):
    held = held_job(stack)
    held.let_later_attempts_pass()
    os.kill(stack.worker.job_process(), signal.SIGKILL)
    check_ended_once(stack, held.job, attempts=2)


def test_the_process_is_killed_just_as_it_is_handed_a_job(stack):
    stack.successes = stack.client.metric("jobs_ended_total", status="succeeded")
    os.kill(process := stack.worker.job_process(), signal.SIGSTOP)
    job = stack.client.submit("mapping", image=photo(), profile="fogra39").json()
    until(lambda: not stack.records.keys("gamutfusion:queue*"))
    os.kill(process, signal.SIGKILL)
    check_ended_once(stack, job, attempts=1)


def test_the_whole_worker_is_killed(stack):
    held = held_job(stack)
    held.let_later_attempts_pass()
    family = stack.worker.family()
    stack.worker.popen.kill()
    until(lambda: not still_running(family))
    stack.start_worker()
    check_ended_once(stack, held.job, attempts=2)


def test_redis_is_killed_and_the_job_keeps_its_lease(stack):
    held = held_job(stack)
    stack.redis.stop(signal.SIGKILL)
    stack.start_redis()
    # It is renewed four times in each lease, so by now it would have lapsed and been swept.
    lease, renewals = f"gamutfusion:lease:{record(stack, held.job)['delivery']}", set()
    until(lambda: renewals.add(stack.records.pexpiretime(lease)) or len(renewals) > 8)
    held.release()
    check_ended_once(stack, held.job, attempts=1)


def test_the_api_is_killed(stack):
    held = held_job(stack)
    stack.api.stop(signal.SIGKILL)
    held.release()
    stack.start_api()
    check_ended_once(stack, held.job, attempts=1)


def test_everything_is_killed(stack):
    held = held_job(stack)
    held.let_later_attempts_pass()
    for part in (stack.redis, stack.api, stack.worker):
        part.stop(signal.SIGKILL)
    stack.start_redis()
    stack.start_api()
    stack.start_worker()
    check_ended_once(stack, held.job, attempts=2)


def test_a_job_that_keeps_crashing_fails(stack):
    held, client = held_job(stack), stack.client
    for attempt in (1, 2):
        until(lambda: record(stack, held.job)["attempt"] == attempt)  # noqa: B023
        os.kill(until(stack.worker.job_process), signal.SIGKILL)
    assert client.job(held.job, wait=120)["error"]["code"] == "job_crashed"
    assert client.metric("job_failures_total", code="job_crashed") == 1
    check_queue_moves_on(stack, held.job)


def test_a_cancelled_job_that_does_not_stop_is_killed(stack):
    held = held_job(stack)
    assert stack.client.call("POST", f"/v1/jobs/{held.job['id']}/cancel").json()["status"] == "cancelled"
    check_queue_moves_on(stack, held.job)
    assert stack.client.job(held.job)["status"] == "cancelled"


def test_a_job_that_hangs_with_its_storage_is_postponed_and_not_timed_out(stack):
    stack.worker.stop(signal.SIGKILL)
    # Well over the time that it takes to notice a hang.
    stack.start_worker(job_timeout=25)
    held, process = held_job(stack), stack.worker.job_process()
    held.let_later_attempts_pass()
    [marker] = stack.data.glob("markers/[0-9a-f]*")
    os.mkfifo(pipe := stack.data / "pipe")
    (stack.data / "hanging").hardlink_to(pipe)
    (stack.data / "sound").hardlink_to(marker)
    (stack.data / "hanging").replace(marker)
    until(lambda: stack.client.metric("fault", cause="storage_unavailable"))
    until(lambda: not still_running([process]))
    (stack.data / "sound").replace(marker)
    # This frees all that were opening the pipe.
    os.close(os.open(pipe, os.O_RDWR))
    check_ended_once(stack, held.job, attempts=2)
    assert record(stack, held.job)["crashes"] == 0


def test_a_job_that_runs_out_of_memory_or_time_fails(stack):
    stack.worker.stop(signal.SIGKILL)
    stack.start_worker(job_timeout=3, job_memory_bytes=600 << 20)
    client = stack.client
    held = held_job(stack)
    assert client.job(held.job, wait=120)["error"]["code"] == "job_timed_out"
    check_queue_moves_on(stack, held.job)

    # A picture of 64 million pixels, all black.
    poster = io.BytesIO()
    Image.new("L", (8000, 8000)).save(poster, "PNG")
    job = client.submit("mapping", image=poster.getvalue(), profile="fogra39", wait=120).json()
    assert job["error"]["code"] == "out_of_memory"
    check_queue_moves_on(stack, job)


def test_kernels_that_cannot_be_loaded_stop_the_start(tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise ImportError('the compiler is broken')")
    done = subprocess.run(
        [GAMUTFUSION, "serve", "--port", "0", "--data-dir", tmp_path / "data"],
        env=environment() | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=START_SECONDS,
    )
    assert done.returncode == 1
    assert all(words in done.stderr for words in ("the compiler is broken", "Error: The worker"))
    assert "exit code 0" not in done.stderr
