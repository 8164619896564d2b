"""Compare the throughput of one and two one-thread workers. It needs two cores that nothing else uses.

Usage: python -m benchmarks.scaling [--jobs 24] [--rounds 3]
It starts redis-server, an API and the workers on loopback.
"""

import argparse
import os
import signal
from datetime import datetime
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.support.client import photo
from tests.support.processes import Process
from tests.support.stack import Stack

WIDTH, HEIGHT = 1200, 800


def jobs_a_minute(stack: Stack, workers: list[Process], jobs: int) -> float:
    """From the first job's start to the last one's end. The uploads are done before that."""
    client = stack.client
    for worker in workers:
        os.kill(worker.popen.pid, signal.SIGSTOP)
    queued = [
        client.submit("fusion", image=photo(WIDTH, HEIGHT), profile="fogra39").json() for _ in range(jobs)
    ]
    for worker in workers:
        os.kill(worker.popen.pid, signal.SIGCONT)
    ended = [client.job(job, wait=240) for job in reversed(queued)]
    assert all(job["status"] == "succeeded" for job in ended)
    for job in ended:
        client.call("DELETE", f"/v1/jobs/{job['id']}")
    first = min(datetime.fromisoformat(job["started_at"]) for job in ended)
    last = max(datetime.fromisoformat(job["finished_at"]) for job in ended)
    return 60 * jobs / (last - first).total_seconds()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=24)
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    rates, workers = {}, []
    with TemporaryDirectory() as folder, Stack(Path(folder), threads=1) as stack:
        stack.start_redis()
        stack.start_api()
        for count in (1, 2):
            workers.append(stack.start_worker())
            # A process's first job is slower.
            jobs_a_minute(stack, workers, count)
            rates[count] = median(jobs_a_minute(stack, workers, given.jobs) for _ in range(given.rounds))
    print(f"| One-thread workers | Fusions of {WIDTH} × {HEIGHT} a minute | Ratio |\n|---|---|---|")
    for count, rate in rates.items():
        print(f"| {count} | {rate:.1f} | {rate / rates[1]:.2f} |")


if __name__ == "__main__":
    main()
