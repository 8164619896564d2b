"""Repair the end of Valkey's append-only file, which a power cut can leave torn or filled with zeros."""

import logging
import re
import shutil
import subprocess
from datetime import UTC, datetime
from pathlib import Path

from gamutfusion_service.server.embedded_redis import valkey_program

log = logging.getLogger(__name__)


def repair_log(folder: Path) -> None:
    """Cut a damaged log back to its last whole change, and keep a copy. Valkey must not be running."""
    path = _last_written(folder / "appendonlydir")
    if path is None or _check(path):
        return
    copy = folder / f"damaged-{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}.aof"
    try:
        shutil.copy(path, copy)
        if not _check(path, "--fix"):
            raise OSError("Valkey cannot repair it")
    except OSError as error:
        copy.unlink(missing_ok=True)
        log.error("The job log %s is damaged, and is left as it is: %s", path, error)
        return
    log.warning(
        "The job log was damaged, as by a power cut, and its last %d bytes were cut off. "
        "The latest changes to jobs may be lost. %s is a copy.",
        copy.stat().st_size - path.stat().st_size,
        copy,
    )


def _last_written(folder: Path) -> Path | None:
    """The file that was being appended to. Valkey flushed the others to disk before it went on."""
    manifest = folder / "appendonly.aof.manifest"
    text = manifest.read_text(errors="replace") if manifest.exists() else ""
    names = re.findall(r"^file (\S+) seq \d+ type i\b", text, re.MULTILINE)
    return folder / names[-1] if names else None


def _check(path: Path, *flags: str) -> bool:
    # The server is also its own checking tool, when it is called by that name. Given the manifest, that tool
    # takes even a sound snapshot for damaged.
    command = ["valkey-check-aof", *flags, str(path)]
    done = subprocess.run(command, executable=valkey_program(), input=b"y\n", capture_output=True)
    return done.returncode == 0
