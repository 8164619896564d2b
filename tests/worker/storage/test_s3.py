"""An API and a worker that share Redis and a bucket, and no folder. moto plays S3, on loopback."""

import os
import signal
import sys
from random import Random

import boto3
import pytest
from botocore.config import Config

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion_worker.settings import Settings
from gamutfusion_worker.storage.s3 import S3Storage
from tests.support.client import photo, problem, quick_job
from tests.support.processes import environment, free_port, run, started, until
from tests.support.stack import Stack

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("s3"), free_port()
    endpoint = f"http://127.0.0.1:{port}"
    bucket = {"s3_url": "s3://prints/shop", "s3_endpoint": endpoint}
    with Stack(folder, **bucket, s3_access_key_id="dummy", s3_secret_access_key="dummy") as stack:
        moto = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(port)]
        dummy = {
            "AWS_ACCESS_KEY_ID": "dummy",
            "AWS_SECRET_ACCESS_KEY": "dummy",
            "AWS_EC2_METADATA_DISABLED": "true",
        }
        stack.moto = stack.enter_context(started(moto, folder / "moto.log", environment() | dummy))
        stack.moto.wait_for("Running on")
        stack.s3 = boto3.client(
            "s3",
            "us-east-1",
            endpoint_url=endpoint,
            aws_access_key_id="dummy",
            aws_secret_access_key="dummy",
            config=Config(proxies={}, defaults_mode="legacy"),
        )
        stack.s3.create_bucket(Bucket="prints")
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


def test_a_file_of_several_parts_arrives_whole(stack, tmp_path, monkeypatch):
    for name in os.environ.keys() - environment().keys():
        monkeypatch.delenv(name)
    storage, content = S3Storage(Settings(**stack.settings), retry_seconds=0), Random(1).randbytes(17 << 20)
    (tmp_path / "made").write_bytes(content)
    storage.put("large/file", tmp_path / "made")
    assert storage.fetch("large/file", tmp_path).read_bytes() == content


def test_a_missing_bucket_stops_the_start_and_an_absent_server_gives_503(stack):
    done = run("worker", **stack.settings | {"s3_url": "s3://absent"})
    assert (done.returncode, "GAMUTFUSION_S3_URL" in done.stderr) == (2, True)

    before = stack.client.get("/v1/jobs").json()
    stack.moto.stop(signal.SIGKILL)
    problem(quick_job(stack.client), 503, "storage_unavailable")
    assert stack.client.get("/v1/jobs").json() == before
