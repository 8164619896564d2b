import numpy as np
import pytest

from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.mapping.algorithms.registry import fitter
from gamutfusion.mapping.algorithms.sampling import sample_of
from gamutfusion.mapping.colour_map.by_fusion import fuse_colours
from gamutfusion.mapping.colour_map.fitting import fitted_to_picture
from gamutfusion.mapping.colour_map.following import following
from gamutfusion.mapping.mapping import press_colour_map
from gamutfusion.metrics.colour_identity import identity_measure
from tests.support import plain
from tests.support.pictures import delta_e, lab_of, photo, press

OPTIONS = FusionOptions()
ANY_COLOURS = lab_of(np.random.default_rng(0).integers(0, 256, (60, 100, 3)))


def distance(original, copy):
    """Both as lightness, chroma and hue in degrees."""
    one, other = (
        np.float32([[each[0], each[1] * np.cos(np.radians(each[2])), each[1] * np.sin(np.radians(each[2]))]])
        for each in (original, copy)
    )
    return identity_measure(one)(other)[0]


def test_identity_minds_dullness_and_wide_turns_but_lets_scarlet_turn_to_crimson():
    blue, scarlet = (35, 50, -110), (45, 90, 44)
    assert distance(blue, blue) == pytest.approx(0, abs=0.05)
    assert distance(blue, (42, 50, -110)) == pytest.approx(7, abs=0.01)
    assert distance(blue, (35, 45, -106)) < distance(blue, (35, 35, -110)) < distance(blue, (35, 50, -85))
    assert distance(scarlet, (45, 60, 36)) < distance(scarlet, (45, 60, 44)) < distance(scarlet, (45, 60, 52))


@pytest.mark.parametrize("hue, drift", [(-32, 14), (44, -14), (100, 0), (-120, 0)])
def test_identity_matches_its_plain_statement(hue, drift):
    rng, angle = np.random.default_rng(1), np.radians(hue)
    chroma = rng.uniform(50, 100, 500)
    original = np.column_stack([rng.uniform(5, 50, 500), chroma * np.cos(angle), chroma * np.sin(angle)])
    copy = original * rng.uniform(0, 1.2, (500, 1)) + rng.normal(0, 8, original.shape)
    ours = identity_measure(np.float32(original))(np.float32(copy))
    assert ours == pytest.approx(plain.identity_distance(original, copy, np.radians(drift)), rel=1e-3)


@pytest.mark.parametrize("name", ["open_shadows", "fitted", "hue_shift"])
def test_the_table_of_one_algorithm_is_that_algorithm(name):
    target, sample = press("fogra30"), sample_of(ANY_COLOURS)
    tabulated = fuse_colours([name], sample, target, OPTIONS).colour_map(ANY_COLOURS)
    errors = delta_e(tabulated, fitter(name)(sample, target, OPTIONS)(ANY_COLOURS))
    assert errors.mean() < 0.5 and np.percentile(errors, 99) < 2.5


def test_every_candidate_wins_somewhere_and_the_fusion_is_closer_than_the_profiles_own():
    target, sample = press("fogra30"), sample_of(ANY_COLOURS)
    fusion = fuse_colours(OPTIONS.algorithms, sample, target, OPTIONS)
    contributions = fusion.contributions(ANY_COLOURS, OPTIONS)
    maps = contributions.maps(ANY_COLOURS.shape)
    assert sum(each.share for each in contributions.reports().values()) == pytest.approx(1, abs=1e-4)
    assert min(maps[f"weight_{name}"].pixels.max() for name in OPTIONS.algorithms) > 50
    measure = identity_measure(lab_to_ipt(ANY_COLOURS))
    fused = measure(lab_to_ipt(fusion.colour_map(ANY_COLOURS))).mean()
    for name in ("open_shadows", "icc_perceptual", "icc_relative_bpc"):
        assert fused < measure(lab_to_ipt(fitter(name)(sample, target, OPTIONS)(ANY_COLOURS))).mean()


@pytest.mark.parametrize("name", ["fogra39", "fogra30", "newsprint"])
def test_the_presss_map_is_printable_and_smooth_in_every_direction(name):
    colour_map, rng = (
        press_colour_map(press(name), FusionOptions(preset="consistent")).colour_map,
        np.random.default_rng(1),
    )
    mapped = colour_map(ANY_COLOURS)
    assert delta_e(mapped, press(name).gamut.clip(mapped)).max() < 2
    # The steepest places are where a colour leaves a sharp corner of the gamut.
    nearby = ANY_COLOURS + rng.normal(0, 0.3, ANY_COLOURS.shape).astype(np.float32)
    assert (delta_e(colour_map(nearby), mapped) / delta_e(nearby, ANY_COLOURS)).max() < 3.5


def test_fitting_helps_a_photograph_but_leaves_greys_and_flat_artwork_alone():
    target, picture = press("newsprint"), photo(240, 160, "coffee")
    unfitted = fuse_colours(OPTIONS.algorithms, sample_of(picture), target, OPTIONS).colour_map
    fitted = fitted_to_picture(unfitted, picture, target)
    before, after = (1 - plain.broad_similarity(picture, each(picture)).mean() for each in (unfitted, fitted))
    assert after < 0.97 * before
    greys = lab_of(np.repeat(np.arange(256)[:, None], 3, axis=1))
    assert delta_e(fitted(greys), unfitted(greys)).max() < 0.3

    logo = lab_of(
        np.array([[(228, 0, 43), (0, 51, 160)], [(255, 199, 44), (0, 132, 61)]]).repeat(80, 0).repeat(80, 1)
    )
    moved = [
        delta_e(each(logo), unfitted(logo)).mean()
        for each in (fitted_to_picture(unfitted, logo, target), fitted)
    ]
    assert moved[0] < 0.5 * moved[1]


def test_a_map_follows_a_picture_only_near_that_pictures_colours():
    start = press_colour_map(press("fogra39"), OPTIONS).colour_map
    picture, far = lab_of(np.full((20, 20, 3), (60, 140, 90))), lab_of([[200, 60, 150]])
    wanted = start(picture) + np.float32([2, -3, 4])
    followed = following(start, picture, wanted)
    assert delta_e(followed(picture), wanted).max() < 0.3
    assert delta_e(followed(far), start(far)).max() < 0.01
