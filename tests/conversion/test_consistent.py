"""The preset `consistent`: the press's colour map, and nothing that depends on the picture."""

import numpy as np
import pytest
from pydantic import ValidationError

from gamutfusion import FusionOptions, InputError, Picture, fuse
from tests.support.pictures import photo

CONSISTENT = FusionOptions(preset="consistent")


@pytest.mark.parametrize("name", ["fogra29", "fogra39"])
def test_a_colour_gets_the_same_inks_in_every_picture_and_place(name):
    picture = photo(300, 200)
    whole = fuse(Picture(picture), name, CONSISTENT).device
    light_part = np.ascontiguousarray(picture[20:60, 200:260][::-1, ::-1])
    assert np.array_equal(
        fuse(Picture(light_part), name, CONSISTENT).device, whole[20:60, 200:260][::-1, ::-1]
    )


@pytest.mark.parametrize(
    "option", [{"effort": 5}, {"method": "segmentation"}, {"algorithms": ["fitted", "multiscale"]}]
)
def test_options_that_depend_on_the_picture_are_refused(option):
    with pytest.raises(ValidationError, match="treats every picture alike"):
        FusionOptions(preset="consistent", **option)


def test_a_candidate_is_refused():
    with pytest.raises(InputError, match="belongs to one picture"):
        fuse(Picture(photo()), "fogra39", CONSISTENT, extra_candidates=[photo()])
