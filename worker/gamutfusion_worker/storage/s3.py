"""Files in an S3-compatible bucket, for an API and workers that share no folder."""

import io
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, BinaryIO

import obstore
from obstore.exceptions import BaseError
from obstore.store import S3Store

from gamutfusion.errors import InputError
from gamutfusion_worker.settings import Settings
from gamutfusion_worker.storage.files import StorageUnavailable

_PART_BYTES = 8 << 20
# obstore sends the same signature with each try, and that is valid only for minutes.
_MAX_RETRY_SECONDS = 60


class S3Storage:
    """Files in a bucket. `retry_seconds` is how long to keep trying a server that does not answer."""

    def __init__(self, settings: Settings, retry_seconds: float) -> None:
        assert settings.s3_url
        given = {
            "endpoint": settings.s3_endpoint,
            "region": settings.s3_region,
            "access_key_id": settings.s3_access_key_id,
            "secret_access_key": settings.s3_secret_access_key,
        }
        config: Any = {name: value for name, value in given.items() if value}
        retry_seconds = min(max(retry_seconds, 2), _MAX_RETRY_SECONDS)
        self._store = S3Store.from_url(
            settings.s3_url,
            config=config,
            client_options={
                "allow_http": (settings.s3_endpoint or "").startswith("http:"),
                "timeout": "120s",
            },
            retry_config={
                "max_retries": 100,
                "retry_timeout": timedelta(seconds=retry_seconds),
            },
        )

    def put(self, key: str, file: Path, *, durable: bool = False) -> None:
        with _storage_errors():
            self._store.put(key, file, chunk_size=_PART_BYTES, max_concurrency=4)

    def open(self, key: str) -> BinaryIO:
        with _storage_errors():
            return io.BufferedReader(_Reader(obstore.open_reader(self._store, key, buffer_size=_PART_BYTES)))

    def fetch(self, key: str, scratch: Path) -> Path:
        path = scratch / key.rpartition("/")[2]
        with self.open(key) as source, path.open("wb") as copy:
            while data := source.read(_PART_BYTES):
                copy.write(data)
        return path

    def names(self, prefix: str) -> list[str]:
        with _storage_errors():
            found = self._store.list_with_delimiter(prefix)
        paths = [*found["common_prefixes"], *(each["path"] for each in found["objects"])]
        return sorted(path.rpartition("/")[2] for path in paths)

    def delete(self, prefix: str) -> None:
        with _storage_errors():
            if keys := [each["path"] for each in self._store.list(prefix).collect()]:
                self._store.delete(keys)


def check_bucket(settings: Settings) -> None:
    # In a process of its own: once obstore has been used, it hangs in a forked child, such as gunicorn's.
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as elsewhere:
        try:
            elsewhere.submit(_probe_bucket, settings).result()
        except (StorageUnavailable, FileNotFoundError) as error:
            raise InputError(
                "invalid_setting", f"GAMUTFUSION_S3_URL: cannot use the bucket: {error}"
            ) from None


def _probe_bucket(settings: Settings) -> None:
    S3Storage(settings, retry_seconds=0).names("profiles")


class _Reader(io.RawIOBase):
    """obstore's reader, as the standard kind of file."""

    def __init__(self, source: Any) -> None:
        self._source = source

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._source.seek(offset, whence)

    def tell(self) -> int:
        return self._source.tell()

    def readinto(self, buffer: Any) -> int:
        wanted = min(len(buffer), self._source.size - self.tell())
        if wanted <= 0:
            return 0
        with _storage_errors():
            data = memoryview(self._source.read(wanted))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def _storage_errors() -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise
    except (BaseError, OSError) as error:
        raise StorageUnavailable(str(error).partition("\n")[0]) from error
