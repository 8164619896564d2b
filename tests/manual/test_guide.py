"""Every command of the README and the guide, run in order as a reader would, and the guide's advice."""

import json
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pikepdf
import pytest
import tifffile

from api_spec.manual.markdown import rows_of
from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.pdf.making import Maker, words_of
from tests.support.client import SAMPLE, encoded, photo_pixels
from tests.support.manual import blocks, page
from tests.support.outside import ROOT, program
from tests.support.processes import environment, started

pytestmark = pytest.mark.slow

GUIDE = "docs/guide.md"
[TABLE] = re.findall(r"\| Work \|.*?\n\n", page(GUIDE), re.S)
STARTING_POINTS = rows_of(TABLE.replace("`", ""))


@pytest.fixture
def files(tmp_path):
    """The reader's pictures and profile, and a flyer in RGB with bleed, type and a photograph."""
    for name in ("photo.jpg", "photos/a.jpg"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(encoded(photo_pixels(256, 256), "JPEG"))
    (tmp_path / "press.icc").write_bytes(builtin_profile("fogra39"))
    maker = Maker(tmp_path)
    maker.page(
        "0 0 .2 rg 0 0 100 20 re f 0 0 0 rg BT /F 9 Tf 20 80 Td (Sale) Tj ET 45 0 0 45 25 25 cm /I Do",
        f"/Font<</F {maker.font()}>>/XObject<</I {maker.image(photo_pixels(150, 150))}>>",
        "/TrimBox[9 9 91 91]",
    ).saved().rename(tmp_path / "flyer.pdf")


def as_checkout(folder):
    """Add the Makefile, the samples, the products, and this environment as a `.venv` to run them in."""
    shutil.copytree(ROOT / "examples/products", folder / "examples/products")
    for name in ("Makefile", "pyproject.toml", "constraints.txt", "docs/flyer.pdf", SAMPLE.relative_to(ROOT)):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    (folder / ".venv").mkdir()
    (folder / ".venv/bin").symlink_to(Path(sys.executable).parent)
    for stamp in ("installed", "installed-dev"):
        (folder / ".venv" / stamp).touch()


class Terminal(ExitStack):
    """Runs commands in a folder. A service runs on a free port, until the next one is started."""

    def __init__(self, folder, gamutfusion):
        super().__init__()
        self._folder, self._gamutfusion, self._env = folder, gamutfusion, environment(port=0)
        self._settings, self._address, self.jobs = [], "", []

    def run(self, line):
        line = line.replace("http://127.0.0.1:8000/", f"{self._address}/")
        match shlex.split(line, comments=True):
            case ["source" | "export", *_]:
                self._settings.append(line)
            case [assignment, *_] if assignment.startswith("id="):
                self._settings.append(line)
            case [_, "serve", *_] | [_, "make", "serve"]:
                self.close()
                command = self._shell(f"exec env {line}")
                server = started(command, self._folder / "log", self._env, signal.SIGTERM)
                self._address = self.enter_context(server).wait_for(r"(?s)ready at (\S+).*Ctrl-C")[1]
            case ["make", "test"]:
                # Run for real, it would start these tests again.
                assert "pytest" in self._output("make --dry-run test")
            case ["gamutfusion", *arguments]:
                done = self._gamutfusion(arguments)
                stated = re.search(r"Exits with (\d)", line)
                assert done.exit_code == (int(stated[1]) if stated else 0), f"{line}\n{done.output}"
            case _:
                answer = self._output(line)
                if "Prefer: wait" in line:
                    self.jobs.append(json.loads(answer or (self._folder / "job.json").read_text()))

    def _shell(self, line):
        return ["bash", "-ec", "\n".join([*self._settings, line])]

    def _output(self, line):
        return subprocess.check_output(self._shell(line), cwd=self._folder, env=self._env, text=True)


def test_every_command_runs(gamutfusion, files, tmp_path):
    for name in ("make", "curl", "openssl"):
        program(name)
    as_checkout(tmp_path)
    (tmp_path / "flyer.pdf").unlink()

    with Terminal(tmp_path, gamutfusion) as terminal:
        for block in [*blocks("README.md", "sh"), *blocks(GUIDE, "sh")]:
            for line in block.replace("\\\n", "").splitlines():
                terminal.run(line)

    assert [(job["kind"], job["preset"], job["result"]["outcome"]) for job in terminal.jobs] == [
        ("pdf", None, "needs_approval"),
        ("pdf", "sticker", "ready"),
        ("fusion", None, "ready"),
        ("pdf", "flyer-a5", "needs_approval"),
    ]
    findings = terminal.jobs[0]["result"]["findings"]
    assert [each["code"] for each in findings if each["severity"] != "info"] == ["tiny_type"]
    for press_file, report in (("print.pdf", "report.pdf"), ("flyer.pdf", "flyer.report.pdf")):
        with pikepdf.open(tmp_path / press_file) as pdf:
            bleed_box = pikepdf.Rectangle(pdf.pages[0].BleedBox)
            assert bleed_box.width * 25.4 / 72 == pytest.approx(148 + 2 * 3, abs=0.1)
        assert "too small" in " ".join(words_of(tmp_path / report))
    assert tifffile.imread(tmp_path / "photo.tif").shape == (256, 256, 4)
    assert {"proof.png", "out_of_gamut.png", "ink.png"} <= {path.name for path in tmp_path.glob("proofs/*")}


def test_every_flag_in_the_guide_exists():
    named = set(re.findall(r"`[^`\n]*?(--[a-z-]+)", page(GUIDE)))
    assert named and [flag for flag in named if f"`{flag}" not in page("docs/command-line.md")] == []


@pytest.mark.parametrize("row", STARTING_POINTS, ids=lambda row: row[0])
def test_a_starting_point_passes_good_work_and_fails_bad(gamutfusion, files, row):
    _, profile, ink_limit, more, delta_e, resolution = row
    press = f"--profile {profile} --ink-limit {ink_limit}"
    limits = {"delta_e2000": {"max": float(delta_e)}, "total_ink": {"max": float(ink_limit)}}
    check = f"--recommended conversion --limits '{json.dumps(limits)}'"
    done = gamutfusion(f"convert photo.jpg -o print.tif {press} {more} {check}")
    assert (done.exit_code, done.stderr) == (0, "")

    with tifffile.TiffFile("print.tif") as made:
        inks, icc = made.asarray(), made.pages[0].iccprofile
    for magenta, exit_code in ((inks[..., 1].copy(), 0), (0, 1)):
        inks[..., 1] = magenta
        tifffile.imwrite("copy.tif", inks, photometric="separated", iccprofile=icc)
        assert gamutfusion(f"assess photo.jpg copy.tif --metrics icid {check}").exit_code == exit_code

    assert gamutfusion(f"pdf flyer.pdf -o print.pdf {press}").exit_code == 0
    preflight = f"{press} --min-resolution {resolution} --fail-on warning"
    assert gamutfusion(f"preflight flyer.pdf {preflight}").exit_code == 1
    assert gamutfusion(f"preflight print.pdf {preflight}").exit_code == 0
