"""HPMinDE and SGCK against PGMA, the CIE's reference program.

The largest differences lie at the boundary's sharpest corners, which our tables round off.
"""

import json

import numpy as np
import pytest

from gamutfusion.mapping.algorithms.sgck import sgck, sigmoid
from gamutfusion.press.gamut.device import cube_faces
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.gamut.surface import HUES, hue_directions, surface_of_outlines, triangles_of
from tests.support import plain
from tests.support.outside import FIXTURES
from tests.support.pictures import delta_e

REFERENCE = json.loads((FIXTURES / "reference" / "gamut_mapping.json").read_text())
RANGES = REFERENCE["lightness_range"]
COLOURS = np.array(REFERENCE["input"])


def outline_at(descriptor, direction, black, white):
    """PGMA's slice: in each row, where the chord between two neighbours crosses the hue's half-plane."""
    points = [(white, 0)]
    for row in descriptor:
        after = np.roll(row, -1, axis=0)
        side, next_side = (p[:, 2] * direction[0] - p[:, 1] * direction[1] for p in (row, after))
        with np.errstate(all="ignore"):
            crossings = row + (side / (side - next_side))[:, None] * (after - row)
        reach = np.where((side <= 0) & (next_side > 0), crossings[:, 1:] @ direction, -1)
        if reach.max() > 0:
            points.append((crossings[reach.argmax(), 0], reach.max()))
    return np.array(points + [(black, 0)] * (18 - len(points)))


def gamut_from_descriptor(name):
    black, white = RANGES[f"{name}_min"], RANGES[f"{name}_max"]
    descriptor = np.array(REFERENCE[f"{name}_descriptor"])
    outlines = np.array([outline_at(descriptor, direction, black, white) for direction in hue_directions()])
    centre = (black + white) / 2
    return Gamut.of_surface(centre, surface_of_outlines(outlines, np.full(HUES, centre)))


@pytest.fixture(scope="module")
def destination():
    return gamut_from_descriptor("destination")


def test_hpminde_on_the_same_boundary(destination):
    error = delta_e(destination.clip(COLOURS), np.array(REFERENCE["hpminde"]))
    assert np.median(error) < 0.06
    assert np.percentile(error, 90) < 0.7
    assert error.max() < 2


def test_sgck_on_the_same_boundaries(destination):
    mapping = sgck(
        gamut_from_descriptor("source").outlines, destination, knee=0.9, chroma_scale=np.float32(1)
    )
    theirs = np.array(REFERENCE["sgck"])
    # PGMA leaves a colour outside the destination if it began outside the source's boundary. We do not.
    comparable = destination.fraction_inside(theirs) > 0.995
    assert comparable.sum() > 80
    assert destination.fraction_inside(mapping(COLOURS)).min() > 0.98
    error = delta_e(mapping(COLOURS), theirs)[comparable]
    assert np.median(error) < 0.06
    assert np.percentile(error, 90) < 0.7
    assert error.max() < 2


def test_the_sigmoid():
    curve = sigmoid(RANGES["destination_min"], RANGES["destination_max"])
    assert curve[::100] == pytest.approx(REFERENCE["sigmoid"]["output_at_0_10_to_100"], abs=1e-3)


def test_hpminde_on_a_boundary_traced_from_the_device():
    """PGMA's boundary is coarse: clipping to the true surface differs by 0.4 at the median, 9 at worst."""
    matrix = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    linear = plain.colour.models.eotf_sRGB(cube_faces(3))
    xyz = (0.03 + 0.85 * (0.85 * linear + 0.15 * (linear @ matrix[1])[..., None])) @ matrix.T
    lab = plain.colour.XYZ_to_Lab(xyz, plain.colour.XYZ_to_xy(matrix.sum(1)))
    error = delta_e(Gamut.of_mesh(triangles_of(lab)).clip(COLOURS), np.array(REFERENCE["hpminde"]))
    assert np.median(error) < 0.5
    assert error.max() < 10
