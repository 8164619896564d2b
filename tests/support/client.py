"""An HTTP client that holds every answer to the OpenAPI file, and pictures to send with it."""

import io
import json
import re
from functools import cache

import jsonschema
import numpy as np
import requests
import yaml
from PIL import Image
from prometheus_client.parser import text_string_to_metric_families

from tests.support.outside import ROOT

SAMPLE = ROOT / "gamutfusion/samples/astronaut.jpg"


@cache
def spec():
    return yaml.safe_load((ROOT / "api_spec/openapi.yaml").read_text(encoding="utf-8"))


def validate(value, schema):
    jsonschema.Draft202012Validator(schema | {"components": spec()["components"]}).validate(value)


def resolved(response):
    return (
        spec()["components"]["responses"][response["$ref"].split("/")[-1]] if "$ref" in response else response
    )


def _refuse_constant(name):
    raise AssertionError(f"{name} is not JSON")


def _check(method, path, reply):
    for template, operations in spec()["paths"].items():
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", template), path) and method in operations:
            declared = resolved(operations[method]["responses"][str(reply.status_code)])
            assert all(name in reply.headers for name in declared.get("headers", {}))
            if reply.content:
                content = declared["content"][reply.headers["Content-Type"].partition(";")[0]]
                if reply.headers["Content-Type"].endswith("json"):
                    validate(json.loads(reply.content, parse_constant=_refuse_constant), content["schema"])


class Client:
    def __init__(self, address, key=None):
        self.address = address
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}

    def call(self, method, path, wait=None, headers=None, **arguments):
        headers = self._headers | (headers or {}) | ({"Prefer": f"wait={wait}"} if wait is not None else {})
        with requests.Session() as session:
            session.trust_env = False
            reply = session.request(method, self.address + path, headers=headers, timeout=300, **arguments)
        _check(method.lower(), path.partition("?")[0], reply)
        return reply

    def get(self, path, **arguments):
        return self.call("GET", path, **arguments)

    def post(self, path, fields, **arguments):
        """`fields` is pairs: bytes are sent as a file, a dict as JSON, and a string as text."""
        return self.call("POST", path, files=[(name, _part(value)) for name, value in fields], **arguments)

    def submit(self, kind, wait=None, headers=None, **fields):
        return self.post(f"/v1/{kind}", fields.items(), wait=wait, headers=headers)

    def finish(self, kind, **fields):
        job = self.submit(kind, wait=240, **fields).json()
        assert job["status"] == "succeeded", job
        return job

    def job(self, job, wait=None):
        return self.get(f"/v1/jobs/{job['id']}", wait=wait).json()

    def download(self, job, name):
        reply = self.get(job["artifacts"][name]["url"])
        assert reply.status_code == 200
        return reply.content

    def metric(self, name, **labels):
        """The sum of the samples that have these labels."""
        families = text_string_to_metric_families(self.get("/metrics").text)
        return sum(
            sample.value
            for family in families
            for sample in family.samples
            if sample.name == f"gamutfusion_{name}" and labels.items() <= sample.labels.items()
        )

    def pixels(self, job, name):
        return np.asarray(Image.open(io.BytesIO(self.download(job, name))))


def _part(value):
    if isinstance(value, bytes):
        return ("upload.bin", value)
    if isinstance(value, tuple):
        return value
    return (None, json.dumps(value) if isinstance(value, dict) else value)


def problem(reply, status, code):
    """The detail of an answer that must be this problem."""
    assert reply.headers["Content-Type"] == "application/problem+json", reply.text
    body = reply.json()
    validate(body, {"$ref": "#/components/schemas/Problem"})
    assert (reply.status_code, body["status"], body["code"]) == (status, status, code), body
    return body["detail"]


def encoded(pixels, kind="PNG"):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind)
    return file.getvalue()


def photo_pixels(width=120, height=80):
    return np.array(Image.open(SAMPLE).resize((width, height)))


@cache
def photo(width=120, height=80):
    return encoded(photo_pixels(width, height), "PNG" if width < 1000 else "BMP")


def quick_job(client, **more):
    return client.submit("similarity", reference=photo(), test=photo(), **more)


def slow_job(client):
    """A job that runs long enough for a test to do something to it."""
    reply = client.submit("fusion", image=photo(1500, 1000), profile="fogra39", options={"effort": 120})
    assert reply.status_code == 202
    return reply.json()
