"""The names in `gamutfusion.__all__`, as someone who reads only their docstrings would use them."""

import doctest
import inspect
import os
import re
import subprocess
import sys
from operator import attrgetter

import numpy as np
import pytest
from PIL import Image

import gamutfusion
from tests.support.outside import ROOT
from tests.support.pictures import delta_e, lab_of, profile

SAMPLE = ROOT / "gamutfusion/samples/astronaut.jpg"


def test_every_public_name_loads():
    assert all(getattr(gamutfusion, name).__name__ == name for name in gamutfusion.__all__)
    assert not hasattr(gamutfusion, "separate")


@pytest.mark.parametrize("name", [*gamutfusion.__all__, "Picture.from_srgb", "Conversion.save"])
def test_every_docstring_is_complete_and_its_example_runs(name, tmp_path, monkeypatch):
    public = attrgetter(name)(gamutfusion)
    text = inspect.getdoc(public)
    sections = dict(re.findall(r"^(\w+)\n-+\n(.*?)(?:\n\n|\Z)", text, re.M | re.S))
    assert list(sections) == ["Parameters", *["Returns"] * inspect.isroutine(public), "Examples"]
    described = set(re.findall(r"\w+", " ".join(re.findall(r"^\w.*", sections["Parameters"], re.M))))
    real = set(inspect.signature(public).parameters) - {"self"}
    assert described == real if inspect.isroutine(public) else described <= real

    monkeypatch.chdir(tmp_path)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, None, None))
    assert result.attempted and not result.failed


TYPED_PROGRAM = """
import numpy as np
import gamutfusion as gf

options = gf.FusionOptions(ink_limit=260, limits={"ssim": gf.Limit(min=0.8)})
verdict: str | None = gf.convert("a.jpg", "a.tif", profile="fogra39", options=options).report.verdict
score: float = gf.measure("icid", np.zeros((9, 9, 3)), gf.read_picture("a.jpg"))
gf.fuze(1)  # wrong
gf.fuse(1, "fogra39")  # wrong
gf.FusionOptions(inklimit=260)  # wrong
gf.fuse("a.jpg", "fogra39").report.score  # wrong
"""


@pytest.mark.slow
def test_a_type_checker_with_no_plugin_finds_the_mistakes_and_only_those(tmp_path):
    (tmp_path / "program.py").write_text(TYPED_PROGRAM)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "program.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    wrong = [str(number) for number, line in enumerate(TYPED_PROGRAM.split("\n"), 1) if "# wrong" in line]
    assert re.findall(r"py:(\d+): error", output) == wrong, output


@pytest.mark.parametrize("scale, dtype", [(1, "u1"), (257, "u2"), (1 / 255, "f4"), (1 / 255, "f8")])
def test_srgb_of_any_type_gets_littlecms_colours_and_its_own_depth(scale, dtype):
    pixels = np.random.default_rng(0).integers(0, 256, (20, 30, 3))
    picture = gamutfusion.Picture.from_srgb((pixels * scale).astype(dtype))
    assert delta_e(picture.lab, lab_of(pixels)).max() < 0.1
    assert gamutfusion.map_gamut(picture, "fogra39").device.dtype == ("u1" if dtype == "u1" else "u2")


def test_an_array_is_measured_as_its_file_is():
    pixels = np.asarray(Image.open(SAMPLE))
    darker = (pixels * 0.85).astype("u1")
    score = gamutfusion.measure("delta_e76", pixels, darker)
    assert score == pytest.approx(delta_e(lab_of(pixels), lab_of(darker)).mean(), abs=0.01)
    assert gamutfusion.measure("delta_e76", SAMPLE, darker) == pytest.approx(score, abs=0.01)
    with pytest.raises(gamutfusion.InputError, match="Did you mean `icid`"):
        gamutfusion.measure("iCid", pixels, darker)


RAMP = np.linspace(0, 1, 60).reshape(4, 5, 3)


@pytest.mark.parametrize(
    "make, array, words",
    [
        ("Picture", (RAMP * 255).astype("u1"), "uint8.*from_srgb"),
        ("Picture", RAMP, "between 0 and 1.*from_srgb"),
        ("Picture", RAMP * 255, "not CIELAB.*from_srgb"),
        ("Picture", RAMP[..., 0], r"\(4, 5\)"),
        ("Picture", RAMP[:0], r"\(0, 5, 3\)"),
        ("Picture", RAMP.tolist(), "not a list"),
        ("Picture.from_srgb", RAMP * 255, "from 0 to 1"),
        ("Picture.from_srgb", RAMP * np.nan, "from 0 to 1"),
        ("Picture.from_srgb", (RAMP * 255).astype(np.int64), "int64"),
        ("Picture.from_srgb", np.zeros((4, 5, 4), "u1"), r"\(4, 5, 4\)"),
        ("Picture.from_srgb", Image.new("P", (5, 4)), "NumPy array"),
    ],
)
def test_an_array_of_the_wrong_type_shape_or_range_is_refused(make, array, words):
    with pytest.raises(gamutfusion.InputError, match=words):
        attrgetter(make)(gamutfusion)(array)


def test_black_is_a_picture_however_it_is_given():
    assert gamutfusion.Picture(np.zeros((2, 2, 3))).lab.shape == (2, 2, 3)
    assert 0 < gamutfusion.Picture.from_srgb(np.full((2, 2, 3), (3, 1, 1), "u1")).lab.max() < 1


def test_convert_takes_what_the_http_job_takes(tmp_path):
    first, second = (Image.new("RGB", (24, 16), colour) for colour in ("white", (200, 60, 40)))
    first.save(tmp_path / "pages.tif", save_all=True, append_images=[second])
    limits = {"total_ink": gamutfusion.Limit(max=10)}
    options = gamutfusion.FusionOptions(
        page=2, source_profile="display_p3", limits=limits, output_format="jpeg"
    )
    made = gamutfusion.convert(
        tmp_path / "pages.tif",
        tmp_path / "out.tif",
        profile="fogra39",
        options=options,
        folder=tmp_path / "views",
    )
    source = made.report.source
    assert (source.page, source.colour_name, made.report.verdict) == (2, "Display P3", "fail")
    assert [each.path.name for each in made.artifacts[:3]] == ["out.tif", "out.jpg", "proof.png"]
    assert [Image.open(each.path).format for each in made.artifacts[:3]] == ["TIFF", "JPEG", "PNG"]


def test_options_of_reading_are_not_ignored_for_a_picture_in_memory():
    options = gamutfusion.MappingOptions(source_profile="display_p3")
    with pytest.raises(gamutfusion.InputError, match="Give the file's path"):
        gamutfusion.map_gamut(gamutfusion.read_picture(SAMPLE), "fogra39", options)
    from_file = gamutfusion.map_gamut(SAMPLE, "fogra39", options)
    from_picture = gamutfusion.map_gamut(gamutfusion.read_picture(SAMPLE, options), "fogra39", options)
    assert np.array_equal(from_file.device, from_picture.device)


def test_a_jpeg_copy_never_replaces_the_source_and_one_too_long_is_a_warning(tmp_path):
    options = gamutfusion.MappingOptions(output_format="jpeg", algorithm="icc_perceptual")
    Image.new("RGB", (4, 4)).save(tmp_path / "photo.jpg")
    with pytest.raises(gamutfusion.InputError, match="is the input"):
        gamutfusion.convert(
            tmp_path / "photo.jpg", tmp_path / "photo.tif", profile="fogra39", options=options
        )
    strip = np.zeros((1, 70_000, 3), "u1")
    made = gamutfusion.convert(strip, tmp_path / "strip.tif", profile="fogra39", options=options)
    assert [notice.code for notice in made.notices] == ["jpeg_too_large"]
    assert [each.path.name for each in made.artifacts] == ["strip.tif"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["photo.jpg", "strip.tif"]


def test_a_saved_conversion_is_the_converted_file(tmp_path):
    options = gamutfusion.FusionOptions(effort=2, dpi=200)
    gamutfusion.convert(SAMPLE, tmp_path / "a.tif", profile="fogra39", options=options)
    gamutfusion.fuse(gamutfusion.read_picture(SAMPLE), "fogra39", options).save(tmp_path / "b.tif")
    assert (tmp_path / "a.tif").read_bytes() == (tmp_path / "b.tif").read_bytes()


def test_convert_writes_what_it_returns_for_a_name_or_a_file(tmp_path):
    (tmp_path / "press.icc").write_bytes(profile("fogra39"))
    options = gamutfusion.FusionOptions(ink_limit=200, effort=2)
    named = gamutfusion.convert(SAMPLE, tmp_path / "a.tif", profile="fogra39", options=options)
    gamutfusion.convert(str(SAMPLE), tmp_path / "b.tif", profile=tmp_path / "press.icc", options=options)
    with Image.open(tmp_path / "a.tif") as written:
        assert (written.mode, written.info["icc_profile"]) == ("CMYK", profile("fogra39"))
        assert (np.asarray(written) == named.device).all()
    assert named.report.ink.max <= 200
    assert (tmp_path / "a.tif").read_bytes() == (tmp_path / "b.tif").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.tif", "b.tif", "press.icc"]


@pytest.mark.parametrize(
    "output, name, words",
    [
        ("in.tif", "fogra39", "is the input"),
        ("out.png", "fogra39", ".tif"),
        ("out.tif", "fogra93", "fogra39"),
    ],
)
def test_convert_refuses_clearly_and_touches_nothing(tmp_path, output, name, words):
    Image.new("RGB", (4, 4)).save(tmp_path / "in.tif")
    before = (tmp_path / "in.tif").read_bytes()
    with pytest.raises(gamutfusion.InputError, match=words):
        gamutfusion.convert(tmp_path / "in.tif", tmp_path / output, profile=name)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


NOTHING_LEFT_TO_COMPILE = """
import gc, sys, numba, numpy as np, gamutfusion as gf
from gamutfusion.warmup import warm_up

def loaded():
    kernels = [each for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher)]
    return {(each.__name__, str(types)) for each in kernels for types in each.signatures}

warm_up()
ready = loaded()
press = gf.load_press(gf.builtin_profile("fogra39"))
picture = gf.Picture(np.tile(gf.read_picture(sys.argv[1]).lab, (3, 2, 1))[:1301, :777].copy())
for options in ({}, {"preset": "paper"}, {"preset": "paper", "method": "segmentation"}):
    gf.fuse(picture, press, gf.FusionOptions(**options))
# A camera's picture is reduced for the refinement, and may be turned or have 16 bits.
turned = np.zeros((1600, 1200, 3), np.uint8).swapaxes(0, 1)
for pixels in (turned, np.zeros((8, 8, 3), np.uint16)):
    gf.fuse(pixels, press, gf.FusionOptions(effort=1))
print(loaded() - ready)
"""


@pytest.mark.slow
def test_after_warming_up_a_job_has_nothing_left_to_compile():
    output = subprocess.check_output([sys.executable, "-c", NOTHING_LEFT_TO_COMPILE, SAMPLE], text=True)
    assert output.strip() == "set()"


COMPILES_ELSEWHERE = """
import gc, numba
from gamutfusion.warmup import load_kernels

load_kernels()
kernels = [each for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher)]
loaded = [each for each in kernels if each.stats.cache_hits]
print(len(loaded) > 40, [each for each in kernels if len(each.overloads) > len(each.stats.cache_hits)])
"""


@pytest.mark.slow
def test_a_worker_compiles_nothing_in_its_own_process(tmp_path):
    environment = os.environ | {"GAMUTFUSION_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", COMPILES_ELSEWHERE], env=environment, text=True)
    assert output.strip() == "True []"
