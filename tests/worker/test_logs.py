"""Every line of a JSON log is JSON."""

import json
import subprocess
import sys

from tests.support.processes import environment

JOB = """
import logging, os, subprocess
from gamutfusion_worker.logs import log_fields, set_up_logging, stray_output_logged
from gamutfusion_worker.settings import load_settings

set_up_logging(load_settings(), own_stream=True)
with log_fields(job_id="7"), stray_output_logged():
    os.write(2, b"from native code\\n" + b"\\xff" * 200_000 + b"\\n")
    logging.warning("ours")
    subprocess.run(["echo", "from a child"])
"""


def test_what_a_library_or_a_child_writes_becomes_a_line_about_the_job():
    done = subprocess.run([sys.executable, "-c", JOB], env=environment(), capture_output=True, check=True)
    ours, stray = map(json.loads, done.stderr.splitlines())
    assert (ours["message"], stray["job_id"], done.stdout) == ("ours", "7", b"")
    assert "from a child" in stray["message"] and len(stray["message"]) < 5000
