"""An option that is set either changes what is delivered, or gives a warning that it does not."""

import numpy as np
import pytest
from PIL import Image
from skimage import data

import gamutfusion as gf
from gamutfusion import FusionOptions, MappingOptions, fuse, map_gamut
from tests.pdf.making import Maker
from tests.support.client import photo

PICTURE = data.astronaut()[40:232:2, 130:322:2]
# For each of the papers' constants, a value that no preset has.
OTHER = {
    "sigma_space": 0.3,
    "sigma_colour": 60.0,
    "weight_gain": 7.0,
    "window": 3,
    "c1": 900.0,
    "c2": 900.0,
    "c3": 8.0,
    "segment_sigma": 4.0,
    "segment_scale": 5.0,
    "segment_min_size": 5000,
    "recovery_gain": 0.3,
    "recovery_sigma_space": 0.5,
    "recovery_sigma_colour": 90.0,
    "sgck_knee": 0.3,
    "multiscale_sigma_angle": 25.0,
    "split_sigma": 0.1,
    "shadow_slope": 0.8,
}
SETTINGS = {
    "standard": {"effort": 1},
    "paper": {"preset": "paper"},
    "segments": {
        "preset": "paper",
        "algorithms": ["hpminde", "multiscale"],
        "method": "segmentation",
        "segment_min_size": 30,
        "segment_scale": 50.0,
    },
    "one ink": {"greyscale": True},
    "one algorithm": {"algorithm": "sgck"},
}


def converted(**options):
    options = {"previews": False, "scores": False, "bit_depth": 16} | options
    if "algorithm" in options:
        return map_gamut(PICTURE, "newsprint", MappingOptions(**options))
    return fuse(PICTURE, "newsprint", FusionOptions(**options))


def unused(result):
    return [each.detail.split("`")[1] for each in result.notices if each.code == "option_unused"]


def test_every_constant_of_a_paper_is_tried_here():
    schema = FusionOptions.model_json_schema()["properties"]
    grouped = {name for name, each in schema.items() if each.get("x-group") == "papers"}
    assert grouped == {*OTHER, "method", "similarity", "delta_lc_weight"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [pytest.param(each, marks=[pytest.mark.slow] * (each == "standard")) for each in SETTINGS]
)
def test_a_constant_changes_the_print_or_is_warned_of(name):
    usual = converted(**SETTINGS[name])
    assert not usual.notices
    # Each segment has one winner, which a change to a candidate or its score need not unseat.
    tried = [each for each in OTHER if name != "segments" or each.startswith(("segment", "sigma", "weight"))]
    for option in set(tried) & type(usual.options).model_fields.keys():
        changed = converted(**SETTINGS[name] | {option: OTHER[option]})
        assert unused(changed) == [option] * np.array_equal(changed.device, usual.device), option


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"sigma_space": 0.99}, "`sigma_space`"),
        ({"similarity": "ssim_plus"}, "`similarity`"),
        ({"algorithms": ["fitted", "sgck"]}, "`algorithms`"),
        (
            {"preset": "paper", "algorithms": ["fitted"], "similarity": "appearance", "sigma_space": 1.0},
            "colour map",
        ),
    ],
)
def test_a_value_that_picks_another_engine_says_so(options, cause):
    (warning,) = converted(effort=0, **options).notices
    assert warning.code == "engine_changed" and cause in warning.detail


def test_options_that_depend_on_another_are_warned_of_in_every_kind(tmp_path):
    small = PICTURE[:32, :32]
    results = {
        "proof_paper": converted(preset="consistent", proof_paper=True),
        "icam_adaptation": converted(preset="consistent", icam_adaptation="local", metrics=["mse"]),
        "distance_m": converted(preset="consistent", distance_m=3.0),
        "defect_area": converted(preset="consistent", defect_area=99),
        "jpeg_quality": gf.convert(
            small, tmp_path / "a.tif", profile="fogra39", options=FusionOptions(jpeg_quality=50, effort=0)
        ),
        "luminance": gf.simulate_visibility(small, gf.VisibilityOptions(method="bilateral", luminance=5.0)),
        "gaze_sigma": gf.assess(small, small, gf.AssessmentOptions(metrics=["mse"], gaze_sigma=3.0)),
        "levels": gf.blend(small, small, gf.BlendOptions(method="average", levels=2)),
    }
    assert {name: unused(result) for name, result in results.items()} == {name: [name] for name in results}


@pytest.mark.parametrize("source, others", [("CMYK", {}), ("RGB", {}), ("CMYK", {"greyscale": True})])
@pytest.mark.slow
def test_an_ink_option_changes_the_print_or_is_warned_of(tmp_path, source, others):
    def run(**given):
        return fuse(path, "fogra39", FusionOptions(previews=False, scores=False, effort=0, **others, **given))

    pixels = PICTURE[::3, ::3].copy()
    pixels[:8], pixels[8:12], pixels[12:16], pixels[-12:-4, 4:28:4] = 250, (255, 255, 0), 128, 30
    Image.fromarray(pixels).convert(source).save(path := tmp_path / "in.tif")
    tried = {"keep_pure_inks": True, "ink_limit": 200.0, "min_dot": 8.0, "clean_white": 5.0, "dither": False}
    if not others:
        tried |= {"k_only": "greys", "clean_yellow": True, "ink_saving": 0.5, "preset": "paper"}
    usual = run()
    for option, value in tried.items():
        changed = run(**{option: value})
        fixes = [each.fix for each in changed.notices if each.code == "option_unused"]
        is_idle = np.array_equal(changed.device, usual.device)
        assert ({option: FusionOptions.model_fields[option].default} in fixes) == is_idle, option


@pytest.mark.parametrize("colour, idle", [("0 0 .9 .1 k", ["preset", "clean_yellow"]), ("1 1 0 rg", [])])
def test_a_pdf_in_the_presss_own_inks_has_no_use_for_options_of_separation(tmp_path, colour, idle):
    maker = Maker(tmp_path).page(f"{colour} 20 20 9 9 re f").page("0 0 0 1 k 20 20 9 9 re f")
    assert unused(maker.converted(preset="consistent", clean_yellow=True).result) == idle


def test_over_http_only_what_the_client_set_is_warned_of(client):
    options = {"preset": "consistent", "sgck_knee": 0.5}
    (warning,) = client.finish("fusion", image=photo(), profile="fogra39", options=options)["warnings"]
    assert warning["code"] == "option_unused" and "`sgck_knee`" in warning["detail"]
