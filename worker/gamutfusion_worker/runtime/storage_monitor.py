"""Keep track of whether this process can use the storage."""

import errno
import logging
import shutil
import time

from gamutfusion_worker.jobs.backend import Backend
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
        self._fault: str | None = None
        self._in_doubt = True
        self._checking_since: float | None = None

    @property
    def fault(self) -> str | None:
        """`storage_unavailable`, `storage_full`, or None."""
        since = self._checking_since
        return "storage_unavailable" if since and time.monotonic() - since > _HUNG_SECONDS else self._fault

    def start(self) -> None:
        run_periodically("check the storage", self.refresh, _CHECK_SECONDS)

    def doubt(self) -> None:
        """Have the next check write a file. The others only read, which costs less in a bucket."""
        self._in_doubt = True

    def report(self, error: Exception) -> None:
        """Note a fault. It stands until a file can be written again."""
        if self._fault is None:
            log.error("The storage cannot be used, so jobs wait: %s", error)
        self._fault = "storage_full" if is_disk_full(error) else "storage_unavailable"

    def refresh(self) -> None:
        marker, earlier = self._backend.marker, self._fault
        self._checking_since = time.monotonic()
        try:
            if earlier or self._in_doubt:
                marker.probe(may_create=self._accepts_jobs)
                self._in_doubt = False
            else:
                marker.check(may_create=self._accepts_jobs)
            # A worker may use up the reserve, which is kept for it. Once it has, it waits for as much again.
            if self._accepts_jobs or earlier == "storage_full":
                self._check_free_space()
        except (StorageUnavailable, OSError) as error:
            self.report(error)
        else:
            if earlier:
                self._fault = None
                log.info("The storage can be used again")
        finally:
            self._checking_since = None

    def _check_free_space(self) -> None:
        settings = self._backend.settings
        if shutil.disk_usage(settings.data_dir).free < settings.min_free_bytes:
            raise OSError(errno.ENOSPC, "Less than GAMUTFUSION_MIN_FREE_BYTES is left")
