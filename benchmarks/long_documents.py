"""How a document's time grows with its pages, and what further cores give.

Usage: python -m benchmarks.long_documents DOCUMENT.pdf ... [--rounds 3]
"""

import argparse
import os
import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import gamutfusion as gf
from gamutfusion.compute.machine import available_cores
from tests.pdf.making import SAMPLES


def seconds_for(document: Path, threads: int, *, previews: bool) -> float:
    os.environ["GAMUTFUSION_THREADS"] = str(threads)
    with TemporaryDirectory() as folder:
        options, start = gf.PdfOptions(previews=previews), time.perf_counter()
        gf.convert_pdf(document, Path(folder, "print.pdf"), profile="fogra39", options=options, folder=folder)
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    given, cores = parser.parse_args(), available_cores()
    seconds_for(SAMPLES / "flyer_a5_no_bleed.pdf", cores, previews=True)
    print(f"| Document | Proofs | Seconds on one core | On {cores} | Times as fast |\n|---|---|---|---|---|")
    for document in given.documents:
        for previews in (False, True):
            runs = [
                [seconds_for(document, threads, previews=previews) for threads in (1, cores)]
                for _ in range(given.rounds)
            ]
            one, every = map(statistics.median, zip(*runs, strict=True))
            print(
                f"| {document.stem} | {previews} | {one:.1f} | {every:.1f} | {one / every:.2f} |", flush=True
            )


if __name__ == "__main__":
    main()
