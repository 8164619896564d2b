"""The commands on single files, their help, and the settings of every command."""

import json
import re
import subprocess
import sys

import pytest
import tifffile
from PIL import Image

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.settings import Settings, variable
from tests.support.client import encoded, photo_pixels


def test_convert_makes_the_same_file_as_the_service(gamutfusion, tmp_path, client, fusion):
    assert gamutfusion("convert photo.png --profile fogra39 -o out.tif").exit_code == 0
    assert (tmp_path / "out.tif").read_bytes() == client.download(fusion, "print.tif")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.tif", "photo.png"]


def test_convert_takes_options_and_a_profile_file(gamutfusion, tmp_path):
    (tmp_path / "press.icc").write_bytes(builtin_profile("fogra39"))
    options = "--algorithms sgck,hpminde --bit-depth 16 --output-format jpeg --previews maps"
    assert gamutfusion(f"convert photo.png --profile press.icc -o out.tiff {options}").exit_code == 0
    assert tifffile.imread(tmp_path / "out.tiff").dtype == "uint16"
    assert (tmp_path / "out.jpg").exists()
    assert sorted(path.stem for path in tmp_path.glob("maps/weight_*")) == ["weight_hpminde", "weight_sgck"]

    assert gamutfusion(
        "convert photo.png --profile fogra39 -o one.tif --algorithm sgck --previews one"
    ).stdout
    assert (tmp_path / "one/proof.png").exists()
    assert not list(tmp_path.glob("one/weight_*"))


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        ("convert", "fusion"),
        ("convert", "mapping"),
        ("assess", "assessment"),
        ("link", "link"),
        ("pdf", "pdf"),
        ("preflight", "preflight"),
        ("colours", "colours"),
    ],
)
def test_a_command_offers_every_option_and_field_of_the_api(gamutfusion, command, kind):
    offered = set(re.findall(r"^  --([\w-]+)", gamutfusion(f"{command} --help").stdout, re.MULTILINE))
    optional = [name for name, field in KINDS[kind].files.items() if not field.required]
    arguments = {"image", "colours"}
    assert offered | arguments >= {
        name.replace("_", "-") for name in [*KINDS[kind].options.model_fields, *optional]
    }


def test_colours_prints_a_line_or_an_object_for_each(gamutfusion):
    lines = gamutfusion("colours fff '#00FF00' 000 --profile fogra39 --k-only black").stdout.splitlines()
    assert lines[0].split()[:6] == ["fff", "0.0", "0.0", "0.0", "0.0", "#ffffff"]
    assert ["out of gamut" in line for line in lines] == [False, True, True]
    printed = json.loads(gamutfusion("colours 000 --profile fogra39 --k-only black --json").stdout)
    assert printed["result"]["colours"][0]["inks"] == [0, 0, 0, 100]
    refused = gamutfusion("colours red --profile fogra39")
    assert (refused.exit_code, "`red`, is not hex" in refused.stderr) == (2, True)


def test_link_is_fitted_to_a_folder_and_replaces_no_input(gamutfusion, tmp_path):
    made = json.loads(gamutfusion("link . --profile fogra39 -o book.icc --json").stdout)
    assert made["result"]["images"] == 1
    assert (tmp_path / "book.icc").read_bytes()[12:24] == b"linkRGB CMYK"
    assert gamutfusion("link photo.png --profile fogra39 -o photo.png").exit_code == 2
    assert (tmp_path / "photo.png").read_bytes().startswith(b"\x89PNG")


def test_pdf_and_preflight_take_folders_and_exit_by_the_worst_file(gamutfusion, tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    Image.new("RGB", (30, 20), "navy").save(tmp_path / "in/deep/a.pdf", resolution=300)
    (tmp_path / "in/notes.txt").write_text("not a PDF")
    before = gamutfusion("preflight in")
    assert (before.exit_code, "page 1: error: rgb_content" in before.stdout) == (1, True)
    assert gamutfusion("preflight in --previews pages").exit_code == 1
    assert [path.name for path in (tmp_path / "pages/deep/a").iterdir()] == ["original_1.png"]
    assert "add --previews" in gamutfusion("preflight in --original-preview").stderr
    assert gamutfusion("pdf in --profile fogra39 -o out --previews proofs").exit_code == 0
    assert (tmp_path / "proofs/deep/a/proof_1.png").exists()
    assert gamutfusion("preflight out/deep/a.pdf --profile fogra39").exit_code == 0
    assert gamutfusion("pdf in/deep/a.pdf --profile fogra39 -o in/deep/a.pdf").exit_code == 2
    limited = gamutfusion("preflight out --json", max_pdf_objects="3")
    assert (limited.exit_code, json.loads(limited.stdout)["jobs"][0]["error"]["code"]) == (
        2,
        "pdf_too_complex",
    )


def test_help_loads_no_kernels_and_no_server():
    script = """if True:
        import sys
        from gamutfusion_service.cli import main
        for name in main.list_commands(None):
            main([name, "--help"], standalone_mode=False)
        assert not sys.modules.keys() & {"numba", "scipy", "matplotlib", "celery", "flask"}
    """
    subprocess.run([sys.executable, "-c", script], check=True, stdout=subprocess.DEVNULL)


def test_json_has_the_result_and_options_of_the_service(gamutfusion, fusion):
    report = json.loads(gamutfusion("convert photo.png --profile fogra39 -o out.tif --json").stdout)
    [job] = report["jobs"]
    assert (job["result"], report["options"]) == (fusion["result"], fusion["options"])
    assert (job["inputs"], job["artifacts"]) == ({"image": ["photo.png"]}, {"print.tif": "out.tif"})


def test_a_candidate_joins_the_fusion_and_is_not_overwritten(gamutfusion):
    gamutfusion("convert photo.png --profile fogra39 -o mine.tif --algorithm icc_perceptual")
    line = "convert photo.png --profile fogra39 --candidate mine.tif --json -o"
    assert (
        "candidate_1" in json.loads(gamutfusion(f"{line} out.tif").stdout)["jobs"][0]["result"]["candidates"]
    )
    assert "is an input" in gamutfusion(f"{line} mine.tif").stderr


def test_assess_can_read_the_test_as_the_target_prints_it(gamutfusion):
    gamutfusion("convert photo.png --profile fogra39 -o out.tif --algorithm icc_perceptual")
    line = "assess photo.png out.tif --metrics delta_e76 --profile newsprint --json"
    own, as_target = (
        json.loads(gamutfusion(line + more).stdout)["jobs"][0]["result"]["scores"]["delta_e76"]
        for more in ("", " --test-profile target")
    )
    assert as_target > own + 3


def test_profiles_lists_and_describes_as_the_service_does(gamutfusion, tmp_path, client):
    served = client.get("/v1/profiles/swop").json()
    (tmp_path / "press.icc").write_bytes(builtin_profile("swop"))
    assert json.loads(gamutfusion("profiles swop --json").stdout) == served
    assert json.loads(gamutfusion("profiles press.icc --json").stdout).items() < served.items()
    assert served["sha256"] in gamutfusion("profiles press.icc").stdout
    assert served in json.loads(gamutfusion("profiles --json").stdout)["profiles"]
    assert re.search(
        r"^press +folder +CMYK +300%", gamutfusion("profiles", profile_dir=".").stdout, re.MULTILINE
    )
    assert [gamutfusion(f"profiles {name}").exit_code for name in ("photo.png", "absent")] == [2, 2]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["photo.png", "press.icc"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("--profile fogra93 -o out.tif", "fogra93"),
        ("--profile absent.icc -o out.tif", "absent.icc"),
        ("--profile photo.png -o out.tif", "not an ICC profile"),
        ("--profile fogra39 -o out.jpg", ".tif"),
        ("--profile fogra39 -o absent/out.tif", "absent/out.tif"),
        ("photo.png --profile fogra39 -o out.tif", "folder"),
        ("--profile fogra39 -o .", "holds an input"),
        ("--profile fogra39 -o out.tif --algorithm sgck --candidate photo.png", "--candidate"),
        ("photo.png --profile fogra39 -o out --candidate photo.png", "--candidate"),
        ("--profile fogra39 -o out.tif --original-preview", "--previews"),
        ("--profile fogra39 -o out.tif --ink-limit nan", "ink_limit"),
        ("--profile fogra39 -o out.tif --algorithm sgck --method argmax", "--method"),
    ],
)
def test_convert_refuses_and_writes_nothing(gamutfusion, tmp_path, arguments, named):
    done = gamutfusion(f"convert photo.png {arguments}")
    assert done.exit_code == 2
    assert named in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["photo.png"]


@pytest.mark.parametrize(
    ("name", "kind", "more"), [("a.tif", "TIFF", ""), ("a.jpg", "JPEG", "--output-format jpeg")]
)
def test_convert_never_overwrites_its_input(gamutfusion, tmp_path, name, kind, more):
    original = encoded(photo_pixels(), kind)
    (tmp_path / name).write_bytes(original)
    assert "is an input" in gamutfusion(f"convert {name} --profile fogra39 -o ./a.tif {more}").stderr
    assert (tmp_path / name).read_bytes() == original


@pytest.mark.parametrize(
    ("command", "setting", "value"),
    [
        ("serve", "max_pixels", "lots"),
        ("serve", "port", "70000"),
        ("serve", "profile_dir", "absent"),
        ("serve", "data_dir", "photo.png"),
        ("serve", "api_keys", ","),
        ("serve", "api_keys", "a secret"),
        ("serve", "api_keys", "one:secret,two:secret"),
        ("serve", "cors_origins", "*"),
        ("serve", "webhook_hosts", "127.0.0.1"),
        ("serve", "webhook_secret", "whsec_secret"),
        ("serve", "s3_secret_access_key", "secret"),
        ("worker", "threads", "0"),
        ("worker", "redis_url", ""),
        ("api", "redis_url", ""),
        ("api", "redis_url", "redis://user:secret@127.0.0.1:secret"),
    ],
)
def test_a_bad_setting_is_named_at_start(gamutfusion, command, setting, value):
    done = gamutfusion(command, **{setting: value})
    assert done.exit_code == 2
    assert variable(setting) in done.stderr
    assert "secret" not in done.stderr


def test_a_profile_in_the_folder_may_not_hide_behind_a_built_in_one(gamutfusion, tmp_path):
    (tmp_path / "swop.icc").write_bytes(builtin_profile("fogra39"))
    assert "`swop`" in gamutfusion("convert photo.png --profile swop -o out.tif", profile_dir=".").stderr


def test_a_misspelt_setting_gets_a_warning(gamutfusion, caplog):
    gamutfusion("convert photo.png --profile swop -o out.png", max_pixel="5")
    assert "GAMUTFUSION_MAX_PIXEL is not a setting" in caplog.text


def test_the_default_limits_take_a_poster_as_uncompressed_16_bit_cmyk():
    pixels, size = (Settings.model_fields[name].default for name in ("max_pixels", "max_upload_bytes"))
    assert size / 8 > pixels >= 150_000_000


def test_an_order_exits_by_its_outcome_and_has_its_report_beside_it(gamutfusion, tmp_path):
    product = {"profile": "fogra39", "options": {"trim_size": [12, 8], "report": True, "k_only": "black"}}
    (tmp_path / "tag.json").write_text(json.dumps(product))
    order = "pdf photo.png --preset-file tag.json -o print.pdf"
    flags = ("--bleed 1", "--bleed 1 --trim-size 8x8", "--min-pages 2")
    assert [gamutfusion(f"{order} {each}").exit_code for each in flags] == [0, 3, 1]
    assert (tmp_path / "print.report.pdf").is_file()
    assert gamutfusion("preflight print.pdf --preset-file tag.json").exit_code == 3
    # With no product, a warning still passes.
    assert gamutfusion("preflight print.pdf").exit_code == 0
    assert gamutfusion("convert photo.png --preset-file tag.json -o print.tif").exit_code == 0
    assert "--profile" in gamutfusion("pdf photo.png -o print.pdf").output
