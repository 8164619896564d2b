"""Compile every kernel ahead of the first job, or load it from the cache."""

from pathlib import Path

import numpy as np

from gamutfusion.assessment.job import assess
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import fuse
from gamutfusion.files.picture import Picture
from gamutfusion.files.reader import read_picture
from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.press.press import load_press

_SAMPLE = Path(__file__).parent / "samples" / "astronaut.jpg"


def warm_up() -> None:
    press, sample = load_press(builtin_profile("fogra39")), read_picture(_SAMPLE).lab
    # Some kernels run only on a picture that is wide, or large, enough to be reduced.
    wide, large = Picture(np.tile(sample[:8], (1, 2, 1))), Picture(np.tile(sample, (2, 2, 1)))
    fuse(
        wide, press, FusionOptions(preset="paper", algorithms=list(ALGORITHMS), bit_depth=16, k_only="greys")
    )
    fuse(large, press, FusionOptions(effort=1, preview_size=64))
    fuse(large, press, FusionOptions(preset="paper", algorithms=["icc_perceptual"], method="segmentation"))
    assess(wide, wide, AssessmentOptions(preview_size=64, simulate="contourlet"), on_map=lambda *_: None)
