"""Clients that common generators make from the OpenAPI file send only what their user has set."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.client import photo
from tests.support.manual import blocks
from tests.support.outside import ROOT, program
from tests.support.processes import environment
from tests.support.stack import KEYS

pytestmark = pytest.mark.slow

SPEC = ROOT / "api_spec/openapi.yaml"
PRESET = {"bit_depth": 16, "tiff_compression": "lzw", "limits": {"delta_e2000": {"max": 50}}}


@pytest.fixture(scope="module")
def expected(shop):
    """The job of a request that sets only the ink limit."""
    preset = shop.folder / "presets/leaflet.json"
    preset.write_text(json.dumps({"profile": "fogra39", "options": PRESET}))
    job = shop.client.finish("fusion", image=photo(), preset="leaflet", options={"ink_limit": 280})
    assert job["options"]["bit_depth"] == 16
    yield job
    preset.unlink()


def run(folder, *command, env=None):
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check(shop, expected, job_id, press_file):
    job = shop.client.job({"id": job_id})
    assert (job["options"], job["warnings"]) == (expected["options"], expected["warnings"])
    assert press_file.read_bytes() == shop.client.download(expected, "print.tif")


def test_python(shop, expected, tmp_path):
    programs = Path(sys.executable).parent
    # The generator tidies its output with ruff.
    env = environment() | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "KEY": KEYS["own"]}
    generate = ["generate", "--path", SPEC, "--meta", "none", "--fail-on-warning"]
    run(tmp_path, programs / "openapi-python-client", *generate, env=env)
    [code] = [block for block in blocks("docs/api.md", "python") if "gamutfusion_client" in block]
    code = code.replace("http://127.0.0.1:8000", shop.client.address)
    code += """
from gamutfusion_client.api.health import get_service_metrics
assert "gamutfusion_queue_depth" in get_service_metrics.sync(client=client)
print(job.id)
"""
    (tmp_path / "photo.jpg").write_bytes(photo())
    job_id = run(tmp_path, sys.executable, "-c", code, env=env).strip()
    check(shop, expected, job_id, tmp_path / "print.tif")


def test_typescript(shop, expected, tmp_path):
    folder, node = tmp_path / "client", program("node")
    shutil.copytree(ROOT / "examples/typescript", folder, ignore=shutil.ignore_patterns("node_modules"))
    run(folder, program("npm"), "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline")
    run(folder, node, "generate.js", SPEC)
    run(folder, node, "node_modules/typescript/bin/tsc")
    (folder / "photo.png").write_bytes(photo())
    arguments = shop.client.address, "photo.png", "print.tif", "leaflet"
    job_id = run(folder, node, "convert.js", *arguments, env=environment() | {"KEY": KEYS["own"]}).strip()
    check(shop, expected, job_id, folder / "print.tif")
