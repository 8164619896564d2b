"""Each example, run as its reader would, against a real service."""

import io
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest
import tifffile
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import button, choose, chromium, visiting
from tests.support.client import SAMPLE, encoded, photo, photo_pixels
from tests.support.outside import ROOT
from tests.support.processes import environment, started, until

pytestmark = pytest.mark.slow

EXAMPLES = ROOT / "examples"


@pytest.fixture(scope="module")
def press_file(site):
    return site.client.download(site.client.finish("fusion", image=photo(), profile="fogra39"), "print.tif")


def command(site, script, *arguments):
    return [
        sys.executable,
        "-B",
        EXAMPLES / script,
        "--url",
        site.client.address,
        "--profile",
        "fogra39",
        *arguments,
    ]


def run(site, folder, *arguments, key=None):
    env = environment() | {"KEY": key or site.key}
    return subprocess.run(
        command(site, *arguments), cwd=folder, env=env, capture_output=True, text=True, timeout=120
    )


@contextmanager
def watching(site, folder, *arguments):
    line = command(site, "hot_folder.py", folder, "--settle", "0.1", *arguments)
    with started(line, folder / "log", environment() | {"KEY": site.key}) as process:
        process.wait_for("Watching")
        yield process


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def jobs_under_way(site):
    return [
        job for job in site.client.get("/v1/jobs").json()["jobs"] if job["status"] in ("queued", "running")
    ]


def test_the_client_saves_the_press_file(site, press_file, tmp_path):
    (tmp_path / "a.png").write_bytes(photo())
    assert "ssim_plus" in run(site, tmp_path, "client.py", "a.png", "a.tif").stdout
    assert (tmp_path / "a.tif").read_bytes() == press_file


@pytest.mark.parametrize("options", ["{}", '{"output_format": "jpeg"}'])
def test_the_client_saves_a_jpeg_under_the_name_of_one(site, tmp_path, options):
    (tmp_path / "a.png").write_bytes(photo())
    run(site, tmp_path, "client.py", "a.png", "c.jpg", "--options", options)
    with Image.open(tmp_path / "c.jpg") as saved:
        assert (saved.format, saved.mode) == ("JPEG", "CMYK")


@pytest.mark.parametrize(
    ("image", "options", "named"),
    [
        (photo(), '{"inklimit": 300}', "Did you mean `ink_limit`"),
        (photo()[:-4000], "{}", "damaged"),
        (photo(), '{"limits": {"total_ink": {"max": 100}}}', "above the limit"),
    ],
    ids=["refused", "failed", "outside its limits"],
)
def test_the_client_saves_nothing_else(site, tmp_path, image, options, named):
    (tmp_path / "a.png").write_bytes(image)
    done = run(site, tmp_path, "client.py", "a.png", "a.tif", "--options", options)
    assert (done.returncode, names(tmp_path)) == (1, ["a.png"]) and named in done.stderr


def test_the_browser_example_works_from_another_origin(site, tmp_path):
    origin = f"http://127.0.0.1:{site.allowed_port}"
    pages = [sys.executable, "-um", "http.server", str(site.allowed_port), "-b", "127.0.0.1", "-d", EXAMPLES]
    with (
        started(pages, tmp_path / "log") as server,
        chromium() as browser,
        visiting(browser, origin, site.client.address) as page,
    ):
        server.wait_for("Serving")
        page.goto(f"{origin}/browser.html")
        page.get_by_label("Service").fill(site.client.address)
        choose(page, "image", photo())
        button(page, "Convert").click()
        expect(page.locator("output")).to_contain_text("API key")
        page.get_by_label("Key").fill(site.key)
        button(page, "Convert").click()
        expect(page.locator("img")).to_have_js_property("naturalWidth", 120)
        with page.expect_download() as download:
            page.get_by_role("link").click()
        assert tifffile.imread(download.value.path()).shape == (80, 120, 4)


def test_the_hot_folder_sorts_what_comes_and_replaces_nothing(site, press_file, tmp_path):
    with watching(site, tmp_path):
        for name, data in {
            "a.png": photo(),
            "b.png": photo()[:-4000],
            "c.txt": b"x",
            "d.part": photo(),
        }.items():
            (tmp_path / "in" / name).write_bytes(data)
        until(lambda: names(tmp_path / "in") == ["d.part"])
        (tmp_path / "in/a.png").write_bytes(photo(60, 40))
        until(lambda: names(tmp_path / "in") == ["d.part"])
    assert names(tmp_path / "out") == ["a-2.png.tif", "a.png.tif"]
    assert (tmp_path / "out/a.png.tif").read_bytes() == press_file
    assert (tmp_path / "done/a.png").read_bytes() == photo()
    assert names(tmp_path / "failed") == ["b.png", "b.png.txt", "c.txt", "c.txt.txt"]
    assert "damaged" in (tmp_path / "failed/b.png.txt").read_text()


def test_the_hot_folder_waits_for_a_file_that_is_being_written(site, press_file, tmp_path):
    source = io.BytesIO(photo())
    with watching(site, tmp_path, "--settle", "0.3"), (tmp_path / "in/a.png").open("wb", buffering=0) as file:
        until(lambda: not file.write(source.read(len(photo()) // 40)))
        until(lambda: not names(tmp_path / "in"))
    assert (tmp_path / "out/a.png.tif").read_bytes() == press_file


@pytest.mark.parametrize("reserves_its_size", [True, False])
def test_the_hot_folder_does_a_picture_again_whose_copy_had_paused(
    site, press_file, tmp_path, reserves_its_size
):
    whole = encoded(photo_pixels(), "TIFF")
    with watching(site, tmp_path), (tmp_path / "in/a.tif").open("wb", buffering=0) as file:
        file.truncate(len(whole) * reserves_its_size)
        file.write(whole[: len(whole) // 2])
        until(lambda: not names(tmp_path / "in"))
        assert names(tmp_path / "out") == ["a.tif.tif"] * reserves_its_size
        file.write(whole[len(whole) // 2 :])
        made = tmp_path / "out/a.tif.tif"
        until(lambda: "withdrawn" in (tmp_path / "log").read_text() and not names(tmp_path / "in"))
    assert (tifffile.imread(made) == tifffile.imread(io.BytesIO(press_file))).all()
    assert (names(tmp_path / "out"), names(tmp_path / "failed")) == ([made.name], [])
    assert (tmp_path / "done/a.tif").read_bytes() == whole


def test_the_hot_folder_says_that_it_leaves_a_subfolder_alone(site, tmp_path):
    (tmp_path / "in/order 7").mkdir(parents=True)
    with watching(site, tmp_path) as process:
        assert process.wait_for("'order 7' is a folder")


def test_the_hot_folder_takes_up_its_job_after_a_kill(site, tmp_path):
    with watching(site, tmp_path):
        (tmp_path / "in/a.png").write_bytes(photo(600, 400))
        [job] = until(lambda: jobs_under_way(site))
    assert (names(tmp_path / "in"), names(tmp_path / "out")) == (["a.png"], [])
    made = site.client.download(site.client.job(job, wait=120), "print.tif")
    with watching(site, tmp_path):
        # It deletes the job that it has used.
        until(lambda: site.client.get(f"/v1/jobs/{job['id']}").status_code == 404)
    assert (tmp_path / "out/a.png.tif").read_bytes() == made


def test_the_hot_folder_discards_the_result_of_a_file_that_changed(site, press_file, tmp_path):
    with watching(site, tmp_path):
        (tmp_path / "in/a.png").write_bytes(photo(600, 400))
        until(lambda: jobs_under_way(site))
        (tmp_path / "in/a.png").write_bytes(photo())
        until(lambda: not names(tmp_path / "in"))
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [press_file]


def test_the_hot_folder_blames_no_picture_for_the_service_or_its_own_setup(site, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with watching(site, tmp_path, "--url", f"http://127.0.0.1:{deaf.getsockname()[1]}") as process:
            (tmp_path / "in/a.png").write_bytes(photo())
            process.wait_for("(?s)held up.*held up")
    done = run(site, tmp_path, "hot_folder.py", ".", "--settle", "0.1", key="wrong")
    assert done.returncode == 1 and "key is not known" in done.stderr
    assert (names(tmp_path / "in"), names(tmp_path / "failed")) == (["a.png"], [])


def test_the_gaze_study_finds_that_its_simulated_observers_mind_what_they_look_at(site, tmp_path):
    line = [sys.executable, "-B", EXAMPLES / "gaze_study.py", "study", "--url", site.client.address]
    printed = subprocess.check_output(
        [*line, "--simulate", SAMPLE, SAMPLE],
        cwd=tmp_path,
        env=environment() | {"KEY": site.key},
        text=True,
    )
    pooled = {row[:20].strip(): row[20:].split()[2] for row in printed.splitlines()[2:]}
    assert float(pooled["delta_e76 by gaze"]) > float(pooled["delta_e76"]) + 0.1
    assert {"regression.png", "mixture.png", "scores.csv"} <= set(names(tmp_path / "study"))
