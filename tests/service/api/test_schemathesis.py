"""Requests made up from the OpenAPI file get no 500, and no answer outside it.

For a longer run, set SCHEMATHESIS_EXAMPLES.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.client import Client, photo
from tests.support.outside import ROOT
from tests.support.processes import environment, until
from tests.support.stack import KEYS

pytestmark = pytest.mark.slow

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "unsupported_method",
    "use_after_free",
]


def test_made_up_requests(shop, tmp_path):
    # It lists no webhook hosts, so no made-up address is ever called.
    address = shop.another_api(webhook_hosts="", max_wait=0)
    job = Client(address, KEYS["fuzzer"]).submit("mapping", image=photo(), profile="fogra39").json()
    until(lambda: Client(address, KEYS["fuzzer"]).job(job)["status"] == "succeeded")
    # Made-up ids would all get a 404.
    (tmp_path / "schemathesis.toml").write_text(
        f'[[operations]]\ninclude-operation-id = ["get_job", "get_artifact", "cancel_job"]\n'
        f'parameters = {{ job_id = "{job["id"]}" }}\n'
    )
    examples = os.environ.get("SCHEMATHESIS_EXAMPLES")
    done = subprocess.run(
        [
            *(Path(sys.executable).with_name("schemathesis"), "run", ROOT / "api_spec/openapi.yaml"),
            *("--url", address, "--header", f"Authorization: Bearer {KEYS['fuzzer']}"),
            *("--checks", ",".join(CHECKS), "--seed", "1", "--max-examples", examples or "5"),
            *("--phases", "examples,coverage,fuzzing,stateful" if examples else "examples,fuzzing"),
            *("--max-redirects", "0", "--suppress-health-check", "all", "--no-color"),
        ],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        text=True,
        timeout=3600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    print(done.stdout)
