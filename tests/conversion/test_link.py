"""Device links, applied by LittleCMS and by ArgyllCMS."""

import subprocess

import numpy as np
import pytest
import tifffile
from PIL import Image
from skimage import data

from gamutfusion import (
    FusionOptions,
    InputError,
    LinkOptions,
    Picture,
    fuse,
    load_press,
    make_device_link,
    measure,
)
from gamutfusion.press.one_ink import black_ink_profile
from tests.support.artwork import codes
from tests.support.outside import program
from tests.support.pictures import delta_e, percent, profile

TOOLS = {"tificc": "-l", "cctiff": "-N"}


def applied(tool, pixels, folder):
    """The pixels through `link.icc`. They are left in `in.tif`."""
    kind = "separated" if pixels.shape[-1] == 4 else "rgb"
    tifffile.imwrite(folder / "in.tif", pixels, photometric=kind, metadata=None)
    command = [program(tool), TOOLS[tool], "link.icc", "in.tif", "out.tif"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return np.atleast_3d(tifffile.imread(folder / "out.tif"))


@pytest.mark.parametrize(
    "source, target, options",
    [
        ("srgb", "fogra39", {}),
        ("linear_srgb", "fogra39", {"ink_limit": 200, "ink_saving": 1}),
        ("adobe_rgb", "fogra39", {"greyscale": True}),
        ("fogra39", "fogra29", {}),
        ("fogra39", "fogra39", {"ink_limit": 200}),
    ],
)
def test_a_link_converts_as_the_consistent_preset_does(source, target, options, tmp_path):
    channels = 4 if source == "fogra39" else 3
    pixels = np.random.default_rng(0).integers(0, 256, (60, 60, channels), np.uint8)
    pixels[0], pixels[1] = (0, 255) if channels == 4 else (255, 0)
    options = options | {"source_profile": source}
    make_device_link(tmp_path / "link.icc", profile=target, options=LinkOptions(**options))
    for tool in TOOLS:
        device = applied(tool, pixels, tmp_path)
        ours = fuse(tmp_path / "in.tif", target, FusionOptions(preset="consistent", **options))
        assert delta_e(ours.press.printed(device), ours.press.printed(ours.device)).mean() < 0.5
        inks = percent(ours.press.channels.to_ink_levels(device))
        assert not inks[0].any()
        assert inks.sum(axis=-1).max() <= (ours.press.ink_limit or 100)


@pytest.mark.parametrize(
    "target, options", [("fogra29", {"keep_pure_inks": True}), ("fogra39", {"ink_saving": 1})]
)
def test_a_cmyk_link_can_keep_black_and_solids(target, options, tmp_path):
    pure = np.uint8([[(0, 0, 0, 255), (0, 0, 0, 100), (255, 0, 0, 0), (0, 255, 255, 0)]])
    options = LinkOptions(source_profile="fogra39", **options)
    make_device_link(tmp_path / "link.icc", profile=target, options=options)
    assert np.array_equal(applied("tificc", pure, tmp_path), pure)


def test_a_link_that_is_fitted_to_pictures_prints_them_more_faithfully(tmp_path):
    pictures, errors = [data.chelsea()[::4, ::4], data.rocket()[::4, ::4]], []
    for images in ([], pictures):
        make_device_link(tmp_path / "link.icc", profile="fogra29", images=images)
        prints = [load_press("fogra29").printed(applied("tificc", each, tmp_path)) for each in pictures]
        errors.append(
            [measure("icid", one, Picture(other)) for one, other in zip(pictures, prints, strict=True)]
        )
    # The press's own map already suits such pictures, so one of the two may gain nothing.
    gains = np.subtract(*errors)
    assert gains.sum() > 0 and gains.min() > -0.001


def test_a_sample_that_the_link_could_not_take_gets_a_warning(tmp_path):
    Image.new("CMYK", (8, 8), (9, 99, 0, 0)).save(tmp_path / "a.tif", icc_profile=profile("fogra29"))
    made = make_device_link(tmp_path / "link.icc", profile="fogra39", images=[tmp_path / "a.tif"])
    assert codes(made) == ["sample_in_other_space"]


@pytest.mark.parametrize(
    "source, code",
    [
        (lambda: black_ink_profile(profile("fogra39")), "source_profile_mismatch"),
        (bytes, "source_profile_damaged"),
    ],
)
def test_an_unusable_source_is_refused_and_nothing_is_written(source, code, tmp_path):
    with pytest.raises(InputError) as refusal:
        make_device_link(tmp_path / "link.icc", profile="fogra39", source_profile=source())
    assert (refusal.value.code, list(tmp_path.iterdir())) == (code, [])
