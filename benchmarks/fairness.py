"""How long short jobs wait under `serve` while four long PDFs are queued, beside an idle service.

Usage: python -m benchmarks.fairness LONG.pdf [--rounds 10]
"""

import argparse
import statistics
import time
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.pdf.making import SAMPLES
from tests.support.client import Client
from tests.support.processes import serving, until

FLYER = {"trim_size": "A5", "bleed": 3}


def one_round(client: Client) -> tuple[float, float, float]:
    """The seconds for colours that are sent while a flyer runs, and until that flyer started and ended."""
    document = (SAMPLES / "flyer_a5_no_bleed.pdf").read_bytes()
    flyer = client.submit("pdf", document=document, profile="fogra39", options=FLYER, priority="high").json()
    start = time.perf_counter()
    client.finish("colours", profile="fogra39", options={"colours": ["#e4002b"]})
    colours, flyer = time.perf_counter() - start, client.job(flyer, wait=240)
    created, started, finished = (
        datetime.fromisoformat(flyer[f"{name}_at"]).timestamp() for name in ("created", "started", "finished")
    )
    return colours, started - created, finished - created


def report(name: str, client: Client, rounds: int) -> None:
    columns = zip(*(one_round(client) for _ in range(rounds)), strict=True)
    print(f"| {name} | {' | '.join(f'{statistics.median(each):.2f}, {max(each):.2f}' for each in columns)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("document", type=Path)
    parser.add_argument("--rounds", type=int, default=10)
    given = parser.parse_args()
    print("| Seconds: median, longest | Colours answered | Flyer started | Flyer done |\n|---|---|---|---|")
    with TemporaryDirectory() as folder, serving(Path(folder)) as server:
        client, document = server.client, given.document.read_bytes()
        books = [client.submit("pdf", document=document, profile="fogra39").json() for _ in range(4)]
        until(lambda: client.job(books[0])["status"] != "queued")
        report("Four long PDFs queued", client, given.rounds)
        assert client.job(books[-1])["status"] in ("queued", "running"), "Send a longer PDF."
        for book in books:
            client.call("DELETE", f"/v1/jobs/{book['id']}")
        report("Idle", client, given.rounds)


if __name__ == "__main__":
    main()
