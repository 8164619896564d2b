"""The faults that spoil a print, each on a chart that is small enough for `make test`."""

from functools import cache
from itertools import product

import imagecodecs
import numpy as np
import pytest
from skimage import data

from gamutfusion import FusionOptions, Picture, fuse
from tests.conversion.common import by_littlecms, hue, icid, print_of
from tests.support import plain
from tests.support.pictures import LAB, delta_e, lab_of, lcms, percent, photo, printed, profile

# LittleCMS's intent and flags for the two usual conversions.
PERCEPTUAL, RELATIVE_BPC = (0, 0), (1, 8192)
P3_PRIMARIES = [0.68, 0.32, 1, 0.265, 0.69, 1, 0.15, 0.06, 1]
# Each ramp runs from black through its colour to white, by no more than one level at a time.
RAMPS = {
    "red": (255, 0, 0),
    "orange": (255, 160, 0),
    "skin": (224, 172, 140),
    "green": (0, 200, 0),
    "cyan": (0, 255, 255),
    "blue": (0, 0, 255),
    "magenta": (255, 0, 255),
    "grey": (128, 128, 128),
}
# Neighbours differ in lightness, in hue, and in whether they can be printed.
STRIPES = [(15, 15, 15), (150, 150, 150), (220, 0, 30), (110, 170, 220), (10, 10, 200), (240, 200, 160)]

on_each_paper = pytest.mark.parametrize("name", ["fogra39", "fogra30", "newsprint"])
with_each_preset = pytest.mark.parametrize("preset", ["standard", "consistent"])


def quick_print(original, name, preset="standard", **options):
    return print_of(original, name, preset=preset, scores=False, previews=False, **options)


def ramp(colour):
    return np.vstack([np.linspace(0, colour, 255, endpoint=False), np.linspace(colour, 255, 256)])


@cache
def printed_ramps(name, preset):
    """The middle row of each ramp, by its name. At 16 bits no dither hides a step."""
    chart = np.repeat([ramp(colour) for colour in RAMPS.values()], 32, axis=0)
    return dict(zip(RAMPS, quick_print(lab_of(chart), name, preset, bit_depth=16)[16::32], strict=True))


@on_each_paper
@with_each_preset
def test_ramps_have_no_bands(name, preset):
    # Where a vivid ramp leaves the gamut, lightness may dip a little. Newsprint's gamut is the smallest.
    most_fall = 2 if (name, preset) == ("newsprint", "standard") else 1.1
    for colour, row in printed_ramps(name, preset).items():
        step, fall = delta_e(row[1:], row[:-1]).max(), (np.maximum.accumulate(row[:, 0]) - row[:, 0]).max()
        assert step < (0.5 if colour == "grey" else 1.4), colour
        assert fall < (0.1 if colour == "grey" else most_fall), colour


@on_each_paper
@with_each_preset
def test_greys_have_no_cast(name, preset):
    assert plain.chroma(printed_ramps(name, preset)["grey"]).max() < 0.8


@on_each_paper
@with_each_preset
def test_blue_does_not_turn_purple(name, preset):
    row = printed_ramps(name, preset)["blue"]
    # Near black and white there is too little colour to have a hue.
    turn = (hue(row) - hue(lab_of(ramp(RAMPS["blue"]))))[plain.chroma(row) > 12]
    # The profiles' own tables turn it by about 20 degrees.
    assert np.abs(turn).max() < 7


@on_each_paper
@with_each_preset
def test_white_gets_no_ink_and_highlights_fade_into_it(name, preset):
    page = lab_of(np.full((96, 192, 3), 255))
    page[16:80, 16:80] = photo(64, 64)
    page[16:80, 112:176] = lab_of(np.full((64, 64, 3), 248))
    device = fuse(Picture(page), name, FusionOptions(preset=preset, scores=False, previews=False)).device
    highlight = printed(device[16:80, 112:176], profile(name))
    assert delta_e(highlight, page[16:80, 112:176]).mean() < 0.6
    device[16:80, 16:80] = device[16:80, 112:176] = 0
    assert not device.any()


def halo_by_distance(name, grain):
    """How far the stripes depart from their middles at each distance from an edge: in ΔE, and in L* alone."""
    pixels = np.repeat([STRIPES], 64, axis=1) + np.random.default_rng(0).normal(
        0, grain, (96, 64 * len(STRIPES), 1)
    )
    stripes = quick_print(lab_of(pixels.clip(0, 255)), name).mean(axis=0).reshape(-1, 64, 3)
    departure = stripes - stripes[:, 28:36].mean(axis=1, keepdims=True)
    halves = np.vstack([departure, departure[:, ::-1]])[:, :32]
    return np.linalg.norm(halves, axis=-1).max(axis=0), np.abs(halves[..., 0]).max(axis=0)


@on_each_paper
def test_edges_in_artwork_have_no_halo(name):
    halo, _ = halo_by_distance(name, grain=0)
    assert halo.max() < 0.3


@pytest.mark.parametrize("name, most_in_lightness", [("fogra39", 1), ("fogra30", 3), ("newsprint", 5)])
def test_at_edges_in_a_photograph_the_halo_stays_narrow(name, most_in_lightness):
    # The refinement gives back lost contrast beside an edge, so the limits fall with the distance from it.
    halo, in_lightness = halo_by_distance(name, grain=2)
    assert halo.max() < 15 and halo[2:].max() < 8 and halo[12:].max() < 3.5 and halo[20:].max() < 1.5
    assert in_lightness.max() < most_in_lightness


def shadow_steps(name, preset):
    """The rises in lightness between the darkest patches of a wedge: ours, and the profile's own."""
    levels = np.repeat([0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 255], 48)
    wedge = lab_of(np.broadcast_to(levels[:, None], (64, len(levels), 3)))
    return (
        np.diff(each[..., 0].reshape(64, -1, 48).mean(axis=(0, 2)))[:-1]
        for each in (quick_print(wedge, name, preset), by_littlecms(wedge, name, *RELATIVE_BPC))
    )


@pytest.mark.parametrize(
    "name", ["fogra39", "gracol", pytest.param("ISOcoated_v2_eci", marks=pytest.mark.slow)]
)
@with_each_preset
def test_the_deepest_shadows_stay_open_on_coated_paper(name, preset):
    ours, theirs = shadow_steps(name, preset)
    assert (ours > 0.7 * theirs).all()


@pytest.mark.parametrize("name", ["fogra30", "newsprint"])
@with_each_preset
def test_shadows_do_not_block_up_on_uncoated_paper(name, preset):
    # These blacks are weak, so some shadow contrast is given up to keep the mid-tones from washing out.
    # `consistent` gives up more: with no refinement, it would otherwise score worse than plain clipping.
    ours, theirs = shadow_steps(name, preset)
    assert ours.min() > 0.03 and ours.sum() > (0.6 if preset == "standard" else 0.45) * theirs.sum()


@pytest.mark.parametrize("name", ["fogra30", "newsprint"])
def test_hair_gets_no_colour_texture_of_its_own(name):
    original = lab_of(data.astronaut()[:256, 100:356])
    ours = quick_print(original, name)
    assert (plain.colour_texture(ours) > plain.colour_texture(original) + 1.5).mean() < 0.005
    # More chroma than the original has would show as orange blotches and fringes.
    assert np.percentile(plain.chroma(ours) - plain.chroma(original), 99) < 2.5


@with_each_preset
@pytest.mark.parametrize(
    "name, colours",
    [
        ("newsprint", [(5, 10, 35), (10, 20, 50), (15, 30, 65), (0, 33, 71)]),
        ("fogra30", [(60, 110, 20), (80, 140, 30), (100, 160, 40), (120, 180, 40)]),
    ],
)
def test_navy_and_fresh_green_keep_about_as_much_colour_as_by_either_intent(name, colours, preset):
    grain = np.random.default_rng(0).normal(0, 2, (64, 64 * len(colours), 1))
    original = lab_of((np.repeat([colours], 64, axis=1) + grain).clip(0, 255))
    theirs = max(
        plain.chroma(by_littlecms(original, name, *each)).mean() for each in (PERCEPTUAL, RELATIVE_BPC)
    )
    assert plain.chroma(quick_print(original, name, preset)).mean() > 0.97 * theirs


@on_each_paper
@with_each_preset
def test_colours_are_no_duller_than_by_icc(name, preset):
    colours = np.array(list(product([0, 85, 170, 255], repeat=3))).reshape(8, 8, 3)
    ours = quick_print(lab_of(colours.repeat(16, axis=0).repeat(16, axis=1)), name, preset)[8::16, 8::16]
    vivid = plain.chroma(lab_of(colours)) > 30
    for intent in (PERCEPTUAL, RELATIVE_BPC):
        kept = plain.chroma(ours[vivid]) / plain.chroma(by_littlecms(lab_of(colours[vivid]), name, *intent))
        assert kept.mean() > 1 and kept.min() > 0.78


def test_vivid_colours_stay_vivid_and_yellow_prints_as_yellow():
    original = lab_of(
        np.repeat([[(255, 255, 0), (0, 255, 0), (0, 255, 255), (255, 0, 0)]], 40, axis=0).repeat(40, axis=1)
    )
    ours, theirs = (
        each[20, 20::40]
        for each in (print_of(original, "fogra39"), by_littlecms(original, "fogra39", *RELATIVE_BPC))
    )
    assert (plain.chroma(ours) > 0.8 * plain.chroma(theirs)).all()
    solid_yellow = printed(np.array([[0, 0, 1.0, 0]]), profile("fogra39"))[0]
    assert delta_e(ours[0], solid_yellow) < 7


@pytest.mark.parametrize("preset", ["standard", "consistent"])
def test_a_phones_red_prints_as_red_and_lime_greener_than_by_icc(preset):
    red = np.full((16, 16, 3), (255, 0, 0), np.uint8)
    p3 = imagecodecs.cms_profile("rgb", whitepoint=[0.3127, 0.329, 1], gamma=2.2, primaries=P3_PRIMARIES)
    made = fuse(Picture(lcms(red / 255, p3, LAB, ("rgb", "lab"))), "fogra39", FusionOptions(preset=preset))
    cyan, magenta, yellow, black = percent(made.device[8, 8])
    assert magenta > 85 and yellow > 85 and cyan + black < 5
    lime = lab_of(np.full((16, 16, 3), (150, 230, 30)))
    assert (
        hue(print_of(lime, "fogra30", preset=preset)).min()
        > hue(by_littlecms(lime, "fogra30", *RELATIVE_BPC)).max()
    )


@pytest.mark.parametrize("name, fraction", [("fogra39", 0.82), ("fogra30", 0.94), ("newsprint", 0.94)])
def test_a_portrait_prints_closer_to_its_original_than_by_icc(name, fraction):
    original = photo(240, 160)
    ours = quick_print(original, name)
    for intent in (PERCEPTUAL, RELATIVE_BPC):
        theirs = by_littlecms(original, name, *intent)
        assert icid(original, ours) < fraction * icid(original, theirs)
        assert delta_e(original, ours).mean() < delta_e(original, theirs).mean()
