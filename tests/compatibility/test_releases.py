"""What was written against a release, or stored with one, works with today's code. See `record.py`."""

import json
import pkgutil
import subprocess
import sys
import tarfile

import pytest

import gamutfusion
from tests.compatibility import surface
from tests.compatibility.record import RELEASES, STAND_IN, digests, lasting
from tests.support.client import SAMPLE, photo, spec
from tests.support.processes import serving


@pytest.fixture(params=sorted(RELEASES.glob("*/")), ids=lambda folder: folder.name)
def release(request):
    return request.param


def recorded(release, part):
    return json.loads((release / f"{part}.json").read_text(encoding="utf-8"))


def breaks(old, new, at="", is_input=False):
    """Where `new` lacks or changes something that `old` has. Additions are fine, unless they are required."""
    key = at.rpartition("/")[2]
    if isinstance(old, dict) and isinstance(new, dict):
        # Options forbid unknown fields, and results do not.
        is_input = (
            is_input or key in ("requestBody", "parameters") or old.get("additionalProperties") is False
        )
        if is_input and isinstance(new.get("required"), list):
            yield from (
                f"{at}/{name} is now required"
                for name in new["required"]
                if name not in old.get("required", [])
            )
        for name, value in old.items():
            if name not in new:
                yield f"{at}/{name} is gone"
            elif not (is_input and name == "required"):
                yield from breaks(value, new[name], f"{at}/{name}", is_input)
    elif isinstance(old, list) and isinstance(new, list) and key != "default":
        yield from (
            f"{at} lacks {each}"
            for each in old
            if all(any(breaks(each, other, at, is_input)) for other in new)
        )
    elif old != new and not ((key == "minimum" and new < old) or (key == "maximum" and new > old)):
        yield f"{at} was {old}, and is {new}"


@pytest.mark.parametrize(
    "old, new, broken",
    [
        ({"enum": ["a"], "maximum": 5}, {"enum": ["b", "a"], "maximum": 6, "more": 1}, False),
        ({"enum": ["a", "b"]}, {"enum": ["a"]}, True),
        ({"maximum": 5}, {"maximum": 4}, True),
        ({"default": 5}, {"default": 4}, True),
        ({"properties": {"a": {}}}, {"properties": {}}, True),
        ({"required": ["a"]}, {"required": []}, True),
        ({"requestBody": {}}, {"requestBody": {"required": ["a"]}}, True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(old, new, broken):
    assert any(breaks(old, new)) == broken


def test_the_openapi_document_has_only_grown(release):
    # Two corrections change no request or answer: options state their defaults where generators do not
    # see them, and the metrics are text.
    old = json.loads(json.dumps(recorded(release, "openapi")).replace('"x-default":', '"default":'))
    old["paths"]["/metrics"]["get"]["responses"]["200"]["content"]["text/plain"]["schema"].pop("format", None)
    assert list(breaks(old, json.loads(json.dumps(spec()).replace('"x-default":', '"default":')))) == []


def test_flags_and_settings_have_only_grown(release):
    assert list(breaks(recorded(release, "flags"), surface.flags(), is_input=True)) == []
    assert list(breaks(recorded(release, "settings"), surface.settings())) == []


def test_python_names_keep_their_modules_and_arguments(release):
    for path, old in recorded(release, "python").items():
        public = pkgutil.resolve_name(path)
        assert public is getattr(gamutfusion, public.__name__)
        assert list(breaks(old, surface.signature(public), path, is_input=True)) == []


FIRST_RELEASES_PROGRAM = """
import sys
import gamutfusion.profiles.press
from gamutfusion.assessment.assess import assess
from gamutfusion.blending.blend import blend, score_blend
from gamutfusion.conversion import fuse
from gamutfusion.files.reader import read_picture
from gamutfusion.options import FusionOptions
from gamutfusion.profiles.builtin import builtin_profile
from gamutfusion.studies.analysis import analyse
from gamutfusion.studies.choices import read_choices
from gamutfusion.studies.stimuli import read_levels, read_scores
from gamutfusion.visibility.simulation import simulate
from gamutfusion.warmup import warm_up

press = gamutfusion.profiles.press.load_press(builtin_profile("fogra39"))
picture = gamutfusion.Picture(read_picture(sys.argv[1]).lab[::8, ::8].copy())
made = fuse(picture, press, FusionOptions(ink_limit=260))
assert made.device.shape == (64, 64, 4) and made.report.ink.max <= 260 and made.notices == []
assert made.maps["weight_fitted"].pixels.shape == (64, 64) and made.original is None
assert assess(picture, picture).report.scores["delta_e76"] == 0
assert score_blend(made.proof, made.proof, blend(made.proof, made.proof))["qb"] > 0.99
assert list(analyse(read_choices(b"a,b,choice\\nx,y,b")).report.scale) == ["y", "x"]
assert simulate(picture).lab.shape == (64, 64, 3)
"""


@pytest.mark.slow
def test_a_program_written_from_the_first_releases_manual_runs():
    subprocess.run([sys.executable, "-c", FIRST_RELEASES_PROGRAM, SAMPLE], check=True)


SECOND_RELEASES_PROGRAM = """
from pathlib import Path
from PIL import Image
import gamutfusion as gf

Image.new("RGB", (30, 20), "navy").save("navy.pdf", resolution=72)
checked = gf.preflight_pdf("navy.pdf", options=gf.PreflightOptions(min_resolution=250)).report
errors = {each.code for each in checked.findings if each.severity == "error"}
assert checked.verdict == "fail" and errors >= {"low_resolution", "rgb_content"}

options, limits = gf.PdfOptions(ink_limit=280), gf.PdfLimits(pages=50)
made = gf.convert_pdf("navy.pdf", "print.pdf", profile="fogra39", options=options, folder=".", limits=limits)
assert (made.report.verdict, made.report.pdfx) == ("pass", True) and Path("proof_1.png").exists()
lenient = gf.PreflightOptions(min_resolution=72)
assert gf.preflight_pdf("print.pdf", profile="fogra39", options=lenient).report.verdict == "pass"
try:
    gf.preflight_pdf("proof_1.png")
except gf.InputError as error:
    assert error.code == "pdf_invalid"
else:
    raise AssertionError("A PNG passed for a PDF.")

white, green = gf.map_colours(["#ffffff", "#00ff00"], "fogra39", gf.ColourOptions()).report.colours
assert (white.inks, white.in_gamut, green.in_gamut) == ([0, 0, 0, 0], True, False)

link = gf.make_device_link("link.icc", profile="fogra39", options=gf.LinkOptions(ink_limit=280)).report
assert (link.source_space, link.target_space) == ("rgb", "cmyk") and link.max_ink <= 280
assert Path("link.icc").read_bytes()[12:16] == b"link"
"""


@pytest.mark.slow
def test_a_program_written_from_the_second_releases_manual_runs(tmp_path):
    subprocess.run([sys.executable, "-c", SECOND_RELEASES_PROGRAM], cwd=tmp_path, check=True)


@pytest.mark.slow
def test_the_data_folder_opens_whole_and_its_waiting_jobs_are_run(release, tmp_path):
    with tarfile.open(release / "data.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    for path in tmp_path.rglob("*.icc"):
        path.write_bytes(path.read_bytes() or STAND_IN)
    with serving(tmp_path, preset_dir="presets") as server:
        client, profile = server.client, recorded(release, "profile")
        for stored in recorded(release, "jobs"):
            job = lasting(client.job(stored["job"]))
            assert list(breaks(stored["job"], job)) == [] and digests(client, job) == stored["digests"]
        listed = {job["id"] for job in client.get("/v1/jobs?status=succeeded").json()["jobs"]}
        assert listed >= {each["job"]["id"] for each in recorded(release, "jobs") if each["digests"]}
        queued = recorded(release, "queued")
        for waiting in queued if isinstance(queued, list) else [queued]:
            job = client.job({"id": waiting}, wait=120)
            assert job["status"] == "succeeded", job
        assert list(breaks(profile, client.get(f"/v1/profiles/{profile['id']}").json())) == []
        client.finish("mapping", image=photo(), profile=profile["id"])
        assert client.finish("fusion", image=photo(), preset="daily")["result"]["ink"]["limit"] == 200
