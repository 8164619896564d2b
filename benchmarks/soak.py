"""Send mixed jobs from many clients while parts are killed and broken at random, and count the losses.

Usage: python -m benchmarks.soak [--jobs 500] [--clients 16] [--kills 28] [--faults 18] [--s3] [--seed 1]
It starts Valkey, an API and the workers on loopback, and exits with 1 if anything went wrong.
"""

import argparse
import bisect
import hashlib
import io
import json
import os
import random
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pikepdf
import requests

from benchmarks.soak_service import FAULTS, VICTIMS, Service
from tests.pdf.making import SAMPLES
from tests.support.client import encoded, photo, photo_pixels
from tests.support.processes import free_port, until
from tests.support.stack import Stack

MAX_SECONDS = 1800
MAX_HEALTH_SECONDS = 1


def orders() -> list[tuple[str, dict[str, Any]]]:
    """PDF orders and colours, and the fields of each kind of picture job at three sizes."""

    def sent(document: bytes, **options: Any) -> dict[str, Any]:
        texts = {"profile": (None, "fogra39"), "options": (None, json.dumps(options))}
        return {"document": ("order", document), **texts}

    flyer, book = ((SAMPLES / f"{name}.pdf").read_bytes() for name in ("veil_on_navy", "book_14_pages"))
    made = [
        ("pdf", sent(flyer, bleed=3, report=True) | {"priority": (None, "high")}),
        ("pdf", sent(book, bleed=3, plates=True, preview_size=600)),
        ("pdf", sent(photo(480, 360), trim_size=[60, 45], bleed=2)),
        ("preflight", sent(book, plates=True, preview_size=600)),
        ("colours", {"profile": (None, "fogra39"), "options": (None, '{"colours": ["#e4002b"]}')}),
    ]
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


def lasting(file: bytes) -> bytes:
    """A file without what differs from run to run: a PDF's dates and identifiers."""
    if not file.startswith(b"%PDF"):
        return file
    with pikepdf.open(io.BytesIO(file)) as pdf:
        streams = (each for each in pdf.objects if isinstance(each, pikepdf.Stream))
        return b"".join(
            sorted({each.read_raw_bytes() for each in streams if each.get("/Type") != "/Metadata"})
        )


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
            if job["status"] != "succeeded":
                print(f"{name}: {job.get('error', job)}", file=sys.stderr)
            digest = hashlib.sha256(repr(job.get("result")).encode())
            for artifact in job.get("artifacts", {}).values():
                digest.update(lasting(self.call("GET", artifact["url"]).content))
        except TimeoutError:
            job, digest = {"status": "stuck"}, hashlib.sha256()
        return job["status"], digest.hexdigest(), time.monotonic() - started


def probe_health(service: Service, stop: threading.Event) -> list[float]:
    """The seconds that each `/healthz` took, ten times a second, except while the API itself was killed."""
    seconds = []
    while not stop.wait(0.1):
        life, started = service.api_life, time.monotonic()
        try:
            with requests.Session() as session:
                session.trust_env = False
                session.get(f"{service.address}/healthz", timeout=60).raise_for_status()
            took = time.monotonic() - started
        except requests.RequestException:
            took = float("inf")
        if life is not None and life is service.api_life:
            seconds.append(took)
    return seconds


def soak(service: Service, jobs: int, clients: int, events: list[str], chance: random.Random) -> bool:
    customer, mix = Customer(service.address), orders()
    expected = [customer.order(f"quiet-{number}", *order) for number, order in enumerate(mix)]
    assert all(status == "succeeded" for status, _, _ in expected), expected
    chosen = [chance.randrange(len(mix)) for _ in range(jobs)]
    plan = sorted((chance.randrange(1, max(jobs - 2 * clients, 2)), event) for event in events)
    started, memory, stop = time.monotonic(), {0: (0.0, service.megabytes())}, threading.Event()

    def order(number: int) -> tuple[str, str, float]:
        # The jobs must not run out before the events do.
        until(lambda: all(number < due + 2 * clients for due, _ in plan[:1]), MAX_SECONDS)
        return customer.order(f"job-{number}", *mix[chosen[number]])

    with ThreadPoolExecutor(clients + 1) as pool:
        health = pool.submit(probe_health, service, stop)
        pending = [pool.submit(order, number) for number in range(jobs)]
        happened, ended = Counter[str](), 0
        try:
            while ended < jobs:
                time.sleep(0.1)
                ended = sum(each.done() for each in pending)
                if ended >= len(memory) * jobs / 5:
                    memory[ended] = time.monotonic() - started, service.megabytes()
                if plan and plan[0][0] <= ended < jobs:
                    if service.can_suffer(event := plan.pop(0)[1]):
                        happened[event] += 1
                        service.suffer(event, chance)
                    else:
                        bisect.insort(plan, (ended + 1, event))
        finally:
            stop.set()
            plan.clear()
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
        **service.leftovers(),
        "`/healthz` slower than a second": sum(each > MAX_HEALTH_SECONDS for each in health.result()),
    }
    latency = np.percentile([seconds for _, _, seconds in outcomes], [50, 95, 100])
    figures = {
        "Jobs, clients": f"{jobs}, {clients}",
        "Kills": ", ".join(f"{victim} {happened[victim]}" for victim in VICTIMS),
        "Faults": ", ".join(f"{fault} {happened[fault]}" for fault in FAULTS),
        "Attempts that broke off": round(client.metric("job_crashes_total")),
        **faults,
        "`/healthz`: probes, longest": f"{len(health.result())}, {max(health.result()):.2f} s",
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
    for name, default in (("jobs", 500), ("clients", 16), ("kills", 28), ("faults", 18), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--s3", action="store_true", help="keep the files in moto's bucket, not in a folder")
    given = parser.parse_args()
    events = [*(VICTIMS * given.kills)[: given.kills], *(FAULTS * given.faults)[: given.faults]]
    # With a short limit, stalled clients are dropped while the others are being served.
    with (
        TemporaryDirectory() as folder,
        Stack(Path(folder), port=free_port(), stall_seconds=5, threads=2) as stack,
    ):
        # So that whatever a part leaves among the system's temporary files is found.
        (scratch := stack.folder / "tmp").mkdir()
        os.environ["TMPDIR"] = str(scratch)
        sound = soak(Service(stack, given.s3), given.jobs, given.clients, events, random.Random(given.seed))
    sys.exit(not sound)


if __name__ == "__main__":
    main()
