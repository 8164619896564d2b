"""Keys, owners, signed links, rate limits, CORS, and what a service with no keys refuses."""

import json
import socket
import time
from urllib.parse import parse_qs, urlsplit

import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.errors import InputError
from gamutfusion_service.server.http_server import check_exposure
from gamutfusion_worker.settings import Settings
from tests.support.client import Client, photo, problem, quick_job, spec
from tests.support.processes import until
from tests.support.stack import KEYS, SHOP


@pytest.fixture(scope="module")
def job(shop):
    return shop.client.finish("similarity", reference=photo(), test=photo())


@pytest.fixture
def stranger(shop):
    return Client(shop.client.address)


@pytest.fixture
def rival(shop):
    return Client(shop.client.address, KEYS["rival"])


def test_every_route_but_the_health_checks_needs_a_key(stranger):
    for path, operations in spec()["paths"].items():
        for method in operations:
            reply = stranger.call(method.upper(), path.replace("{", "").replace("}", ""))
            if path in ("/healthz", "/readyz"):
                assert reply.status_code == 200
            else:
                problem(reply, 401, "missing_key")
                assert reply.headers["WWW-Authenticate"] == "Bearer"
    assert stranger.get("/docs").status_code == stranger.get("/openapi.json").status_code == 200


@pytest.mark.parametrize("key", [KEYS["own"][:-1], KEYS["own"] + "x", f"shop:{KEYS['own']}", "shop", "é"])
def test_a_key_that_is_nearly_right_is_refused(shop, key):
    problem(Client(shop.client.address, key).get("/v1/jobs"), 401, "invalid_key")


def test_a_key_sees_only_its_own_jobs(shop, rival, job):
    path = f"/v1/jobs/{job['id']}"
    for method, url in [("GET", path), ("DELETE", path), ("POST", f"{path}/cancel")]:
        problem(rival.call(method, url), 404, "job_not_found")
    problem(rival.get(job["artifacts"]["index.png"]["url"]), 404, "job_not_found")
    assert job["id"] not in rival.get("/v1/jobs").text
    assert job["id"] in shop.client.get("/v1/jobs").text
    assert Client(shop.client.address, KEYS["successor"]).job(job)["status"] == "succeeded"


def test_a_key_sees_only_its_own_profiles(shop, rival):
    upload = [("profile_file", builtin_profile("newsprint"))]
    name = shop.client.post("/v1/profiles", upload).json()["id"]
    problem(rival.get(f"/v1/profiles/{name}"), 404, "profile_not_found")
    problem(rival.submit("mapping", image=photo(), profile=name), 422, "unknown_profile")
    assert name not in [each["id"] for each in rival.get("/v1/profiles").json()["profiles"]]
    # A 200 would tell that someone else has it.
    assert rival.post("/v1/profiles", upload).status_code == 201


def test_a_key_has_its_own_idempotency_keys(shop, rival):
    jobs = [quick_job(each, headers={"Idempotency-Key": "1"}).json() for each in (shop.client, rival)]
    assert jobs[0]["id"] != jobs[1]["id"]


def test_a_signed_link_opens_its_own_file_and_nothing_else(shop, stranger, job):
    link = job["artifacts"]["index.png"]["signed_url"]
    assert stranger.get(link).content == shop.client.download(job, "index.png")
    [expires] = parse_qs(urlsplit(link).query)["expires"]
    assert int(expires) <= time.time() + 3601
    other = quick_job(shop.client, wait=60).json()
    for altered in (
        link.replace("index", "similarity_1"),
        link.replace(expires, str(int(expires) + 1)),
        link.replace(f"expires={expires}&", ""),
        link.replace(job["id"], other["id"]),
    ):
        problem(stranger.get(altered), 403, "invalid_link")
    problem(stranger.get(f"/v1/jobs/{job['id']}?{urlsplit(link).query}"), 401, "missing_key")


@pytest.mark.slow
def test_a_second_api_honours_links_until_they_expire_and_limits_each_key(shop, rival, job):
    link, rivals = job["artifacts"]["index.png"]["signed_url"], quick_job(rival, wait=60).json()
    keys = f"shop:{KEYS['own']},hasty-hasty-hasty,patient-patient-patient"
    address = shop.another_api(api_keys=keys, link_seconds=1, rate_limit=3)
    hasty, patient = Client(address, "hasty-hasty-hasty"), Client(address, "patient-patient-patient")
    assert [hasty.get("/v1/jobs").status_code for _ in range(3)] == [200] * 3
    problem(refused := hasty.get("/v1/jobs"), 429, "rate_limited")
    assert 1 <= int(refused.headers["Retry-After"]) <= 60
    assert patient.get("/v1/jobs").status_code == hasty.get("/healthz").status_code == 200

    # This API no longer has the rival's key.
    problem(Client(address).get(rivals["artifacts"]["index.png"]["signed_url"]), 403, "invalid_link")
    shop.records.delete("gamutfusion:rate:shop", "gamutfusion:rate:shop:links")
    assert Client(address).get(link).status_code == 200
    brief = Client(address, KEYS["own"]).job(job)["artifacts"]["index.png"]["signed_url"]
    until(lambda: Client(shop.client.address).get(brief).status_code != 200)
    problem(Client(address).get(brief), 403, "expired_link")


def test_only_listed_sites_get_cors_headers(shop, stranger):
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
    allowed = stranger.call("OPTIONS", "/v1/fusion", headers={"Origin": SHOP} | asking)
    assert (allowed.status_code, allowed.headers["Access-Control-Allow-Origin"]) == (200, SHOP)
    assert "Authorization" in allowed.headers["Access-Control-Allow-Headers"]
    refusal = stranger.get("/v1/jobs", headers={"Origin": SHOP})
    assert (refusal.headers["Access-Control-Allow-Origin"], refusal.headers["Vary"]) == (
        SHOP,
        "Authorization, Origin",
    )
    for origin in (f"{SHOP}.other.example", "null"):
        assert (
            "Access-Control-Allow-Origin"
            not in shop.client.get("/v1/jobs", headers={"Origin": origin}).headers
        )


def test_logs_are_json_that_ties_a_job_to_its_request_and_holds_no_secret(shop, stranger):
    reply = quick_job(shop.client, wait=60, headers={"X-Request-Id": "order-17"})
    job, key = reply.json(), KEYS["own"]
    assert reply.headers["X-Request-Id"] == "order-17"

    def ids(part, message):
        return [(entry["request_id"], entry.get("job_id")) for entry in part.logged(message)]

    until(lambda: ("order-17", job["id"]) in ids(shop.api, "POST /v1/similarity"))
    until(lambda: ("order-17", job["id"]) in ids(shop.worker, "Job succeeded"))

    link = job["artifacts"]["index.png"]["signed_url"]
    for path in (link, f"/v1/jobs?key={key}", f"/{key}", f"/v1/jobs/{key}"):
        stranger.get(path)
    with socket.create_connection(("127.0.0.1", urlsplit(stranger.address).port)) as connection:
        connection.sendall(f"GET / HTTP/1.1\r\nAuthorization Bearer {key}\r\n\r\n".encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 400")
    logs = shop.api.log.read_text() + shop.worker.log.read_text()
    assert not any(secret in logs for secret in (*KEYS.values(), link[-64:]))
    assert all({"time", "level", "message"} <= json.loads(line).keys() for line in logs.splitlines())


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8000", "127.0.0.1:9", "[::1]:8000"])
def test_with_no_keys_this_machine_and_its_own_page_are_served(client, host):
    for origin in ({}, {"Origin": f"http://{host.lower()}"}):
        assert client.get("/v1/jobs", headers={"Host": host} | origin).status_code == 200


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "shop.example"),
        ("Host", "127.0.0.1.shop.example"),
        ("Host", "localhost:80@shop.example"),
        ("Origin", SHOP),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
    ],
)
def test_with_no_keys_foreign_hosts_and_sites_are_refused(client, header, value):
    problem(quick_job(client, headers={header: value}), 403, f"foreign_{header.lower()}")
    problem(client.get("/docs", headers={header: value}), 403, f"foreign_{header.lower()}")


def test_keys_or_an_explicit_setting_admit_other_hosts(shop):
    anonymous = Client(shop.another_api(api_keys="", allow_anonymous="true"))
    for client in (shop.client, anonymous):
        assert client.get("/v1/jobs", headers={"Host": "shop.example"}).status_code == 200
    assert anonymous.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.1", "shop.example"])
def test_with_no_keys_only_loopback_is_listened_on(host):
    with pytest.raises(InputError, match="GAMUTFUSION_API_KEYS"):
        check_exposure(Settings(host=host))
    check_exposure(Settings(host=host, api_keys=KEYS["own"]))
    check_exposure(Settings(host=host, allow_anonymous=True))


def test_no_cache_may_give_one_keys_answer_to_another(shop):
    job = quick_job(shop.client, wait=60).json()
    file, rival = job["artifacts"]["index.png"]["url"], Client(shop.client.address, KEYS["rival"])
    etag = shop.client.get(file).headers["ETag"]
    for client in (shop.client, rival, Client(shop.client.address)):
        for path in (file, f"/v1/jobs/{job['id']}", "/v1/jobs", "/v1/profiles", "/metrics"):
            headers = client.get(path).headers
            assert "Authorization" in headers["Vary"]
            assert headers["Cache-Control"] in ("private, no-store", "private, no-cache")
    asks_again = {"headers": {"If-None-Match": etag}}
    assert [each.call("GET", file, **asks_again).status_code for each in (shop.client, rival)] == [304, 404]
