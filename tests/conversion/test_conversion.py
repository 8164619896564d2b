import subprocess
import sys
from itertools import product

import imagecodecs
import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from gamutfusion.conversion.options import PRESETS, FusionOptions, MappingOptions
from gamutfusion.conversion.pipeline import fuse, map_gamut
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.mapping.fusion.methods import METHODS
from tests.support import plain
from tests.support.pictures import (
    LAB,
    RGB_PRINTER,
    SRGB,
    delta_e,
    lab_of,
    lcms,
    percent,
    photo,
    press,
    printed,
)

WAYS_TO_FUSE = [*product(["standard", "paper"], METHODS), ("consistent", "bilateral")]


def cutout():
    page = lab_of(np.full((220, 252, 3), 255))
    page[30:-30, 30:-30] = photo()
    return page


@pytest.mark.parametrize("preset, method", WAYS_TO_FUSE)
def test_white_beside_artwork_gets_no_ink_in_a_fusion(preset, method):
    device = fuse(Picture(cutout()), press("fogra30"), FusionOptions(preset=preset, method=method)).device
    assert device[30:-30, 30:-30].any()
    device[30:-30, 30:-30] = 0
    assert not device.any()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_white_gets_no_ink_from_any_algorithm_on_an_rgb_printer(algorithm):
    device = map_gamut(
        Picture(cutout()), press(RGB_PRINTER), MappingOptions(algorithm=algorithm, bit_depth=16)
    ).device
    assert device.shape[-1] == 3
    assert (device[:30] == 65535).all()


def test_the_report_and_the_proof_describe_the_delivered_values():
    original, target = photo(), press("fogra30")
    result = fuse(Picture(original), target)
    delivered, ink = printed(result.device, target.profile), percent(result.device)
    report = result.report
    assert report.scores["ssim_plus"] == pytest.approx(plain.ssim_plus(original, delivered).mean(), abs=1e-3)
    assert report.scores["delta_e76"] == pytest.approx(delta_e(original, delivered).mean(), abs=0.03)
    assert (report.ink.max, report.ink.mean) == pytest.approx((ink.sum(-1).max(), ink.sum(-1).mean()))
    black = report.ink.plates["black"]
    assert (black.max, black.mean) == pytest.approx((ink[..., 3].max(), ink[..., 3].mean()))
    assert np.abs(result.proof - 255 * lcms(delivered, LAB, SRGB, ("lab", "rgb")).clip(0, 1)).mean() < 0.4
    assert sum(candidate.share for candidate in report.candidates.values()) == pytest.approx(1)
    assert report.out_of_gamut == pytest.approx(result.maps["out_of_gamut"].pixels.mean() / 255)
    assert (result.maps["out_of_gamut"].pixels[original[..., 0] < 20] == 255).all()

    theirs = printed(lcms(original, LAB, target.profile, ("lab", "cmyk"), 1, 8192) / 100, target.profile)
    assert report.baseline["icc_relative_bpc"]["ssim_plus"] == pytest.approx(
        plain.ssim_plus(original, theirs).mean(), abs=3e-3
    )
    assert report.scores["delta_e76"] < min(scores["delta_e76"] for scores in report.baseline.values())
    assert report.scores["ssim_plus"] > report.baseline["icc_relative_bpc"]["ssim_plus"]
    # SSIM+ minds any turn of hue, and on this dull paper we turn the orange suit to keep it vivid.
    assert report.scores["ssim_plus"] > report.baseline["icc_perceptual"]["ssim_plus"] - 0.02


@pytest.mark.parametrize("preset", PRESETS)
def test_neither_threads_nor_previews_change_the_pixels(preset, monkeypatch):
    picture, results = Picture(photo(700, 520)), []
    for threads, size in (("1", 2048), ("3", 100)):
        monkeypatch.setenv("GAMUTFUSION_THREADS", threads)
        results.append(fuse(picture, press("fogra39"), FusionOptions(preset=preset, preview_size=size)))
    assert (results[0].device == results[1].device).all()
    assert results[0].proof.shape == (520, 700, 3)
    assert (
        {image.pixels.shape for image in results[1].maps.values()}
        == {results[1].proof.shape[:2]}
        == {(75, 100)}
    )


def test_progress_rises_and_can_stop_the_work():
    seen = []
    fuse(Picture(photo(40, 30)), press("fogra39"), progress=lambda stage, fraction: seen.append(fraction))
    assert len(seen) > 3
    assert seen == sorted(seen)
    with pytest.raises(ZeroDivisionError):
        fuse(Picture(photo(40, 30)), press("fogra39"), progress=lambda stage, fraction: 1 / 0)


@pytest.mark.parametrize("preset, method", WAYS_TO_FUSE)
@pytest.mark.parametrize("size", [(1, 1), (1, 5000), (5000, 1)])
def test_extreme_shapes(preset, method, size):
    result = fuse(Picture(photo(*size)), press("fogra39"), FusionOptions(preset=preset, method=method))
    assert result.device.shape == (size[1], size[0], 4)
    assert 0.8 < result.report.scores["ssim_plus"] <= 1


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("wrong", [np.nan, np.inf])
@pytest.mark.parametrize(
    "convert, options", [(map_gamut, None), *((fuse, FusionOptions(preset=name)) for name in PRESETS)]
)
def test_a_pixel_that_is_no_number_is_never_printed(convert, options, wrong):
    lab = photo(40, 30)
    lab[20, 20] = wrong
    with pytest.raises(InputError, match="NaN"):
        convert(Picture(lab), press("fogra39"), options)


def bounded(name):
    low, high = FusionOptions.model_fields[name].metadata[:2]
    return (st.integers if FusionOptions.model_fields[name].annotation is int else st.floats)(low.ge, high.le)


CONSTANTS = [
    name
    for name, field in FusionOptions.model_fields.items()
    if field.annotation in (int, float) and name != "window"
]


@pytest.mark.slow
@given(
    unit=arrays(
        np.float32,
        st.tuples(st.integers(1, 24), st.integers(1, 24), st.just(3)),
        elements=st.floats(0, 1, width=32),
    ),
    target=st.sampled_from([("fogra39", None), ("fogra39", 200), ("fogra30", None), ("newsprint", None)]),
    options=st.fixed_dictionaries(
        {"preset": st.sampled_from(["standard", "paper"]), "method": st.sampled_from(list(METHODS))},
        optional={
            "algorithms": st.lists(st.sampled_from(list(ALGORITHMS)), min_size=1, unique=True),
            "bit_depth": st.sampled_from([8, 16]),
            "k_only": st.sampled_from(["black", "greys"]),
            "clean_yellow": st.booleans(),
            **{name: bounded(name) for name in CONSTANTS},
        },
    ),
)
def test_any_small_picture_and_options_give_a_sound_result(unit, target, options):
    lab = unit * np.float32([100, 256, 256]) - np.float32([0, 128, 128])
    result = fuse(Picture(lab), press(target[0]), FusionOptions(ink_limit=target[1], **options))
    assert result.device.shape == (*lab.shape[:2], 4)
    assert result.device.dtype.itemsize * 8 == options.get("bit_depth", 8)
    assert percent(result.device).sum(axis=-1).max() <= press(*target).ink_limit + 1e-9
    assert not ((result.device > 0) & (percent(result.device) < options.get("min_dot", 0) - 1e-6)).any()
    assert np.isfinite(list(result.report.scores.values())).all()
    assert sum(candidate.share for candidate in result.report.candidates.values()) == pytest.approx(
        1, abs=1e-3
    )


@pytest.mark.slow
@given(
    pixels=arrays(
        st.sampled_from(["u1", "u2"]), st.tuples(st.integers(1, 20), st.integers(1, 20), st.just(4))
    ),
    options=st.fixed_dictionaries(
        {"effort": st.just(0), "min_dot": bounded("min_dot"), "clean_white": bounded("clean_white")},
        optional={
            "k_only": st.sampled_from(["black", "greys"]),
            "tiff_compression": st.sampled_from(["lzw", "none"]),
            "ink_limit": st.just(200),
            "ink_saving": st.just(1),
        },
    ),
)
def test_any_small_cutout_is_written_with_its_alpha_and_within_the_limits(tmp_path, pixels, options):
    (tmp_path / "in.png").write_bytes(imagecodecs.png_encode(pixels))
    result = fuse(tmp_path / "in.png", "fogra39", FusionOptions(transparency="keep", **options))
    result.save(tmp_path / "print.tif")
    written, full = (
        tifffile.imread(tmp_path / "print.tif").reshape(*pixels.shape[:2], -1),
        np.iinfo(pixels.dtype).max,
    )
    assert (pixels[..., 3] == (written[..., 4] if written.shape[2] == 5 else full)).all()
    inks = percent(written[..., :4])
    assert inks.sum(axis=-1).max() <= options.get("ink_limit", 330) + 1e-9
    assert not ((inks > 0) & (inks < options["min_dot"] - 1e-6)).any()
    assert np.isfinite([*result.report.scores.values(), result.report.out_of_gamut]).all()


def test_options_and_profile_checks_load_no_compiler():
    code = (
        "import sys, gamutfusion.conversion.options, gamutfusion.conversion.checks,"
        "gamutfusion_service.api.app; sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_on_a_large_picture_sampled_figures_match_the_full_size_ones():
    original, target = photo(1500, 1700, "coffee"), press("fogra30")
    report = map_gamut(
        Picture(original), target, MappingOptions(algorithm="icc_perceptual", preview_size=300)
    ).report
    assert report.baseline["icc_perceptual"]["ssim_plus"] == pytest.approx(
        report.scores["ssim_plus"], abs=0.005
    )
    assert report.baseline["icc_perceptual"]["delta_e76"] == pytest.approx(
        report.scores["delta_e76"], rel=0.01
    )
    outside = delta_e(original, target.gamut.clip(original)) > 1
    assert report.out_of_gamut == pytest.approx(outside.mean(), abs=0.005)
