"""Black in place of coloured ink, read back through LittleCMS."""

import numpy as np
import pytest
from colour import delta_E
from PIL import Image

from gamutfusion import InputError, Picture
from tests.support.artwork import converted
from tests.support.pictures import RGB_PRINTER, kodak, percent, photo, picture_of, printed, profile


def test_the_stronger_the_saving_the_less_ink_at_the_same_colour():
    plain, half, full = (converted(Picture(photo()), ink_saving=each, effort=0) for each in (0, 0.5, 1))
    assert plain.report.ink.saved is None
    assert 1 < half.report.ink.saved.percent < 0.7 * full.report.ink.saved.percent
    by_plate = (percent(plain.device) - percent(full.device)).mean(axis=(0, 1))
    assert list(full.report.ink.saved.plates.values()) == pytest.approx(by_plate, abs=0.01)
    assert by_plate[3] < 0 < by_plate[:3].min()
    assert delta_E(*(printed(each.device, profile("fogra39")) for each in (plain, full))).mean() < 0.5


def test_highlights_and_light_skin_get_no_more_black():
    colours = np.uint8(
        [[(235, 235, 235), (220, 222, 228), (241, 194, 165), (224, 172, 140), (210, 161, 140)]]
    )
    plain, saving = (converted(colours, preset="consistent", ink_saving=each).device for each in (0, 1))
    assert (percent(saving) - percent(plain))[..., 3].max() < 0.5


@pytest.mark.parametrize("tone", ["d7bd96", "a07e56", "825c43", "604134", "3a312a", "8d5524", "3c2e28"])
def test_skin_of_every_tone_is_spared(tone):
    """The first five are from the Monk scale."""
    colours = np.uint8([[list(bytes.fromhex(tone))]])
    plain, saving = (converted(colours, preset="consistent", ink_saving=each).device for each in (0, 1))
    assert (percent(saving) - percent(plain))[..., 3].max() < 2.5


def test_finished_cmyk_saves_ink_but_keeps_pure_inks_and_solids(tmp_path):
    kept = [
        (0, 0, 0, 255),
        (0, 0, 0, 90),
        (255, 0, 0, 0),
        (0, 150, 200, 0),
        (150, 100, 100, 255),
        (255, 180, 90, 0),
    ]
    pixels = np.zeros((40, 40 * 7, 4), np.uint8)
    for number, inks in enumerate([*kept, (185, 160, 160, 30)]):
        pixels[5:35, 40 * number + 5 : 40 * number + 35] = inks
    Image.frombytes("CMYK", (280, 40), pixels.tobytes()).save(
        tmp_path / "a.tif", icc_profile=profile("fogra39")
    )
    device = converted(tmp_path / "a.tif", ink_saving=1).device
    assert np.array_equal(device[:, :240], pixels[:, :240])
    # A grey saves a little less than it could, since the darkest skin lies right beside it.
    assert device[20, 260].sum() < 0.75 * pixels[20, 260].sum()


def test_it_is_refused_where_there_is_no_black_ink():
    with pytest.raises(InputError, match="`ink_saving` needs a CMYK profile"):
        converted(picture_of(np.zeros((4, 4, 3))), profile(RGB_PRINTER), ink_saving=1)


@pytest.mark.slow
def test_the_saving_on_the_kodak_photographs():
    icc, totals, errors = profile("ISOcoated_v2_eci"), [], []
    for number in range(1, 25):
        picture = Picture(kodak(number)[::4, ::4].copy())
        pair = [converted(picture, icc, preset="consistent", ink_saving=each).device for each in (0, 1)]
        totals.append([each.sum() for each in pair])
        errors.append(delta_E(*(printed(each, icc) for each in pair)).mean())
    before, after = np.sum(totals, axis=0)
    # Much of these pictures has the colours of skin, which are spared.
    assert after < 0.83 * before
    assert max(errors) < 0.5
