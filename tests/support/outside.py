"""What tests need from outside the repository. Missing, it is a skip here and a failure in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
SHARED = ROOT.parent / "shared"


def lacking(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def shared(path):
    """A file or folder of the test data that cannot be shipped. Call it inside a test or fixture."""
    if not (SHARED / path).exists():
        lacking(f"../shared/{path}")
    return SHARED / path


def program(name):
    return shutil.which(name) or lacking(f"the program {name}")
