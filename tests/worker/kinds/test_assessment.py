"""Assessments, blends and checked conversions, over HTTP and from the command line."""

import io
import json

import numpy as np
import pytest
import tifffile
from click.testing import CliRunner
from pytest import approx

from gamutfusion.metrics.registry import METRICS
from gamutfusion_service.cli import main
from tests.support.client import encoded, photo, photo_pixels, problem
from tests.support.pictures import delta_e, lab_of, printed, profile
from tests.support.reference import REFERENCE, VALUES

GAZE = "Study 1\r\n\r\nSubject;X;Y;Duration (ms)\r\nJosé;20,5;40;250\r\n".encode("utf-16")


def dark_on_the_right():
    pixels = photo_pixels()
    pixels[:, 60:] //= 2
    return encoded(pixels)


def mask(channels=()):
    pixels = np.zeros((40, 60, *channels), np.uint8)
    pixels[:, :25, ...] = 255 if not channels else [255, 0, 0, 255][: channels[0]]
    return encoded(pixels)


def test_by_default_every_metric_is_scored_and_mapped(client):
    job = client.finish("assessment", reference=photo(), test=photo())
    assert list(job["result"]["scores"]) == list(METRICS)
    assert (job["result"]["scores"]["psnr"], job["result"]["verdict"], job["warnings"]) == (100, None, [])
    assert job["artifacts"].keys() == {f"map_{name}.png" for name in METRICS if name != "psnr"}


def test_maps_in_each_form_agree_with_littlecms(client):
    options = {"metrics": [], "maps": ["grey", "heat", "float"], "limits": {"delta_e76": {"max": 3}}}
    job = client.finish("assessment", reference=photo(), test=dark_on_the_right(), options=options)
    expected = delta_e(lab_of(photo_pixels()), lab_of(photo_pixels() // 2))
    expected[:, :60] = 0
    assert tifffile.imread(io.BytesIO(client.download(job, "map_delta_e76.tif"))) == approx(
        expected, abs=0.05
    )
    white = job["artifacts"]["map_delta_e76.png"]["scale"]["white"]
    assert client.pixels(job, "map_delta_e76.png") / 255 * white == approx(expected, abs=0.2)
    assert client.pixels(job, "heat_delta_e76.png").shape[1:] == (480, 3)
    [broken] = job["result"]["broken_limits"]
    assert (job["result"]["verdict"], broken["value"]) == ("fail", approx(expected.mean(), abs=0.02))
    assert broken["worst"]["x"] >= 60
    again = client.finish("assessment", reference=photo(), test=dark_on_the_right(), options=job["options"])
    assert again["result"] == job["result"]


@pytest.mark.parametrize(
    ("field", "data", "weighting"),
    [("gaze", GAZE, "gaze"), ("gaze", mask(), "map"), ("weight_map", mask(), "map")],
    ids=["fixations", "gaze map", "mask"],
)
def test_attention_on_the_sound_half_passes(client, field, data, weighting):
    options = {"metrics": [], "gaze_sigma": 5, "limits": {"delta_e76": {"max": 0.01}}}
    job = client.finish(
        "assessment", reference=photo(), test=dark_on_the_right(), options=options, **{field: data}
    )
    assert (job["result"]["verdict"], job["result"]["weighting"]) == ("pass", weighting)
    assert job["result"]["statistics"]["delta_e76"]["unweighted"] > 5
    assert client.pixels(job, "attention.png")[40, [20, 100]].tolist() == [255, 0]


def test_a_coloured_weight_map_is_not_guessed_at(client):
    job = client.submit("assessment", wait=60, reference=photo(), test=photo(), weight_map=mask((3,))).json()
    assert job["error"]["code"] == "weights_invalid"


def test_a_press_file_scores_as_its_conversion_said(client, fusion):
    tiff = client.download(fusion, "print.tif")
    inks = tifffile.imread(io.BytesIO(tiff))
    bare = io.BytesIO()
    tifffile.imwrite(bare, inks, photometric="separated")

    def assessed(test, target, **options):
        options |= {"metrics": ["ssim_plus", "delta_e76"]}
        return client.finish("assessment", reference=photo(), test=test, profile=target, options=options)

    own = assessed(tiff, "fogra39")["result"]
    assert own["scores"] == approx(
        {name: fusion["result"]["scores"][name] for name in own["scores"]}, rel=0.02
    )
    assert own["total_ink"] == approx(fusion["result"]["ink"]["max"])
    assert own["out_of_gamut"] == approx(fusion["result"]["out_of_gamut"])
    untagged = assessed(bare.getvalue(), "fogra39")
    assert untagged["result"]["scores"] == own["scores"]
    assert "`test_profile`" in untagged["warnings"][0]["detail"]

    assert assessed(tiff, "newsprint")["warnings"][0]["code"] == "test_profile_differs"
    on_newsprint = delta_e(lab_of(photo_pixels()), printed(inks, profile("newsprint"))).mean()
    for named in ("target", "newsprint"):
        scores = assessed(tiff, "newsprint", test_profile=named)["result"]["scores"]
        assert scores["delta_e76"] == approx(on_newsprint, abs=0.1)


@pytest.mark.parametrize("kind", ["fusion", "mapping"])
def test_one_call_converts_and_checks(client, fusion, kind):
    limits = {"total_ink": {"max": 150}, "delta_e2000": {"max": 30}}
    job = client.finish(
        kind, image=photo(), profile="fogra39", options={"metrics": ["icid"], "limits": limits}
    )
    result = job["result"]
    assert result["scores"].keys() == fusion["result"]["scores"].keys() | {"icid", "delta_e2000"}
    [broken] = result["broken_limits"]
    inks = client.pixels(job, "print.tif").sum(-1) / 2.55
    assert (result["verdict"], inks[broken["worst"]["y"], broken["worst"]["x"]]) == ("fail", inks.max())
    assert (fusion["result"]["verdict"], fusion["result"]["statistics"]) == (None, {})


@pytest.mark.parametrize(
    ("fields", "code", "cause"),
    [
        ({"test": photo(60, 40)}, "size_mismatch", "60×40 pixels and `reference` is 120×80"),
        ({"options": {"limits": {"sharpness": {"min": 1}}}}, "invalid_option", "`sharpness`"),
        ({"options": {"metrics": ["sharpness"]}}, "invalid_option", "metrics"),
        ({"options": {"weighting": "gaze"}}, "missing_field", "`gaze`"),
        ({"options": {"test_profile": "target"}}, "missing_target", "`profile`"),
        ({"gaze": b"observer,x,y,duration\n1,2,three,4"}, "table_invalid", "`gaze`: Row 2"),
        ({"gaze": GAZE, "weight_map": mask()}, "conflicting_weighting", "only one"),
        ({"weight_map": photo(50, 50)}, "size_mismatch", "50×50"),
    ],
)
def test_an_assessment_that_cannot_succeed_is_refused_at_once(client, fields, code, cause):
    reply = client.submit("assessment", **{"reference": photo(), "test": photo()} | fields)
    assert cause in problem(reply, 422, code)


def test_a_blend_is_scored_or_made(client):
    a, b, fused = ((REFERENCE / f"f3_{each}.png").read_bytes() for each in "abf")
    job = client.finish("blend", a=a, b=b, fused=fused)
    assert job["result"]["scores"]["petrovic"] == approx(VALUES["fusion"]["f3"]["qabf"], abs=1e-5)
    assert (job["artifacts"], job["result"]["method"]) == ({}, None)
    problem(
        client.submit("blend", a=a, b=b, fused=fused, options={"method": "pca"}), 422, "conflicting_blend"
    )

    made = client.finish("blend", a=photo(), b=dark_on_the_right())
    assert (made["result"]["method"], client.pixels(made, "fused.png").shape) == ("dwt", (80, 120, 3))
    again = client.finish("blend", a=photo(), b=dark_on_the_right(), fused=client.download(made, "fused.png"))
    assert again["result"]["scores"] == made["result"]["scores"]


def test_the_commands_exit_with_the_verdict(tmp_path):
    def run(*arguments, most):
        limits = json.dumps({"delta_e76": {"max": most}})
        return CliRunner().invoke(main, [*map(str, arguments), "--limits", limits], catch_exceptions=False)

    assess = "assess", REFERENCE / "c3_ref.png", REFERENCE / "c3_test.png", "--metrics", "ssim"
    passed, failed = run(*assess, "--previews", tmp_path / "maps", most=9), run(*assess, most=1)
    assert (passed.exit_code, "PASS" in passed.stdout, failed.exit_code) == (0, True, 1)
    assert (tmp_path / "maps/map_ssim.png").exists() and "`delta_e76` is" in failed.stderr
    convert = "convert", REFERENCE / "c3_ref.png", "--profile", "fogra39", "-o", tmp_path / "out.tif"
    assert (run(*convert, most=0).exit_code, run(*convert, most=50).exit_code) == (1, 0)


def test_a_trimmed_copy_is_aligned_and_its_hole_is_found(client):
    pixels = photo_pixels()[2:, 5:].copy()
    pixels[30:46, 40:56] = (0, 255, 255)
    options = {"metrics": [], "recommended": "copy", "align": True}
    job = client.finish("assessment", reference=photo(), test=encoded(pixels), options=options)
    result = job["result"]
    assert (result["verdict"], result["registration"]["x"], result["registration"]["y"]) == ("fail", -5, -2)
    assert result["defects"]["found"][0]["box"] == {"left": 45, "top": 32, "width": 16, "height": 16}
    assert job["options"]["limits"]["defects.count"]["max"] == 0


def test_the_commands_say_what_is_wrong(gamutfusion, tmp_path):
    made = gamutfusion(
        "convert photo.png --profile fogra39 -o out.tif --algorithm open_shadows --recommended conversion"
    )
    assert (made.exit_code, "PASS" in made.stdout, "No local defects." in made.stdout) == (0, True, True)
    inks = tifffile.imread(tmp_path / "out.tif") * np.uint8([1, 1, 0, 1])
    tifffile.imwrite(tmp_path / "bad.tif", inks, photometric="separated")
    checked = gamutfusion(
        "assess photo.png bad.tif --profile fogra39 --metrics ssim --recommended conversion"
    )
    assert (
        checked.exit_code == 1
        and "Blue cast" in checked.stdout
        and "yellow plate is missing" in checked.stderr
    )
