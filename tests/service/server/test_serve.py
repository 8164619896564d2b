"""`gamutfusion serve`: starting, stopping, and what survives."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import photo, problem, quick_job, slow_job
from tests.support.outside import program
from tests.support.processes import run, serving, still_running, until
from tests.support.stack import HeldJob

pytestmark = pytest.mark.slow


def test_it_is_ready_on_loopback(client):
    assert client.address.startswith("http://127.0.0.1:")
    assert client.get("/healthz").json()["status"] == "ok"
    assert client.get("/readyz").json() == {"status": "ready", "workers": 1}


def test_a_port_in_use_is_refused(client, tmp_path):
    port = client.address.rpartition(":")[2]
    done = run("serve", "--port", port, "--data-dir", tmp_path)
    assert done.returncode == 2
    assert f"port {port}" in done.stderr


def test_a_data_folder_in_use_is_refused(server):
    done = run("serve", "--port", 0, "--data-dir", server.data)
    assert done.returncode == 2
    assert "Another `gamutfusion serve`" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, the parts outlive a killed supervisor")
def test_jobs_and_profiles_survive_ctrl_c_and_a_kill(tmp_path):
    # With one attempt, a job would fail if Ctrl-C were taken for a crash.
    with serving(tmp_path, max_attempts=1) as server:
        client = server.client
        program("curl")
        curl = re.search(r"curl .*", server.log.read_text())[0]
        sample = json.loads(subprocess.check_output(f"{curl} --silent --noproxy '*'", shell=True))
        assert sample["status"] == "succeeded"
        tiff = client.download(sample, "print.tif")
        stored = client.post("/v1/profiles", [("profile_file", builtin_profile("fogra39"))]).json()

        interrupted = slow_job(client)
        queued = client.submit("mapping", image=photo(), profile=stored["id"]).json()
        until(lambda: client.job(interrupted)["status"] != "queued")
        family = server.family()
        assert server.stop(signal.SIGINT) == 0
        until(lambda: not still_running(family), seconds=5)
        assert "Traceback" not in server.log.read_text()

    with serving(tmp_path, max_attempts=1) as server:
        client = server.client
        assert client.job(sample) == sample
        assert client.download(sample, "print.tif") == tiff
        assert client.get(f"/v1/profiles/{stored['id']}").json() == stored
        assert [client.job(job, wait=120)["status"] for job in (interrupted, queued)] == ["succeeded"] * 2

        killed = slow_job(client)
        until(lambda: client.job(killed)["status"] != "queued")
        family = server.family()
        server.stop(signal.SIGKILL)
        until(lambda: not still_running(family), seconds=10)

    with serving(tmp_path) as server:
        client = server.client
        again = client.job(killed, wait=120)
        assert client.download(again, "print.tif") == client.download(client.job(interrupted), "print.tif")
        until(lambda: not list(server.data.glob("unfinished/*")), seconds=5)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, a killed worker's processes outlive it")
def test_a_part_that_dies_is_started_again_and_sigterm_drains(tmp_path):
    with serving(tmp_path, preset_dir=tmp_path) as server:
        (tmp_path / "broken since the start.json").write_text("{")
        client, seen = server.client, set(server.family())
        held = HeldJob(client, server.data, server.part("worker"))
        held.let_later_attempts_pass()
        for name in ("valkey", "api", "worker"):
            os.kill(server.part(name), signal.SIGKILL)
            until(lambda: server.part(name) not in (None, *seen))  # noqa: B023
        until(lambda: client.job(held.job, wait=60)["status"] == "succeeded", seconds=120)
        until(lambda: still_running(seen) <= set(server.family()))

        held = HeldJob(client, server.data, server.part("worker"))
        seen |= set(server.family())
        with ThreadPoolExecutor() as pool:
            server.popen.terminate()
            until(lambda: len(server.logged("Warm shutdown")) == 3)
            # Accepted, and kept for the next start. Its client is not left waiting.
            late = pool.submit(quick_job, client, wait=600)
            until(lambda: client.metric("queue_depth") == 1)
            held.release()
            assert late.result().status_code == 202
        assert server.popen.wait(60) == 0
        assert held.job["id"] in [entry["job_id"] for entry in server.logged("Job succeeded")]
        until(lambda: not still_running(seen))


def small_disk(folder):
    """A launcher whose command finds a file system of 12 MB at `folder`. No other process sees it."""
    folder.mkdir()
    mount = 'mount -t tmpfs -o size=12m tmpfs "$0" && exec "$@"'
    launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, str(folder)]
    if not shutil.which("unshare") or subprocess.run([*launcher, "true"], capture_output=True).returncode:
        pytest.skip("needs a mount namespace")
    return launcher


def test_a_full_disk_is_refused_clearly_and_leaves_nothing_half_written(tmp_path):
    with serving(tmp_path, launcher=small_disk(tmp_path / "my data"), min_free_bytes=1 << 20) as server:
        client, data = server.client, Path(f"/proc/{server.popen.pid}/root{server.data}")
        kept = quick_job(client, wait=120).json()

        problem(client.submit("fusion", image=bytes(11 << 20), profile="fogra39"), 507, "storage_full")
        # With no length to go by, it is the write that fails.
        head = b'--b\r\nContent-Disposition: form-data; name="image"; filename="a"\r\n\r\n'
        form = {"Content-Type": "multipart/form-data; boundary=b"}
        reply = client.call("POST", "/v1/fusion", data=iter([head, bytes(13 << 20)]), headers=form)
        problem(reply, 507, "storage_full")
        # The upload fits, and the press file does not.
        options = {"algorithm": "icc_perceptual", "bit_depth": 16}
        job = client.submit("mapping", image=photo(1500, 1000), profile="fogra39", options=options).json()
        server.wait_for("so jobs wait.*No space")
        ended = client.job(job, wait=120)
        assert (ended["error"]["code"], ended["error"]["status"]) == ("storage_full", 507)
        assert "3 tries" in ended["error"]["detail"]
        until(lambda: [path.name for path in data.glob("[ju]*/*")] == [kept["id"]])

        with pytest.raises(OSError, match="No space"):
            (data / "filler").write_bytes(bytes(12 << 20))
        problem(quick_job(client), 507, "storage_full")
        until(lambda: client.metric("fault", cause="storage_full"))
        assert client.download(kept, "index.png")
        (data / "filler").unlink()
        until(lambda: quick_job(client, wait=60).json()["status"] == "succeeded")
