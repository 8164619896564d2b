"""Send mixed jobs from many clients while parts of the service are killed at random, and count the losses.

Usage: python -m benchmarks.soak [--jobs 500] [--clients 16] [--kills 20] [--seed 1]
It starts redis-server, an API and two one-thread workers on loopback, and exits with 1 if a job went wrong.
"""

import argparse
import hashlib
import os
import random
import signal
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import psutil
import requests

from tests.support.client import encoded, photo, photo_pixels
from tests.support.processes import free_port, until
from tests.support.stack import Stack

VICTIMS = ("job process", "worker", "Redis", "API", "everything")
MAX_SECONDS = 1200


def orders() -> list[tuple[str, dict[str, Any]]]:
    """Each kind's fields, at three sizes."""
    made = []
    for size in ((160, 120), (320, 240), (480, 360)):
        one, other = ("a.png", photo(*size)), ("b.jpg", encoded(photo_pixels(*size), "JPEG"))
        made += [
            ("fusion", {"image": one, "profile": (None, "fogra39")}),
            ("mapping", {"image": other, "profile": (None, "swop")}),
            ("similarity", {"reference": one, "test": other}),
            ("assessment", {"reference": one, "test": other}),
            ("blend", {"a": one, "b": other}),
        ]
    return made


class Customer:
    """Does what an integrator should: it sends an idempotency key, and tries again after any outage."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._deadline = time.monotonic() + MAX_SECONDS

    def call(self, method: str, path: str, **arguments: Any) -> requests.Response:
        while time.monotonic() < self._deadline:
            with suppress(requests.RequestException), requests.Session() as session:
                session.trust_env = False
                reply = session.request(method, self._address + path, timeout=60, **arguments)
                if reply.status_code not in (429, 503):
                    return reply
            time.sleep(0.25)
        raise TimeoutError

    def order(self, name: str, kind: str, fields: dict[str, Any]) -> tuple[str, str, float]:
        """How the job ended, a digest of its result and files, and the seconds until they were downloaded."""
        started, wait = time.monotonic(), {"Prefer": "wait=20"}
        try:
            job = self.call(
                "POST", f"/v1/{kind}", files=fields, headers=wait | {"Idempotency-Key": name}
            ).json()
            while job["status"] in ("queued", "running"):
                job = self.call("GET", f"/v1/jobs/{job['id']}", headers=wait).json()
            digest = hashlib.sha256(repr(job.get("result")).encode())
            for artifact in job.get("artifacts", {}).values():
                digest.update(self.call("GET", artifact["url"]).content)
        except TimeoutError:
            job, digest = {"status": "stuck"}, hashlib.sha256()
        return job["status"], digest.hexdigest(), time.monotonic() - started


class Service:
    def __init__(self, stack: Stack) -> None:
        self.stack = stack
        stack.start_redis()
        stack.start_api()
        self.workers = [stack.start_worker(), stack.start_worker()]

    def kill(self, victim: str, which: int) -> None:
        """Kill it with SIGKILL and start it again, as a supervisor would."""
        stack, everything = self.stack, victim == "everything"
        if victim == "job process":
            os.kill(until(self.workers[which].job_process), signal.SIGKILL)
        workers = [0, 1] if everything else [which] * (victim == "worker")
        redis, api = everything or victim == "Redis", everything or victim == "API"
        for part in [stack.redis] * redis + [stack.api] * api + [self.workers[each] for each in workers]:
            part.stop(signal.SIGKILL)
        if redis:
            stack.start_redis()
        if api:
            stack.start_api()
        for each in workers:
            self.workers[each] = stack.start_worker()

    def megabytes(self) -> list[float]:
        """The resident memory of the API, of the larger worker and of Redis."""

        def resident(part: Any) -> float:
            total = 0
            for pid in part.family():
                with suppress(psutil.Error):
                    total += psutil.Process(pid).memory_info().rss
            return total / 1e6

        return [resident(self.stack.api), max(map(resident, self.workers)), resident(self.stack.redis)]


def soak(service: Service, jobs: int, clients: int, kills: int, chance: random.Random) -> bool:
    customer, mix = Customer(service.stack.client.address), orders()
    expected = [customer.order(f"quiet-{number}", *order) for number, order in enumerate(mix)]
    assert all(status == "succeeded" for status, _, _ in expected), expected
    chosen = [chance.randrange(len(mix)) for _ in range(jobs)]
    victims = (VICTIMS * kills)[:kills]
    plan = sorted(zip((chance.randrange(1, max(jobs - clients, 2)) for _ in victims), victims, strict=True))
    started, memory = time.monotonic(), {0: (0.0, service.megabytes())}
    with ThreadPoolExecutor(clients) as pool:
        pending = [pool.submit(customer.order, f"job-{n}", *mix[each]) for n, each in enumerate(chosen)]
        killed, ended = Counter[str](), 0
        while ended < jobs:
            time.sleep(0.1)
            ended = sum(each.done() for each in pending)
            if ended >= len(memory) * jobs / 5:
                memory[ended] = time.monotonic() - started, service.megabytes()
            if plan and plan[0][0] <= ended < jobs:
                killed[victim := plan.pop(0)[1]] += 1
                service.kill(victim, chance.randrange(2))
    outcomes, client = [each.result() for each in pending], service.stack.client
    statuses = Counter(status for status, _, _ in outcomes)
    faults = {
        "Lost or stuck": jobs - statuses["succeeded"] - statuses["failed"],
        "Failed": statuses["failed"],
        "Ended more than once": max(round(client.metric("jobs_ended_total")) - len(mix) - jobs, 0),
        "Result or files unlike those of a quiet run": sum(
            status == "succeeded" and digest != expected[each][1]
            for each, (status, digest, _) in zip(chosen, outcomes, strict=True)
        ),
    }
    latency = np.percentile([seconds for _, _, seconds in outcomes], [50, 95, 100])
    figures = {
        "Jobs, clients": f"{jobs}, {clients}",
        "Kills": ", ".join(f"{victim} {killed[victim]}" for victim in VICTIMS),
        "Attempts that broke off": round(client.metric("job_crashes_total")),
        **faults,
        "Upload to download: median, 95%, longest": ", ".join(f"{each:.1f} s" for each in latency),
    }
    print("| Soak | Result |\n|---|---|")
    for name, value in figures.items():
        print(f"| {name} | {value} |")
    print("\n| Jobs ended | Time (s) | API (MB) | Larger worker (MB) | Redis (MB) |\n|---|---|---|---|---|")
    for ended, (seconds, megabytes) in memory.items():
        print(f"| {ended} | {' | '.join(f'{each:.0f}' for each in (seconds, *megabytes))} |")
    return not any(faults.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("jobs", 500), ("clients", 16), ("kills", 20), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    with TemporaryDirectory() as folder, Stack(Path(folder), port=free_port()) as stack:
        sound = soak(Service(stack), given.jobs, given.clients, given.kills, random.Random(given.seed))
    sys.exit(not sound)


if __name__ == "__main__":
    main()
