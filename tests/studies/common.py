"""Simulated observers: no person made these choices."""

import csv
import io
import json
from itertools import combinations

import numpy as np

from gamutfusion.studies.analysis import analyse
from gamutfusion.studies.choices import read_choices
from gamutfusion.studies.options import StudyOptions
from gamutfusion.studies.stimuli import read_levels, read_scores


def table(header, rows):
    file = io.StringIO()
    csv.writer(file).writerows([header.split(","), *rows])
    return file.getvalue().encode()


def simulated(values, repeats, random, pairs=None, image="picture"):
    """The rows of observers who choose a over b with the probability Φ(a's value − b's)."""
    return [
        (image, a, b, "a" if values[a] - values[b] > noise else "b")
        for a, b in pairs or combinations(values, 2)
        for noise in random.normal(size=repeats)
    ]


def analysed(rows, scores=None, levels=None, **options):
    choices = read_choices(rows if isinstance(rows, bytes) else table("image,a,b,choice", rows))
    found = analyse(
        choices,
        StudyOptions(**options),
        scores=scores and read_scores(scores, choices),
        levels=levels and read_levels(levels, choices),
    )
    json.dumps(found.report.model_dump(), allow_nan=False)
    return found


def values_of(scale, names=None):
    return np.array([scale[name].value for name in names or scale])
