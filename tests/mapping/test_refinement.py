import numpy as np
import pytest
from scipy import ndimage

from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.guided import guided_upsampler
from gamutfusion.compute.resample import downsample
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.refinement.appearance import appearance_similarities
from gamutfusion.mapping.refinement.broad import BroadSimilarity
from gamutfusion.mapping.refinement.fine import FineSimilarity
from gamutfusion.mapping.refinement.mottle import Mottle
from gamutfusion.metrics.options import SsimPlusOptions
from tests.support import plain
from tests.support.pictures import lab_of, photo, press, whole


def duller(lab):
    return lab * np.float32([0.7, 0.6, 0.6]) + np.float32([25, 0, 0])


def inner_bump(shape):
    """A smooth random change that vanishes near the borders, where mirroring is not its own adjoint."""
    bump = np.zeros(shape, np.float32)
    bump[14:-14, 14:-14] = np.random.default_rng(0).normal(0.3, 1, bump[14:-14, 14:-14].shape)
    return ndimage.gaussian_filter(bump, (1, 1, 0)[: len(shape)])


def test_the_broad_similarity_matches_its_plain_statement():
    original = photo(80, 64, "coffee")
    ours = BroadSimilarity(lab_to_ipt(original), blurred=False).map(lab_to_ipt(duller(original)))
    assert np.abs(ours - plain.broad_similarity(original, duller(original))).max() < 0.01


@pytest.mark.parametrize("blurred", [False, True])
@pytest.mark.parametrize("channel", range(3))
def test_the_broad_gradient_is_the_slope_of_the_score(blurred, channel):
    original = photo(80, 64, "coffee")
    similarity, copy = BroadSimilarity(lab_to_ipt(original), blurred=blurred), lab_to_ipt(duller(original))
    bump = 0.2 * inner_bump(copy.shape) * np.eye(3, dtype=np.float32)[channel]
    slope = (similarity.map(copy + bump).sum(dtype=float) - similarity.map(copy - bump).sum(dtype=float)) / 2
    assert (similarity.gradient(copy) * bump).sum() == pytest.approx(slope, rel=0.03, abs=0.02)


def test_the_fine_gradient_is_the_slope_of_ssim():
    x = photo(80, 64)[..., 0]
    y, bump = 25 + 0.7 * x, 0.1 * inner_bump(x.shape)
    slope = (plain.ssim(x, y + bump).sum() - plain.ssim(x, y - bump).sum()) / 2
    assert (FineSimilarity(x).gradient(y) * bump).sum() == pytest.approx(slope, rel=0.02)


def test_mottle_is_pushed_back_and_the_originals_own_texture_is_not():
    original = lab_to_ipt(photo(80, 64))
    blotches = 30 * inner_bump(original.shape) * np.float32([0, 1, 1])
    cost = Mottle(original)
    assert not cost.gradient(original).any() and not cost.gradient(0.7 * original).any()
    mottled = original + blotches
    mended = mottled - np.dstack([np.zeros((64, 80)), cost.gradient(mottled)])
    assert plain.colour_texture(mended).mean() < 0.96 * plain.colour_texture(mottled).mean()


def test_appearance_minds_a_washed_out_picture_that_ssim_plus_forgives():
    original = photo()
    grey = original * np.float32([1, 0, 0])
    scores = whole(
        appearance_similarities(original, [original.__getitem__, grey.__getitem__], SsimPlusOptions()), grey
    )
    assert plain.ssim_plus(original, grey).mean() > 0.97
    assert scores[..., 0].min() > 0.995
    assert scores[..., 1].mean() < 0.75


def test_targets_are_ipt_but_for_the_deepest_shadows_and_keep_their_hue():
    lab = lab_of(np.random.default_rng(0).integers(0, 90, (4000, 3)))
    eased, true = target_colours(lab, press("fogra39").gamut_ipt), plain.ipt(lab)
    assert np.abs(eased - true)[lab[:, 0] > 28].max() < 0.01
    assert np.abs(eased[:, 1] * true[:, 2] - eased[:, 2] * true[:, 1]).max() < 0.05
    first_levels = target_colours(lab_of([[0, 0, 0], [1, 1, 1]]), press("fogra39").gamut_ipt)
    assert 0.15 < first_levels[1, 0] - first_levels[0, 0] < 0.35


@pytest.mark.parametrize("factor", [2, 5])
def test_guided_upsampling_matches_its_plain_statement(factor):
    guide = photo(53, 41)
    small = downsample(guide, factor)
    values = np.random.default_rng(0).random((*small.shape[:2], 3), np.float32)
    enlarge = guided_upsampler(values, small, factor, edge=6)
    ours = np.concatenate([enlarge(guide[:17], 0), enlarge(guide[17:], 17)])
    assert np.abs(ours - plain.guided_upsampling(values, small, guide, factor, 6)).max() < 1e-4
