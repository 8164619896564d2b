"""The manual's links lead somewhere, and its examples run."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from tests.support.client import SAMPLE
from tests.support.outside import ROOT, program

PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.slow
@pytest.mark.parametrize("page, printed", [("README.md", "ssim_plus"), ("docs/python.md", "(512, 512, 4)")])
def test_python_examples_run(page, printed, tmp_path):
    shutil.copy(SAMPLE, tmp_path / "photo.jpg")
    (code,) = blocks(page, "python")
    assert printed in subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)


@pytest.mark.slow
def test_the_readmes_curl_calls_deliver_a_press_file(site, tmp_path):
    (tmp_path / "gamutfusion").symlink_to(ROOT / "gamutfusion")
    (calls,) = [block for block in blocks("README.md", "sh") if "curl" in block]
    program("curl")
    calls = calls.replace("http://127.0.0.1:8000", site.client.address)
    calls = calls.replace("curl", f"curl --noproxy '*' -H 'Authorization: Bearer {site.key}'")
    submit, download = calls.replace("\\\n", "").splitlines()
    job = json.loads(subprocess.check_output(submit, shell=True, cwd=tmp_path))
    subprocess.run(download.replace("JOB_ID", job["id"]), shell=True, cwd=tmp_path, check=True)
    with Image.open(tmp_path / "print.tif") as delivered:
        assert (delivered.mode, delivered.size) == ("CMYK", (512, 512))
