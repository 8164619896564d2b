"""`convert` and `assess` on several files and on folders."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import termios
from contextlib import suppress
from pathlib import Path

import pytest
import tifffile

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import encoded, photo, photo_pixels
from tests.support.outside import ROOT
from tests.support.processes import GAMUTFUSION, environment

QUICK = "--profile fogra39 --algorithm icc_relative_bpc"
LIMIT = """--metrics delta_e76 --limits '{"delta_e76": {"max": 10}}'"""


def put(files):
    for name, data in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)


def tree(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())


def fates(done):
    """Each file's error code, or else its verdict."""
    jobs = json.loads(done.stdout)["jobs"]
    return {job["file"]: job["error"]["code"] if job["error"] else job["result"]["verdict"] for job in jobs}


def test_a_folder_keeps_its_shape_and_each_picture_gets_its_own_file(gamutfusion):
    widths = {"a.jpg": 20, "A.png": 21, "b.v2.png": 22, "sub/a.png": 23, "bare": 24}
    put({f"in/{name}": photo(width, 10) for name, width in widths.items()})
    put({"in/notes.txt": b"hello", "in/._a.jpg": b"junk", "in/order.pdf": b"%PDF-1.7"})
    Path("in/loop").symlink_to(".")
    # The second run must not take the first one's files for inputs.
    for _ in range(2):
        done = gamutfusion(f"convert in {QUICK} -o in/out --previews in/maps")
        assert (done.exit_code, done.stdout.splitlines()[-1]) == (0, "5 done, 3 skipped.")
        made = {name: tifffile.imread(f"in/out/{name}").shape[1] for name in tree("in/out")}
        assert made == {"a.jpg.tif": 20, "A.png.tif": 21, "b.v2.tif": 22, "sub/a.tif": 23, "bare.tif": 24}
    assert {"a.jpg/proof.png", "sub/a/ink.png"} < set(tree("in/maps"))
    assert "Skipped: in/order.pdf" in done.stderr and "\r" not in done.stderr

    done = gamutfusion(f"assess in in/out {LIMIT} --json --previews in/maps")
    pairs = {
        job["file"]: job["inputs"]["reference"] for job in json.loads(done.stdout)["jobs"] if job["inputs"]
    }
    assert (done.exit_code, len(pairs), pairs["in/out/A.png.tif"]) == (0, 5, ["in/A.png"])


def test_bad_files_stop_no_others_and_outrank_a_broken_limit(gamutfusion):
    put({"in/a.png": photo()[:-4000], "in/b.jpg": b"", "in/c.png": photo(), "notes.txt": b"hello"})
    done = gamutfusion(
        f"""convert in notes.txt absent.png {QUICK} -o out --json --limits '{{"ssim": {{"min": 1}}}}'"""
    )
    assert fates(done) == {
        "in/a.png": "image_damaged",
        "in/b.jpg": "image_empty",
        "in/c.png": "fail",
        "notes.txt": "image_unsupported",
        "absent.png": "file_error",
    }
    assert (done.exit_code, tree("out")) == (2, ["in/c.tif"])
    assert "Cannot use absent.png" in done.stderr


def test_a_crash_is_an_error_and_not_a_broken_limit(gamutfusion, monkeypatch):
    monkeypatch.setattr("gamutfusion.conversion.result.write_print", lambda *_, **__: 1 / 0)
    put({"b.png": photo()})
    done = gamutfusion(f"convert photo.png b.png {QUICK} -o out --json")
    assert (done.exit_code, list(fates(done).values()), tree("out")) == (2, ["internal_error"] * 2, [])


def test_pictures_of_one_name_never_share_a_press_file(gamutfusion):
    put({"x/a.png": photo(), "y/a.png": photo()})
    done = gamutfusion(f"convert x/a.png y/a.png photo.png {QUICK} -o out --json")
    assert list(fates(done).values()) == ["output_collision", "output_collision", None]
    assert gamutfusion(f"convert x y {QUICK} -o out").exit_code == 0
    assert tree("out") == ["photo.tif", "x/a.tif", "y/a.tif"]


@pytest.mark.parametrize(
    "line", ["in -o in", "in -o out", "in/proof.png -o new.tif --previews in", "empty -o out"]
)
def test_no_input_is_overwritten_by_any_name(gamutfusion, line):
    files = {
        "in/a.tif": encoded(photo_pixels(), "TIFF"),
        "in/proof.png": photo(),
        "empty/notes.txt": b"hello",
    }
    put(files)
    Path("out").mkdir()
    os.link("in/a.tif", "out/proof.tif")
    assert gamutfusion(f"convert {line} {QUICK}").exit_code == 2
    assert {name: Path(name).read_bytes() for name in files} == files
    assert not Path("new.tif").exists()


def test_a_name_cannot_drive_the_terminal(gamutfusion):
    name = "in/a\x1b[2J\nPASS.png"
    put({name: photo()})
    assert gamutfusion(f"convert in {QUICK} -o out").stdout.startswith(
        "in/a?[2J?PASS.png -> out/a?[2J?PASS.tif: "
    )
    assert fates(gamutfusion(f"convert in {QUICK} -o out --json")) == {name: None}


def test_assess_never_shows_a_defect_as_a_pass(gamutfusion):
    holed = photo_pixels()
    holed[10:16, 10:16] = 0, 255, 0
    put({"ref/a.png": photo(), "test/a.png": encoded(holed), "ref/b.png": photo(), "test/b.png": photo()})
    for limits in ("", LIMIT, """--limits '{"defects.count": {"max": 1}}'"""):
        done = gamutfusion(f"assess ref test --metrics mse {limits}")
        assert "a.png: DEFECTS FOUND" in done.stdout and "1 done, 1 with defects." in done.stdout
        assert done.exit_code == 0 and "1 defect was found" in done.stderr


def test_assess_passes_only_if_every_picture_has_a_partner_and_passes(gamutfusion):
    put({"ref/a.png": photo(), "test/a.tif": photo()})
    assert gamutfusion(f"assess ref test {LIMIT}").exit_code == 0
    put({"ref/b.png": photo(), "test/b.png": encoded(photo_pixels() // 2)})
    assert gamutfusion(f"assess ref test {LIMIT}").exit_code == 1
    put(dict.fromkeys(["ref/c.png", "test/d.png", "ref/e.png", "ref/e.jpg", "test/e.tif"], photo()))
    done = gamutfusion(f"assess ref test {LIMIT} --json")
    assert done.exit_code == 2
    assert fates(done) == {
        "test/a.tif": "pass",
        "test/b.png": "fail",
        "test/d.png": "missing_reference",
        "test/e.tif": "ambiguous_reference",
    } | dict.fromkeys(["ref/c.png", "ref/e.jpg", "ref/e.png"], "missing_test")
    assert [gamutfusion(f"assess ref {test}").exit_code for test in ("ref", "photo.png")] == [2, 2]


@pytest.mark.slow
def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_no_part_of_a_file(tmp_path):
    put({tmp_path / "in/a.png": photo(), tmp_path / "in/b.bmp": photo(1500, 1000)})
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    command = [GAMUTFUSION, "convert", "in", "--profile", "fogra39", "-o", "out"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env=environment(),
        stdout=theirs,
        stderr=theirs,
        # A background shell hands the signal down as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while b"b.bmp: reading" not in shown and (more := os.read(ours, 1000)):
                shown += more
        process.send_signal(signal.SIGINT)
    os.close(ours)
    assert re.search(rb"\S{12,} {12,}50%  2/2", shown) and re.search(
        rb"\r {24,}\rin/a.png -> out/a.tif", shown
    )
    assert (process.returncode, [*tmp_path.glob("out/*")]) == (130, [tmp_path / "out/a.tif"])


INTERRUPTED_WITH_A_LOCK = """
import threading
from gamutfusion.compute.pending import Pending
from gamutfusion_service.cli import main
from gamutfusion_service.cli.commands import colours

def interrupted(**_):
    lock, begun = threading.Lock(), threading.Event()
    lock.acquire()
    waiting = Pending(lambda: (begun.set(), lock.acquire()))
    begun.wait()
    print("so far")
    raise KeyboardInterrupt

colours.colours.callback = interrupted
main(["colours", "e4002b", "--profile", "fogra39"])
"""


def test_ctrl_c_does_not_wait_for_a_thread_that_can_never_finish():
    command, variables = [sys.executable, "-c", INTERRUPTED_WITH_A_LOCK], environment(threads=2)
    ended = subprocess.run(command, env=variables, capture_output=True, timeout=20, check=False)
    assert (ended.returncode, ended.stdout) == (130, b"so far\n")


@pytest.mark.slow
def test_the_commands_of_the_manual_run(gamutfusion):
    put({"photo.jpg": photo(), "photos/a.png": photo(), "press.icc": builtin_profile("fogra39")})
    lines = re.findall(r"^gamutfusion (.*)", (ROOT / "docs/command-line.md").read_text(), re.MULTILINE)
    assert len(lines) > 3
    assert {line: gamutfusion(line).exit_code for line in lines} == dict.fromkeys(lines, 0)
