"""Compare a service with many stored jobs, a long queue and many workers with one that is all but empty.

Usage: python -m benchmarks.backlog [--stored 200000] [--waiting 2000] [--workers 10] [--processes 5]
It starts two of redis-server and of the API, and the workers, on loopback. It needs about 8 GB of memory, and
exits with 1 if a request takes more than twice as long, or if idle traffic grows with workers × queue.
"""

import argparse
import secrets
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import requests

from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.records import JobMetadata, JobRecord
from gamutfusion_worker.jobs.runner import run_job
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.settings import Settings
from tests.support.client import photo
from tests.support.outside import ROOT
from tests.support.processes import START_SECONDS, environment, started, until
from tests.support.stack import Stack

PAGE = 50
ROUNDS = 200
MAX_RATIO = 2
# Eight sweeps, with the default lease.
IDLE_SECONDS = 30


class Service:
    def __init__(self, stack: Stack) -> None:
        stack.folder.mkdir()
        stack.start_redis()
        self.stack, self.client = stack, stack.start_api()
        self.backend = Backend(Settings(**stack.settings))
        self.session = requests.Session()
        self.session.trust_env = False
        self.fusion = self._real_fusion()
        self._workers = self._processes = 0

    def _real_fusion(self) -> JobRecord:
        job = self.client.submit("fusion", image=photo(), profile="fogra39").json()
        run_job(self.backend, job["id"], "delivery")
        self.backend.queue.clear()
        record = self.backend.jobs.get(job["id"])
        assert record and record.status == "succeeded"
        return record

    def store(self, count: int) -> None:
        """Store copies of the fusion as the first release did, with no list by status."""
        text, owned = self.fusion.model_dump_json(), "gamutfusion:owner:local:jobs"
        last = self.stack.records.incrby(f"{owned}:sequence", count)
        pipe = self.stack.records.pipeline(transaction=False)
        for position in range(last - count + 1, last + 1):
            job_id = secrets.token_hex(16)
            pipe.set(f"gamutfusion:job:{job_id}", text.replace(self.fusion.id, job_id))
            pipe.zadd(owned, {job_id: position}).zadd(
                "gamutfusion:jobs:expiry", {job_id: time.time() + 86400}
            )
            if position % 1000 == 0 or position == last:
                pipe.execute()

    def queue(self, count: int) -> None:
        kind = KINDS["similarity"]
        for _ in range(count):
            self.backend.submit(kind, JobInput({}, kind.options(), None, 1), JobMetadata())

    def add_workers(self, count: int, processes: int) -> None:
        """Start workers, and give each of their processes a job that it holds."""
        (self.stack.data / "hold").touch()
        self.queue(count * processes)
        env = environment(**self.stack.settings, worker_processes=processes) | {"PYTHONPATH": str(ROOT)}
        for _ in range(count):
            self._workers, self._processes = self._workers + 1, self._processes + processes
            log = self.stack.folder / f"worker-{self._workers}.log"
            self.stack.enter_context(started([sys.executable, "-m", "benchmarks.trivial_worker"], log, env))
            until(lambda: self.backend.jobs.count("running") == self._processes, START_SECONDS)

    def empty_queue(self) -> None:
        for job_id in self.backend.jobs.unfinished("queued"):
            self.session.delete(f"{self.client.address}/v1/jobs/{job_id}").raise_for_status()
        self.backend.queue.clear()

    def idle_kilobytes(self) -> float:
        """What goes into and out of Redis in a second, while no job starts or ends."""

        def total() -> int:
            stats = self.stack.records.info("stats")
            return stats["total_net_input_bytes"] + stats["total_net_output_bytes"]

        before = total()
        time.sleep(IDLE_SECONDS)
        return (total() - before) / IDLE_SECONDS / 1000

    def get(self, path: str) -> dict:
        reply = self.session.get(self.client.address + path)
        reply.raise_for_status()
        return reply.json()

    def submit(self) -> None:
        files = {"reference": photo(), "test": photo()}
        self.session.post(f"{self.client.address}/v1/similarity", files=files).raise_for_status()

    def list_jobs(self, status: str, expected: int) -> None:
        assert len(self.get(f"/v1/jobs?status={status}&limit={PAGE}")["jobs"]) == expected


def seconds(action: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def compare_traffic(large: Service, workers: int, processes: int, waiting: int) -> bool:
    print(f"| Workers × processes | Empty queue (kB/s) | {waiting:,} waiting (kB/s) | The queue's share |")
    print("|---|---|---|---|")
    shares = []
    for total, more in ((1, 1), (workers, workers - 1)):
        large.empty_queue()
        large.add_workers(more, processes)
        idle = large.idle_kilobytes()
        large.queue(waiting)
        shares.append(large.idle_kilobytes() - idle)
        print(f"| {total} × {processes} | {idle:.0f} | {idle + shares[-1]:.0f} | {shares[-1]:.0f} |")
    # A sweep more or less may fall into the time.
    return shares[1] < 1.3 * shares[0]


def compare_requests(small: Service, large: Service) -> bool:
    requests_by_name: dict[str, Callable[[Service], object]] = {
        "Read a job": lambda service: service.get(f"/v1/jobs/{service.fusion.id}"),
        f"List {PAGE} `succeeded`": lambda service: service.list_jobs("succeeded", PAGE),
        f"List {PAGE} `queued`": lambda service: service.list_jobs("queued", PAGE),
        "List `failed`, of which there are none": lambda service: service.list_jobs("failed", 0),
        "Submit": Service.submit,
    }
    print("\n| Request | Small store (ms) | Large store (ms) | Ratio |\n|---|---|---|---|")
    ratios = []
    for name, request in requests_by_name.items():
        # In turn, so that other work on the machine slows both alike.
        rounds = [(seconds(request, small), seconds(request, large)) for _ in range(ROUNDS)]
        few, many = (1000 * median(times) for times in zip(*rounds, strict=True))
        ratios.append(many / few)
        print(f"| {name} | {few:.1f} | {many:.1f} | {ratios[-1]:.2f} |")
    return max(ratios) <= MAX_RATIO


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("stored", 200_000), ("waiting", 2000), ("workers", 10), ("processes", 5)):
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    with (
        TemporaryDirectory() as folder,
        Stack(Path(folder, "small"), max_queued=10**6) as one,
        Stack(Path(folder, "large"), max_queued=10**6) as other,
    ):
        # The small store has one page of each, so that both answer with as many jobs.
        small, large = Service(one), Service(other)
        small.store(PAGE)
        small.queue(PAGE)
        before = other.records.info("memory")["used_memory"]
        large.store(given.stored)
        indexing = seconds(large.list_jobs, "failed", 0)
        each = (other.records.info("memory")["used_memory"] - before) / given.stored
        found = sum(1 for _ in large.backend.jobs.newest_first("local", "succeeded")) - 1

        steady = compare_traffic(large, given.workers, given.processes, given.waiting)
        quick = compare_requests(small, large)

        jobs = large.backend.jobs
        unfinished = jobs.count("queued") + jobs.count("running")
        (other.data / "hold").unlink()
        draining = seconds(until, lambda: not jobs.count("queued") + jobs.count("running"), 1200)
        large.list_jobs("failed", 0)
    print(
        f"\nThe first listing by status took {indexing:.1f} s, and found {found:,} of {given.stored:,} jobs."
    )
    print(f"Redis holds {each / 1000:.1f} kB for each stored fusion.")
    print(f"The workers then ended {unfinished:,} jobs in {draining:.1f} s.")
    sys.exit(not (steady and quick and found == given.stored))


if __name__ == "__main__":
    main()
