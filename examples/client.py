"""Convert a picture through the HTTP API. It needs only `requests`.

    python client.py photo.jpg photo.tif --profile fogra39 --options '{"ink_limit": 300}'

The output's extension picks the format: .tif, .jpg or .png.
If the service has keys, put yours in the environment variable KEY.
"""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import requests

Job = dict[str, Any]

# For each extension: the option `output_format`, and the artifact that it gives.
FORMATS = {
    ".tif": ("tiff", "print.tif"),
    ".tiff": ("tiff", "print.tif"),
    ".jpg": ("jpeg", "print.jpg"),
    ".jpeg": ("jpeg", "print.jpg"),
    ".png": ("png", "print.png"),
}


class Problem(Exception):
    """A request that was refused, or a job that failed. Branch on `code`, and show the text to people."""

    def __init__(self, status: int, code: str, detail: str, **_: Any) -> None:
        super().__init__(detail)
        self.status, self.code = status, code


class Client:
    def __init__(self, url: str, key: str | None = None) -> None:
        self.url, self.session = url.rstrip("/") + "/", requests.Session()
        if key:
            self.session.headers["Authorization"] = f"Bearer {key}"

    def call(self, method: str, path: str, **arguments: Any) -> requests.Response:
        reply = self.session.request(method, urljoin(self.url, path), timeout=120, **arguments)
        if reply.headers.get("Content-Type") == "application/problem+json":
            raise Problem(**reply.json())
        reply.raise_for_status()
        return reply

    def run(self, kind: str, files: dict[str, Any], order: str | None = None, **fields: str) -> Job:
        """The job once it has ended. With the same `order`, sending it again makes no second job."""
        headers = {"Idempotency-Key": order}
        job = self.call("POST", f"v1/{kind}", headers=headers, files=files, data=fields).json()
        while job["status"] in ("queued", "running"):
            job = self.call("GET", f"v1/jobs/{job['id']}", headers={"Prefer": "wait=60"}).json()
        return job

    def convert(self, image: bytes, profile: str, options: str = "{}", order: str | None = None) -> Job:
        return self.run("fusion", {"image": image}, order, profile=profile, options=options)

    def order(self, document: tuple[str, bytes], order: str | None = None, **fields: str) -> Job:
        """Finish an order: a PDF or a picture, with its file's name. Read the result's `outcome` first."""
        return self.run("pdf", {"document": document}, order, **fields)

    def download(self, job: Job, name: str, path: Path) -> None:
        """Write one of a job's files, whole or not at all."""
        partial = path.with_name(f".{job['id']}.part")
        partial.write_bytes(self.call("GET", job["artifacts"][name]["url"]).content)
        partial.replace(path)

    def check(self, job: Job) -> None:
        if job["status"] != "succeeded":
            raise Problem(**job["error"]) if job["error"] else Problem(409, "cancelled", "It was cancelled.")

    def save(self, job: Job, path: Path) -> None:
        """Write the press file in the format of the path's extension, whole or not at all."""
        self.check(job)
        if job["result"]["verdict"] == "fail":
            reasons = " ".join(limit["detail"] for limit in job["result"]["broken_limits"])
            raise Problem(422, "limit_broken", reasons)
        _, name = FORMATS.get(path.suffix.lower(), FORMATS[".tif"])
        if name not in job["artifacts"]:
            raise Problem(
                422, "wrong_format", f"The job made no {name}. Change `output_format`, or the name."
            )
        self.download(job, name, path)


def with_default(options: str, name: str, value: Any) -> str:
    """Add an option unless it is given. Faulty JSON stays as it is, for the service to explain."""
    try:
        return options if name in json.loads(options) else json.dumps(json.loads(options) | {name: value})
    except (ValueError, TypeError):
        return options


def parser_for(description: str | None, *, needs_profile: bool = True) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--url", default="http://127.0.0.1:8000", help="the service")
    parser.add_argument("--profile", required=needs_profile, help="the press, such as fogra39")
    parser.add_argument("--options", default="{}", help="options of the job, as JSON")
    return parser


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("image", type=Path)
    parser.add_argument("output", type=Path)
    given = parser.parse_args()
    client = Client(given.url, os.environ.get("KEY"))
    try:
        if given.output.exists() and given.output.samefile(given.image):
            parser.error("the output would overwrite the picture")
        output_format, _ = FORMATS.get(given.output.suffix.lower(), FORMATS[".tif"])
        options = with_default(given.options, "output_format", output_format)
        job = client.convert(given.image.read_bytes(), given.profile, options)
        client.save(job, given.output)
    except (Problem, OSError) as error:
        sys.exit(f"Error: {error}")
    for warning in job["warnings"]:
        print("Warning:", warning["detail"], file=sys.stderr)
    print(given.output, job["result"]["scores"])
