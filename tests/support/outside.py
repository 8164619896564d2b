"""What tests need from outside the repository. Missing, it is a skip here and a failure in CI."""

import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
SHARED = ROOT.parent / "shared"
# Unrelated programs have these names too. The one that is meant says this when it is asked for its version.
_MAKERS = {"convert": "ImageMagick", "identify": "ImageMagick", "gs": "Ghostscript"}


def lacking(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def shared(path):
    """A file or folder of the test data that cannot be shipped. Call it inside a test or fixture."""
    if not (SHARED / path).exists():
        lacking(f"../shared/{path}")
    return SHARED / path


def program(name):
    path = shutil.which(name) or lacking(f"the program {name}")
    if name in _MAKERS and f" {_MAKERS[name]} " not in _version_line(path):
        lacking(f"{_MAKERS[name]}'s {name}, but {path} is another program")
    return path


def liberation():
    if not any(Path("/usr/share/fonts").rglob("LiberationSans-Regular.ttf")):
        lacking("the Liberation fonts")


def recent_ghostscript():
    """Older ones draw every layer, and leave out some gradients."""
    path = program("gs")
    if tuple(map(int, re.findall(r"\d+", _version_line(path))[:2])) < (10, 8):
        lacking("Ghostscript 10.08 or later")
    return path


@cache
def _version_line(path):
    try:
        answer = subprocess.run([path, "-version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return answer.stdout.decode(errors="replace").partition("\n")[0]
