"""The job runner on a real Redis, with a kind that goes wrong in ways that the real ones do not."""

import errno
import os
import secrets
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest
from pydantic import BaseModel, ValidationError

from gamutfusion.base.result import Artifact, Result
from gamutfusion.compute import machine
from gamutfusion_worker.jobs import recovery, runner
from gamutfusion_worker.jobs import store as job_store
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.expiry import expire_jobs, expire_scratch
from gamutfusion_worker.jobs.records import JobMetadata, JobRecord
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.settings import Settings
from gamutfusion_worker.storage.files import StorageUnavailable
from tests.support.faults import remounted
from tests.support.processes import free_port, redis_server, until


class Score(BaseModel):
    value: float


def run_job(backend, job_id):
    runner.run_job(backend, job_id, secrets.token_hex())


def give_up_on(backend, job_id):
    recovery.retry(backend, job_id, backend.jobs.get(job_id).delivery)


def scored(folder, value):
    (folder / "score.png").write_text(str(value))
    return Result(report=Score(value=value), artifacts=[Artifact(folder / "score.png", "A score.")])


@pytest.fixture(scope="module")
def backend(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("runner"), free_port()
    with redis_server(folder, port):
        yield Backend(Settings(data_dir=folder, redis_url=f"redis://127.0.0.1:{port}/0", lease_seconds=1))


@pytest.fixture
def submit(backend, monkeypatch):
    def submit(run=None, **metadata):
        kind = replace(KINDS["similarity"], result=Score, admit=lambda job: None, run=run)
        monkeypatch.setitem(KINDS, kind.name, kind)
        return backend.submit(kind, JobInput({}, kind.options(), None, 1), JobMetadata(**metadata))[0].id

    return submit


@pytest.mark.parametrize(
    ("error", "code"),
    [
        (MemoryError(), "out_of_memory"),
        (OSError(errno.EFBIG, "too large"), "storage_full"),
        (KeyError("/private/path"), "internal_error"),
    ],
)
def test_a_fault_fails_the_job_and_tells_nothing_private(backend, submit, error, code):
    def run(order, folder, progress):
        raise error

    run_job(backend, job_id := submit(run))
    job = backend.jobs.get(job_id)
    assert (job.status, job.error.code) == ("failed", code)
    assert "private" not in job.error.detail


def postponed_until_it_fails(backend, submit, error):
    """The job at its end, and after each earlier try why it waited, and for how many seconds."""

    def run(order, folder, progress):
        raise error

    job_id, waits = submit(run), []
    for _ in range(20):
        backend.queue.clear()
        assert runner.run_job(backend, job_id, secrets.token_hex()) is error
        if (job := backend.jobs.get(job_id)).finished:
            break
        rest = max(backend.redis.ttl(f"gamutfusion:lease:{job_id}"), 0)
        assert (job_id in backend.queue.priorities()) == (not rest) and job.crashes == 0
        waits.append((job.waiting.code, rest))
    return job, waits


@pytest.mark.parametrize(
    ("error", "free", "code", "tries"),
    [
        (OSError(errno.ENOSPC, "full"), 90, "storage_full", 3),
        (OSError(errno.ENOSPC, "full"), 10, "storage_full", 11),
        (StorageUnavailable("403"), 90, "storage_unavailable", 11),
    ],
    ids=str,
)
def test_a_job_that_the_storage_breaks_off_says_why_rests_ever_longer_and_fails_at_last(
    backend, submit, monkeypatch, error, free, code, tries
):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=free, used=100 - free))
    job, waits = postponed_until_it_fails(backend, submit, error)
    causes, rests = zip(*waits, strict=True)
    assert (job.status, job.error.code, job.attempt, set(causes)) == ("failed", code, tries, {code})
    assert rests[:2] == (0, 0) and all(0 < one < other for one, other in pairwise(rests[2:]))


def test_a_resting_job_is_sent_again_only_after_its_rest(backend, submit):
    resting, lost, sweeper = submit(), submit(), recovery.Sweeper(backend)
    backend.leases.renew(resting, 3600)
    backend.queue.clear()
    until(lambda: sweeper.sweep() or lost in backend.queue.priorities())
    assert resting not in backend.queue.priorities()
    backend.leases.renew(resting, 0.001)
    until(lambda: sweeper.sweep() or resting in backend.queue.priorities())


def test_the_death_of_one_worker_leaves_the_jobs_of_the_others_alone(backend, submit):
    def run(order, folder, progress):
        recovery.retry_running(backend, "short")
        assert backend.jobs.get(job_id).status == "running"
        recovery.retry_running(backend, "all")
        return scored(folder, 1)

    run_job(backend, job_id := submit(run))
    job = backend.jobs.get(job_id)
    assert (job.status, job.crashes, job.waiting.code) == ("queued", 1, "attempt_broke_off")


@pytest.mark.parametrize(("processes", "running", "threads"), [(4, 1, 8), (4, 2, 4), (4, 9, 2), (1, 9, 8)])
def test_a_job_takes_the_cores_that_others_leave_free(
    backend, submit, monkeypatch, processes, running, threads
):
    def run(order, folder, progress):
        progress("counting", 0)
        return scored(folder, machine.thread_count())

    monkeypatch.delenv("GAMUTFUSION_THREADS", raising=False)
    monkeypatch.setattr(machine, "available_cores", lambda: 8)
    monkeypatch.setattr(machine, "_jobs_at_once", 1)
    worker = Backend(backend.settings.model_copy(update={"worker_processes": processes}))
    monkeypatch.setattr(worker.jobs, "count", lambda status: running)
    run_job(worker, job_id := submit(run))
    assert backend.jobs.get(job_id).result == {"value": threads}


def test_a_job_whose_file_is_gone_from_a_sound_storage_fails(backend, submit):
    job_id = submit()
    backend.jobs.update(job_id, lambda job: job.changed(inputs={"reference": 1}))
    for _ in range(1 + backend.settings.max_attempts):
        run_job(backend, job_id)
    assert backend.jobs.get(job_id).error.code == "file_lost"


def test_a_job_that_keeps_crashing_fails_after_three_attempts(backend, submit):
    def run(order, folder, progress):
        progress("weights", 0.5)
        raise SystemExit

    job_id = submit(run)
    for _ in range(3):
        with pytest.raises(SystemExit):
            run_job(backend, job_id)
        give_up_on(backend, job_id)
    error = backend.jobs.get(job_id).error
    assert error.code == "job_crashed"
    assert "`weights`" in error.detail


def test_a_score_that_is_not_a_number_fails_the_job(backend, submit):
    run_job(backend, job_id := submit(lambda order, folder, progress: scored(folder, float("nan"))))
    assert backend.jobs.get(job_id).status == "failed"


def test_a_finished_job_is_not_run_again(backend, submit):
    values = iter([1, 2])
    job_id = submit(lambda order, folder, progress: scored(folder, next(values)))
    run_job(backend, job_id)
    run_job(backend, job_id)
    assert backend.jobs.get(job_id).result == {"value": 1}
    assert next(values) == 2


def test_an_attempt_that_was_taken_over_changes_nothing(backend, submit):
    def run(order, folder, progress):
        if backend.jobs.get(job_id).attempt == 2:
            return scored(folder, 2)
        give_up_on(backend, job_id)
        run_job(backend, job_id)
        folder.mkdir(parents=True, exist_ok=True)
        return scored(folder, 1)

    run_job(backend, job_id := submit(run))
    job = backend.jobs.get(job_id)
    assert job.result == {"value": 2}
    assert [file.read_text() for file in (backend.settings.data_dir / job.prefix).rglob("*.png")] == ["2"]


def test_a_cancelled_job_stops_at_its_next_report(backend, submit):
    reached = []

    def run(order, folder, progress):
        backend.cancel(job_id)
        progress("next", 0.5)
        reached.append("the next stage")

    run_job(backend, job_id := submit(run))
    assert (backend.jobs.get(job_id).status, reached) == ("cancelled", [])


@pytest.mark.parametrize(
    "end", [Backend.cancel, lambda backend, job_id: backend.delete(backend.jobs.get(job_id))]
)
def test_a_waiter_is_woken_without_polling(backend, submit, monkeypatch, end):
    monkeypatch.setattr(job_store, "_RECHECK_SECONDS", 3600)
    job_id = submit(None)
    with ThreadPoolExecutor() as pool:
        waiter = pool.submit(backend.jobs.wait, job_id, 20)
        until(lambda: backend.redis.pubsub_channels(f"*{job_id}"))
        end(backend, job_id)
        assert waiter.result(timeout=10) == backend.jobs.get(job_id)


def test_a_second_message_leaves_a_running_job_alone(backend, submit):
    def run(order, folder, progress):
        run_job(backend, job_id)
        return scored(folder, 1)

    run_job(backend, job_id := submit(run))
    job = backend.jobs.get(job_id)
    assert (job.status, job.attempt, job.crashes) == ("succeeded", 1, 0)


def test_a_job_whose_message_is_lost_is_sent_again_and_no_other(backend, submit):
    lost = submit()
    backend.queue.clear()
    waiting, sweeper = submit(), recovery.Sweeper(backend)
    until(lambda: sweeper.sweep() or lost in backend.queue.priorities())
    priorities = backend.queue.priorities()
    assert (priorities[lost], priorities[waiting]) == ("resumed", "normal")


def test_a_job_of_low_priority_is_not_overtaken_for_ever(backend, submit, monkeypatch):
    job_id = submit(priority="low")
    recovery.Sweeper(backend).sweep()
    assert backend.queue.priorities()[job_id] == "low"
    monkeypatch.setattr(recovery, "_PROMOTE_AFTER_SECONDS", 0)
    recovery.Sweeper(backend).sweep()
    assert backend.queue.priorities()[job_id] == "normal"


def test_one_worker_at_a_time_reads_the_queue_and_another_takes_over(backend):
    def reads_by(worker):
        backend.redis.config_resetstat()
        recovery.Sweeper(worker).sweep()
        return "cmdstat_lrange" in backend.redis.info("commandstats")

    leader, other = (Backend(backend.settings.model_copy(update={"lease_seconds": s})) for s in (3600, 1))
    assert until(lambda: reads_by(other)) and until(lambda: reads_by(leader))
    assert (reads_by(other), reads_by(leader)) == (False, True)
    backend.redis.delete("gamutfusion:leader:sweep")


def test_a_worker_with_a_wrong_folder_expires_nothing(backend, submit, tmp_path):
    job_id = submit()
    backend.jobs.update(job_id, lambda job: job.ended("cancelled", keep_seconds=0))
    with pytest.raises(StorageUnavailable):
        expire_jobs(Backend(backend.settings.model_copy(update={"data_dir": tmp_path})))
    assert backend.jobs.get(job_id)
    expire_jobs(backend)
    assert not backend.jobs.get(job_id)


def test_jobs_are_listed_by_status_without_reading_others_also_those_of_the_first_release(
    backend, submit, monkeypatch
):
    def listed(status, before=None):
        return [(place, job.id) for place, job in backend.jobs.newest_first("shop", status, before)]

    monkeypatch.setattr(job_store, "_PAGE", 2)
    ids = [submit(owner="shop") for _ in range(7)]
    # That release wrote the same records, and no such lists.
    backend.redis.delete("gamutfusion:owner:shop:jobs:queued")
    for job_id in (ids[5], ids[0], ids[3]):
        backend.cancel(job_id)
    backend.delete(backend.jobs.get(ids[3]))
    assert listed("cancelled") == [(6, ids[5]), (1, ids[0])]
    assert listed("queued", before=7) == [(5, ids[4]), (3, ids[2]), (2, ids[1])]

    backend.redis.config_resetstat()
    assert listed("running") == []
    assert not {"cmdstat_get", "cmdstat_mget"} & backend.redis.info("commandstats").keys()


def test_what_a_killed_api_left_behind_expires_and_nothing_else(backend, submit, monkeypatch):
    monkeypatch.setattr(job_store, "_UNCLAIMED_SECONDS", 0)
    accepted, data = submit(), backend.settings.data_dir
    backend.jobs.announce("orphan")
    for name in ("jobs/orphan", f"jobs/{accepted}", "unfinished/upload-old", "unfinished/upload-new"):
        (data / name).mkdir(parents=True)
    os.utime(data / "unfinished/upload-old", (0, 0))
    expire_jobs(backend)
    with backend.scratch.folder("upload") as slow:
        os.utime(slow, (0, 0))
        expire_scratch(backend)
        assert slow.exists()
    assert not (data / "jobs/orphan").exists()
    assert (data / "jobs" / accepted).exists()
    assert [path.name for path in data.glob("unfinished/upload-*")] == ["upload-new"]


def test_the_folder_of_an_attempt_is_kept_however_idle_and_only_while_it_runs(backend, submit):
    def run(order, folder, progress):
        (ended := folder.parent.with_name(f"{job_id}-an-earlier-delivery-x")).mkdir()
        for each in (folder, folder.parent):
            os.utime(each, (0, 0))
        expire_scratch(backend)
        return scored(folder, ended.exists())

    run_job(backend, job_id := submit(run))
    assert backend.jobs.get(job_id).result == {"value": 0}


def test_a_jobs_temporary_files_lie_in_its_own_folder(backend, submit):
    usual = tempfile.gettempdir()

    def run(order, folder, progress):
        return scored(folder, folder.parent.samefile(tempfile.gettempdir()))

    run_job(backend, job_id := submit(run))
    assert (backend.jobs.get(job_id).result, tempfile.gettempdir()) == ({"value": 1}, usual)


def test_a_record_of_another_format_is_not_misread():
    stored = JobRecord(kind="fusion", options={}, inputs={}).model_dump()
    assert stored["format_version"] == 1
    with pytest.raises(ValidationError, match="format_version"):
        JobRecord.model_validate(stored | {"format_version": 2})


@pytest.fixture
def mounted(backend, tmp_path):
    """The same backend through a link, and functions that lead the link to an empty folder and back."""
    (tmp_path / "empty").mkdir()
    (link := tmp_path / "data").symlink_to(backend.settings.data_dir)
    linked = Backend(backend.settings.model_copy(update={"data_dir": link}))
    linked.marker.check(may_create=True)
    with ExitStack() as away:
        yield linked, lambda: away.enter_context(remounted(link, "empty")), away.close


def test_no_job_is_accepted_whose_upload_went_to_an_unmounted_folder(mounted, monkeypatch):
    backend, unmount, mount = mounted
    put, kind = backend.storage.put, KINDS["similarity"]
    monkeypatch.setattr(backend.storage, "put", lambda *arguments: (put(*arguments), mount()))
    unmount()
    with backend.scratch.folder("upload") as folder, pytest.raises(StorageUnavailable):
        (folder / "picture").touch()
        backend.submit(kind, JobInput({"test": [folder / "picture"]}, kind.options(), None, 1), JobMetadata())


@pytest.mark.parametrize("back_in_time", [False, True])
def test_a_job_whose_files_went_to_an_unmounted_folder_is_postponed(mounted, submit, back_in_time):
    backend, unmount, mount = mounted

    def run(order, folder, progress):
        unmount()
        folder.mkdir(parents=True)
        result = scored(folder, 1)
        if back_in_time:
            mount()
        return result

    run_job(backend, job_id := submit(run))
    job = backend.jobs.get(job_id)
    assert (job.status, job.crashes) == ("queued", 0)
