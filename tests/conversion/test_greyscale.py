"""Printing with one ink."""

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from skimage import data

from gamutfusion import FusionOptions, InputError, MappingOptions, Picture, convert, map_gamut
from gamutfusion.colour.icc_writer import grey_profile
from tests.support.artwork import converted
from tests.support.pictures import LAB, SRGB, printed, profile

RAMP = np.arange(256, dtype=np.uint8)[None, :, None].repeat(3, axis=2).repeat(8, axis=0)


def tones(conversion, name="fogra39"):
    """The lightness that the file prints at on the CMYK press's K plate."""
    return printed(~conversion.device * np.uint8([0, 0, 0, 1]), profile(name))[..., 0]


@pytest.mark.parametrize("output_format, suffix", [("tiff", "tif"), ("jpeg", "jpg"), ("png", "png")])
def test_the_file_has_one_channel_and_a_profile_with_the_inks_real_tones(output_format, suffix, tmp_path):
    options = FusionOptions(greyscale=True, output_format=output_format)
    made = convert(RAMP, tmp_path / "a.tif", profile="fogra29", options=options)
    with Image.open(tmp_path / f"a.{suffix}") as file:
        mode, icc, levels = file.mode, file.info["icc_profile"], np.asarray(file)
    assert (mode, icc[12:20]) == ("L", b"prtrGRAY")
    stated = lab_by_profile(levels, icc)[..., 0]
    assert np.abs(stated - tones(made, "fogra29")).max() < (1 if suffix == "jpg" else 0.2)


def lab_by_profile(levels, icc):
    return imagecodecs.cms_transform(
        np.float32(levels / 255),
        icc,
        LAB,
        colorspace="gray",
        outcolorspace="lab",
        outdtype="float32",
        intent=1,
    )


@pytest.mark.parametrize("preset", ["standard", "consistent"])
def test_a_neutral_picture_gets_the_tones_of_black_point_compensation(preset):
    made = converted(RAMP, greyscale=True, preset=preset, dither=False)
    theirs = imagecodecs.cms_transform(
        RAMP, SRGB, made.press.profile, colorspace="rgb", outcolorspace="gray", intent=1, flags=8192 | 256
    )
    assert np.abs(made.device[..., 0] - theirs.astype(int))[:, 16:].max() <= 2
    assert (made.device[0, 0], made.device[0, -1]) == (0, 255)


@pytest.mark.parametrize("hue", range(0, 180, 30))
def test_bars_of_equal_lightness_stay_apart(hue):
    chart = np.full((60, 100, 3), (100, 0, 0), np.float32)
    for number, angle in enumerate(np.radians([hue, hue + 120, hue + 200])):
        chart[20:, 20 * number + 20 : 20 * number + 35] = 60, 35 * np.cos(angle), 35 * np.sin(angle)
    bars = tones(converted(Picture(chart), greyscale=True))[40, 25:80:20]
    assert np.diff(np.sort(bars)).min() > 7


@pytest.mark.parametrize("preset", ["standard", "consistent"])
def test_gradients_stay_smooth(preset):
    ends = np.array(
        [[(220, 30, 30), (30, 140, 30)], [(0, 255, 0), (255, 255, 255)], [(0, 0, 255), (255, 255, 0)]]
    )
    ramps = np.linspace(ends[:, 0], ends[:, 1], 512, axis=1).repeat(20, axis=0) / 255
    assert np.abs(np.diff(tones(converted(ramps, greyscale=True, preset=preset, bit_depth=8)))).max() < 1.2


def test_a_face_keeps_its_tones():
    picture = data.astronaut()[::2, ::2]
    plain = map_gamut(picture, "fogra39", MappingOptions(algorithm="icc_relative_bpc", greyscale=True))
    face = (slice(45, 80), slice(95, 128))
    assert np.abs(tones(converted(picture, greyscale=True)) - tones(plain))[face].mean() < 2


def test_a_grey_printer_profile_is_a_target():
    coverage = np.linspace(1, 0, 256)
    dot_gain_20 = grey_profile(
        "Dot Gain 20%", 1 - coverage - 0.8 * coverage * (1 - coverage), (0.96, 1, 0.82)
    )
    # With 20% gain, half a dot reflects 30% of the light, and so does sRGB's grey 149.
    made = converted(np.uint8([[[149] * 3, [0] * 3]]), dot_gain_20, dither=False)
    assert made.device[0, :, 0] == pytest.approx([127.5, 0], abs=1)


@pytest.mark.parametrize("options", [{"ink_saving": 1}, {"clean_yellow": True}, {"preset": "paper"}])
def test_options_of_colour_are_refused(options):
    with pytest.raises(InputError, match=r"greyscale|One-ink"):
        converted(RAMP, greyscale=True, **options)
