import numpy as np
import pytest
from skimage.metrics import structural_similarity

from gamutfusion.assessment.comparison import compare
from gamutfusion.assessment.options import SimilarityOptions
from gamutfusion.compute.strips import render
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities
from tests.support import plain
from tests.support.pictures import photo


def spoilt(lab):
    return (lab * (0.8, 0.7, 0.9) + (15, 3, 0) + np.random.default_rng(0).normal(0, 2, lab.shape)).astype(
        np.float32
    )


def ssim_plus(original, copy, **options):
    field = similarities(original, [copy.__getitem__], SsimPlusOptions(**options))
    return render(field, (*original.shape[:2], 1))[..., 0]


@pytest.mark.parametrize("size", [(1, 1), (5, 3), (400, 300)])
@pytest.mark.parametrize("options", [{}, {"window": 5, "c1": 4.0, "c2": 2.0, "c3": 0.2}])
def test_ssim_plus_matches_its_equations(size, options):
    original = photo(*size)
    copy = spoilt(original)
    assert (
        np.abs(ssim_plus(original, copy, **options) - plain.ssim_plus(original, copy, **options)).max() < 0.01
    )


def test_without_its_hue_factor_it_is_scikit_images_ssim():
    original = photo()
    x, y = plain.ipt(original)[..., 0], plain.ipt(spoilt(original))[..., 0]
    _, theirs = structural_similarity(
        x, y, win_size=9, data_range=100, use_sample_covariance=False, full=True
    )
    assert np.abs(ssim_plus(original, spoilt(original), c3=0) - theirs).max() < 1e-3


def test_a_comparison_says_which_picture_is_closest_where():
    original = photo(400, 300)
    left, right = original.copy(), original.copy()
    left[:, 200:], right[:, :200] = spoilt(original)[:, 200:], spoilt(original)[:, :200]
    result = compare(
        Picture(original), list(map(Picture, [left, right, original])), SimilarityOptions(preview_size=100)
    )
    assert [test.mean for test in result.report.tests] == pytest.approx(
        [plain.ssim_plus(original, test).mean() for test in (left, right, original)], abs=1e-4
    )
    assert result.maps[0].pixels.shape == result.index.pixels.shape == (75, 100)
    assert (result.maps[2].pixels == 255).all()
    assert (result.index.pixels[:, :45] == 0).all()
    assert (result.index.pixels[:, 55:] == 128).all()
    expected = plain.ssim_plus(original, left).reshape(75, 4, 100, 4).mean(axis=(1, 3)).clip(0, 1)
    assert np.abs(result.maps[0].pixels - 255 * expected).max() < 0.7


def test_pictures_of_different_sizes_are_refused_with_both():
    with pytest.raises(InputError, match=r"10×20.*20×10"):
        compare(Picture(photo(20, 10)), [Picture(photo(10, 20))])
