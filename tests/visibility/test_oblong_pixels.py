"""A picture with oblong pixels has the size, and is seen with the geometry, that its resolution gives it."""

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.files.picture import Metadata, Picture
from gamutfusion.qa.job import assess
from gamutfusion.visibility.job import simulate_visibility
from gamutfusion.visibility.options import VisibilityOptions
from gamutfusion.vision.fixations import read_fixations
from tests.support.outside import FIXTURES
from tests.support.pictures import delta_e, photo


def twins(lab, axis):
    """One print as a file with oblong pixels, and as one with square pixels."""
    dpi = (100, 50) if axis == 0 else (50, 100)
    return Picture(lab, metadata=Metadata(dpi)), Picture(lab.repeat(2, axis), metadata=Metadata((100, 100)))


@pytest.mark.parametrize(("dpi", "scale"), [(None, 1), (102, 2)])
def test_a_fax_has_its_stated_size(dpi, scale):
    options = VisibilityOptions(dpi=dpi, distance_m=0.3, method="wavelet")
    report = simulate_visibility(FIXTURES / "unusual" / "fax_204x98.tif", options).report
    inches = np.divide((report.width_m, report.height_m), 0.0254 * scale)
    assert inches == approx((64 / 204, 48 / 98)) and report.dpi == 204 / scale


@pytest.mark.parametrize("axis", [0, 1])
def test_it_is_seen_as_its_twin_with_square_pixels_is(axis):
    options = VisibilityOptions(distance_m=2, method="wavelet")
    oblong, square = (simulate_visibility(each, options).lab for each in twins(photo(48, 48), axis))
    halves = (square.take(range(start, 96, 2), axis) for start in (0, 1))
    assert delta_e(oblong, sum(halves) / 2).max() < 0.01


@pytest.mark.parametrize("axis", [0, 1])
def test_the_metrics_that_blur_by_distance_score_it_as_its_twin(axis):
    grey = np.full((64, 64, 3), (50, 0, 0), np.float32)
    waves = grey + np.expand_dims(np.cos(np.arange(64) * np.pi / 3), (1 - axis, 2)) * np.float32([5, 9, 0])
    options = AssessmentOptions(metrics=["s_cielab", "icam"], distance_m=2, diagnose=False)
    pairs = zip(twins(grey, axis), twins(waves.astype(np.float32), axis), strict=True)
    oblong, square = (assess(*pair, options).report.scores for pair in pairs)
    assert oblong == approx(square, rel=0.1)


def test_a_fixation_spreads_as_far_down_the_print_as_across():
    picture, maps = twins(photo(128, 128), 0)[0], {}
    gaze = read_fixations(b"observer,x,y,duration\n1,64,64,100")
    options = AssessmentOptions(metrics=[], distance_m=0.2, diagnose=False)
    assess(picture, picture, options, attention=gaze, on_map=maps.__setitem__)
    assert maps["attention"][64].sum() == approx(2 * maps["attention"][:, 64].sum(), rel=0.05)


def test_it_fits_the_page_that_it_shows(tmp_path):
    Image.new("L", (60, 80), 128).save(tmp_path / "page.pdf", resolution=100)
    Image.new("L", (60, 40), 128).save(tmp_path / "fax.tif", dpi=(100, 50))
    report = assess(tmp_path / "page.pdf", tmp_path / "fax.tif", AssessmentOptions(metrics=["mse"])).report
    assert report.source.dpi == approx((100, 50)) and report.scores["mse"] < 1
