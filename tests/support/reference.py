"""The reference pictures and values, and short ways to run a metric."""

import json
from functools import cache

import numpy as np
from PIL import Image

from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.assessment.pooling import pool
from gamutfusion.files.picture import Picture
from gamutfusion.metrics.field import Pair
from gamutfusion.metrics.options import MetricOptions
from gamutfusion.metrics.registry import implementation
from gamutfusion.qa.job import assess
from tests.support.outside import FIXTURES
from tests.support.pictures import lab_of, photo

REFERENCE = FIXTURES / "reference"
VALUES = json.loads((REFERENCE / "values.json").read_text())


def stored(name):
    with Image.open(REFERENCE / f"{name}.png") as image:
        return np.array(image)


def colour_pair(case):
    return lab_of(stored(f"{case}_ref")), lab_of(stored(f"{case}_test"))


@cache
def tall_pair():
    """Odd-sized, several strips high, with a black bar and a flat one."""
    original = photo(331, 353)
    copy = original * np.float32([0.8, 0.6, 0.9]) + np.float32([12, 2, -1])
    copy += np.random.default_rng(1).normal(0, 2, copy.shape).astype(np.float32)
    original[90:130, :80], copy[90:130, :60] = 0, 0
    original[200:240, 100:], copy[190:230, 150:] = (61.3, 0, 0), (70.1, 3, 4)
    return original, copy


def as_lightness(plane):
    return np.stack([plane, 0 * plane, 0 * plane], axis=-1).astype(np.float32)


def measured(name, reference, test, per_degree=40.0, **arguments):
    """A metric's pooled result, with its map at full size."""
    pair = Pair(reference, test.__getitem__, per_degree, MetricOptions())
    return pool(implementation(name)(pair, **arguments), pair.shape, None, 1)


def assessed(reference, test, attention=None, **options):
    options = AssessmentOptions.model_validate_json(json.dumps(options))
    return assess(Picture(reference), Picture(test), options, attention=attention)
