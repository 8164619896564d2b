"""Time a whole visibility job beside LittleCMS's `tificc`, and measure its memory.

Usage: python -m benchmarks.visibility_speed
"""

import json
import os
import tempfile
from pathlib import Path

from benchmarks.measuring import command_cost, script_cost, write_pair
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.compute.machine import thread_count

# What a worker runs.
JOB = """
import sys
from pathlib import Path
from gamutfusion.base.progress import no_progress
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.registry import KINDS
kind, options, folder = KINDS[sys.argv[1]], sys.argv[2], Path(sys.argv[3])
original, copy = [folder / "reference.tif"], [folder / "test.tif"]
files = {"image": original, "reference": original, "test": copy}
kind.run(JobInput(files, kind.options.model_validate_json(options), None, 10**9), folder, no_progress)
"""

# Megapixels, kind, method, and the distance in metres at 100 dpi. 3.7 m takes the most levels at full size.
CASES = [
    (3, "visibility", "contourlet", 3.7),
    (6, "visibility", "contourlet", 3.7),
    *((12, "visibility", "contourlet", distance) for distance in (0.5, 3.7, 12)),
    (12, "visibility", "wavelet", 3.7),
    (12, "visibility", "bilateral", 3.7),
    (12, "assessment", "contourlet", 3.7),
]


def job(folder: Path, kind: str, method: str, distance: float) -> tuple[float, float, float]:
    options = {"method" if kind == "visibility" else "simulate": method, "distance_m": distance, "dpi": 100}
    return script_cost(JOB, kind, json.dumps(options), folder)


def main(folder: Path) -> None:
    print(f"{thread_count()} threads, load {os.getloadavg()[0]:.1f} at the start\n")
    press = folder / "press.icc"
    press.write_bytes(builtin_profile("fogra39"))
    write_pair(folder, 0.05)
    job(folder, "assessment", "contourlet", 3.7)  # compiles the kernels
    print("| Job | MP | Distance, m | Seconds | CPU seconds | Times `tificc`: clock, CPU | Peak memory, MB |")
    print("|---|---|---|---|---|---|---|")
    for megapixels, kind, method, distance in CASES:
        picture, _ = write_pair(folder, megapixels)
        peer = min(command_cost("tificc", f"-o{press}", picture, folder / "peer.tif") for _ in range(3))
        clock, cpu, megabytes = job(folder, kind, method, distance)
        name = f"`{method}`" if kind == "visibility" else "Assessment, every metric"
        print(
            f"| {name} | {megapixels} | {distance:g} | {clock:.1f} | {cpu:.1f} "
            f"| {clock / peer[0]:.0f}, {cpu / peer[1]:.0f} | {megabytes:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
