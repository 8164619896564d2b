"""Presets: a shop's system sends only a picture and a name."""

import json

import pytest

from gamutfusion.errors import InputError
from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.settings import Settings
from gamutfusion_worker.storage.presets import read_preset
from tests.support.client import photo, problem

OPTIONS = {"ink_limit": 280, "bit_depth": 16, "limits": {"delta_e2000": {"max": 0.01}}}


@pytest.fixture(scope="module")
def client(shop):
    (shop.folder / "presets/brochure.json").write_text(json.dumps({"profile": "fogra39", "options": OPTIONS}))
    (shop.folder / "presets/broken.json").write_text("{")
    (shop.folder / "presets/fused.json").write_text('{"kind": "fusion"}')
    yield shop.client
    (shop.folder / "presets/fused.json").unlink()
    (shop.folder / "presets/broken.json").unlink()


def test_a_preset_stands_for_its_profile_options_and_limits(client):
    named = client.finish("fusion", image=photo(), preset="brochure")
    spelt_out = client.finish("fusion", image=photo(), profile="fogra39", options=OPTIONS)
    assert client.download(named, "print.tif") == client.download(spelt_out, "print.tif")
    assert (named["preset"], named["profile"]["id"], named["result"]["verdict"]) == (
        "brochure",
        "fogra39",
        "fail",
    )


def test_a_request_may_change_single_options(client):
    options = client.finish("fusion", image=photo(), preset="brochure", options={"bit_depth": 8})["options"]
    assert (options["ink_limit"], options["bit_depth"]) == (280, 8)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"ink_limit": 280.0, "tiff_compression": "lzw"}, []),
        ({"bit_depth": 8}, ["`bit_depth` of the preset `brochure`, `16`"]),
        ({"limits": {"total_ink": {"max": 300}}}, ["drops `delta_e2000`"]),
    ],
)
def test_a_request_that_changes_part_of_a_preset_is_warned(client, options, named):
    accepted = client.submit("fusion", image=photo(), preset="brochure", options=options).json()
    for job in (accepted, client.job(accepted, wait=120)):
        warnings = [each["detail"] for each in job["warnings"] if each["code"] == "preset_overridden"]
        assert all(words in detail for words, detail in zip(named, warnings, strict=True))


def test_sound_presets_are_listed(client):
    [listed, _] = client.get("/v1/presets").json()["presets"]
    assert listed == client.get("/v1/presets/brochure").json()
    assert listed["options"] == OPTIONS
    problem(client.get("/v1/presets/flyer"), 404, "preset_not_found")


@pytest.mark.parametrize(
    ("kind", "fields", "code", "named"),
    [
        ("fusion", {"preset": "brochures"}, "unknown_preset", "Did you mean `brochure`"),
        ("fusion", {"preset": "../presets/brochure"}, "unknown_preset", "/v1/presets"),
        ("fusion", {"preset": "broken"}, "invalid_preset", "`broken`"),
        ("fusion", {"preset": "brochure", "profile": "swop"}, "conflicting_target", "`fogra39`"),
        ("mapping", {"preset": "fused"}, "invalid_preset", "/v1/fusion"),
    ],
)
def test_a_preset_that_does_not_fit_is_refused(client, kind, fields, code, named):
    assert named in problem(client.submit(kind, image=photo(), **fields), 422, code)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ({"options": {"inklimit": 280}}, "inklimit"),
        ({"profil": "swop"}, "profil"),
        ({"profile": "fogra93"}, "fogra93"),
        ({"kind": "poster"}, "kind"),
        ({"kind": "similarity", "profile": "swop"}, "no profile"),
        ({"format_version": 2}, "format_version"),
        ({"options": {"bleed": "2,5"}}, "`bleed`"),
        ({"options": {"min_resolution": "1.200"}}, "`min_resolution`"),
        (b"", "it is empty"),
        (b'{\n  // Coated.\n  "profile": "swop"}', "line 2 has a comment"),
        (b'{"profile": "swop",\n}', "a comma stands before the closing bracket"),
        ("{“profile”: 1}".encode(), "the quote “"),
        (b'{"profile": "swop"', "cut off"),
        (b'{"description": "Caf\xe9"}', "not in UTF-8"),
    ],
)
def test_a_faulty_preset_stops_the_start(tmp_path, content, named):
    (tmp_path / "flyer.json").write_bytes(
        content if isinstance(content, bytes) else json.dumps(content).encode()
    )
    with pytest.raises(InputError, match=f"GAMUTFUSION_PRESET_DIR.*`flyer`.*{named}"):
        Backend(Settings(preset_dir=tmp_path, data_dir=tmp_path)).check_folders()


@pytest.mark.parametrize("kind", [{}, {"kind": " PDF"}])
def test_a_preset_is_read_as_a_person_meant_it(tmp_path, kind):
    typed = {"ink_limit": "280", "report": "True", "max_pages": 2.0, "trim_size": ["148", "210"]}
    typed |= {"pdf_standard": "X1a ", "severities": {"hairline": "Error"}, "keep_spots": ["185", "Gold"]}
    (tmp_path / "flyer.json").write_text(json.dumps({"options": typed, "profile": "swop ", **kind}), "utf-16")
    preset = read_preset(tmp_path / "flyer.json")
    assert "pdf" in preset.kinds and preset.profile == "swop"
    assert preset.options == {
        **{"ink_limit": 280, "report": True, "max_pages": 2, "trim_size": [148, 210]},
        **{"pdf_standard": "x1a", "severities": {"hairline": "error"}, "keep_spots": ["185", "Gold"]},
    }


def test_the_fix_of_an_override_goes_back_to_the_preset(client):
    job = client.submit("fusion", image=photo(), preset="brochure", options={"bit_depth": 8}).json()
    assert [each["fix"] for each in job["warnings"]] == [{"bit_depth": 16}]
