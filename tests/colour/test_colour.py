import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from gamutfusion.colour import cms, spaces
from gamutfusion.colour.difference import distance
from gamutfusion.colour.tables import LookupTable
from tests.support import plain
from tests.support.pictures import delta_e, lab_of, press, printed

SRGB = np.random.default_rng(0).integers(0, 256, (5000, 3))


def test_ipt_matches_colour_science_and_inverts():
    lab = np.vstack([lab_of(SRGB), [[0, 0, 0], [100, 0, 0], [5, 90, -120], [50, -150, 140]]])
    ipt = spaces.lab_to_ipt(lab)
    assert np.abs(ipt - plain.ipt(lab)).max() < 0.02  # at black, where the power is steepest
    assert np.abs(ipt - plain.ipt(lab)).mean() < 1e-4
    assert delta_e(spaces.ipt_to_lab(ipt), lab).max() < 0.005


def test_srgb_matches_littlecms_both_ways():
    assert delta_e(spaces.srgb_to_lab(SRGB / 255), lab_of(SRGB)).max() < 0.04
    assert np.abs(255 * spaces.lab_to_srgb(lab_of(SRGB)) - SRGB).max() < 1
    assert spaces.srgb_to_lab(np.ones(3)) == pytest.approx([100, 0, 0], abs=1e-3)


def test_distance_is_euclidean():
    assert distance(np.array([[1, 2, 3]]), np.array([[3, 5, 9]])) == pytest.approx([7])


@pytest.mark.parametrize("inputs, outputs", [(3, 3), (3, 4), (4, 3), (4, 4)])
def test_a_table_is_exact_for_a_linear_function_and_holds_its_edges(inputs, outputs):
    rng = np.random.default_rng(1)
    matrix = rng.normal(size=(inputs, outputs))
    table = LookupTable.sample(lambda x: x @ matrix, [-1] * inputs, [2] * inputs, [4, 5, 6, 3][:inputs])
    points = rng.uniform(-2, 3, (2000, inputs))
    assert np.abs(table(points) - points.clip(-1, 2) @ matrix).max() < 1e-5


@pytest.mark.parametrize("inputs", [3, 4])
def test_a_table_follows_scipy_on_a_curved_function(inputs):
    table = LookupTable.sample(
        lambda x: np.sin(3 * x[..., :3] + x[..., -1:]), [0] * inputs, [1] * inputs, [21] * inputs
    )
    points = np.random.default_rng(2).random((2000, inputs))
    theirs = RegularGridInterpolator([np.linspace(0, 1, 21)] * inputs, table.values)(points)
    assert np.abs(table(points) - theirs).max() < 0.003


def test_a_table_never_reads_out_of_bounds():
    table = LookupTable.sample(lambda x: x, [0] * 3, [1] * 3, [2] * 3)
    assert table(np.array([[np.nan, np.inf, -np.inf]])).tolist() == [[0, 1, 0]]


def test_the_sampled_press_agrees_with_littlecms():
    target = press("fogra39")
    device = np.random.default_rng(3).integers(0, 256, (20000, 4), dtype=np.uint8)
    error = delta_e(target.printed(device), printed(device, target.profile))
    assert error.mean() < 0.06
    assert error.max() < 0.5


def test_nan_never_reaches_littlecms():
    with pytest.raises(ValueError, match="finite"):
        cms.lab_to_device(np.array([[np.nan, 0, 0]]), press("fogra39").profile)
