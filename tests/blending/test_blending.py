"""Blends, and their scores against the reference programs."""

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage
from skimage import data

from gamutfusion.blending.levels import blend_levels, score_blend
from gamutfusion.blending.methods import METHODS
from gamutfusion.blending.options import BlendOptions
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import srgb_levels
from gamutfusion.metrics.registry import BLEND_METRICS
from tests.support.pictures import LAB, SRGB, lcms
from tests.support.reference import VALUES, stored


def trio(case):
    return [stored(f"{case}_{each}") for each in "abf"]


def made(a, b, method, **options):
    return blend_levels(a, b, BlendOptions(method=method, **options))


@pytest.mark.parametrize("case", VALUES["fusion"])
def test_scores_match_the_reference_programs(case):
    theirs = VALUES["fusion"][case]
    bits = theirs["mutual_information_bits"]
    expected = {f"piella_{name}": value for name, value in theirs["piella"].items()} | {
        "qb": theirs["cvejic_qb_composed_by_window"]["8"]["value"],
        "petrovic": theirs["qabf"],
        "mutual_information_bits": bits["i_af"] + bits["i_bf"],
        "mutual_information": (bits["i_af"] + bits["i_bf"]) / (bits["h_a"] + bits["h_b"]),
    }
    assert score_blend(*trio(case)) == approx(expected, abs=1e-5)
    for side, qb in theirs["cvejic_qb_composed_by_window"].items():
        assert score_blend(*trio(case), BlendOptions(window=int(side)))["qb"] == approx(qb["value"], abs=1e-5)
    others = score_blend(*trio(case), BlendOptions(edge_share=0.5, edge_orientation="folded"))
    assert others["piella_qe"] == approx(theirs["piella"]["qe"] ** 0.5, abs=1e-5)
    assert 0.015 < others["petrovic"] - theirs["qabf"] < 0.045


def test_scores_do_not_depend_on_where_the_strips_fall():
    pictures = [np.tile(each, (2, 3)) for each in trio("f2")]
    options = BlendOptions(window=7, edge_orientation="folded")
    assert score_blend(*pictures, options) == approx(
        score_blend(*(each.T for each in pictures), options), abs=1e-5
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [(1, 1), (6, 6), (1, 50), (37, 91)])
@pytest.mark.parametrize("level", [0, 200, None])
def test_a_picture_blended_with_itself_is_unchanged(method, size, level):
    picture = (
        data.astronaut()[100:, 100:][: size[0], : size[1]]
        if level is None
        else np.full(size, level, np.uint8)
    )
    np.testing.assert_array_equal(made(picture, picture, method), picture)
    scores = score_blend(picture, picture, picture)
    del scores["mutual_information_bits"]
    assert scores == approx(dict.fromkeys(scores, 1) | {"petrovic": 0.9748}, abs=1e-4)


def test_unlike_flat_pictures_score_within_range():
    scores = score_blend(
        *(np.full((5, 9), level, np.uint8) for level in (0, 255, 90)), BlendOptions(window=64)
    )
    assert all(each.low <= scores[name] <= each.high for name, each in BLEND_METRICS.items())


def test_average_and_pca_are_weighted_means():
    a, b, _ = trio("f2")
    b = b // 2
    assert np.abs(made(a, b, "average") - (a / 2 + b / 2)).max() <= 0.5
    samples = np.stack([a.ravel(), b.ravel()], axis=1)
    axis = np.linalg.svd(samples - samples.mean(axis=0), full_matrices=False).Vh[0]
    assert np.abs(made(a, b, "pca").ravel() - samples @ axis / axis.sum()).max() < 0.501
    assert np.ptp(made(a, 255 - a, "pca")) == 0


def test_the_ratio_pyramid_matches_a_plain_one():
    kernel = np.outer(*[[1, 4, 6, 4, 1]] * 2) / 256

    def expanded(small):
        return ndimage.convolve(np.kron(small, [[4, 0], [0, 0]]), kernel, mode="mirror") + 1e-6

    def fused(a, b, levels):
        if not levels:
            return (a + b) / 2
        x, y = (ndimage.convolve(each, kernel, mode="mirror")[::2, ::2] for each in (a, b))
        return np.maximum(a / expanded(x), b / expanded(y)) * expanded(fused(x, y, levels - 1))

    a, b, _ = trio("f1")
    assert np.abs(made(a, b, "ratio") - fused(a * 1.0, b * 1.0, 5).clip(0, 255)).max() < 0.51


def test_wavelets_recover_what_is_sharp_in_either_picture():
    sharp = data.astronaut()[:255, :301]
    a, b, blurred = sharp.copy(), sharp.copy(), ndimage.gaussian_filter(sharp, (2, 2, 0))
    a[:, :150], b[:, 150:] = blurred[:, :150], blurred[:, 150:]
    errors = {
        method: np.abs(made(a, b, method) - sharp.astype(float)).mean() for method in ("dwt", "average")
    }
    assert errors["dwt"] < errors["average"] / 2


def test_depth_and_colour_survive():
    deep = np.random.default_rng(0).integers(0, 65536, (20, 30, 3), np.uint16)
    levels = srgb_levels(Picture(lcms(deep / 65535, SRGB, LAB, ("rgb", "lab")), bit_depth=16))
    assert np.median(np.abs(levels - deep.astype(int))) < 10
    fused = made(deep, np.full((20, 30), 100, np.uint8), "average")
    assert fused.dtype == np.uint16 and np.abs(fused - (deep / 2 + 12850)).max() < 0.51


def test_different_sizes_are_both_named():
    with pytest.raises(InputError, match=r"224×160.*192×192"):
        blend_levels(stored("f1_a"), stored("f2_a"))
