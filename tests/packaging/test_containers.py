"""The commands and settings of the Dockerfile and the compose file, as separate processes.

No container is built. Host names become loopback, and the volume a temporary folder.
"""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
import yaml

from tests.support.client import Client, photo, problem, slow_job
from tests.support.outside import ROOT
from tests.support.processes import GAMUTFUSION, environment, free_port, redis_server, started, until

pytestmark = pytest.mark.slow

DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
KEY = "a-key-for-the-compose-test"
IMAGE_SETTINGS = dict(re.findall(r"^ENV (GAMUTFUSION_\w+)=(.*)", DOCKERFILE, re.MULTILINE))


def instruction(name):
    """A Dockerfile command in its JSON form, with this environment's programs."""
    first, *rest = json.loads(re.search(rf"^{name} .*?(\[.*\])$", DOCKERFILE, re.MULTILINE)[1])
    return [{"python": sys.executable, "gamutfusion": GAMUTFUSION}[first], *rest]


class Compose:
    def __init__(self, folder):
        self.folder, self.port, self.redis_port = folder, free_port(), free_port()

    def environment(self, service, **more):
        given = IMAGE_SETTINGS | SERVICES[service]["environment"]
        del given["GAMUTFUSION_CACHE_DIR"]
        here = {
            "0.0.0.0": "127.0.0.1",
            SERVICES["api"]["environment"]["GAMUTFUSION_API_KEYS"]: KEY,
            SERVICES["api"]["ports"][0].rpartition(":")[2]: str(self.port),
            SERVICES[service]["volumes"][0].partition(":")[2]: str(self.folder / "volume"),
            "redis://redis:6379/0": f"redis://127.0.0.1:{self.redis_port}/0",
        }
        values = {
            name: re.sub(r"\$\{\w+:-(.*)\}", r"\1", here.get(text, text)) for name, text in given.items()
        }
        assert values["GAMUTFUSION_HOST"] == "127.0.0.1"
        assert values["GAMUTFUSION_REDIS_URL"].startswith("redis://127.0.0.1:")
        assert values["GAMUTFUSION_DATA_DIR"] == str(self.folder / "volume")
        return environment(**more) | values

    def redis(self):
        return redis_server(self.folder, self.redis_port, SERVICES["redis"]["command"])

    @contextmanager
    def up(self, service, **more):
        command = instruction("ENTRYPOINT") + SERVICES[service]["command"]
        with started(command, self.folder / f"{service}.log", self.environment(service, **more)) as process:
            process.wait_for("Listening at" if service == "api" else "Ready for")
            assert "is not a setting" not in process.log.read_text()
            yield process

    def is_healthy(self):
        check = subprocess.run(instruction("HEALTHCHECK"), env=self.environment("api"), capture_output=True)
        return check.returncode == 0


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    compose = Compose(tmp_path_factory.mktemp("compose"))
    assert not compose.is_healthy()
    with compose.up("api"):
        yield SimpleNamespace(compose=compose, client=Client(f"http://127.0.0.1:{compose.port}", KEY))


def test_without_redis_the_api_is_alive_and_refuses_jobs(stack):
    assert stack.compose.is_healthy()
    assert stack.client.metric("fault", cause="redis_unavailable") == 1
    before = list(stack.compose.folder.glob("volume/jobs/*"))
    problem(stack.client.get("/readyz"), 503, "queue_unavailable")
    problem(stack.client.submit("fusion", image=photo(), profile="fogra39"), 503, "queue_unavailable")
    assert list(stack.compose.folder.glob("volume/jobs/*")) == before


def test_a_queued_job_outlasts_redis_and_a_stopping_worker_finishes_its_job(stack):
    compose, client = stack.compose, stack.client
    with compose.redis():
        problem(client.get("/readyz"), 503, "no_worker")
        early = client.submit("fusion", image=photo(), profile="fogra39").json()
    with compose.redis(), compose.up("worker") as worker:
        assert client.pixels(client.job(early, wait=120), "print.tif").shape == (80, 120, 4)
        assert client.get("/readyz").json()["workers"] == 1

        job = slow_job(client)
        until(lambda: client.job(job)["status"] != "queued")
        worker.popen.terminate()
        assert worker.popen.wait(120) == 0
        assert client.job(job)["status"] == "succeeded"
        problem(client.get("/readyz"), 503, "no_worker")


def test_the_workers_for_short_jobs_need_no_other_and_leave_the_rest_alone(stack):
    compose, client = stack.compose, stack.client
    with compose.redis(), compose.up("short-worker"), compose.up("colours-worker"):
        long = slow_job(client)
        client.finish("colours", profile="fogra39", options={"colours": ["#e4002b"]})
        client.finish("fusion", image=photo(), profile="fogra39")
        assert client.job(long)["status"] == "queued"


def test_the_image_compiles_its_kernels_and_is_not_root():
    subprocess.run(instruction("RUN"), env=environment(), check=True)
    assert int(re.findall(r"^USER (\d+)", DOCKERFILE, re.MULTILINE)[-1]) > 0


def test_the_api_and_the_workers_both_get_the_optional_env_file():
    for service in SERVICES.keys() - {"redis"}:
        assert SERVICES[service]["env_file"] == [{"path": ".env", "required": False}]
    assert "/.env" in (ROOT / ".gitignore").read_text().split()


def test_there_is_no_default_secret_and_redis_is_not_published():
    assert SERVICES["api"]["environment"]["GAMUTFUSION_API_KEYS"].startswith("${GAMUTFUSION_API_KEYS:?")
    assert not {"GAMUTFUSION_API_KEYS", "GAMUTFUSION_ALLOW_ANONYMOUS"} & IMAGE_SETTINGS.keys()
    assert "ports" not in SERVICES["redis"]
