"""Time a warm service from upload to downloaded TIFF, beside LittleCMS and ArgyllCMS. Linux only.

Usage: python -m benchmarks.speed LARGE SMALL [--profile FILE] [--no-argyll] [--no-poster]
LARGE is a photograph of about 12 MP, and SMALL one of about 768 × 512. Nothing else should be running.
"""

import argparse
import math
import os
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import tifffile
from PIL import Image

from benchmarks import peers
from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.processes import Process, serving

STAGES = ("profile", "reading", "candidates", "weights", "refinement", "separation", "scores", "writing")
PAPER = {"preset": "paper"}


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    stages: list[float]


def timed(work: Callable[[], object], repeats: int) -> float:
    """The median, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def measure(server: Process, image: bytes, repeats: int, **fields: Any) -> Run:
    client, worker = server.client, Path(f"/proc/{server.job_process()}")
    jobs = []

    def stage_totals() -> np.ndarray:
        return np.array(
            [client.metric("job_stage_seconds_sum", kind="fusion", stage=name) for name in STAGES]
        )

    def convert() -> None:
        jobs.append(client.finish("fusion", image=image, **fields))
        client.download(jobs[-1], "print.tif")

    # This resets the kernel's record of the process's peak memory.
    (worker / "clear_refs").write_text("5")
    before = stage_totals()
    seconds = timed(convert, repeats)
    peak_kilobytes = int((worker / "status").read_text().split("VmHWM:")[1].split()[0])
    for job in jobs:
        client.call("DELETE", f"/v1/jobs/{job['id']}")
    return Run(seconds, peak_kilobytes * 1024 / 1e9, ((stage_totals() - before) / repeats).tolist())


def status_while_busy(server: Process, image: bytes, profile: str) -> float:
    """The 99th percentile of reading a job's status, in seconds, while several jobs run in turn."""
    client = server.client
    last = [client.submit("fusion", image=image, profile=profile, options=PAPER).json() for _ in range(4)][-1]
    times, status = [], "queued"
    while status in ("queued", "running"):
        reply = client.get(f"/v1/jobs/{last['id']}")
        times.append(reply.elapsed.total_seconds())
        status = reply.json()["status"]
        time.sleep(0.02)
    return float(np.percentile(times, 99))


def never_seen(profile: bytes) -> bytes:
    """The same profile with another date, which no cache knows."""
    return profile[:32] + os.urandom(4) + profile[36:]


def poster(photo: Path, folder: Path) -> bytes:
    """A JPEG with ten times the pixels."""
    with Image.open(photo) as image:
        image.resize([round(side * math.sqrt(10)) for side in image.size]).save(
            folder / "poster.jpg", quality=92
        )
    return (folder / "poster.jpg").read_bytes()


def report(runs: dict[str, Run], others: dict[str, float]) -> None:
    unit = others["LittleCMS `tificc -t1 -b`, 12 MP"]
    print("| Case | Seconds | Times `tificc` | Worker's peak, GB |\n|---|---|---|---|")
    for name, run in runs.items():
        print(f"| {name} | {run.seconds:.2f} | {run.seconds / unit:.1f} | {run.gigabytes:.2f} |")
    for name, seconds in others.items():
        print(f"| {name} | {seconds:.3g} | {seconds / unit:.3g} | |")
    print(f"\n| Seconds in each stage | {' | '.join(STAGES)} |\n|---|{'---|' * len(STAGES)}")
    for name, run in runs.items():
        print(f"| {name} | {' | '.join(f'{seconds:.2f}' for seconds in run.stages)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("large", type=Path)
    parser.add_argument("small", type=Path)
    parser.add_argument("--profile", type=Path, help="an ICC file; by default the built-in fogra39")
    parser.add_argument("--no-argyll", action="store_true")
    parser.add_argument("--no-poster", action="store_true", help="leave out 120 MP, which needs 8 GB free")
    given = parser.parse_args()
    icc = given.profile.read_bytes() if given.profile else builtin_profile("fogra39")
    large, small = given.large.read_bytes(), given.small.read_bytes()

    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        files = folder / "source.tif", folder / "press.icc", folder / "print.tif"
        tifffile.imwrite(files[0], np.asarray(Image.open(given.large).convert("RGB")))
        files[1].write_bytes(icc)
        others = {"LittleCMS `tificc -t1 -b`, 12 MP": timed(lambda: peers.littlecms(*files), 7)}
        if peers.has_argyll() and not given.no_argyll:
            others["ArgyllCMS, image-dependent, 12 MP"] = timed(lambda: peers.argyll(*files), 1)

        with serving(folder) as server:
            profile = server.client.post("/v1/profiles", [("profile_file", icc)]).json()["id"]
            measure(server, large, 1, profile=profile)
            cases = {
                "768 × 512, `standard`": (small, {}),
                "12 MP, `standard`": (large, {}),
                "12 MP, `paper`": (large, PAPER),
                "12 MP, `paper`, segmentation": (large, PAPER | {"method": "segmentation"}),
            }
            runs = {
                name: measure(server, image, 5, profile=profile, options=options)
                for name, (image, options) in cases.items()
            }
            if not given.no_poster:
                huge = poster(given.large, folder)
                # A virtual machine may be slow to hand out memory that it has never used.
                measure(server, huge, 1, profile=profile)
                for name, options in (("standard", {}), ("paper", PAPER)):
                    runs[f"120 MP, `{name}`"] = measure(server, huge, 1, profile=profile, options=options)
            first = measure(server, small, 1, profile_file=never_seen(icc))
            others["A profile never seen before, extra"] = (
                first.seconds - runs["768 × 512, `standard`"].seconds
            )
            others["Status read under load, 99th percentile"] = status_while_busy(server, large, profile)
    report(runs, others)


if __name__ == "__main__":
    main()
