"""A large picture is never held as floats. Here every picture counts as one."""

import copy
import pickle
import tracemalloc

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageDraw

from gamutfusion import FusionOptions, MappingOptions, convert, read_picture
from gamutfusion.compute import distinct
from gamutfusion.compute.lazy import LazyImage
from gamutfusion.files import to_lab
from gamutfusion.mapping.refinement import refine
from tests.support.client import photo_pixels


@pytest.fixture
def all_are_large(monkeypatch):
    return lambda: monkeypatch.setattr(to_lab, "_MAX_HELD_PIXELS", 0)


def lettered(mode, size=(420, 300)):
    """A photograph with black type on a white label, so that the searches for artwork find some."""
    image = Image.fromarray(photo_pixels(*size))
    pen = ImageDraw.Draw(image)
    pen.rectangle((20, 20, 300, 130), "white")
    pen.text((30, 30), "Keep this\nblack", "black", font_size=40)
    if mode == "RGBA":
        image.putalpha(Image.linear_gradient("L").resize(size))
    return image.convert(mode)


@pytest.mark.parametrize(
    "mode, options",
    [
        ("RGB", FusionOptions(effort=2, original_preview=True)),
        ("RGB", FusionOptions(effort=2, source_profile="prophoto", preview_size=64, metrics=["mse"])),
        ("RGB", FusionOptions(preset="consistent", k_only="black", clean_white=2, full_size=True)),
        ("RGB", FusionOptions(preset="consistent", previews=False, scores=False)),
        ("RGB", FusionOptions(preset="consistent", bit_depth=16, clean_yellow=True)),
        ("RGB", FusionOptions(preset="paper", algorithms=["sgck", "hpminde"])),
        ("RGB", MappingOptions(algorithm="icc_perceptual", greyscale=True)),
        ("RGBA", FusionOptions(effort=2, transparency="keep")),
        ("RGBA", FusionOptions(preset="consistent")),
        ("CMYK", FusionOptions(ink_saving=1)),
        ("L", FusionOptions(effort=2)),
    ],
)
@pytest.mark.slow
def test_it_gets_the_same_print_and_report(tmp_path, monkeypatch, all_are_large, mode, options):
    monkeypatch.setattr(refine, "_WORKING_PIXELS", 15_000)
    lettered(mode).save(tmp_path / "in.tif")
    held = convert(tmp_path / "in.tif", tmp_path / "held.tif", profile="fogra39", options=options)
    all_are_large()
    lazy = convert(tmp_path / "in.tif", tmp_path / "lazy.tif", profile="fogra39", options=options)
    assert np.abs(lazy.device.astype(int) - held.device).max() <= 1
    assert np.abs(lazy.proof.astype(int) - held.proof).max(initial=0) <= 2
    assert lazy.notices == held.notices
    assert lazy.report.scores == pytest.approx(held.report.scores, rel=1e-3)
    assert lazy.report.out_of_gamut == pytest.approx(held.report.out_of_gamut, abs=1e-4)


@pytest.mark.slow
def test_the_default_conversion_needs_less_memory_than_its_floats_would(tmp_path, monkeypatch, all_are_large):
    monkeypatch.setenv("GAMUTFUSION_THREADS", "1")
    monkeypatch.setattr(refine, "_WORKING_PIXELS", 50_000)
    options, (width, height) = FusionOptions(effort=1, preview_size=256), (600, 10_000)
    lettered("RGB", (width, height)).save(tmp_path / "in.tif")
    convert(photo_pixels(), tmp_path / "first.tif", profile="fogra39", options=options)
    all_are_large()
    tracemalloc.start()
    convert(tmp_path / "in.tif", tmp_path / "out.tif", profile="fogra39", options=options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert tifffile.imread(tmp_path / "out.tif").shape == (height, width, 4)
    # The samples, the inks and the floats would take 3, 4 and 12 bytes a pixel.
    assert peak < 16 * width * height


def test_a_program_still_gets_an_array_that_it_can_change_copy_and_store(tmp_path, all_are_large):
    lettered("RGB").save(tmp_path / "in.png")
    expected = read_picture(tmp_path / "in.png").lab
    all_are_large()
    for duplicate in (copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))):
        assert np.array_equal(duplicate(read_picture(tmp_path / "in.png")).lab, expected)
    picture = read_picture(tmp_path / "in.png")
    assert isinstance(picture.colours, LazyImage) and type(picture.lab) is np.ndarray
    picture.lab[5] = 50
    assert (picture.lab[5] == 50).all() and (picture.colours[5:6] == 50).all()


@pytest.mark.parametrize("most", [1 << 20, 216, 215])
def test_each_distinct_colour_is_listed_once_unless_there_are_too_many(monkeypatch, most):
    monkeypatch.setattr(distinct, "_MAX_COLOURS", most)
    # Turned, as a photograph may be, and of 6 × 6 × 6 colours.
    samples = 51 * np.random.default_rng(0).integers(0, 6, (300, 200, 3), np.uint8).swapaxes(0, 1)
    found = distinct.distinct_colours(LazyImage(samples, np.float32))
    assert (found is None) == (most < 216)
    if found:
        assert len(found.colours) == 216 and np.array_equal(found.spread(found.colours), samples)
