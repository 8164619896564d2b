"""Waiting for, listing, cancelling and deleting jobs, and downloading their files."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.metrics.registry import BLEND_METRICS, METRICS
from tests.support.client import photo, problem, quick_job, slow_job
from tests.support.processes import until


def test_a_job_is_accepted_and_reports_its_progress(client):
    reply = client.submit("fusion", image=photo(1500, 1000), profile="fogra39", options={"effort": 200})
    job = reply.json()
    assert (reply.status_code, job["status"], job["result"]) == (202, "queued", None)
    assert reply.headers["Location"] == f"/v1/jobs/{job['id']}"
    problem(client.get(f"/v1/jobs/{job['id']}/artifacts/print.tif"), 409, "job_not_finished")

    seen = []
    until(lambda: seen.append(client.job(job)) or seen[-1]["finished_at"])
    fractions = [each["progress"]["fraction"] for each in seen]
    assert fractions == sorted(fractions)
    assert (seen[-1]["status"], fractions[-1]) == ("succeeded", 1)
    assert len({each["progress"]["stage"] for each in seen if each["status"] == "running"}) > 1


def test_a_wait_that_runs_out_answers_202_and_a_later_one_the_end(client):
    blocker = slow_job(client)
    reply = quick_job(client, wait=0)
    assert reply.status_code == 202
    client.call("DELETE", f"/v1/jobs/{blocker['id']}")
    assert client.job(reply.json(), wait=60)["status"] == "succeeded"


@pytest.mark.parametrize("prefer", ["respond-async, wait=60", 'Wait = "60"', "wait=" + "9" * 400])
def test_wait_is_found_among_other_preferences(client, prefer):
    fields = [("reference", photo()), ("test", photo())]
    assert client.post("/v1/similarity", fields, headers={"Prefer": prefer}).status_code == 200


def test_clients_that_wait_together_each_get_their_own_job(client):
    def width_found(width):
        job = client.finish("similarity", reference=photo(width, 20), test=photo(width, 20))
        return job["result"]["source"]["width"]

    with ThreadPoolExecutor(12) as clients:
        assert list(clients.map(width_found, range(20, 32))) == list(range(20, 32))


def test_cancelling_stops_queued_and_running_jobs_and_removes_their_files(server, client):
    running, queued = slow_job(client), slow_job(client)
    until(lambda: client.job(running)["status"] != "queued")
    for job in (queued, running, running):
        assert client.call("POST", f"/v1/jobs/{job['id']}/cancel").json()["status"] == "cancelled"

    after = quick_job(client, wait=60).json()
    assert [client.job(job)["status"] for job in (running, queued)] == ["cancelled"] * 2
    assert client.job(queued)["started_at"] is None
    assert not any((server.data / "jobs" / job["id"]).exists() for job in (running, queued))
    problem(client.call("POST", f"/v1/jobs/{after['id']}/cancel"), 409, "job_finished")


def test_deleting_removes_the_job_and_its_files(server, client):
    job = quick_job(client, wait=60).json()
    folder = server.data / "jobs" / job["id"]
    until(lambda: not (folder / "inputs").exists())
    assert list(folder.rglob("index.png"))

    assert client.call("DELETE", f"/v1/jobs/{job['id']}").status_code == 204
    assert not folder.exists()
    for path in (f"/v1/jobs/{job['id']}", job["artifacts"]["index.png"]["url"]):
        problem(client.get(path), 404, "job_not_found")


def test_pages_list_each_job_once_newest_first(client):
    made = [quick_job(client, wait=60).json()["id"] for _ in range(3)]
    first = client.get("/v1/jobs?limit=2").json()
    rest = client.get(f"/v1/jobs?limit=200&cursor={first['next_cursor']}").json()
    listed = [job["id"] for job in first["jobs"] + rest["jobs"]]
    assert listed[:3] == made[::-1]
    assert (len(set(listed)), rest["next_cursor"]) == (len(listed), None)
    assert client.get("/v1/jobs?status=running").json() == {"jobs": [], "next_cursor": None}


def test_a_download_can_be_resumed_and_cached(client, fusion):
    url = fusion["artifacts"]["print.tif"]["url"]
    whole = client.get(url)
    part = client.get(url, headers={"Range": "bytes=1000-1999"})
    assert (part.status_code, part.content) == (206, whole.content[1000:2000])
    assert client.get(url, headers={"If-None-Match": whole.headers["ETag"]}).status_code == 304
    problem(client.get(url, headers={"Range": "bytes=999999999-"}), 416, "range_not_satisfiable")
    assert "print.tif" in problem(client.get(url.replace("print", "plate")), 404, "artifact_not_found")


@pytest.mark.parametrize(
    ("headers", "status", "part"),
    [
        ({"Range": "bytes=-999999999"}, 206, slice(None)),
        ({"Range": "bytes=-10"}, 206, slice(-10, None)),
        ({"Range": "bytes=10-999999999"}, 206, slice(10, None)),
        ({"Range": "bytes=0-0"}, 206, slice(1)),
        ({"Range": "bytes=0-9,20-29"}, 200, slice(None)),
        ({"Range": "pages=1-2"}, 200, slice(None)),
        ({"Range": "bytes=9-0"}, 200, slice(None)),
        ({"Range": "bytes=-0"}, 416, None),
        ({"If-Match": "*"}, 200, slice(None)),
        ({"If-Match": '"other", ETAG', "Range": "bytes=5-"}, 206, slice(5, None)),
        ({"If-Match": '"other"', "Range": "bytes=0-9"}, 412, None),
        ({"If-Match": "W/ETAG"}, 412, None),
        ({"If-Match": '"other"', "If-None-Match": "ETAG"}, 412, None),
        ({"If-None-Match": "W/ETAG", "Range": "bytes=999999999-"}, 304, slice(0)),
        ({"If-None-Match": "*"}, 304, slice(0)),
        ({"If-Range": "ETAG", "Range": "bytes=0-9"}, 206, slice(10)),
        ({"If-Range": "W/ETAG", "Range": "bytes=0-9"}, 200, slice(None)),
        ({"If-Range": '"other"', "Range": "bytes=999999999-"}, 200, slice(None)),
    ],
    ids=str,
)
def test_ranges_and_conditions_follow_rfc_9110(client, fusion, headers, status, part):
    url = fusion["artifacts"]["print.tif"]["url"]
    whole = client.get(url)
    reply = client.get(url, headers={k: v.replace("ETAG", whole.headers["ETag"]) for k, v in headers.items()})
    assert reply.status_code == status
    assert part is None or reply.content == whole.content[part]
    sent = range(size := len(whole.content))[part or slice(0)]
    stated = {206: f"bytes {sent.start}-{sent.stop - 1}/{size}", 416: f"bytes */{size}"}
    assert reply.headers.get("Content-Range") == stated.get(status)


def test_a_file_that_lost_its_end_is_not_delivered(server, client):
    job = quick_job(client, wait=60).json()
    [file] = (server.data / "jobs" / job["id"]).rglob("index.png")
    file.write_bytes(file.read_bytes()[:-1])
    problem(client.get(job["artifacts"]["index.png"]["url"]), 410, "artifact_lost")


def test_discovery_lists_what_jobs_use(client, fusion):
    assert [each["name"] for each in client.get("/v1/algorithms").json()["algorithms"]] == list(ALGORITHMS)
    metrics = [each["name"] for each in client.get("/v1/metrics").json()["metrics"]]
    assert metrics == [*METRICS, *BLEND_METRICS]
    assert fusion["result"]["scores"].keys() <= set(metrics)


@pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="reads /proc")
def test_the_api_loads_no_compiler_and_does_not_hold_an_upload(server, client, fusion):
    api = [Path(f"/proc/{pid}") for pid in server.family()]
    api = [each for each in api if b"\0api\0" in (each / "cmdline").read_bytes()]
    assert len(api) == 2
    assert not any("llvmlite" in (each / "maps").read_text() for each in api)

    def peak_kilobytes():
        return sum(int((each / "status").read_text().split("VmHWM:")[1].split()[0]) for each in api)

    before = peak_kilobytes()
    problem(client.submit("fusion", image=bytes(100 << 20)), 422, "missing_target")
    assert peak_kilobytes() - before < 20_000


def test_a_press_file_is_sent_for_saving_and_a_proof_for_showing(client, fusion):
    sent = [client.get(fusion["artifacts"][name]["url"]) for name in ("print.tif", "proof.png")]
    assert [each.headers["Content-Disposition"] for each in sent] == [
        "attachment; filename=print.tif",
        "inline; filename=proof.png",
    ]
