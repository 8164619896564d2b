"""Keep track of whether this process can use the storage."""

import errno
import logging
import shutil
import time

from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.problems import explain
from gamutfusion_worker.runtime.periodic import run_periodically
from gamutfusion_worker.storage.files import StorageUnavailable, is_disk_full

log = logging.getLogger(__name__)

_CHECK_SECONDS = 2
# A check that takes this long means a mount or a server that hangs.
_HUNG_SECONDS = 10


class StorageMonitor:
    """Checks the storage on a thread of its own, so that asking about it never blocks.

    `accepts_jobs` is for the API, which marks the storage and always needs room for uploads.
    """

    def __init__(self, backend: Backend, *, accepts_jobs: bool) -> None:
        self._backend = backend
        self._accepts_jobs = accepts_jobs
        self._error: Exception | None = None
        self._has_written = False
        self._checking_since: float | None = None

    @property
    def fault(self) -> str | None:
        """`storage_unavailable`, `storage_full`, or None."""
        since, error = self._checking_since, self._error
        if since is not None and time.monotonic() - since > _HUNG_SECONDS:
            return "storage_unavailable"
        return explain(error).code if error else None

    def start(self) -> None:
        run_periodically("check the storage", self.refresh, _CHECK_SECONDS)

    def report(self, error: Exception) -> None:
        """Note a fault. It stands until a file can be written again."""
        if self._error is None:
            log.error("The storage cannot be used, so jobs wait: %s", error)
        self._error, self._has_written = error, False

    def refresh(self) -> None:
        marker, earlier = self._backend.marker, self._error
        self._checking_since = time.monotonic()
        try:
            (marker.check if self._has_written else marker.probe)(may_create=self._accepts_jobs)
            # A worker may use up the reserve, which is kept for it. Once it has, it waits for as much again.
            if self._accepts_jobs or (earlier and is_disk_full(earlier)):
                self._check_free_space()
        except (StorageUnavailable, OSError) as error:
            self.report(error if is_disk_full(error) else StorageUnavailable(error))
        else:
            if self._error is earlier:
                self._error, self._has_written = None, True
                if earlier:
                    log.info("The storage can be used again")
        finally:
            self._checking_since = None

    def _check_free_space(self) -> None:
        settings = self._backend.settings
        if shutil.disk_usage(settings.data_dir).free < settings.min_free_bytes:
            raise OSError(errno.ENOSPC, "Less than GAMUTFUSION_MIN_FREE_BYTES is left")
