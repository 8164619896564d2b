"""A file whose name is in Redis tells the right folder or bucket from a wrong or unmounted one."""

import secrets
from typing import Any

from redis import Redis

from gamutfusion.errors import InputError
from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.storage.files import Scratch, Storage, StorageUnavailable, is_disk_full

_KEY = "gamutfusion:marker"


class Marker:
    def __init__(self, redis: Redis, storage: Storage, scratch: Scratch) -> None:
        self._redis: Any = redis
        self._storage = storage
        self._scratch = scratch

    def check(self, *, may_create: bool = False) -> None:
        """Raise StorageUnavailable unless this is the storage that holds the jobs' files.

        The API stores the uploads, so it alone may mark a storage, and only while Redis names none.
        """
        name = self._redis.get(_KEY)
        if name is None and may_create:
            # The name is the file's, so that two processes that start together overwrite nothing.
            self._put(name := secrets.token_hex(8), durable=True)
            commit(self._redis, lambda pipe: pipe.set(_KEY, name, nx=True))
        elif name is None:
            raise StorageUnavailable("No API has marked the storage yet. Start one with the same Redis.")
        try:
            self._storage.open(f"markers/{name}").close()
        except FileNotFoundError:
            raise StorageUnavailable(
                f"The file markers/{name} is missing, so this is not the storage that holds the jobs. Check "
                "the mount, GAMUTFUSION_DATA_DIR and GAMUTFUSION_S3_URL. If it is new, create that file."
            ) from None

    def probe(self, *, may_create: bool = False) -> None:
        """Check the marker, and that a file can be written. A full disk raises its OSError."""
        try:
            self.check(may_create=may_create)
            self._put("probe")
        except OSError as error:
            if is_disk_full(error):
                raise
            raise StorageUnavailable(str(error)) from error

    def fault_behind(self, error: Exception) -> Exception | None:
        """The storage's fault that explains this error, if there is one. A lost mount shows in many ways."""
        if isinstance(error, StorageUnavailable) or is_disk_full(error):
            return error
        # The job still holds all the memory.
        if isinstance(error, MemoryError):
            return None
        try:
            # A client's faulty file must not cost a write.
            (self.check if isinstance(error, InputError) else self.probe)()
        except (StorageUnavailable, OSError) as fault:
            return fault
        return None

    def restore(self) -> None:
        """Put the marker back into a storage that is known to be the right one."""
        if name := self._redis.get(_KEY):
            self._put(name, durable=True)

    def _put(self, name: str, *, durable: bool = False) -> None:
        with self._scratch.folder("marker") as folder:
            (folder / name).write_text("gamutfusion knows its storage by the files in this folder.\n")
            self._storage.put(f"markers/{name}", folder / name, durable=durable)
