from dataclasses import replace

import numpy as np
import pytest

from gamutfusion.compute.strips import render
from gamutfusion.conversion.options import MappingOptions
from gamutfusion.conversion.pipeline import map_gamut
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.press.separation.quantise import quantise
from tests.support.pictures import LAB, SHARED_PROFILES, delta_e, kodak, lcms, percent, photo, press, printed


def roughness(plates):
    return np.abs(np.diff(plates.astype(float), axis=1)).mean()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fogra39", "newsprint", *SHARED_PROFILES])
def test_mapped_photographs_print_as_they_were_mapped(name):
    target, errors = press(name), []
    for original in [kodak(3), kodak(15), kodak(23)] if name in SHARED_PROFILES else [photo(512, 512)]:
        original = np.ascontiguousarray(original[::2, ::2])
        for algorithm in ("hpminde", "sgck"):
            options = MappingOptions(algorithm=algorithm)
            mapped = render(mapper(algorithm)(original, target, options), original.shape)
            device = map_gamut(Picture(original), target, options).device
            errors.append(delta_e(printed(device, target.profile), mapped))
    assert np.mean(errors) <= 0.4
    assert np.percentile(errors, 99) <= 2


@pytest.mark.parametrize("name", ["fogra39", "ISOuncoatedyellowish", "GRACoL2013newspaper_240_mth"])
def test_plates_are_as_smooth_as_the_profiles_and_keep_its_black(name):
    target = press(name)
    mapped = target.gamut.clip(photo(512, 512, "coffee"))
    ours, theirs = 100 * target.inks_for(mapped), lcms(mapped, LAB, target.profile, ("lab", "cmyk"))
    assert roughness(ours) < 1.35 * roughness(theirs)
    assert np.abs(ours - theirs)[..., 3].mean() < 5


@pytest.mark.parametrize(
    "algorithm, intent, flags", [("icc_perceptual", 0, 0), ("icc_relative_bpc", 1, 8192)]
)
def test_the_icc_algorithms_deliver_littlecms_plates(algorithm, intent, flags):
    original, target = photo(), press("fogra39")
    result = map_gamut(Picture(original), target, MappingOptions(algorithm=algorithm))
    assert (
        np.abs(
            percent(result.device) - lcms(original, LAB, target.profile, ("lab", "cmyk"), intent, flags)
        ).mean()
        < 0.4
    )
    assert result.report.baseline[algorithm]["ssim_plus"] == pytest.approx(
        result.report.scores["ssim_plus"], abs=0.003
    )


def quantised(inks, dtype=np.uint8, limit=None, dither=True):
    device = np.empty(inks.shape, dtype)
    quantise(
        inks,
        np.zeros((*inks.shape[:2], 3)),
        0,
        device,
        replace(press("fogra39"), ink_limit=limit),
        dither=dither,
    )
    return device


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("limit", [100, 233, 300])
def test_rounding_holds_the_limit_and_otherwise_only_rounds(dtype, limit):
    inks, full = np.random.default_rng(0).random((200, 200, 4)), np.iinfo(dtype).max
    device, within = quantised(inks, dtype, limit, dither=False), inks.sum(-1) < limit / 100 - 0.01
    assert device.sum(-1).max() == limit * full // 100
    assert np.abs(device - inks * full)[within].max() < 0.51
    assert np.abs(device - inks * full)[..., 3].max() < 0.51


def test_dither_keeps_a_shallow_ramp_from_banding_but_leaves_white_and_solids_clean():
    ramp = np.linspace(100, 102, 64) / 255
    inks = np.stack(np.broadcast_arrays(ramp, np.zeros((2000, 1)), 1, 0.001), axis=-1)
    dithered = quantised(inks)
    assert np.abs(dithered[..., 0].mean(axis=0) - 255 * ramp).max() < 0.05
    assert np.abs(quantised(inks, dither=False)[..., 0].mean(axis=0) - 255 * ramp).max() > 0.45
    assert (dithered[..., 1:] == (0, 255, 0)).all()
