import numpy as np
import pytest

from gamutfusion.compute.strips import render
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.mapping.algorithms.registry import ALGORITHMS, mapper
from gamutfusion.press.gamut.surface import HUES, hue_directions
from tests.support import plain
from tests.support.pictures import delta_e, lab_of, photo, press


def mapped(name, original, target, **options):
    return render(mapper(name)(original, target, AlgorithmOptions(**options)), original.shape)


@pytest.fixture(scope="module")
def uncoated():
    return press("fogra30")


def test_clipping_finds_the_nearest_point_at_the_same_hue(uncoated):
    gamut, rng = uncoated.gamut, np.random.default_rng(0)
    hues, points = rng.integers(0, HUES, 600), rng.uniform((0, 15), (100, 110), (600, 2))
    colours = np.column_stack([points[:, 0], hue_directions()[hues] * points[:, 1:]]).astype(np.float32)
    inside, clipped = gamut.fraction_inside(colours) == 1, gamut.clip(colours)
    assert 50 < inside.sum() < 300
    assert (clipped[inside] == colours[inside]).all()
    assert np.abs(clipped[:, 1:] - hue_directions()[hues] * plain.chroma(clipped)[:, None]).max() < 0.01
    nearest = np.array(
        [plain.nearest_on_polygon(p, gamut.outlines[h]) for p, h in zip(points, hues, strict=True)]
    )
    farther = (delta_e(clipped, colours) - delta_e(nearest, points))[~inside]
    assert np.abs(farther).mean() < 0.03
    assert np.abs(farther).max() < 1.5


def test_black_stays_neutral_on_a_press_whose_darkest_colour_is_tinted():
    gamut = press("newsprint").gamut
    assert gamut.lightness_range[0] < gamut.darkest_grey - 1
    assert plain.chroma(gamut.clip(np.random.default_rng(0).normal(0, 0.01, (100, 3)))).max() < 0.1


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_ends_in_the_gamut_and_keeps_the_picture(name, uncoated):
    original = photo()
    result = mapped(name, original, uncoated)
    assert np.percentile(delta_e(uncoated.gamut.clip(result), result), 99) < 0.5
    assert np.corrcoef(result[..., 0].ravel(), original[..., 0].ravel())[0, 1] > 0.9


@pytest.mark.parametrize("name", ["hpminde", "multiscale"])
def test_a_printable_picture_comes_back_unchanged(name, uncoated):
    original = (65, 0, 0) + (photo() - np.float32([50, 0, 0])) * 0.3
    assert delta_e(mapped(name, original.astype(np.float32), uncoated), original).max() < 0.01


@pytest.mark.parametrize("gain", [0, 0.5, 1])
def test_contrast_recovery_matches_its_formula(gain, uncoated):
    original, clip = photo(72, 60), uncoated.gamut.clip
    lost = original - clip(original)
    expected = clip(clip(original) + gain * (lost - plain.bilateral(lost, original, 0.04, 20)))
    assert delta_e(mapped("hpminde", original, uncoated, recovery_gain=gain), expected).mean() < 0.1


def test_contrast_recovery_brings_back_texture_that_clipping_flattens(uncoated):
    shadow = lab_of(np.random.default_rng(0).integers(10, 40, (80, 80, 1)).repeat(3, axis=2))
    assert mapped("hpminde", shadow, uncoated, recovery_gain=0)[..., 0].std() < 0.05
    assert mapped("hpminde", shadow, uncoated)[..., 0].std() > 1.5


@pytest.mark.slow
@pytest.mark.parametrize("size, mean, most", [((200, 150), 0.02, 0.2), ((1100, 420), 0.3, 2.5)])
def test_multiscale_matches_the_full_size_computation(size, mean, most, uncoated):
    original = photo(*size)
    error = delta_e(mapped("multiscale", original, uncoated), plain.multiscale(original, uncoated.gamut))
    assert error.mean() < mean
    assert np.percentile(error, 99.9) < most


def test_frequency_split_matches_the_full_size_computation(uncoated):
    original = photo(1300, 400)
    expected = plain.frequency_split_in_ipt(original, uncoated.gamut_ipt, 0.01)
    error = delta_e(plain.ipt(mapped("frequency_split", original, uncoated)), expected)
    assert error.mean() < 0.05
    assert np.percentile(error, 99.9) < 1


@pytest.mark.parametrize("name", ["sgck", "frequency_split"])
def test_algorithms_in_ipt_keep_blue_from_turning_purple(name, uncoated):
    blue = lab_of(np.full((8, 8, 3), (0, 0, 255)))
    before, after = (plain.ipt(lab)[0, 0] for lab in (blue, mapped(name, blue, uncoated)))
    assert abs(np.angle(complex(*after[1:]) / complex(*before[1:]), deg=True)) < 0.5


@pytest.mark.parametrize("level", [60, 120, 200])
def test_frequency_split_gives_greys_the_tone_of_black_point_compensation(level, uncoated):
    grey = lab_of(np.full((8, 8, 3), level))
    ours, littlecms = (mapped(name, grey, uncoated) for name in ("frequency_split", "icc_relative_bpc"))
    assert delta_e(ours, littlecms).max() < 1.5
