"""Single colours, and a picture's groups of unprintable ones."""

import numpy as np
import pytest
from colour import delta_E

from gamutfusion import ColourOptions, FusionOptions, InputError, fuse, map_colours
from tests.support.pictures import LAB, SRGB, lab_of, lcms, printed, profile

LEVELS = np.random.default_rng(0).integers(0, 256, (200, 3), np.uint8)
LEVELS[:3] = (255, 255, 255), (0, 0, 0), (255, 255, 0)
HEX = [f"#{each.tobytes().hex()}" for each in LEVELS]


def levels_of(code):
    return np.frombuffer(bytes.fromhex(code[1:]), np.uint8).astype(int)


@pytest.mark.parametrize(
    "options", [{}, {"ink_limit": 200, "ink_saving": 1, "clean_yellow": True}, {"greyscale": True}]
)
def test_each_colour_gets_the_inks_that_it_gets_in_a_picture(options):
    inks = [each.inks for each in map_colours(HEX, "fogra39", ColourOptions(**options)).report.colours]
    device = fuse(LEVELS[None], "fogra39", FusionOptions(preset="consistent", **options)).device[0]
    assert np.array(inks) == pytest.approx((~device if "greyscale" in options else device) / 2.55, abs=0.01)


def test_the_printed_colour_and_its_difference_are_what_other_programs_find():
    colours = map_colours(HEX, "fogra29").report.colours
    lab = printed(np.array([each.inks for each in colours]) / 100, profile("fogra29"))
    on_screen = lcms(lab, LAB, SRGB, ("lab", "rgb")).clip(0, 1) * 255
    assert np.abs([levels_of(each.printed) for each in colours] - on_screen).mean() < 0.6
    assert [each.delta_e2000 for each in colours] == pytest.approx(delta_E(lab_of(LEVELS), lab), abs=0.2)


@pytest.mark.parametrize("k_only, alone", [("none", []), ("black", [0, 1]), ("greys", [0, 1, 2])])
def test_k_only_takes_blacks_or_all_greys(k_only, alone):
    given = ["#000", "#231f20", "#808080", "#000060"]
    colours = map_colours(given, "fogra39", ColourOptions(k_only=k_only)).report.colours
    assert [number for number, each in enumerate(colours) if not any(each.inks[:3])] == alone


def test_the_source_space_says_what_the_numbers_mean():
    results = [
        map_colours(["#80c080"], "fogra39", ColourOptions(source_profile=name)).report.colours[0]
        for name in ("srgb", "prophoto")
    ]
    assert [each.in_gamut for each in results] == [True, False]


@pytest.mark.parametrize("colours", [[], "#ffffff", ["#fff", "#fff\nfff"], ["#ffffff80"], [(1, 2, 3)]])
def test_anything_but_a_list_of_hex_is_refused(colours):
    with pytest.raises(InputError, match="olour"):
        map_colours(colours, "fogra39")


def test_a_conversion_names_its_largest_groups_of_unprintable_colours():
    picture = np.full((100, 100, 3), 128, np.uint8)
    picture[:30], picture[30:40] = (0, 0, 255), (0, 255, 0)
    made = fuse(picture, "fogra39")
    blue, green = made.report.unprintable
    assert (blue.original, green.original) == ("#0000ff", "#00ff00")
    assert (blue.share, green.share) == pytest.approx((0.3, 0.1))
    assert levels_of(green.printed) == pytest.approx(made.proof[35, 50], abs=2)
    assert fuse(picture[50:], "fogra39").report.unprintable == []
