"""A wheel of the project runs the main job from another folder."""

import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.support.client import photo
from tests.support.outside import ROOT
from tests.support.processes import serving

pytestmark = pytest.mark.slow


def test_an_installed_wheel_serves_a_fusion(tmp_path, cache, client, fusion):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)

    # Always the same place, since compiled kernels are cached by their source's path.
    home = cache.mkdir("wheel") / "environment"
    shutil.rmtree(home, ignore_errors=True)
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python"]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl")], check=True)
    [packages] = home.glob("lib/*/site-packages")
    installed = {path.name for path in packages.iterdir() if path.suffix != ".dist-info"}
    assert installed == {"gamutfusion", "gamutfusion_service", "gamutfusion_worker"}
    # This lends it our dependencies, but not the link to the checkout, which is itself a .pth file.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    with serving(tmp_path, str(home / "bin/gamutfusion")) as server:
        assert str(packages / "gamutfusion/samples") in server.log.read_text()
        job = server.client.finish("fusion", image=photo(), profile="fogra39")
        assert server.client.download(job, "print.tif") == client.download(fusion, "print.tif")
        for path in ("/docs", "/static/docs.js", "/", "/web/views/convert.js", "/web/sample.jpg"):
            assert server.client.get(path).status_code == 200
