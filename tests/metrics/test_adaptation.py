"""iCAM's local adaptation, against colour-science."""

import colour
import numpy as np
from colour.appearance import ciecam02, hunt
from colour.models import ipt
from pytest import approx
from scipy import ndimage

from gamutfusion.colour.spaces import D65, lab_to_linear, linear_to_lab
from gamutfusion.vision.adaptation import cat02_gains, degree_of_adaptation, locally_adapted, luminance_factor
from tests.metrics.plain import xyz_d65
from tests.support.pictures import delta_e, photo
from tests.support.reference import assessed


def test_the_degree_and_the_luminance_factor_are_ciecam02s():
    luminance = np.geomspace(0.01, 5000, 30)
    assert degree_of_adaptation(luminance) == approx(ciecam02.degree_of_adaptation(1, luminance))
    assert luminance_factor(luminance) == approx(hunt.luminance_level_adaptation_factor(luminance))


def test_full_adaptation_is_von_kries_in_cat02():
    tungsten, cat02 = np.array([1.0985, 1, 0.3558]), colour.adaptation.CAT_CAT02
    ours = np.linalg.inv(cat02) @ np.diag(cat02_gains(0.3 * tungsten, 1)) @ cat02
    assert ours == approx(colour.adaptation.matrix_chromatic_adaptation_VonKries(tungsten, D65, "CAT02"))


def test_a_photograph_matches_the_steps_done_with_colour_science_at_full_size():
    lab = photo(210, 150)
    xyz, cat02 = xyz_d65(lab), colour.adaptation.CAT_CAT02
    white = ndimage.gaussian_filter(xyz, (35, 35, 0)) + 0.005 * D65
    luminance = 160 * white[..., 1]
    # CIECAM02 adapts toward equal channels, so both are given relative to those of D65.
    seen, seen_white = (each @ cat02.T / (cat02 @ D65) for each in (xyz, white))
    degree = ciecam02.degree_of_adaptation(1, luminance)
    adapted = ciecam02.full_chromatic_adaptation_forward(seen, seen_white, white[..., 1], degree)
    cones = adapted * (cat02 @ D65) @ np.linalg.inv(cat02).T @ ipt.MATRIX_IPT_XYZ_TO_LMS.T
    factor = hunt.luminance_level_adaptation_factor(luminance) / hunt.luminance_level_adaptation_factor(32)
    expected = 100 * colour.algebra.spow(cones, 0.43 * factor[..., None]) @ ipt.MATRIX_IPT_LMS_P_TO_IPT.T
    ours = locally_adapted(lab.__getitem__, lab.shape[:2])(lab, slice(0, 150))
    assert np.percentile(delta_e(ours, expected), 99) < 0.2


def test_an_adapted_viewer_forgives_a_broad_cast_but_not_a_small_stain():
    original = photo(120, 100) * np.float32([0.7, 1, 1]) + np.float32([20, 0, 0])
    cast = linear_to_lab(lab_to_linear(original, np.eye(3)), np.diag([1, 1, 0.75]))
    stained = original.copy()
    stained[40:52, 50:62] = cast[40:52, 50:62]

    def kept(copy):
        none, local = (
            assessed(original, copy, metrics=["icam"], dpi=72, icam_adaptation=each).report.statistics["icam"]
            for each in ("none", "local")
        )
        return local.percentiles["p99"] / none.percentiles["p99"], local.unweighted / none.unweighted

    assert kept(cast)[1] < 0.4 < 0.8 < kept(stained)[0]
    black = np.zeros((3, 1, 3), np.float32)
    assert assessed(black, black, metrics=["icam"], icam_adaptation="local").report.scores == {"icam": 0}
