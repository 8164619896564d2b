"""A wheel of the project, and an install from a git URL, each finish an order from another folder."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.support.client import photo
from tests.support.outside import ROOT, program
from tests.support.processes import run, serving

pytestmark = pytest.mark.slow

FLYER, PRODUCTS = ROOT / "docs/flyer.pdf", ROOT / "examples/products"


def install(requirement, cache):
    """Installs it into a new environment, and returns its command and its folder of packages."""
    # Always the same place, since compiled kernels are cached by their source's path.
    home = cache.mkdir("wheel") / "environment"
    shutil.rmtree(home, ignore_errors=True)
    venv.create(home, symlinks=True)
    [packages] = home.glob("lib/*/site-packages")
    # This lends it our dependencies, but not the link to the checkout, which is itself a .pth file.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "--ignore-installed"]
    subprocess.run([*pip, "--no-deps", "--no-index", "--no-build-isolation", requirement], check=True)
    installed = {path.name for path in packages.iterdir() if path.suffix not in (".dist-info", ".pth")}
    assert installed == {"gamutfusion", "gamutfusion_service", "gamutfusion_worker"}
    return str(home / "bin/gamutfusion"), packages


def test_an_installed_wheel_serves_an_order_and_a_fusion(tmp_path, cache, client, fusion):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    command, packages = install(*tmp_path.glob("*.whl"), cache)

    with serving(tmp_path, command, preset_dir=PRODUCTS) as server:
        assert str(packages / "gamutfusion/samples") in server.log.read_text()
        order = server.client.finish("pdf", document=FLYER.read_bytes(), preset="flyer-a5")
        assert order["result"]["outcome"] == "needs_approval"
        for name in ("print.pdf", "report.pdf"):
            assert server.client.download(order, name).startswith(b"%PDF")
        job = server.client.finish("fusion", image=photo(), profile="fogra39")
        assert server.client.download(job, "print.tif") == client.download(fusion, "print.tif")
        web = ROOT / "service/gamutfusion_service/web"
        scripts = [f"/web/{path.relative_to(web).as_posix()}" for path in web.rglob("*.js")]
        for path in ("/docs", "/static/docs.js", "/", "/web/sample.jpg", *scripts):
            assert server.client.get(path).status_code == 200


def test_an_install_from_a_git_url_finishes_an_order(tmp_path, cache):
    # A repository of its own, so that this tests today's files, whether or not they are committed.
    repository = tmp_path / "gamutfusion.git"
    git = [program("git"), "--git-dir", repository]
    subprocess.run([*git, "init", "--quiet", "--bare"], cwd=tmp_path, check=True)
    git += ["--work-tree", ROOT, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    sources = [".gitignore", "pyproject.toml", "README.md", "gamutfusion", "worker", "service"]
    subprocess.run([*git, "add", *sources], cwd=ROOT, check=True)
    subprocess.run([*git, "commit", "--quiet", "--no-gpg-sign", "--message", "Test"], cwd=ROOT, check=True)
    command, _ = install(f"git+{repository.as_uri()}", cache)

    product = ("--preset-file", PRODUCTS / "flyer-a5.json")
    done = run("pdf", FLYER, *product, "-o", "print.pdf", "--json", cwd=tmp_path, command=command)
    assert done.returncode == 3, done.stderr
    assert json.loads(done.stdout)["jobs"][0]["result"]["outcome"] == "needs_approval"
    for name in ("print.pdf", "print.report.pdf"):
        assert (tmp_path / name).read_bytes().startswith(b"%PDF")
