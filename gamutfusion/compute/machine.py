"""What this machine offers: cores, memory and a folder for caches."""

import ctypes
import math
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

_jobs_at_once = 1


@cache
def available_cores() -> int:
    """The cores that this process may use, after CPU affinity and a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, int(min(cores, _container_quota(Path("/sys/fs/cgroup")))))


def _container_quota(cgroup: Path) -> float:
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = " ".join((cgroup / name).read_text() for name in files).split()
        except (OSError, ValueError):
            continue
        if quota not in ("max", "-1"):
            return int(quota) / int(period)
    return math.inf


def share_cores(jobs: int) -> None:
    """Say how many jobs are running on this machine's cores, this process's among them."""
    global _jobs_at_once
    _jobs_at_once = max(jobs, 1)


def thread_count() -> int:
    """`GAMUTFUSION_THREADS`, or else one thread for each core of this job's share."""
    return int(os.environ.get("GAMUTFUSION_THREADS") or max(available_cores() // _jobs_at_once, 1))


@cache
def cache_folder() -> Path:
    """Where compiled kernels and profile tables are kept. Anything in it can be made again."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    folder = Path(os.environ.get("GAMUTFUSION_CACHE_DIR") or Path(home, "gamutfusion"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="gamutfusion-"))
    return folder


def release_freed_memory() -> None:
    """glibc keeps what each thread has freed, hundreds of megabytes after a large picture, unless asked."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
