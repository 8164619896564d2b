"""Type, barcodes and grey pictures on the black plate, and the warning where they are not."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from skimage import data

from gamutfusion import FusionOptions, Picture, fuse, read_picture
from gamutfusion.press.separation.black import with_k_only
from gamutfusion.press.separation.regions import Regions, grown
from gamutfusion.press.separation.rich_black import has_rich_lettering
from tests.support.artwork import ARTWORK, codes, converted, coverage, lettering, saved
from tests.support.outside import shared
from tests.support.pictures import RGB_PRINTER, percent, press, printed, profile

BLACK_TYPE = {
    "clean": {},
    "exported 100% K": {"ink": (35, 31, 32)},
    "web grey": {"ink": 51},
    "jpeg": {"lossy": ("JPEG", 60)},
    "webp": {"lossy": ("WEBP", 60)},
    "scan": {"ink": 30, "paper": 250, "blur": 0.7, "noise": 2},
    "poor scan": {"ink": (45, 42, 48), "paper": (240, 236, 225), "blur": 1, "noise": 5},
    "scan as jpeg": {"ink": 35, "paper": 245, "blur": 1, "noise": 4, "lossy": ("JPEG", 75)},
    "screenshot": {"subpixel": True},
}
COLOURED_TYPE = {
    "navy": {"ink": (15, 20, 70)},
    "brown": {"ink": (70, 40, 20)},
    "brown on yellow": {"ink": (80, 40, 10), "paper": (255, 220, 0)},
    "green screenshot": {"ink": (0, 80, 30), "subpixel": True},
    "red jpeg": {"ink": (150, 0, 0), "lossy": ("JPEG", 60)},
}


def separated(pixels, greys=False):
    """The inks with the rule and without, starting from the profile's own conversion."""
    lab, target = Picture.from_srgb(pixels).lab, press("fogra39")
    plain = target.intents["icc_relative_bpc"](lab)
    return with_k_only(lambda rows: plain[rows].copy(), lab, target, greys=greys)(slice(0, len(lab))), plain


def warns(lab):
    return has_rich_lettering(
        lab, np.uint8(255 * press("fogra39").intents["icc_relative_bpc"](lab).clip(0, 1))
    )


@pytest.mark.parametrize("size", [18, 25, 60])
@pytest.mark.parametrize("style", BLACK_TYPE)
def test_black_type_is_k_alone_letter_by_letter(size, style):
    pixels, cover = lettering(size, **BLACK_TYPE[style]), coverage(size)[..., 1]
    inks, _ = separated(pixels)
    letters, count = ndimage.label(cover > 0.45, np.ones((3, 3)))
    alone = ndimage.mean(~inks[..., :3].any(axis=-1), letters, np.arange(1, count + 1))
    assert np.isin(alone, (0, 1)).all() and alone.mean() > 0.95
    if size == 60:
        assert np.median(inks[ndimage.binary_erosion(cover == 1), 3]) > 0.97
        assert warns(Picture.from_srgb(pixels).lab)


@pytest.mark.parametrize("size", [14, 60])
@pytest.mark.parametrize("style", COLOURED_TYPE)
def test_dark_coloured_type_keeps_its_colour(size, style):
    pixels = lettering(size, **COLOURED_TYPE[style])
    assert np.array_equal(*separated(pixels))
    assert not warns(Picture.from_srgb(pixels).lab)


def test_a_red_word_and_a_red_rule_beside_black_type_stay_red():
    pixels = lettering(25)
    pixels[:, 70:135] = lettering(25, ink=(200, 0, 0))[:, 70:135]
    pixels[33, 200:300] = (200, 0, 0)
    inks, plain = separated(pixels)
    red = pixels[..., 0] > pixels[..., 1] + 100.0
    assert np.array_equal(inks[red], plain[red])
    assert inks[:, 330:, :3].max() < 0.001


@pytest.mark.parametrize("name", ["scanned_type.png", "cleartype.png", "qr_1bit.png"])
def test_the_warning_names_the_option_that_ends_it(name):
    (warning,) = converted(name, effort=0).notices
    assert warning.code == "rich_black_artwork" and "`k_only`" in warning.detail
    result = converted(name, k_only="black")
    dark = read_picture(ARTWORK / name).lab[..., 0] < 80
    assert not result.notices and not result.device[dark][:, :3].any()
    assert result.report.ink.plates["black"].max == 100


def test_black_type_of_a_cmyk_source_gets_the_warning_for_its_own_option():
    (warning,) = converted("k_type_untagged.tif", source_profile="swop").notices
    assert warning.code == "rich_black_artwork" and "`keep_pure_inks`" in warning.detail
    assert not converted("k_type_untagged.tif", source_profile="swop", keep_pure_inks=True).notices
    assert codes(converted("k_type_untagged.tif", source_profile="fogra39")) == ["passed_through"]


def test_an_rgb_printer_has_no_plates_to_warn_of():
    assert not converted("qr_1bit.png", press(RGB_PRINTER), effort=0).notices


@pytest.mark.parametrize("limit", [None, 200])
def test_a_ground_carries_on_under_black_within_the_ink_limit(limit):
    code = np.array(Image.open(ARTWORK / "qr_on_yellow.png").convert("RGB"))
    black = ~code.any(axis=-1)
    code[~black] = (255, 150, 0) if limit else code[0, 0]
    inks = percent(converted(code, k_only="black", ink_limit=limit).device)
    assert (inks[black, 3] == 100).all() and inks.sum(axis=-1).max() <= (limit or 330)
    room = min(1, ((limit or 330) - 100) / inks[0, 0, :3].sum())
    assert np.abs(inks[black, :3] - room * inks[0, 0, :3]).max() < 2


def test_a_gradient_carries_on_under_type():
    ground = np.linspace((255, 220, 0), (150, 220, 255), 24 * 40)
    inks, _ = separated(lettering(40, paper=ground))
    assert np.abs(inks[..., :3] - inks[0, :, :3]).max() < 0.03
    assert inks[coverage(40)[..., 0] == 1, 3].min() == 1


def test_a_black_backdrop_takes_no_ink_from_the_shapes_on_it():
    poster = np.zeros((200, 300, 3), "u1")
    poster[60:120, 40:100], poster[60:120, 180:240] = (255, 220, 0), (230, 40, 40)
    inks, plain = separated(poster)
    shapes = poster.any(axis=-1)
    assert (inks[~shapes] == (0, 0, 0, 1)).all() and np.abs(inks - plain)[shapes].max() < 0.02


def test_a_black_caption_on_a_photograph_is_k_alone():
    grass = np.dstack([data.grass()[:120] // 2 + base for base in (90, 125, 70)])
    cover = coverage(60)[:, :512]
    inks, _ = separated(np.uint8(grass * (1 - cover)))
    assert (inks[cover[..., 0] == 1] == (0, 0, 0, 1)).all(axis=-1).mean() > 0.9


@pytest.mark.parametrize("name", ["grey_one_level_off.png", "scanned_bw.png"])
def test_a_noisy_grey_picture_is_k_alone(name):
    assert not converted(name, k_only="greys").device[..., :3].any()


@pytest.mark.parametrize("lossy", [("WEBP", 70), ("JPEG", 70)])
def test_a_compressed_grey_scan_is_k_alone(lossy):
    noise = np.random.default_rng(0).normal(0, 3, (256, 256, 3))
    scan = np.uint8((data.camera()[::2, ::2, None] + noise).clip(0, 255))
    assert separated(saved(scan, *lossy), greys=True)[0][..., :3].max() < 0.002


@pytest.mark.parametrize("tone", [(25, 5, -20), (6, 0, -6), (-4, 0, 6)])
def test_a_toned_picture_keeps_its_colour(tone):
    grey = data.camera()[::2, ::2, None] / 255
    inks, plain = separated(np.uint8(255 * grey + 4 * grey * (1 - grey) * tone + 0.5), greys=True)
    assert (np.abs(inks - plain).max(axis=-1) > 0.05).mean() < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["kodak", "vivid"])
def test_photographs_raise_no_alarm_and_keep_their_rich_black(folder):
    for path in sorted(shared(f"data/photos/{folder}").iterdir()):
        pixels = np.array(Image.open(path).convert("RGB"))
        assert not warns(Picture.from_srgb(pixels).lab), path.name
        # Many of the scans have a black line along one side.
        inks, plain = (each[5:-5, 5:-5] for each in separated(pixels))
        assert (inks != plain).any(axis=-1).mean() < 0.005, path.name


def test_regions_agree_with_scipy():
    rng = np.random.default_rng(0)
    mask, values = rng.random((400, 300)) < 0.3, rng.random((400, 300))
    regions = Regions(mask)
    numbers = np.arange(1, len(regions.areas))
    means = regions.means(lambda rows: {"value": values[rows]})["value"]
    assert means[1:] == pytest.approx(ndimage.mean(values, regions.labels, numbers), abs=1e-6)
    assert np.array_equal(regions.areas[1:], ndimage.sum_labels(mask, regions.labels, numbers))
    sparse = rng.random((40, 30)) < 0.01
    assert np.array_equal(grown(sparse, 3), ndimage.maximum_filter(sparse, 7))


@pytest.mark.parametrize("paper", [(255, 255, 255), (200, 225, 250), (120, 160, 200), (40, 150, 80)])
def test_the_soft_rim_of_type_does_not_print_pale(paper):
    pixels = lettering(40, paper=np.array(paper), blur=1)
    plain, alone = (
        printed(fuse(pixels, "fogra30", FusionOptions(k_only=each, effort=0)).device, profile("fogra30"))
        for each in ("none", "black")
    )
    assert (alone != plain).any() and (alone - plain)[..., 0].max() < 7
