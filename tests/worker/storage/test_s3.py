"""An API and a worker that share Redis and a bucket, and no folder. moto plays S3, on loopback."""

import os
import signal
from random import Random

import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion_worker.settings import Settings, load_settings
from gamutfusion_worker.storage.files import StorageUnavailable
from gamutfusion_worker.storage.s3 import S3Storage
from tests.support.client import photo, problem, quick_job
from tests.support.faults import Bucket
from tests.support.processes import environment, run, until
from tests.support.stack import Stack

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("s3")
    with Bucket(folder) as bucket, Stack(folder, **bucket.settings, max_attempts=1) as stack:
        stack.bucket, stack.s3 = bucket, bucket.s3
        stack.start_redis()
        stack.start_api(data_dir=folder / "api")
        stack.start_worker(data_dir=folder / "worker")
        yield stack


def keys(stack, job):
    listed = stack.s3.list_objects_v2(Bucket="prints", Prefix=f"shop/jobs/{job['id']}/")
    return {each["Key"].rpartition("/")[2]: each["Key"] for each in listed.get("Contents", [])}


def test_a_job_goes_through_the_bucket(stack, client, fusion):
    remote = stack.client
    profile = remote.post("/v1/profiles", [("profile_file", builtin_profile("fogra39"))]).json()
    assert profile in remote.get("/v1/profiles").json()["profiles"]
    job = remote.finish("fusion", image=photo(), profile=profile["id"])
    tiff = client.download(fusion, "print.tif")
    assert remote.download(job, "print.tif") == tiff
    assert (
        remote.get(job["artifacts"]["print.tif"]["url"], headers={"Range": "bytes=-999"}).content
        == tiff[-999:]
    )
    until(lambda: keys(stack, job).keys() == job["artifacts"].keys())
    until(lambda: not [path for path in stack.folder.glob("*/[uj]*/**/*") if path.is_file()])

    stack.s3.put_object(Bucket="prints", Key=keys(stack, job)["print.tif"], Body=tiff[:-1])
    stack.s3.delete_object(Bucket="prints", Key=keys(stack, job)["proof.png"])
    for name in ("print.tif", "proof.png"):
        problem(remote.get(job["artifacts"][name]["url"]), 410, "artifact_lost")
    remote.call("DELETE", f"/v1/jobs/{job['id']}")
    assert keys(stack, job) == {}


@pytest.fixture
def no_account(monkeypatch):
    for name in os.environ.keys() - environment().keys():
        monkeypatch.delenv(name)


def test_jobs_wait_while_the_bucket_refuses(stack):
    client = stack.client
    os.kill(stack.worker.popen.pid, signal.SIGSTOP)
    jobs = [quick_job(client).json() for _ in range(6)]
    with stack.bucket.refusing():
        os.kill(stack.worker.popen.pid, signal.SIGCONT)
        until(lambda: client.metric("workers_paused", cause="storage_unavailable"))
        problem(client.get("/readyz"), 503, "storage_unavailable")
        problem(quick_job(client), 503, "storage_unavailable")
        assert client.job(jobs[0], wait=2)["status"] == "queued"
    assert {client.job(job, wait=120)["status"] for job in jobs} == {"succeeded"}
    until(lambda: client.get("/readyz").ok)


@pytest.mark.parametrize(
    ("variables", "setting", "signed_for"),
    [
        ({}, None, "us-east-1"),
        ({"AWS_REGION": "eu-west-1"}, None, "eu-west-1"),
        ({"AWS_DEFAULT_REGION": "eu-west-2"}, None, "eu-west-2"),
        ({"AWS_REGION": "eu-west-1"}, "eu-north-1", "eu-north-1"),
    ],
)
def test_the_region_is_the_setting_or_else_amazons(
    stack, no_account, monkeypatch, variables, setting, signed_for
):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    endpoint = {"s3_endpoint": f"http://127.0.0.1:{stack.bucket.refuser.server_port}"}
    with pytest.raises(StorageUnavailable):
        S3Storage(load_settings(**stack.settings | endpoint, s3_region=setting), retry_seconds=0).open("file")
    assert f"/{signed_for}/s3/" in stack.bucket.refuser.authorizations[-1]


def test_a_file_of_several_parts_arrives_whole(stack, tmp_path, no_account):
    storage, content = S3Storage(Settings(**stack.settings), retry_seconds=0), Random(1).randbytes(17 << 20)
    (tmp_path / "made").write_bytes(content)
    storage.put("large/file", tmp_path / "made")
    assert storage.fetch("large/file", tmp_path).read_bytes() == content


def test_a_missing_bucket_stops_the_start_and_an_absent_server_gives_503(stack):
    done = run("worker", **stack.settings | {"s3_url": "s3://absent"})
    assert (done.returncode, "GAMUTFUSION_S3_URL" in done.stderr) == (2, True)

    before = stack.client.get("/v1/jobs").json()
    stack.bucket.moto.stop(signal.SIGKILL)
    problem(quick_job(stack.client), 503, "storage_unavailable")
    assert stack.client.get("/v1/jobs").json() == before
