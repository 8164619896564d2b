"""Compile every kernel ahead of the first job, or load it from the cache."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.compute.arrays import as_floats
from gamutfusion.compute.compiled import NotCached, only_from_cache
from gamutfusion.compute.distinct import distinct_colours
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.compute.machine import cache_folder
from gamutfusion.conversion.colours import map_colours
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import fuse
from gamutfusion.files.picture import Picture
from gamutfusion.files.reader import read_picture
from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.press.press import load_press
from gamutfusion.qa.job import assess

_SAMPLE = Path(__file__).parent / "samples" / "astronaut.jpg"


def warm_up_colours() -> None:
    map_colours(["#e4002b"], "fogra39")


def warm_up() -> None:
    warm_up_colours()
    press, sample = load_press(builtin_profile("fogra39")), read_picture(_SAMPLE).lab
    # Some kernels run only on a picture that is wide, or large, enough to be reduced.
    wide, large = Picture(np.tile(sample[:8], (1, 2, 1))), Picture(np.tile(sample, (2, 3, 1)))
    # Samples that are turned, or have 16 bits, are read by kernels of their own.
    Picture.from_srgb(np.zeros((2, 2, 3), np.uint8).swapaxes(0, 1))
    Picture.from_srgb(np.zeros((2, 2, 3), np.uint16))
    if distinct := distinct_colours(LazyImage(np.zeros((1, 1, 3), np.uint8), as_floats)):
        distinct.spread(distinct.colours)
    fuse(
        wide, press, FusionOptions(preset="paper", algorithms=list(ALGORITHMS), bit_depth=16, k_only="greys")
    )
    fuse(large, press, FusionOptions(effort=1, preview_size=64))
    fuse(large, press, FusionOptions(preset="paper", algorithms=["icc_perceptual"], method="segmentation"))
    assess(wide, wide, AssessmentOptions(preview_size=64, simulate="contourlet"), on_map=lambda *_: None)


def load_kernels(*, briefly: bool = False) -> None:
    """Warm up a process that will live long. Compiling leaves 240 MB behind, so another process does that.

    With `briefly`, most kernels are left to be loaded by the first job that needs them.
    """
    # Windows lacks this module, and can use all the rest of the library.
    import fcntl

    load = warm_up_colours if briefly else warm_up
    try:
        with only_from_cache():
            load()
    except NotCached:
        command = [sys.executable, "-P", "-c", "from gamutfusion.warmup import warm_up; warm_up()"]
        environment = os.environ | {"GAMUTFUSION_CACHE_DIR": str(cache_folder())}
        with (cache_folder() / "compiling.lock").open("w") as lock:
            # Of several workers that start together, one compiles, and the others then find its work.
            fcntl.flock(lock, fcntl.LOCK_EX)
            # If that fails, the same will fail here, where the error can be reported.
            subprocess.run(command, env=environment, stderr=subprocess.DEVNULL, check=False)
        load()
