import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage
from scipy.interpolate import NdBSpline
from skimage.measure import block_reduce

from gamutfusion.compute import machine
from gamutfusion.compute.bilateral import bilateral
from gamutfusion.compute.filters import blur, box_mean
from gamutfusion.compute.packed import packed
from gamutfusion.compute.resample import downsample_rows, upsample
from gamutfusion.compute.spline import SplineBasis
from gamutfusion.compute.strips import render
from tests.support import plain
from tests.support.pictures import photo, whole

SHAPES = [(1, 1, 3), (1, 40), (37, 2, 4), (45, 61, 3), (700, 203)]


def noise(shape):
    return np.random.default_rng(0).random(shape, np.float32)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("side", [1, 3, 5, 9])
def test_filters_match_scipy(shape, side):
    image, rest = noise(shape), (len(shape) - 2)
    gaussian = ndimage.gaussian_filter(image, (side / 3,) * 2 + (0,) * rest, truncate=3)
    assert np.abs(blur(image, side / 3) - gaussian).max() < 1e-5
    assert (
        np.abs(box_mean(image, side) - ndimage.uniform_filter(image, (side,) * 2 + (1,) * rest)).max() < 1e-5
    )


def test_the_spline_and_its_gradient_match_scipy():
    shape, places = (9, 6, 5), np.vstack([noise((300, 3)), [[0, 0, 0], [1, 1, 1]]])
    knots = tuple(np.arange(-2.0, count + 1) for count in shape)
    matrix = NdBSpline.design_matrix(places * (np.array(shape) - 2), knots, 2).toarray()
    basis, coefficients, slopes = SplineBasis(places, shape), noise((*shape, 2)), noise((len(places), 2))
    assert basis.values(coefficients) == pytest.approx(matrix @ coefficients.reshape(-1, 2), abs=1e-5)
    assert basis.gradient(slopes).reshape(-1, 2) == pytest.approx(matrix.T @ slopes, abs=1e-4)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("factor", [1, 2, 7])
def test_resampling_matches_scikit_image_and_scipy(shape, factor):
    image = noise(shape)
    small = downsample_rows(image.__getitem__, shape, factor)
    block = (factor, factor, 1)[: len(shape)]
    assert np.abs(small - block_reduce(image, block, np.nanmean, cval=np.nan)).max() < 1e-5
    large = ndimage.zoom(small, block, order=1, mode="nearest", grid_mode=True)[: shape[0], : shape[1]]
    assert np.abs(render(upsample(small, shape, factor), shape) - large).max() < 1e-4


@pytest.mark.parametrize("sigma_space, sigma_colour", [(0.05, 20), (0.02, 10), (0.3, 60)])
@pytest.mark.parametrize("channels", [1, 3, 5])
def test_the_bilateral_filter_matches_equation_9(sigma_space, sigma_colour, channels):
    guide = photo(72, 60)
    values = (ndimage.gaussian_filter(noise((60, 72, channels)), (2, 2, 0)) > 0.5).astype(np.float32)
    ours = whole(
        bilateral(values.__getitem__, guide, sigma_space=sigma_space, sigma_colour=sigma_colour), guide
    )
    error = np.abs(ours - plain.bilateral(values, guide, sigma_space, sigma_colour))
    assert error.mean() < 0.01
    assert np.percentile(error, 99) < 0.05


def test_the_bilateral_filter_leaves_no_seams_between_strips():
    guide = np.full((900, 300, 3), 50, np.float32)
    ramp = np.broadcast_to(np.arange(900, dtype=np.float32)[:, None, None], guide.shape)
    smooth = render(bilateral(ramp.__getitem__, guide, sigma_space=0.05, sigma_colour=20), guide.shape)
    assert np.abs(smooth - ramp)[200:700].max() < 0.05


def test_packing_keeps_colours_to_a_two_hundredth():
    lab = photo()
    assert np.abs(whole(packed(lab.__getitem__, lab.shape), lab) - lab).max() < 0.0026


@pytest.mark.parametrize(
    "files, cores",
    [
        ({"cpu.max": "150000 100000\n"}, 1.5),
        ({"cpu.max": "max 100000\n"}, np.inf),
        ({"cpu/cpu.cfs_quota_us": "400000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 4),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, np.inf),
        ({}, np.inf),
    ],
)
def test_a_container_quota_limits_the_cores(tmp_path, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert machine._container_quota(tmp_path) == cores


USES_A_CONSTANT = """
from constants import GAIN
from gamutfusion.compute.compiled import kernel
print(kernel(lambda: GAIN)())
"""


@pytest.mark.slow
def test_a_cached_kernel_follows_a_constant_of_another_module(tmp_path):
    (tmp_path / "main.py").write_text(USES_A_CONSTANT)
    environment = os.environ | {"GAMUTFUSION_CACHE_DIR": str(tmp_path / "cache")}
    for gain in (2, 3):
        (tmp_path / "constants.py").write_text(f"import numpy\nGAIN = numpy.float32({gain})")
        output = subprocess.check_output([sys.executable, "-B", tmp_path / "main.py"], env=environment)
        assert float(output) == gain


COMPILES_TWO_KERNELS = """
import logging, numpy
from gamutfusion.colour.spaces import ipt_to_lab, lab_to_ipt
logging.basicConfig(level="INFO")
ipt_to_lab(lab_to_ipt(numpy.zeros(3)))
"""


@pytest.mark.slow
def test_a_first_run_says_once_that_it_is_compiling(tmp_path):
    command, environment = (
        [sys.executable, "-c", COMPILES_TWO_KERNELS],
        os.environ | {"GAMUTFUSION_CACHE_DIR": str(tmp_path)},
    )
    logs = [
        subprocess.run(command, env=environment, capture_output=True, check=True).stderr for _ in range(2)
    ]
    assert [each.count(b"Compiling for this machine") for each in logs] == [1, 0]
