"""Time the metrics beside scikit-image, and measure the memory of a whole assessment job.

Usage: python -m benchmarks.metrics_speed [MEGAPIXELS]
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from skimage import color, metrics

from benchmarks.measuring import script_cost, write_pair
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.compute.machine import thread_count
from gamutfusion.files.reader import read_picture
from gamutfusion.metrics.registry import METRICS
from gamutfusion.qa.job import assess

# The command runs the same code as a worker's job.
JOB = """
import sys
from gamutfusion_service.cli import main
main(sys.argv[1:], standalone_mode=False)
"""


def seconds(work: Callable[[], object], repeats: int = 3) -> np.ndarray:
    """The least wall-clock time, and the least CPU time of all threads together."""
    times = []
    for _ in range(repeats):
        start = np.array([time.perf_counter(), time.process_time()])
        work()
        times.append([time.perf_counter(), time.process_time()] - start)
    return np.min(times, axis=0)


def speed_table(paths: list[Path]) -> None:
    reference, test = map(read_picture, paths)
    x, y = (np.ascontiguousarray(each.lab[..., 0]) for each in (reference, test))
    peers = {
        # Its windows are odd, and 7 is its default.
        "ssim": lambda: metrics.structural_similarity(x, y, data_range=100),
        "delta_e2000": lambda: color.deltaE_ciede2000(reference.lab, test.lab).mean(),
    }
    print("| Metric | Seconds | CPU seconds | scikit-image, CPU seconds | Times as fast: clock, CPU |")
    print("|---|---|---|---|---|")
    for name in METRICS:
        ours = seconds(partial(assess, reference, test, AssessmentOptions(metrics=[name], diagnose=False)))
        peer = " |"
        if name in peers:
            theirs = seconds(peers[name])
            peer = f" {theirs[1]:.2f} | {theirs[0] / ours[0]:.1f}, {theirs[1] / ours[1]:.1f}"
        print(f"| `{name}` | {ours[0]:.2f} | {ours[1]:.2f} |{peer} |", flush=True)
    ours = seconds(partial(assess, reference, test, AssessmentOptions(metrics=[])))
    print(f"| The diagnosis | {ours[0]:.2f} | {ours[1]:.2f} | | |")


def memory_table(paths: list[Path], folder: Path) -> None:
    jobs = {
        "Every metric, with grey maps": [],
        "The same with saliency, a target, and all maps at full size": [
            *("--weighting", "saliency", "--profile", "fogra39", "--full-size", "--maps", "grey,heat,float")
        ],
    }
    print("| Job, from start-up to files | Seconds | CPU seconds | Peak memory, MB |\n|---|---|---|---|")
    for name, flags in jobs.items():
        command = "assess", *paths, "--no-diagnose", "--previews", folder / "maps", *flags
        clock, cpu, megabytes = script_cost(JOB, *command)
        print(f"| {name} | {clock:.1f} | {cpu:.1f} | {megabytes:.0f} |")


def main() -> None:
    megapixels = float(sys.argv[1]) if len(sys.argv) > 1 else 12
    print(f"{megapixels:g} MP, {thread_count()} threads, load {os.getloadavg()[0]:.1f} at the start\n")
    with tempfile.TemporaryDirectory() as folder:
        paths = write_pair(Path(folder), megapixels)
        speed_table(paths)
        print()
        memory_table(paths, Path(folder))


if __name__ == "__main__":
    main()
