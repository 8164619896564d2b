"""Record a release for `test_releases.py`: its surface, and a data folder with what it answered.

Usage: python -m tests.compatibility.record NAME BIN
NAME is the release's commit, and BIN the `bin` folder of an environment in which it is installed.
"""

import hashlib
import json
import os
import signal
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from gamutfusion import builtin_profile
from tests.compatibility import surface
from tests.support.client import encoded, photo, photo_pixels
from tests.support.outside import FIXTURES
from tests.support.processes import serving

RELEASES = FIXTURES / "releases"
# Profiles are large, so the archive has an empty file for each copy of this built-in one.
STAND_IN = builtin_profile("newsprint")
PRESET = {"format_version": 1, "profile": "newsprint", "options": {"ink_limit": 200, "preset": "paper"}}

_PROSE = ("description", "summary", "example", "examples", "title", "info", "tags")
_PICTURE = photo(32, 24)
_DOCUMENT = encoded(photo_pixels(32, 24), "PDF")
_LARGE_BYTES, _KEPT_BYTES = 100_000, 2000
_JOBS = {
    "fusion": {"image": _PICTURE, "preset": "daily"},
    "mapping": {"image": _PICTURE, "profile": "newsprint", "options": {"algorithm": "sgck"}},
    "similarity": {"reference": _PICTURE, "test": _PICTURE},
    "assessment": {"reference": _PICTURE, "test": _PICTURE, "options": {"metrics": ["ssim"]}},
    "blend": {"a": _PICTURE, "b": _PICTURE},
    "visibility": {"image": _PICTURE},
    "study": {"choices": b"a,b,choice\n" + b"x,y,a\n" * 5 + b"x,y,b\n" * 2},
    "pdf": {"document": _DOCUMENT, "profile": "newsprint", "options": {"preview_size": 64}},
    "preflight": {"document": _DOCUMENT, "profile": "newsprint"},
    "colours": {"profile": "newsprint", "options": {"colours": ["#e4002b", "#808080"]}},
    "link": {"profile": "newsprint"},
}


def without_prose(value, are_names=False):
    if isinstance(value, dict):
        kept = [key for key in value if are_names or key not in _PROSE]
        return {key: without_prose(value[key], key == "properties" and not are_names) for key in kept}
    return [without_prose(each) for each in value] if isinstance(value, list) else value


def lasting(job):
    """A job without its signed links, which change with the time."""
    artifacts = {name: each | {"signed_url": ""} for name, each in job["artifacts"].items()}
    return job | {"artifacts": artifacts}


def digests(client, job):
    return {name: hashlib.sha256(client.download(job, name)).hexdigest() for name in job["artifacts"]}


def blank_large_artifacts(data):
    """Links, and files that embed a profile, hardly compress. The service only sends them, so zeros serve."""
    for path in data.glob("jobs/*/attempt-*/*"):
        if len(content := path.read_bytes()) > _LARGE_BYTES:
            path.write_bytes(content[:_KEPT_BYTES].ljust(len(content), b"\0"))


def fill_data_folder(folder, command):
    (folder / "presets").mkdir()
    (folder / "presets/daily.json").write_text(json.dumps(PRESET))
    with serving(folder, command, preset_dir="presets", keep_seconds=10**9) as server:
        client = server.client
        profile = client.post("/v1/profiles", [("profile_file", STAND_IN)]).json()
        jobs = [lasting(client.finish(kind, **fields)) for kind, fields in _JOBS.items()]
        jobs.append(client.submit("visibility", wait=60, image=_PICTURE[:-200] + _PICTURE[-12:]).json())
        blank_large_artifacts(server.data)
        answers = {
            "openapi": without_prose(client.get("/openapi.json").json()),
            "profile": profile,
            "jobs": [{"job": job, "digests": digests(client, job)} for job in jobs if "id" in job],
        }
        # With its worker stopped, the service leaves these jobs in the queue.
        os.killpg(server.part("worker"), signal.SIGSTOP)
        waiting = _JOBS | {"fusion": {"image": _PICTURE, "profile": profile["id"]}}
        answers["queued"] = [client.submit(kind, **fields).json()["id"] for kind, fields in waiting.items()]
        os.killpg(server.part("worker"), signal.SIGKILL)
    return answers


def main(name, programs):
    recorded = json.loads(subprocess.check_output([Path(programs, "python"), "-I", surface.__file__]))
    (RELEASES / name).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch, tarfile.open(RELEASES / name / "data.tar.xz", "w:xz") as archive:
        folder = Path(scratch)
        recorded |= fill_data_folder(folder, str(Path(programs, "gamutfusion")))
        for path in sorted(folder.glob("*/**/*")):
            if path.suffix == ".icc" and path.read_bytes() == STAND_IN:
                path.write_bytes(b"")
            if path.is_file() and path.suffix not in (".log", ".conf", ".lock"):
                archive.add(path, path.relative_to(folder))
    for part, content in recorded.items():
        (RELEASES / name / f"{part}.json").write_text(json.dumps(content, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
