"""The ink map, the plates, and the preview of the original."""

import numpy as np
import pytest

from gamutfusion import convert
from gamutfusion.conversion.options import FusionOptions, MappingOptions
from gamutfusion.conversion.pipeline import fuse, map_gamut
from gamutfusion.files.picture import Picture
from tests.support.pictures import RGB_PRINTER, lab_of, percent, photo, press
from tests.support.pictures import profile as icc


@pytest.mark.parametrize(("bit_depth", "preview_size", "step"), [(8, 2048, 1), (16, 64, 3)])
def test_the_ink_map_is_the_delivered_total_on_its_scale(bit_depth, preview_size, step):
    options = MappingOptions(bit_depth=bit_depth, preview_size=preview_size)
    result = map_gamut(Picture(photo(191, 160)), press("fogra39"), options)
    ink = result.maps["ink"]
    assert (ink.black, ink.white, ink.pixels.shape) == (0, 400, result.proof.shape[:2])
    total = percent(result.device).sum(axis=-1)[::step, ::step]
    assert np.abs(ink.pixels / 255 * 400 - total).max() < 0.79


@pytest.mark.parametrize(("bit_depth", "preview_size", "step"), [(8, 2048, 1), (16, 64, 3)])
def test_the_plates_show_the_delivered_pixel_of_each_block_with_the_most_ink(bit_depth, preview_size, step):
    options = MappingOptions(bit_depth=bit_depth, preview_size=preview_size, plates=True)
    result = map_gamut(Picture(photo(191, 160)), press("fogra39"), options)
    shown = 255 - np.dstack([result.maps[f"plate_{number}"].pixels for number in (1, 2, 3, 4)])
    assert shown.shape[:2] == result.proof.shape[:2]
    for y, x in np.ndindex(shown.shape[:2]):
        block = result.device[y * step :][:step, x * step :][:, :step].reshape(-1, 4)
        assert (shown[y, x] == block[block.sum(axis=1).argmax()] // (257 if bit_depth == 16 else 1)).all()


@pytest.mark.parametrize(("profile", "count"), [(RGB_PRINTER, 3), ("fogra39", 1)])
def test_the_plates_of_an_rgb_or_grey_file_are_its_channels(profile, count):
    options = MappingOptions(plates=True, greyscale=count == 1)
    result = map_gamut(Picture(photo()), icc(profile), options)
    plates = [each.pixels for name, each in result.maps.items() if name.startswith("plate_")]
    assert len(plates) == count and np.array_equal(np.dstack(plates), result.device)


def test_an_rgb_printer_has_no_ink_map_and_the_original_must_be_asked_for():
    result = map_gamut(Picture(photo()), press(RGB_PRINTER))
    assert "ink" not in result.maps and result.original is None


def test_the_original_is_the_source_at_the_size_of_the_proof_whatever_the_paper():
    blocks = np.random.default_rng(0).integers(0, 256, (40, 64, 3))
    options = FusionOptions(original_preview=True, preview_size=64, proof_paper=True)
    result = fuse(Picture(lab_of(blocks.repeat(2, 0).repeat(2, 1))), press("newsprint"), options)
    assert result.original.shape == result.proof.shape
    assert np.abs(result.original - blocks).max() <= 1


@pytest.mark.parametrize("previews, scores", [(False, False), (False, True), (True, False)])
def test_previews_and_scores_can_be_left_out_and_change_nothing_else(previews, scores, tmp_path):
    options = {"preset": "consistent", "limits": {"delta_e2000": {"max": 50}}}
    whole = fuse(Picture(photo()), "fogra39", FusionOptions(**options))
    options = FusionOptions(previews=previews, scores=scores, **options)
    part = convert(
        Picture(photo()), tmp_path / "print.tif", profile="fogra39", options=options, folder=tmp_path
    )
    assert np.array_equal(part.device, whole.device) and part.report.verdict == "pass"
    assert np.array_equal(part.proof, whole.proof) == previews == (len(list(tmp_path.iterdir())) > 1)
    assert part.report.baseline == (whole.report.baseline if scores else {})
    assert ("ssim_plus" in part.report.scores) == scores
