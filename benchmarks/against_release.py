"""Time today's code beside an earlier release, LittleCMS and libvips, taking turns in one run. Linux only.

Usage: python -m benchmarks.against_release RELEASE LARGE PHOTOS [--profile FILE] [--only CASE ...]
RELEASE is the `gamutfusion` command of another installation, LARGE a JPEG of about 12 MP, and PHOTOS a
folder of photographs of about 768 × 512. Nothing else should be running.
"""

import argparse
import json
import shutil
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import requests
from PIL import Image

from benchmarks import peers
from benchmarks.measuring import command_cost
from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.processes import GAMUTFUSION, Process, serving

LEAN = {"previews": False, "scores": False}
LOOK_UP = LEAN | {"preset": "consistent", "tiff_compression": "none"}
BATCH, CLIENTS = 200, 8

Work = Callable[[], object]
# A case's name, the peer's name, and the seconds of ours and of the peer.
Row = tuple[str, str, float, float]


class Service:
    """A running server, used as a shop's system would use it. The tests' client spends time on checks."""

    def __init__(self, server: Process, profile: Path) -> None:
        self._address, self._folder = server.client.address, server.log.parent
        reply = server.client.post("/v1/profiles", [("profile_file", profile.read_bytes())])
        self.profile = reply.json()["id"]

    def _call(self, method: str, path: str, **arguments: Any) -> requests.Response:
        session = requests.Session()
        session.trust_env = False
        reply = session.request(method, self._address + path, timeout=300, **arguments)
        reply.raise_for_status()
        return reply

    def submit(self, kind: str, image: Path, options: dict[str, Any]) -> Any:
        fields = {"options": json.dumps(options)} | ({"profile": self.profile} if kind == "fusion" else {})
        return self._call("POST", f"/v1/{kind}", data=fields, files={"image": image.read_bytes()}).json()

    def collect(self, job: Any, name: str) -> None:
        while job["status"] in ("queued", "running"):
            job = self._call("GET", f"/v1/jobs/{job['id']}", headers={"Prefer": "wait=30"}).json()
        reply = self._call("GET", job["artifacts"][name]["url"], stream=True)
        with (self._folder / job["id"]).open("wb") as file:
            shutil.copyfileobj(reply.raw, file, 1 << 20)

    def convert(self, image: Path, options: dict[str, Any]) -> None:
        self.collect(self.submit("fusion", image, options), "print.tif")

    def simulate(self, image: Path) -> None:
        self.collect(self.submit("visibility", image, {}), "simulated.png")

    def convert_all(self, images: list[Path]) -> None:
        with ThreadPoolExecutor(CLIENTS) as clients:
            for job in list(clients.map(lambda image: self.submit("fusion", image, {}), images)):
                self.collect(job, "print.tif")


def in_turns(works: list[Work], rounds: int) -> list[float]:
    """The median seconds of each. They alternate, so that a change in the machine's speed hits all alike."""

    def seconds(work: Work) -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [median(each) for each in zip(*times, strict=True)]


@dataclass
class Cases:
    ours: Service
    release: Service
    release_command: Path
    large: Path
    photos: list[Path]
    profile: Path
    folder: Path

    def large_picture(self) -> Iterator[Row]:
        source, output = self.folder / "source.tif", self.folder / "peer.tif"
        Image.open(self.large).convert("RGB").save(source)
        works: list[Work] = [
            *(partial(self.ours.convert, self.large, options) for options in ({}, LEAN, LOOK_UP)),
            partial(self.release.convert, self.large, {}),
            partial(peers.littlecms, source, self.profile, output),
            partial(peers.libvips, self.large, self.profile, output),
        ]
        in_turns(works, 1)
        default, lean, look_up, release, littlecms, libvips = in_turns(works, 7)
        yield "12 MP, default options", "the release", default, release
        yield "12 MP, default options", "`tificc`", default, littlecms
        yield "Without previews and scores", "the release's default", lean, release
        yield "The same, `consistent` and uncompressed", "`tificc`", look_up, littlecms
        yield "The same, `consistent` and uncompressed", "libvips", look_up, libvips

    def command(self) -> Iterator[Row]:
        arguments = "convert", self.photos[0], "--profile", self.profile, "-o", self.folder / "command.tif"
        works: list[Work] = [
            partial(command_cost, command, *arguments) for command in (GAMUTFUSION, self.release_command)
        ]
        in_turns(works, 1)
        ours, release = in_turns(works, 7)
        yield "`gamutfusion convert`, one small photograph", "the release", ours, release

    def batch(self) -> Iterator[Row]:
        images, services = list(islice(cycle(self.photos), BATCH)), (self.ours, self.release)
        in_turns([partial(each.convert_all, images[:2]) for each in services], 1)
        ours, release = in_turns([partial(each.convert_all, images) for each in services], 1)
        yield f"{BATCH} small photographs sent at once", "the release", ours, release

    def visibility(self) -> Iterator[Row]:
        ours, release = in_turns(
            [partial(each.simulate, self.large) for each in (self.ours, self.release)], 3
        )
        yield "`/v1/visibility`, 12 MP", "the release", ours, release


CASES = {case.__name__: case for case in (Cases.large_picture, Cases.command, Cases.batch, Cases.visibility)}


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("release", "large", "photos"):
        parser.add_argument(name, type=lambda text: Path(text).absolute())
    parser.add_argument("--profile", type=Path, help="an ICC file; by default the built-in fogra39")
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    given = parser.parse_args()
    profile, photos = folder / "press.icc", sorted(given.photos.iterdir())
    profile.write_bytes(given.profile.read_bytes() if given.profile else builtin_profile("fogra39"))
    for name in ("ours", "release"):
        (folder / name).mkdir()
    with serving(folder / "ours") as ours, serving(folder / "release", str(given.release)) as release:
        services = Service(ours, profile), Service(release, profile)
        cases = Cases(*services, given.release, given.large, photos, profile, folder)
        print("| Case | Seconds | Beside | Its seconds | Ratio |\n|---|---|---|---|---|")
        for name in given.only:
            for case, peer, seconds, its in CASES[name](cases):
                print(f"| {case} | {seconds:.2f} | {peer} | {its:.2f} | {seconds / its:.2f} |", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(Path(scratch))
