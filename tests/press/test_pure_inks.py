"""Options that keep inks pure, and CMYK that is separated already."""

import numpy as np
import pytest
from skimage import data

from gamutfusion.conversion.options import FusionOptions, MappingOptions
from gamutfusion.conversion.pipeline import fuse, map_gamut
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture, Separation
from tests.support.artwork import lettering
from tests.support.pictures import RGB_PRINTER, delta_e, percent, picture_of, press, printed, profile

K = (0, 0, 0, 255)


def converted(picture, name="fogra39", **options):
    return fuse(picture, press(name), FusionOptions(**options))


def page():
    """Black lines with a grey fringe on white and on orange, a grey patch, and a photograph below them."""
    pixels = np.full((256, 256, 3), 255)
    pixels[10:60, 130:200] = (250, 160, 40)
    pixels[20:23, 10:100] = pixels[30:33, 140:190] = 0
    pixels[23, 10:100] = pixels[70:100, 10:100] = 128
    pixels[128:] = data.astronaut()[256::2, ::2]
    return pixels


def test_by_default_black_is_rich():
    assert percent(converted(picture_of(page())).device)[21, 50, :3].sum() > 120


@pytest.mark.parametrize("k_only", ["black", "greys"])
def test_k_only_puts_artwork_on_one_plate_and_leaves_the_photograph_rich(k_only):
    device = converted(picture_of(page()), k_only=k_only).device
    assert (device[20:23, 10:100] == K).all()
    assert np.abs(device[30:33, 140:190, :3] - device[15, 160, :3].astype(int)).max() <= 3
    assert (device[30:33, 140:190, 3] == 255).all()
    assert not device[23, 10:100, :3].any()
    assert device[70:100, 10:100, :3].any() == (k_only == "black")
    shadows = page()[128:].max(axis=-1) < 5
    assert shadows.sum() > 1000
    assert device[128:][shadows][:, :3].any(axis=-1).mean() > 0.99


def test_a_grey_picture_goes_on_the_black_plate_alone():
    ramp = np.broadcast_to(np.arange(256)[:, None], (8, 256, 3))
    result = converted(picture_of(ramp), k_only="greys", bit_depth=16)
    black = result.device[0, :, 3].astype(int)
    assert not result.device[..., :3].any()
    assert (black[0], black[-1]) == (65535, 0)
    assert (np.diff(black[2:]) < 0).all()
    assert result.report.ink.plates["cyan"].max == 0


def test_clean_yellow_uses_one_ink_and_fades_out_without_a_step():
    t = np.arange(256)[:, None]
    rows = np.array([(255, 255, 0) + t * (0, 0, 1), (255, 255, 0) - t * (1, 0, 0), t * (1, 1, 1)])
    plain, clean = (
        map_gamut(picture_of(rows), press("fogra39"), MappingOptions(recovery_gain=0, clean_yellow=on)).device
        for on in (False, True)
    )
    assert plain[0, :, 0].any()
    assert not clean[0][:, [0, 1, 3]].any()
    assert clean[0, 0, 2] == 255
    assert np.abs(np.diff(percent(clean[1]), axis=0)).max() < 3
    assert (clean[2] == plain[2]).all()


@pytest.mark.parametrize("option", [{"ink_limit": 240}, {"k_only": "black"}, {"clean_yellow": True}])
def test_ink_options_are_refused_for_an_rgb_printer(option):
    with pytest.raises(InputError, match=next(iter(option))):
        converted(picture_of(page()), RGB_PRINTER, **option)


def separated(values, icc):
    return Picture(printed(values, icc), separation=Separation(values, icc))


@pytest.fixture
def cmyk():
    return np.random.default_rng(0).integers(0, 256, (60, 60, 4), dtype=np.uint8)


def test_finished_cmyk_passes_through_with_a_warning_if_it_is_over_the_limit(cmyk):
    redated = profile("fogra39")[:24] + bytes(12) + profile("fogra39")[36:]
    result = converted(separated(cmyk, redated))
    assert (result.device == cmyk).all()
    assert [notice.code for notice in result.notices] == ["passed_through", "ink_over_limit"]
    assert (converted(separated(cmyk, redated), bit_depth=16).device == cmyk.astype(int) * 257).all()


def test_an_ink_limit_changes_only_the_finished_pixels_over_it_and_keeps_their_colour(cmyk):
    picture = separated(cmyk, profile("fogra39"))
    result, over = converted(picture, ink_limit=200), percent(cmyk).sum(axis=-1) > 200.01
    assert (result.device[~over] == cmyk[~over]).all()
    assert result.device.sum(axis=-1).max() <= 510
    assert np.median(delta_e(printed(result.device, profile("fogra39")), picture.lab)[over]) < 0.6
    assert "ink_reduced" in [notice.code for notice in result.notices]


@pytest.mark.parametrize("ink_limit", [360, 400])
def test_an_ink_limit_above_the_profiles_holds_finished_pixels_to_the_profiles(ink_limit):
    values = np.uint8([[(220, 220, 220, 220), (255, 255, 255, 255)]])
    result = converted(separated(values, profile("fogra39")), ink_limit=ink_limit)
    assert 320 < result.report.ink.max <= result.report.ink.limit == 330
    assert [notice.code for notice in result.notices] == [
        "passed_through",
        "ink_reduced",
        "ink_limit_above_profile",
    ]


def test_pure_inks_can_be_kept_between_profiles():
    values = np.full((40, 100, 4), (60, 30, 90, 10), np.uint8)
    pure = [K, (0, 0, 0, 102), (255, 0, 0, 0), (0, 255, 255, 0)]
    for index, inks in enumerate(pure):
        values[10:30, 5 + 25 * index : 20 + 25 * index] = inks
    picture = separated(values, profile("swop"))
    kept, plain = (converted(picture, keep_pure_inks=on).device for on in (True, False))
    assert (kept[20, 12::25] == pure).all()
    assert plain[20, 12, :3].all()
    assert (kept[:10] == plain[:10]).all()


def test_a_limit_above_the_profiles_is_not_used():
    result = converted(picture_of(page()), "newsprint", ink_limit=300)
    assert result.report.ink.max <= result.report.ink.limit == 240
    assert [notice.code for notice in result.notices] == ["ink_limit_above_profile", "rich_black_artwork"]


def test_the_proof_can_show_the_paper():
    white = picture_of(np.full((4, 4, 3), 255))
    assert (converted(white, "fogra30").proof == 255).all()
    # FOGRA30's paper measures L* 95.93, a* −0.77, b* 3.85.
    assert converted(white, "fogra30", proof_paper=True).proof[0, 0].tolist() == pytest.approx(
        (244, 243, 236), abs=1
    )


@pytest.mark.parametrize("option, under", [({"k_only": "black"}, 0), ({"keep_pure_inks": True}, 50)])
def test_black_type_in_another_profiles_cmyk_stays_solid(option, under):
    values = np.full((100, 1200, 4), (0, 0, under, 0), np.uint8)
    values[..., 3] = 255 - lettering(50)[..., 0]
    device = converted(separated(values, profile("swop")), effort=0, **option).device
    assert (device == values).all(axis=-1)[values[..., 3] == 255].mean() > 0.97
